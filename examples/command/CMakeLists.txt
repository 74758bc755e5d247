find_package(CLI11 2.1 REQUIRED)
if(NOT TARGET runoff::reviews)
  message(FATAL_ERROR "The runoff command needs toml++ 3, and RUNOFF_REVIEWS left on.")
endif()

# The subcommands share most of their templates, so they are compiled as one. The heavy work is in
# the library, so they need little optimisation, and the parsing of arguments needs none.
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(REMOVE_ITEM sources arguments.cpp terminal.cpp)
add_library(runoff_actions OBJECT ${sources})
set_target_properties(runoff_actions PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(runoff_actions PRIVATE $<${runoff_release}:-O1>)
target_link_libraries(runoff_actions PRIVATE runoff::reviews runoff_program)

add_library(runoff_arguments OBJECT arguments.cpp terminal.cpp)
set_target_properties(runoff_arguments PROPERTIES UNITY_BUILD ON)
target_compile_options(runoff_arguments PRIVATE $<${runoff_release}:-O0>)
target_compile_definitions(runoff_arguments PRIVATE RUNOFF_VERSION="${PROJECT_VERSION}")
target_link_libraries(runoff_arguments PRIVATE runoff::reviews runoff_program CLI11::CLI11)

# A linker keeps the first copy of an inline function that it meets, so the fastest come first. In
# the other order, reading takes three times as long.
add_executable(runoff_command $<TARGET_OBJECTS:runoff_compiled> $<TARGET_OBJECTS:runoff_actions>
                              $<TARGET_OBJECTS:runoff_arguments>)
set_target_properties(runoff_command PROPERTIES OUTPUT_NAME runoff LINKER_LANGUAGE CXX)
target_link_libraries(runoff_command PRIVATE runoff::reviews runoff_program CLI11::CLI11)

if(TARGET runoff_workbench)
  target_link_libraries(runoff_actions PRIVATE runoff_workbench)
  # It is not optimised, so it comes last.
  target_link_libraries(runoff_command PRIVATE $<TARGET_NAME_IF_EXISTS:runoff::workbooks> runoff_workbench)
endif()

if(RUNOFF_INSTALL)
  install(TARGETS runoff_command)

  # The scripts of `runoff completion` are read from its source, as a cross build cannot run it.
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS completion_scripts.hpp)
  function(runoff_install_completion shell folder name)
    file(READ completion_scripts.hpp source)
    if(NOT source MATCHES "R\"${shell}\\((.*)\\)${shell}\"")
      message(FATAL_ERROR "completion_scripts.hpp has no script for ${shell}.")
    endif()
    file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/completion/${name} "${CMAKE_MATCH_1}")
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/completion/${name} DESTINATION ${CMAKE_INSTALL_DATADIR}/${folder})
  endfunction()
  runoff_install_completion(bash bash-completion/completions runoff)
  runoff_install_completion(fish fish/vendor_completions.d runoff.fish)
  # zsh looks in the first under /usr/local, but Debian's looks only in the second under /usr.
  runoff_install_completion(zsh zsh/site-functions _runoff)
  runoff_install_completion(zsh zsh/vendor-completions _runoff)
endif()
