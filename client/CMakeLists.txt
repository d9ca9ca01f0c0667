flowgrid_embed(dashboard/dashboard.css dashboard/dashboard.html dashboard/dashboard.js
               dashboard/best_runs.sql dashboard/problem.sql dashboard/runs.sql)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
list(FILTER sources EXCLUDE REGEX "/main\\.cc$")
add_library(flowgrid_client ${sources})
target_link_libraries(flowgrid_client
  PUBLIC flowgrid_coordinator flowgrid_worker
  PRIVATE $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:CLI11::CLI11> OpenSSL::SSL
          yaml-cpp::yaml-cpp)

add_executable(flowgrid main.cc)
target_link_libraries(flowgrid PRIVATE flowgrid_client)
