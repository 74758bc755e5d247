# Runs RUNOFF, the command, as users of its releases do. WORK is a folder for what it writes.
cmake_minimum_required(VERSION 3.24)
file(MAKE_DIRECTORY ${WORK})
set(files ${CMAKE_CURRENT_LIST_DIR}/files)

# expect(STATUS ARGUMENTS [PATH...]) checks the exit status and, with --format json, that each path
# such as origins/0/se is there. It leaves standard output in `output`.
function(expect status arguments)
  if(ARGN)
    string(APPEND arguments " --format json")
  endif()
  message(VERBOSE "${arguments} | ${ARGN}")
  separate_arguments(words UNIX_COMMAND "${arguments}")
  execute_process(
    COMMAND ${RUNOFF} ${words} WORKING_DIRECTORY ${files} INPUT_FILE ${files}/wide.csv
    RESULT_VARIABLE result OUTPUT_VARIABLE output ERROR_VARIABLE errors)
  set(output "${output}" PARENT_SCOPE)
  if(NOT result STREQUAL status)
    message(SEND_ERROR "runoff ${arguments}\nexit status ${result}, not ${status}: ${errors}")
    return()
  endif()
  foreach(path IN LISTS ARGN)
    string(REPLACE "/" ";" steps ${path})
    string(JSON type ERROR_VARIABLE missing TYPE "${output}" ${steps})
    if(missing)
      message(SEND_ERROR "runoff ${arguments}\nhas no ${path}")
    endif()
  endforeach()
endfunction()

# keys(LIST PARENT KEY...) appends the path of each key under that parent.
function(keys list parent)
  list(TRANSFORM ARGN PREPEND ${parent}/)
  set(${list} ${${list}} ${ARGN} PARENT_SCOPE)
endfunction()

file(GLOB releases ${CMAKE_CURRENT_LIST_DIR}/commands/*.cmake)
if(NOT releases)
  message(FATAL_ERROR "there are no commands to run")
endif()
foreach(release IN LISTS releases)
  include(${release})
endforeach()
