# Lets a target, and those that link it, include these folders or files and no others. The links' parent holds nothing
# else, so a layer cannot reach one that it does not link.
function(seqcp_expose target)
  string(MAKE_C_IDENTIFIER "${ARGV1}" name)
  foreach(path IN LISTS ARGN)
    set(link "${PROJECT_BINARY_DIR}/layers/${name}/${path}")
    get_filename_component(parent "${link}" DIRECTORY)
    file(MAKE_DIRECTORY "${parent}")
    file(CREATE_LINK "${PROJECT_SOURCE_DIR}/${path}" "${link}" SYMBOLIC)
  endforeach()
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/layers/${name}>")
endfunction()

# Groups the sources by tens, within each layer and each folder of cp/. Most of a source's time goes on headers, which a
# group reads once.
function(seqcp_unite target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${SEQCP_UNITY} UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    file(RELATIVE_PATH path "${PROJECT_SOURCE_DIR}" "${source}")
    string(REGEX MATCH "^(cp/[a-z]+|[a-z]+)" folder "${path}")
    string(MAKE_C_IDENTIFIER "${folder}" folder)
    list(LENGTH seen_in_${folder} count)
    list(APPEND seen_in_${folder} "${source}")
    math(EXPR group "${count} / 10")
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${folder}_${group}")
  endforeach()
endfunction()

function(seqcp_list_sources result)
  list(TRANSFORM ARGN REPLACE ".+" "${PROJECT_SOURCE_DIR}/\\0/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

# seqcp_add_layer(folder dependencies...) makes the library seqcp_<folder> of every source under the folder that no
# part has taken.
function(seqcp_add_layer folder)
  seqcp_list_sources(sources ${folder})
  list(REMOVE_ITEM sources "${PROJECT_SOURCE_DIR}/cli/main.cpp" ${seqcp_part_sources})
  add_library(seqcp_${folder} STATIC ${sources} ${seqcp_part_objects})
  seqcp_unite(seqcp_${folder} ${sources})
  seqcp_expose(seqcp_${folder} ${folder})
  target_compile_features(seqcp_${folder} PUBLIC cxx_std_20)
  target_link_libraries(seqcp_${folder} PUBLIC ${ARGN})
  set(seqcp_part_objects "" PARENT_SCOPE)
endfunction()

# seqcp_add_part(name FOLDERS ... SEES ... LINKS ...) compiles some folders of the next layer apart. They can include
# only themselves, what they see, and what they link.
function(seqcp_add_part name)
  cmake_parse_arguments(part "" "" "FOLDERS;SEES;LINKS" ${ARGN})
  seqcp_list_sources(sources ${part_FOLDERS})
  add_library(seqcp_${name} OBJECT ${sources})
  seqcp_unite(seqcp_${name} ${sources})
  seqcp_expose(seqcp_${name} ${part_FOLDERS} ${part_SEES})
  target_link_libraries(seqcp_${name} PRIVATE ${part_LINKS})
  set(seqcp_part_sources ${seqcp_part_sources} ${sources} PARENT_SCOPE)
  set(seqcp_part_objects ${seqcp_part_objects} $<TARGET_OBJECTS:seqcp_${name}> PARENT_SCOPE)
endfunction()

# Compiles the files under a folder that match the patterns into a target, as the list that `function` returns.
function(seqcp_embed target function folder)
  list(TRANSFORM ARGN PREPEND "${PROJECT_SOURCE_DIR}/${folder}/" OUTPUT_VARIABLE patterns)
  file(GLOB files CONFIGURE_DEPENDS ${patterns})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  set(entries "")
  foreach(file IN LISTS files)
    file(RELATIVE_PATH path "${PROJECT_SOURCE_DIR}/${folder}" "${file}")
    file(READ "${file}" text)
    string(APPEND entries "      {\"${path}\", R\"seqcp(${text})seqcp\"},\n")
  endforeach()
  configure_file("${PROJECT_SOURCE_DIR}/cmake/embedded.cpp.in" ${function}.cpp @ONLY)
  target_sources(${target} PRIVATE "${PROJECT_BINARY_DIR}/${function}.cpp")
endfunction()
