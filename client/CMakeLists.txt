file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.cc)
add_library(flowgrid_client ${sources})
target_link_libraries(flowgrid_client
  PUBLIC flowgrid_coordinator flowgrid_worker
  PRIVATE $<BUILD_INTERFACE:CLI11::CLI11> yaml-cpp::yaml-cpp)

add_executable(flowgrid main.cc)
target_link_libraries(flowgrid PRIVATE flowgrid_client)
