# When pip builds the Python package, the files go into a wheel, laid out as under a prefix.
if(SKBUILD)
  set(CMAKE_INSTALL_BINDIR ${SKBUILD_SCRIPTS_DIR})
  set(CMAKE_INSTALL_DATAROOTDIR ${SKBUILD_DATA_DIR}/share)
endif()
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME program)
install(TARGETS flowgrid)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(DIRECTORY deploy docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR}
        USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
install(DIRECTORY proto DESTINATION ${CMAKE_INSTALL_DATADIR}/flowgrid FILES_MATCHING PATTERN *.proto)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME dev)
# The C++ interface: later releases keep what these headers declare.
foreach(header
    client/cli/command_line.h
    common/algorithm/budget.h
    common/algorithm/params.h
    common/algorithm/run.h
    common/algorithm/spec.h
    common/algorithm/trace.h
    common/base/infinity.h
    common/base/packed_numbers.h
    common/base/random.h
    common/bounds/lower_bound.h
    common/formats/instance_locator.h
    common/formats/layout.h
    common/formats/read_options.h
    common/shop/checker.h
    common/shop/digest.h
    common/shop/instance.h
    common/shop/objective.h
    common/shop/problem.h
    common/shop/schedule.h
    worker/solvers/catalog.h
    worker/solvers/evaluation/evaluator.h
    worker/solvers/evaluation/machine_plan.h
    worker/solvers/evaluation/simd_level.h
    worker/solvers/execute.h
    worker/solvers/moves/insertion.h
    worker/solvers/neh.h
    worker/solvers/solver.h
    worker/solvers/stopper.h)
  get_filename_component(folder ${header} DIRECTORY)
  install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/flowgrid/${folder})
endforeach()

target_compile_features(flowgrid_common INTERFACE cxx_std_20)
target_compile_options(flowgrid_common INTERFACE $<INSTALL_INTERFACE:-ffp-contract=off>)
set_target_properties(flowgrid_solvers PROPERTIES EXPORT_NAME solvers)
set_target_properties(flowgrid_client PROPERTIES EXPORT_NAME program)
install(TARGETS flowgrid_analysis flowgrid_client flowgrid_common flowgrid_coordinator
                flowgrid_proto flowgrid_rpc flowgrid_solvers flowgrid_worker
        EXPORT flowgridTargets
        ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/flowgrid
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/flowgrid)

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/flowgrid)
install(EXPORT flowgridTargets NAMESPACE flowgrid:: DESTINATION ${package})
write_basic_package_version_file(flowgridConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/flowgridConfig.cmake cmake/Libraries.cmake
              ${PROJECT_BINARY_DIR}/flowgridConfigVersion.cmake
        DESTINATION ${package})
