# Defines flowgrid::solvers and flowgrid::program. See docs/cpp.md.
enable_language(C)  # gRPC's package needs it.
include(${CMAKE_CURRENT_LIST_DIR}/Libraries.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/flowgridTargets.cmake)
