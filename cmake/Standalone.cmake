# flowgrid_standalone: the same object code as flowgrid, linked with the static archives of all its
# libraries. scripts/build-standalone builds and packs it.
# gRPC names RE2, but not the libraries that RE2 needs.
pkg_check_modules(Archives QUIET
  grpc++ re2 protobuf cbc expat minizip libutf8proc openssl sqlite3 yaml-cpp zlib)
if(NOT Archives_FOUND)
  return()
endif()

set(own client coordinator worker analysis solvers rpc proto common)
list(TRANSFORM own PREPEND flowgrid_)
list(TRANSFORM own REPLACE ".+" "$<TARGET_FILE:\\0>" OUTPUT_VARIABLE own_archives)
# LAPACK, which Cbc uses, is in Fortran.
set(archives ${Archives_STATIC_LIBRARIES} grpc++_reflection gfortran)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND archives quadmath)
endif()
list(REMOVE_DUPLICATES archives)
# A bare name could be taken for the CMake target of the shared library.
list(TRANSFORM archives PREPEND -l)

add_executable(flowgrid_standalone EXCLUDE_FROM_ALL client/standalone/main.cc)
add_dependencies(flowgrid_standalone ${own})
target_link_directories(flowgrid_standalone PRIVATE ${Archives_STATIC_LIBRARY_DIRS})
target_link_libraries(flowgrid_standalone PRIVATE
  -Wl,--start-group ${own_archives} ${archives} -Wl,--end-group)
# The map names every archive that went in, and so the licences to ship.
target_link_options(flowgrid_standalone PRIVATE
  -static-pie LINKER:--gc-sections LINKER:-Map=${PROJECT_BINARY_DIR}/flowgrid_standalone.map)
set_target_properties(flowgrid_standalone PROPERTIES
  LINK_DEPENDS "${own_archives}" POSITION_INDEPENDENT_CODE ON SKIP_BUILD_RPATH ON UNITY_BUILD OFF)
