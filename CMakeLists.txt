cmake_minimum_required(VERSION 3.22)
project(flowgrid VERSION 0.2.0 LANGUAGES C CXX
        DESCRIPTION "Distributed experiment runner for flow shop scheduling with setup times")

option(FLOWGRID_TESTS "Define the tests and the benchmarks" ON)
option(FLOWGRID_WERROR "Treat compiler warnings as errors" OFF)
option(CMAKE_UNITY_BUILD "Compile the files of each folder as one" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Embed.cmake)
include(cmake/Unity.cmake)

flowgrid_embed(common/references/ruiz.txt common/references/taillard.txt
               common/references/vallada.txt common/references/vrf.txt docs/records.csv)

add_subdirectory(proto)
add_subdirectory(common)
add_subdirectory(coordinator)
add_subdirectory(worker)
add_subdirectory(client)
if(FLOWGRID_TESTS)
  enable_testing()
  add_subdirectory(tests)
  flowgrid_compile_by_folder(${PROJECT_SOURCE_DIR}/tests)
endif()
foreach(folder common coordinator worker client)
  flowgrid_compile_by_folder(${PROJECT_SOURCE_DIR}/${folder})
endforeach()

include(cmake/Standalone.cmake)
include(cmake/Install.cmake)
include(cmake/Packaging.cmake)
