include(${CMAKE_CURRENT_LIST_DIR}/Libraries.cmake)

# Headers only, and only flowgrid's own sources include them.
find_package(Boost CONFIG REQUIRED)
find_package(CLI11 CONFIG REQUIRED)
find_package(Eigen3 CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
