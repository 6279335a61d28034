# Each folder of tests/ or tests/cp/ that has sources, but support/ and package/, is one Catch2 program with its
# subfolders: tests/cp/data gives build/tests/cp_data. Each source under examples/ is a program too, and a test that it exits with 0.
# All run in the repository's root.

find_package(Catch2 REQUIRED)

set(SEQCP_SOURCE_DIR "${PROJECT_SOURCE_DIR}" CACHE STRING
    "Where tests and examples find the repository's files; with '.', checkouts can share compiled objects")

set(skip_code 77)
# It only stops a test that hangs. The sanitizers slow the proofs more than tenfold.
if(SEQCP_SANITIZE)
  set(test_timeout 2400)
else()
  set(test_timeout 900)
endif()

function(seqcp_add_test name)
  add_test(NAME ${name} COMMAND ${ARGN} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  set_tests_properties(${name} PROPERTIES TIMEOUT ${test_timeout})
endfunction()

function(seqcp_add_test_program folder name)
  set(target ${folder}_${name})
  add_executable(${target} ${ARGN})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${folder})
  target_compile_definitions(${target} PRIVATE SEQCP_SOURCE_DIR="${SEQCP_SOURCE_DIR}")
  # The work is done in the libraries; optimising the tests would only make them slow to compile.
  target_compile_options(${target} PRIVATE -O0)
  # With no path of the checkout in __FILE__, checkouts can share compiled objects.
  target_compile_options(${target} PRIVATE "-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=")
endfunction()

add_library(seqcp_test_main OBJECT tests/main.cpp)
target_link_libraries(seqcp_test_main PUBLIC Catch2::Catch2)
seqcp_expose(seqcp_test_main tests)
target_compile_options(seqcp_test_main PRIVATE -O0)
target_compile_definitions(seqcp_test_main PRIVATE SEQCP_SKIP_CODE=${skip_code} SEQCP_SOURCE_DIR="${SEQCP_SOURCE_DIR}")

