# These link only with Clang's libFuzzer; see scripts/fuzz. They compile few sources, to start soon.
add_executable(expression_fuzzer EXCLUDE_FROM_ALL expression_fuzzer.cc)
add_executable(file_fuzzer EXCLUDE_FROM_ALL file_fuzzer.cc
  ${PROJECT_SOURCE_DIR}/client/yaml/yaml_document.cc
  ${PROJECT_SOURCE_DIR}/coordinator/analysis/csv_dataset.cc
  ${PROJECT_SOURCE_DIR}/coordinator/analysis/condition.cc
  ${PROJECT_SOURCE_DIR}/coordinator/analysis/dataset.cc)
add_executable(table_fuzzer EXCLUDE_FROM_ALL table_fuzzer.cc ../support/files.cc
  ../support/workbooks.cc)
target_compile_definitions(table_fuzzer PRIVATE FLOWGRID_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
foreach(fuzzer expression_fuzzer file_fuzzer table_fuzzer)
  target_link_libraries(${fuzzer} PRIVATE flowgrid_common yaml-cpp::yaml-cpp)
  target_link_options(${fuzzer} PRIVATE -fsanitize=fuzzer)
endforeach()
