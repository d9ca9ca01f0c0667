flowgrid_embed(report/page.css report/page.html)
flowgrid_embed(store/close.sql store/edits.sql store/open.sql store/races.sql store/statements.sql)
flowgrid_embed(store/schema/1.sql store/schema/2.sql store/schema/3.sql store/schema/4.sql
               store/schema/5.sql store/schema/6.sql store/schema/7.sql)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
file(GLOB analysis CONFIGURE_DEPENDS analysis/*.cc tuning/*.cc)

# Plain C++: no gRPC, Protobuf or SQLite.
add_library(flowgrid_analysis ${analysis})
target_link_libraries(flowgrid_analysis PUBLIC flowgrid_common
  PRIVATE $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:Eigen3::Eigen>)

list(REMOVE_ITEM sources ${analysis})
add_library(flowgrid_coordinator ${sources})
target_link_libraries(flowgrid_coordinator
  PUBLIC flowgrid_analysis flowgrid_rpc
  PRIVATE gRPC::grpc++_reflection SQLite::SQLite3)
