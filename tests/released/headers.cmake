# Checks that each header of headers.txt exists under INCLUDE and brings in those listed with it.
# COMPILER only preprocesses, and opens no header but runoff's.
cmake_minimum_required(VERSION 3.24)

file(STRINGS ${CMAKE_CURRENT_LIST_DIR}/headers.txt lines REGEX "^[a-z]")
if(NOT lines)
  message(FATAL_ERROR "headers.txt lists no header")
endif()
foreach(line IN LISTS lines)
  string(REGEX MATCHALL "[a-z_/0-9]+" brought "${line}")
  list(POP_FRONT brought header)
  execute_process(
    COMMAND ${COMPILER} -std=c++20 -M -MG -nostdinc -I ${INCLUDE} -x c++ ${INCLUDE}/runoff/${header}.hpp
    RESULT_VARIABLE status OUTPUT_VARIABLE reached ERROR_VARIABLE errors)
  if(NOT status EQUAL 0)
    message(SEND_ERROR "runoff/${header}.hpp cannot be included:\n${errors}")
    continue()
  endif()
  foreach(other IN LISTS brought)
    if(NOT reached MATCHES "/runoff/${other}\\.hpp")
      message(SEND_ERROR "runoff/${header}.hpp no longer brings in runoff/${other}.hpp")
    endif()
  endforeach()
endforeach()
