find_package(CLI11 2.1 REQUIRED)

# The arguments are parsed once, so that file is not worth optimising. A linker keeps the first copy
# of an inline function that it meets, so the file goes into an archive that is linked last.
# Otherwise its slow copies would replace the library's, and reading would take three times as long.
add_library(runoff_argument_objects OBJECT arguments.cpp terminal.cpp)
target_link_libraries(runoff_argument_objects PRIVATE runoff_program CLI11::CLI11)
target_compile_definitions(runoff_argument_objects PRIVATE RUNOFF_VERSION="${PROJECT_VERSION}")
runoff_optimise(-O0 arguments.cpp)
add_library(runoff_arguments STATIC $<TARGET_OBJECTS:runoff_argument_objects>)

# The other sources share most of their templates, so they are compiled as one.
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(REMOVE_ITEM sources arguments.cpp terminal.cpp)
add_executable(runoff_command ${sources})
set_target_properties(runoff_command PROPERTIES OUTPUT_NAME runoff UNITY_BUILD ON
                                                UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(runoff_command PRIVATE runoff_program runoff::compiled runoff_arguments
                                             CLI11::CLI11)
target_compile_options(
  runoff_command PRIVATE $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang,AppleClang>>:-O2>)

if(RUNOFF_INSTALL)
  install(TARGETS runoff_command)
endif()
