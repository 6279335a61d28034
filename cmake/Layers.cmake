# seqcp_add_layer(folder dependencies...) makes the library seqcp_<folder> of every source under the folder.
function(seqcp_add_layer folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/${folder}/*.cpp")
  list(FILTER sources EXCLUDE REGEX "/cli/main\\.cpp$")
  add_library(seqcp_${folder} STATIC ${sources})
  if(SEQCP_PRECOMPILE)
    target_precompile_headers(seqcp_${folder} PRIVATE
      <algorithm> <chrono> <cmath> <functional> <map> <memory> <optional> <random> <set> <span> <sstream> <string>
      <unordered_map> <variant> <vector> <fmt/format.h>)
  endif()
  add_library(seqcp::${folder} ALIAS seqcp_${folder})
  target_include_directories(seqcp_${folder} PUBLIC "${PROJECT_SOURCE_DIR}")
  target_compile_features(seqcp_${folder} PUBLIC cxx_std_20)
  target_link_libraries(seqcp_${folder} PUBLIC ${ARGN})
endfunction()

# Compiles the text of each models/*.seq into seqcp_models.
function(seqcp_embed_models)
  file(GLOB files CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/models/*.seq")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  set(entries "")
  foreach(file IN LISTS files)
    get_filename_component(name "${file}" NAME_WLE)
    file(READ "${file}" text)
    string(APPEND entries "      {\"${name}\", R\"seq(${text})seq\"},\n")
  endforeach()
  configure_file("${PROJECT_SOURCE_DIR}/cmake/builtin_models.cpp.in" builtin_models.cpp @ONLY)
  target_sources(seqcp_models PRIVATE "${PROJECT_BINARY_DIR}/builtin_models.cpp")
endfunction()
