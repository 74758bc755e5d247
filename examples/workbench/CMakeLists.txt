# runoff_workbench, the page of `runoff review --edit` and its server. Whoever links it has
# RUNOFF_HAS_WORKBENCH defined.

option(RUNOFF_WORKBENCH "Build `runoff review --edit`, if cpp-httplib is found" ON)
set(RUNOFF_HTTPLIB_HEADER_DIR "" CACHE PATH "Folder of a header-only httplib.h, in place of an installed cpp-httplib")
if(NOT RUNOFF_WORKBENCH OR NOT TARGET runoff::reviews)
  return()
endif()
include(httplib.cmake)
if(NOT TARGET runoff_httplib)
  message(STATUS "runoff: no workbench, for want of cpp-httplib 0.11 or later")
  return()
endif()

file(GLOB_RECURSE page CONFIGURE_DEPENDS page/*)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/page_files.cpp)
# The list is a file too, so that taking a file away is noticed.
file(CONFIGURE OUTPUT page_files.txt CONTENT "@page@" @ONLY)
add_custom_command(OUTPUT ${embedded}
                   COMMAND ${CMAKE_COMMAND} -DOUTPUT=${embedded} -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
                   DEPENDS embed.cmake ${page} ${CMAKE_CURRENT_BINARY_DIR}/page_files.txt
                   VERBATIM)

# The sources that use the library are compiled as one, so names in their unnamed namespaces must be
# distinct. They only translate, and need no optimisation.
file(GLOB sources CONFIGURE_DEPENDS *.cpp views/*.cpp)
add_library(runoff_workbench STATIC ${sources} ${embedded})
set_target_properties(runoff_workbench PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(http.cpp system.cpp ${embedded} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_options(runoff_workbench PRIVATE $<${runoff_release}:-O0>)
target_include_directories(runoff_workbench PRIVATE .)
target_compile_definitions(runoff_workbench INTERFACE RUNOFF_HAS_WORKBENCH)
target_link_libraries(runoff_workbench PRIVATE runoff::reviews runoff_program runoff_httplib
                                               "$<$<BOOL:${WIN32}>:bcrypt;shell32;ws2_32>")
