find_package(benchmark CONFIG REQUIRED)
find_package(GTest CONFIG REQUIRED)
include(GoogleTest)

file(GLOB support CONFIGURE_DEPENDS support/*.cc)
add_library(flowgrid_test_support ${support})
target_link_libraries(flowgrid_test_support PUBLIC flowgrid_client GTest::gmock)
target_compile_definitions(flowgrid_test_support PUBLIC
  FLOWGRID_BUILD_DIR="${PROJECT_BINARY_DIR}"
  FLOWGRID_PROGRAM="$<TARGET_FILE:flowgrid>"
  FLOWGRID_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

add_executable(faulty_worker programs/faulty_worker.cc)
target_link_libraries(faulty_worker PRIVATE flowgrid_worker)

file(GLOB_RECURSE tests CONFIGURE_DEPENDS *_test.cc)
add_executable(flowgrid_tests ${tests})
target_link_libraries(flowgrid_tests PRIVATE flowgrid_test_support GTest::gtest_main PkgConfig::Cbc)
# The time goes into compiling the tests, not into running their own code.
target_compile_options(flowgrid_tests PRIVATE -O0)
add_dependencies(flowgrid_tests faulty_worker flowgrid)
gtest_discover_tests(flowgrid_tests NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 300
                     TEST_FILTER -Soak.*)
# It is as long as FLOWGRID_SOAK_FAULTS asks, and each of its waits has a limit.
add_test(NAME Soak.GivesTheResultsOfACalmRun COMMAND flowgrid_tests --gtest_filter=Soak.*)
set_tests_properties(Soak.GivesTheResultsOfACalmRun PROPERTIES TIMEOUT 86400)

foreach(name cpp_example python_client tutorial)
  add_test(NAME Installed.${name}
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/installed/${name}_test.sh ${PROJECT_BINARY_DIR})
  set_tests_properties(Installed.${name} PROPERTIES TIMEOUT 600)
endforeach()

# Debian's Python, since scripts/test installs the packages for that one.
find_program(FLOWGRID_TEST_PYTHON python3 HINTS /usr/bin)
file(GLOB python_tests CONFIGURE_DEPENDS python/test_*.py)
foreach(file IN LISTS python_tests)
  string(REGEX REPLACE ".*/test_(.*)\\.py" "Python.\\1" name ${file})
  add_test(NAME ${name} COMMAND ${FLOWGRID_TEST_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${file})
  # With status 5, pytest has skipped the whole file.
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 SKIP_RETURN_CODE 5 ENVIRONMENT
    "FLOWGRID_PROGRAM=$<TARGET_FILE:flowgrid>;PYTHONPATH=${PROJECT_SOURCE_DIR}/python")
endforeach()

# The tests that ThreadSanitizer can follow: they do not use gRPC, which is not instrumented.
add_executable(flowgrid_thread_tests EXCLUDE_FROM_ALL support/files.cc
  coordinator/dispatcher_test.cc coordinator/engine_test.cc coordinator/schema_test.cc
  coordinator/slices_test.cc)
target_link_libraries(flowgrid_thread_tests PRIVATE flowgrid_coordinator GTest::gmock GTest::gtest_main)
target_compile_definitions(flowgrid_thread_tests PRIVATE FLOWGRID_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

file(GLOB benchmarks CONFIGURE_DEPENDS benchmarks/*.cc)
add_executable(flowgrid_benchmarks ${benchmarks})
target_link_libraries(flowgrid_benchmarks PRIVATE flowgrid_test_support benchmark::benchmark_main)
# The same as the solvers, so that the scalar baselines are not handicapped.
target_compile_options(flowgrid_benchmarks PRIVATE -O3)

add_executable(flowgrid_fit_guides benchmarks/best/fit_guides.cc)
target_link_libraries(flowgrid_fit_guides PRIVATE flowgrid_solvers)

add_executable(flowgrid_serve_runs benchmarks/tuning/serve_runs.cc)
target_link_libraries(flowgrid_serve_runs PRIVATE flowgrid_solvers)

add_subdirectory(fuzz)
