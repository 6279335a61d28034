# Finds Gecode and defines Gecode::Gecode. Set Gecode_ROOT for a copy outside the system's folders.
#
# Debian ships no CMake files for Gecode, and its driver and FlatZinc libraries pull in Qt: only what is used is linked.

find_path(Gecode_INCLUDE_DIR gecode/kernel.hh)
if(Gecode_INCLUDE_DIR)
  file(STRINGS "${Gecode_INCLUDE_DIR}/gecode/support/config.hpp" gecode_version_line REGEX "#define GECODE_VERSION \"")
  string(REGEX MATCH "[0-9]+(\\.[0-9]+)+" Gecode_VERSION "${gecode_version_line}")
endif()

set(gecode_library_variables "")
set(Gecode_LIBRARIES "")
foreach(part minimodel search int kernel support)
  find_library(Gecode_${part}_LIBRARY gecode${part})
  list(APPEND gecode_library_variables Gecode_${part}_LIBRARY)
  list(APPEND Gecode_LIBRARIES "${Gecode_${part}_LIBRARY}")
endforeach()
mark_as_advanced(Gecode_INCLUDE_DIR ${gecode_library_variables})

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Gecode
  REQUIRED_VARS Gecode_INCLUDE_DIR ${gecode_library_variables}
  VERSION_VAR Gecode_VERSION)

if(Gecode_FOUND AND NOT TARGET Gecode::Gecode)
  find_package(Threads REQUIRED)
  # The headers of an imported target count as system headers, so their warnings are not ours.
  add_library(Gecode::Gecode INTERFACE IMPORTED)
  target_include_directories(Gecode::Gecode INTERFACE "${Gecode_INCLUDE_DIR}")
  target_link_libraries(Gecode::Gecode INTERFACE ${Gecode_LIBRARIES} Threads::Threads)
endif()
