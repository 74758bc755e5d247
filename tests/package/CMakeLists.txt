set(checks install subdirectory fetch missing)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  list(APPEND checks alignment)
endif()
foreach(check IN LISTS checks)
  add_test(
    NAME package.${check}
    COMMAND ${CMAKE_COMMAND} -DCHECK=${check} -DSOURCE=${PROJECT_SOURCE_DIR}
            -DBUILD=${PROJECT_BINARY_DIR} -DCOMPILER=${CMAKE_CXX_COMPILER}
            -DCOMPILED=$<TARGET_EXISTS:runoff_compiled> "-DGENERATOR=${CMAKE_GENERATOR}"
            -P ${CMAKE_CURRENT_SOURCE_DIR}/check.cmake)
endforeach()
