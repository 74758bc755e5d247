# Defines runoff::runoff, and runoff::compiled if it was installed. The component `compiled` asks
# for the second.

set(runoff_being_found TRUE)
include("${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake")
unset(runoff_being_found)

set(runoff_compiled_FOUND FALSE)
if(EXISTS "${CMAKE_CURRENT_LIST_DIR}/runoffCompiledTargets.cmake")
  set(runoff_compiled_FOUND TRUE)
endif()
foreach(runoff_component IN LISTS runoff_FIND_COMPONENTS)
  if(runoff_FIND_REQUIRED_${runoff_component} AND NOT runoff_${runoff_component}_FOUND)
    string(APPEND runoff_missing " This copy of runoff has no component '${runoff_component}'.")
  endif()
endforeach()

if(runoff_missing)
  set(runoff_FOUND FALSE)
  set(runoff_compiled_FOUND FALSE)
  set(runoff_NOT_FOUND_MESSAGE "${runoff_missing}")
  return()
endif()

include("${CMAKE_CURRENT_LIST_DIR}/runoffTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/runoffCompiledTargets.cmake" OPTIONAL)
