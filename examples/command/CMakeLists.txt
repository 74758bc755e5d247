find_package(CLI11 2.1 REQUIRED)

# The sources share most of their templates, so they are compiled as one. The arguments are parsed
# once, so that file is not worth optimising.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(runoff_command ${sources})
set_target_properties(runoff_command PROPERTIES OUTPUT_NAME runoff UNITY_BUILD ON
                                                UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(arguments.cpp terminal.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS
                                                     $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-O0>)
target_link_libraries(runoff_command PRIVATE runoff_program CLI11::CLI11)
target_compile_definitions(runoff_command PRIVATE RUNOFF_VERSION="${PROJECT_VERSION}")

if(RUNOFF_INSTALL)
  install(TARGETS runoff_command)
endif()
