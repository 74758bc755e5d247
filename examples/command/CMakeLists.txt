find_package(CLI11 2.1 REQUIRED)
find_package(tomlplusplus 3 REQUIRED)

# The subcommands share most of their templates, so they are compiled as one. The heavy work is in
# the library, so they need little optimisation, and the parsing of arguments and TOML needs none.
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(REMOVE_ITEM sources arguments.cpp review_file.cpp terminal.cpp)
add_library(runoff_actions OBJECT ${sources})
set_target_properties(runoff_actions PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(runoff_actions PRIVATE $<${runoff_release}:-O1>)
target_link_libraries(runoff_actions PRIVATE runoff_program)

add_library(runoff_arguments OBJECT arguments.cpp review_file.cpp terminal.cpp)
set_target_properties(runoff_arguments PROPERTIES UNITY_BUILD ON)
target_compile_options(runoff_arguments PRIVATE $<${runoff_release}:-O0>)
target_compile_definitions(runoff_arguments PRIVATE RUNOFF_VERSION="${PROJECT_VERSION}")
# Its headers alone, so that the installed command needs no library of it.
target_include_directories(runoff_arguments SYSTEM
                           PRIVATE $<TARGET_PROPERTY:tomlplusplus::tomlplusplus,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(runoff_arguments PRIVATE runoff_program CLI11::CLI11)

# A linker keeps the first copy of an inline function that it meets, so the fastest come first. In
# the other order, reading takes three times as long.
add_executable(runoff_command $<TARGET_OBJECTS:runoff_compiled> $<TARGET_OBJECTS:runoff_actions>
                              $<TARGET_OBJECTS:runoff_arguments>)
set_target_properties(runoff_command PROPERTIES OUTPUT_NAME runoff LINKER_LANGUAGE CXX)
target_link_libraries(runoff_command PRIVATE runoff_program CLI11::CLI11)

if(TARGET runoff::workbooks)
  target_compile_definitions(runoff_actions PRIVATE RUNOFF_HAS_WORKBOOKS)
  target_link_libraries(runoff_command PRIVATE runoff::workbooks)
endif()

if(RUNOFF_INSTALL)
  install(TARGETS runoff_command)
endif()
