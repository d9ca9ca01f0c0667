file(GLOB commands CONFIGURE_DEPENDS commands/*.cc)
add_library(flowgrid_client
  ${commands}
  cli/command.cc
  cli/command_line.cc
  cli/interrupt.cc
  cli/shared_flags.cc
  grid/glob.cc
  grid/grid_file.cc
  grid/grid_overrides.cc
  grid/instance_list.cc
  grid/reference_list.cc
  local_run.cc
  output/experiment_output.cc
  output/pace.cc
  output/progress_bar.cc
  output/row_printer.cc
  output/schedule_output.cc
  remote/client.cc
  remote/experiment_steps.cc
  remote/security_flags.cc
  remote/source_flags.cc
  solvers/manifest_file.cc
  solvers/solver_flags.cc
  yaml/yaml_document.cc
  yaml/yaml_values.cc)
target_link_libraries(flowgrid_client
  PUBLIC flowgrid_coordinator flowgrid_worker
  PRIVATE $<BUILD_INTERFACE:CLI11::CLI11> yaml-cpp::yaml-cpp)

add_executable(flowgrid main.cc)
target_link_libraries(flowgrid PRIVATE flowgrid_client)
