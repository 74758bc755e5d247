# The target runoff_reference, which builds the reference from the public headers with Doxygen.

find_package(Doxygen 1.9.2 QUIET)
if(NOT DOXYGEN_FOUND)
  add_custom_target(runoff_reference COMMAND ${CMAKE_COMMAND} -E echo "Install Doxygen 1.9.2 or later, and configure again."
                    COMMAND ${CMAKE_COMMAND} -E false)
  return()
endif()

set(DOXYGEN_HTML_OUTPUT reference)
set(DOXYGEN_USE_MDFILE_AS_MAINPAGE ${PROJECT_SOURCE_DIR}/docs/reference.md)
set(DOXYGEN_FILE_PATTERNS *.hpp *.md)
set(DOXYGEN_EXCLUDE_PATTERNS */detail/*.hpp)
set(DOXYGEN_EXCLUDE_SYMBOLS detail)
set(DOXYGEN_STRIP_FROM_PATH ${PROJECT_SOURCE_DIR}/include)
set(DOXYGEN_STRIP_FROM_INC_PATH ${PROJECT_SOURCE_DIR}/include)
set(DOXYGEN_PREDEFINED RUNOFF_COMPILED)
set(DOXYGEN_INCLUDE_PATH ${PROJECT_SOURCE_DIR}/include)
foreach(option EXTRACT_ALL JAVADOC_AUTOBRIEF GENERATE_TREEVIEW HIDE_SCOPE_NAMES HIDE_FRIEND_COMPOUNDS QUIET WARN_AS_ERROR)
  set(DOXYGEN_${option} YES)
endforeach()
foreach(option SORT_MEMBER_DOCS HAVE_DOT)
  set(DOXYGEN_${option} NO)
endforeach()
doxygen_add_docs(runoff_reference ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/docs/reference.md
                 COMMENT "Writing ${PROJECT_BINARY_DIR}/reference/index.html")
