configure_file(base/version.h.in base/version.h)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
file(GLOB rpc CONFIGURE_DEPENDS rpc/*.cc)

# Plain C++: no gRPC, Protobuf or SQLite.
list(REMOVE_ITEM sources ${rpc})
add_library(flowgrid_common ${sources})
target_link_libraries(flowgrid_common
  PUBLIC absl::cleanup absl::flat_hash_map absl::flat_hash_set absl::status absl::statusor
         absl::str_format absl::strings absl::synchronization absl::time Threads::Threads
  PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> OpenSSL::Crypto
          PkgConfig::Expat PkgConfig::Minizip PkgConfig::Utf8proc ZLIB::ZLIB)

add_library(flowgrid_rpc ${rpc})
target_link_libraries(flowgrid_rpc PUBLIC flowgrid_common flowgrid_proto PRIVATE OpenSSL::Crypto)
