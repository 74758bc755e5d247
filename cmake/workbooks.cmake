# runoff::workbooks, which reads and writes .xlsx files. Without it the command refuses them.

if(NOT RUNOFF_WORKBOOKS)
  return()
endif()
include(${CMAKE_CURRENT_LIST_DIR}/workbook_libraries.cmake)
if(runoff_workbooks_missing)
  list(JOIN runoff_workbooks_missing ", " runoff_workbooks_missing)
  message(STATUS "runoff: no workbooks, for want of ${runoff_workbooks_missing}")
  return()
endif()

runoff_add_component(workbooks -O2)
target_link_libraries(runoff_workbooks PRIVATE runoff::workbook_libraries)
