add_subdirectory(command)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
set(RUNOFF_EXAMPLES "")
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE runoff_program)
  target_compile_definitions(${name} PRIVATE RUNOFF_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
  # They run for a moment, so compiling is what takes the time.
  runoff_optimise(-O1 ${source})
  list(APPEND RUNOFF_EXAMPLES ${name})
endforeach()
set(RUNOFF_EXAMPLES ${RUNOFF_EXAMPLES} PARENT_SCOPE)
