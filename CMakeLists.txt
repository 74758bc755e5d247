cmake_minimum_required(VERSION 3.24)
project(
  runoff
  VERSION 0.1.0
  DESCRIPTION "Stochastic claims reserving"
  LANGUAGES CXX)

option(RUNOFF_BUILD_COMPILED "Build runoff::compiled even if no target links it" ${PROJECT_IS_TOP_LEVEL})
option(RUNOFF_BUILD_EXAMPLES "Build the runoff command and the examples" ${PROJECT_IS_TOP_LEVEL})
option(RUNOFF_BUILD_TESTS "Build the tests, which need the examples" ${PROJECT_IS_TOP_LEVEL})
option(RUNOFF_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(RUNOFF_WORKBOOKS "Offer runoff::workbooks, if libzip, expat and libxlsxwriter are found" ON)
option(RUNOFF_REVIEWS "Offer runoff::reviews, if toml++ is found" ON)
option(RUNOFF_INSTALL "Generate install rules" ${PROJECT_IS_TOP_LEVEL})

include(cmake/dependencies.cmake)

add_library(runoff INTERFACE)
add_library(runoff::runoff ALIAS runoff)
file(GLOB_RECURSE runoff_headers CONFIGURE_DEPENDS include/runoff/*.hpp include/runoff/*.ipp)
target_sources(runoff INTERFACE FILE_SET HEADERS BASE_DIRS include FILES ${runoff_headers})
target_compile_features(runoff INTERFACE cxx_std_20)
target_link_libraries(runoff INTERFACE Eigen3::Eigen Boost::headers Threads::Threads)

include(cmake/programs.cmake)
include(cmake/compiled.cmake)
include(cmake/workbooks.cmake)
include(cmake/reviews.cmake)

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/reference.cmake)
endif()
if(RUNOFF_INSTALL)
  include(cmake/install.cmake)
endif()

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
if(RUNOFF_BUILD_EXAMPLES OR RUNOFF_BUILD_TESTS)
  add_subdirectory(examples)
endif()
if(RUNOFF_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(RUNOFF_BUILD_BENCHMARKS)
  add_subdirectory(tests/benchmarks)
endif()
