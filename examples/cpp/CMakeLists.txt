cmake_minimum_required(VERSION 3.22)
project(my_flowgrid LANGUAGES CXX)

find_package(flowgrid 0.1 REQUIRED)
add_executable(my-flowgrid main.cc)
target_link_libraries(my-flowgrid PRIVATE flowgrid::program)
