add_subdirectory(solvers)

add_library(flowgrid_worker
  connection.cc
  external/bounded_log.cc
  external/command_template.cc
  external/external_solver.cc
  external/guard.cc
  external/hearing.cc
  external/process_tree.cc
  external/program.cc
  external/scratch_folder.cc
  external/solver_lines.cc
  external/solver_output.cc
  instance_source.cc
  machine.cc
  run_board.cc
  watchdog.cc
  worker.cc)
target_link_libraries(flowgrid_worker PUBLIC flowgrid_rpc flowgrid_solvers)
