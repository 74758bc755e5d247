# The libraries behind runoff::workbooks, as one target. The installed package includes this file too.
# They are looked for by name, since Debian's package file for libzip also demands its programs.

set(runoff_workbooks_missing "")
set(runoff_workbook_libraries "")
set(runoff_workbook_folders "")
foreach(runoff_name zip expat xlsxwriter)
  find_path(RUNOFF_${runoff_name}_INCLUDE_DIR ${runoff_name}.h)
  find_library(RUNOFF_${runoff_name}_LIBRARY ${runoff_name})
  mark_as_advanced(RUNOFF_${runoff_name}_INCLUDE_DIR RUNOFF_${runoff_name}_LIBRARY)
  if(NOT RUNOFF_${runoff_name}_INCLUDE_DIR OR NOT RUNOFF_${runoff_name}_LIBRARY)
    list(APPEND runoff_workbooks_missing lib${runoff_name})
  endif()
  list(APPEND runoff_workbook_folders ${RUNOFF_${runoff_name}_INCLUDE_DIR})
  list(APPEND runoff_workbook_libraries ${RUNOFF_${runoff_name}_LIBRARY})
endforeach()

if(NOT runoff_workbooks_missing AND NOT TARGET runoff::workbook_libraries)
  add_library(runoff::workbook_libraries INTERFACE IMPORTED GLOBAL)
  target_include_directories(runoff::workbook_libraries INTERFACE ${runoff_workbook_folders})
  target_link_libraries(runoff::workbook_libraries INTERFACE ${runoff_workbook_libraries})
endif()
