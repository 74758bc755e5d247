cmake_minimum_required(VERSION 3.24)
project(consumer LANGUAGES CXX)

if(ROUTE STREQUAL "install")
  find_package(runoff 0.1 REQUIRED)
elseif(ROUTE STREQUAL "subdirectory")
  add_subdirectory(${FROM} runoff)
else()
  include(FetchContent)
  FetchContent_Declare(runoff GIT_REPOSITORY file://${FROM} GIT_TAG main)
  FetchContent_MakeAvailable(runoff)
endif()

get_target_property(options runoff::runoff INTERFACE_COMPILE_OPTIONS)
if(options OR TARGET runoff_command OR TARGET runoff_tests)
  message(FATAL_ERROR "runoff's own flags or programs have reached a project that uses it")
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE runoff::runoff)

if(NOT ROUTE STREQUAL "install" AND NOT TARGET runoff::compiled)
  message(FATAL_ERROR "a project that has runoff's sources should be able to link runoff::compiled")
endif()

# The programs below are built by name.
if(TARGET runoff::reviews)
  add_executable(reviewer EXCLUDE_FROM_ALL reviewer.cpp)
  target_link_libraries(reviewer PRIVATE runoff::reviews)
endif()

# Each of these has a unit for the plainest processor and one for
# vector instructions, for which Eigen aligns its arrays more strictly.
add_executable(misaligned EXCLUDE_FROM_ALL misaligned_main.cpp misaligned_wide.cpp)
set_source_files_properties(misaligned_wide.cpp PROPERTIES COMPILE_OPTIONS -mavx)
target_link_libraries(misaligned PRIVATE runoff::runoff)

include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native has_native)
if(has_native)
  set_source_files_properties(mixed_wide.cpp PROPERTIES COMPILE_OPTIONS -march=native)
endif()
add_executable(mixed_headers EXCLUDE_FROM_ALL mixed_main.cpp mixed_wide.cpp)
target_compile_definitions(mixed_headers PRIVATE EIGEN_MAX_ALIGN_BYTES=64 EIGEN_MAX_STATIC_ALIGN_BYTES=64)
target_link_libraries(mixed_headers PRIVATE runoff::runoff)
if(TARGET runoff::compiled)
  add_executable(mixed_compiled EXCLUDE_FROM_ALL mixed_main.cpp mixed_wide.cpp)
  target_link_libraries(mixed_compiled PRIVATE runoff::compiled)
endif()
