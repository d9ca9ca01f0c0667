# Two Debian packages: flowgrid, and flowgrid-dev for C++ authors.
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The flowgrid authors")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_PACKAGE_DESCRIPTION
    "Runs grids of algorithms, instances and seeds on workers, checks each schedule,
and stores the results in SQLite.")
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME flowgrid)
set(CPACK_DEBIAN_DEV_DESCRIPTION "Headers, libraries and a CMake package, to add algorithms in C++.")
set(CPACK_DEBIAN_DEV_PACKAGE_SECTION libdevel)
string(JOIN ", " CPACK_DEBIAN_DEV_PACKAGE_DEPENDS
  "flowgrid (= ${PROJECT_VERSION})" pkg-config
  coinor-libcbc-dev coinor-libcgl-dev coinor-libclp-dev coinor-libcoinutils-dev coinor-libosi-dev
  libbz2-dev liblapack-dev libabsl-dev libgrpc++-dev libprotobuf-dev protobuf-compiler
  libexpat1-dev libminizip-dev
  protobuf-compiler-grpc libsqlite3-dev libssl-dev libutf8proc-dev libyaml-cpp-dev zlib1g-dev)
include(CPack)
