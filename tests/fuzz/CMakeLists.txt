# These link only with Clang's libFuzzer; see scripts/fuzz. They compile few sources, to start soon.
add_executable(expression_fuzzer EXCLUDE_FROM_ALL expression_fuzzer.cc)
add_executable(file_fuzzer EXCLUDE_FROM_ALL file_fuzzer.cc
  ${PROJECT_SOURCE_DIR}/client/yaml/yaml_document.cc
  ${PROJECT_SOURCE_DIR}/coordinator/analysis/dataset.cc)
foreach(fuzzer expression_fuzzer file_fuzzer)
  target_link_libraries(${fuzzer} PRIVATE flowgrid_common yaml-cpp::yaml-cpp)
  target_link_options(${fuzzer} PRIVATE -fsanitize=fuzzer)
endforeach()
