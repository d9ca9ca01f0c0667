set(services experiments instances workers)
set(messages model grid ${services})

list(TRANSFORM messages REPLACE ".+" "${CMAKE_CURRENT_SOURCE_DIR}/flowgrid/v1/\\0.proto"
     OUTPUT_VARIABLE protos)
set(generated ${messages})
foreach(name IN LISTS messages)
  list(APPEND generated ${name}.grpc)
endforeach()
list(TRANSFORM generated PREPEND ${CMAKE_CURRENT_BINARY_DIR}/flowgrid/v1/)
list(TRANSFORM generated APPEND .pb.h OUTPUT_VARIABLE headers)
list(TRANSFORM generated APPEND .pb.cc OUTPUT_VARIABLE sources)

find_program(GRPC_CPP_PLUGIN grpc_cpp_plugin REQUIRED)
add_custom_command(
  OUTPUT ${headers} ${sources}
  COMMAND protobuf::protoc -I${CMAKE_CURRENT_SOURCE_DIR} --cpp_out=. --grpc_out=.
          --plugin=protoc-gen-grpc=${GRPC_CPP_PLUGIN} ${protos}
  DEPENDS ${protos})
add_custom_target(flowgrid_generated DEPENDS ${headers} ${sources})

add_library(flowgrid_proto ${sources})
add_dependencies(flowgrid_proto flowgrid_generated)
# One translation unit, so that the large gRPC headers are compiled once.
list(FILTER sources INCLUDE REGEX "grpc\\.pb\\.cc$")
set_target_properties(flowgrid_proto PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP services)
target_compile_options(flowgrid_proto PRIVATE -w)
target_include_directories(flowgrid_proto SYSTEM
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}>)
target_link_libraries(flowgrid_proto PUBLIC gRPC::grpc++ protobuf::libprotobuf)