# The engine's tests spend their time in this harness, so it is optimised like the libraries.
file(GLOB support_sources CONFIGURE_DEPENDS tests/support/*.cpp)
add_library(seqcp_test_support STATIC ${support_sources})
target_link_libraries(seqcp_test_support PUBLIC seqcp_search Catch2::Catch2)
seqcp_expose(seqcp_test_support tests)
seqcp_unite(seqcp_test_support ${support_sources})
target_compile_options(seqcp_test_support PRIVATE $<$<CONFIG:Release>:-O1>)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/tests" tests/*.cpp)
list(REMOVE_ITEM test_sources main.cpp)
list(TRANSFORM test_sources REPLACE "^(cp/[a-z]+|[a-z]+)/.*$" "\\1" OUTPUT_VARIABLE test_folders)
list(REMOVE_DUPLICATES test_folders)
list(REMOVE_ITEM test_folders support package)
foreach(folder IN LISTS test_folders)
  string(REPLACE "/" "_" name "${folder}")
  file(GLOB_RECURSE sources "tests/${folder}/*.cpp")
  seqcp_add_test_program(tests ${name} ${sources})
  seqcp_unite(tests_${name} ${sources})
  if(folder MATCHES "^(vars|propagators|search)")
    set(layer seqcp_test_support)
  elseif(folder MATCHES "^compatibility")
    set(layer seqcp::seqcp)
  elseif(folder MATCHES "^(cp|models)")
    set(layer seqcp_models)
  else()
    set(layer seqcp_cli)
  endif()
  target_link_libraries(tests_${name} PRIVATE seqcp_test_main ${layer})
  if(NOT name STREQUAL "models")
    seqcp_add_test(tests/${name} tests_${name})
  endif()
endforeach()

# The cases that read public instances are a test of their own. Any other test fails if it lacks data.
seqcp_add_test(tests/models tests_models "~[instances]~[.]")
seqcp_add_test(tests/models/instances tests_models "[instances]")
set_tests_properties(tests/models/instances PROPERTIES SKIP_RETURN_CODE ${skip_code})

if(SEQCP_SANITIZE)
  # Gecode marks an advisor that hears of failure in the low bit of its pointer, which UBSan takes for a misaligned one.
  set_source_files_properties(tests/vars/contract_test.cpp PROPERTIES
    COMPILE_OPTIONS -fno-sanitize=alignment SKIP_UNITY_BUILD_INCLUSION ON)
endif()

# The longest go first.
set_tests_properties(tests/models tests/models/instances tests/cp_solver PROPERTIES COST 100)

add_library(seqcp_fuzz_targets OBJECT fuzz/targets.cpp)
target_link_libraries(seqcp_fuzz_targets PUBLIC seqcp_models)
seqcp_expose(seqcp_fuzz_targets fuzz)
target_compile_definitions(seqcp_fuzz_targets PRIVATE SEQCP_SOURCE_DIR="${SEQCP_SOURCE_DIR}")
target_compile_options(seqcp_fuzz_targets PRIVATE -O0)
target_link_libraries(tests_models PRIVATE seqcp_fuzz_targets)
# Every build compiles the fuzzer's entry, so that the linter sees it.
add_library(seqcp_fuzz_main OBJECT fuzz/main.cpp)
target_link_libraries(seqcp_fuzz_main PRIVATE seqcp_fuzz_targets)
if(SEQCP_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  # Only what reads input tells the fuzzer of its coverage, so that the search stays quick in the tests.
  file(CONFIGURE OUTPUT readers.txt CONTENT "src:*cp.language*\nsrc:*cp.data*\nsrc:*models*\nfun:*\n")
  foreach(layer seqcp_evaluator seqcp_cp seqcp_models)
    target_compile_options(${layer} PRIVATE -fsanitize=fuzzer-no-link -fsanitize-coverage-allowlist=readers.txt)
  endforeach()
  add_executable(seqcp_fuzz)
  target_link_libraries(seqcp_fuzz PRIVATE seqcp_fuzz_main seqcp_fuzz_targets)
  target_link_options(seqcp_fuzz PRIVATE -fsanitize=fuzzer)
endif()

file(GLOB_RECURSE example_sources CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/examples" examples/*.cpp)
foreach(source IN LISTS example_sources)
  string(REGEX REPLACE "\\.cpp$" "" name "${source}")
  string(REPLACE "/" "_" name "${name}")
  seqcp_add_test_program(examples ${name} "examples/${source}")
  target_link_libraries(examples_${name} PRIVATE seqcp::seqcp fmt::fmt)
  seqcp_add_test(examples/${name} examples_${name})
endforeach()

# scripts/try-packages builds this one as a user would. Here it is only for the linter and the sanitizers.
seqcp_add_test_program(tests consumer tests/package/consumer.cpp)
target_link_libraries(tests_consumer PRIVATE seqcp::seqcp)
seqcp_add_test(tests/consumer tests_consumer)

seqcp_add_test(examples/three_ways_file seqcp solve examples/three_ways/deliveries.seq examples/three_ways/data --moves 2000)
set_tests_properties(examples/three_ways_file PROPERTIES PASS_REGULAR_EXPRESSION "Objective 70\n")

# Each Python file is a test, which counts as skipped if a case was skipped and none failed. So keep the cases that need
# public instances or a browser in files of their own.
find_package(Python3 3.10 COMPONENTS Interpreter)
file(GLOB python_tests CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" tests/*/test_*.py)
foreach(path IN LISTS python_tests)
  cmake_path(GET path PARENT_PATH folder)
  cmake_path(GET path FILENAME file)
  string(REGEX REPLACE "/test_(.*)\\.py$" "/\\1" name "${path}")
  if(Python3_FOUND)
    seqcp_add_test(${name} Python3::Interpreter -B -u -m unittest discover --start-directory ${folder} --pattern ${file})
    # CTest puts this pattern above the exit code, so it matches only unittest's verdict on the last line.
    set(skipped "\n(OK|NO TESTS RAN) \\(skipped=[0-9]+\\)\n$")
  else()
    set(skipped "Python is missing")
    seqcp_add_test(${name} "${CMAKE_COMMAND}" -E echo "${skipped}")
  endif()
  set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION "${skipped}" ENVIRONMENT
    "SEQCP_BINARY=$<TARGET_FILE:seqcp>;SEQCP_PUBLIC_HEADERS=${PROJECT_BINARY_DIR}/include;SEQCP_CXX=${CMAKE_CXX_COMPILER}")
endforeach()
