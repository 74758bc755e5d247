# runoff::reviews, which reads review files and writes starting ones. The command needs it.

if(NOT RUNOFF_REVIEWS)
  return()
endif()
find_package(tomlplusplus 3 QUIET)
if(NOT tomlplusplus_FOUND)
  message(STATUS "runoff: no review files, for want of toml++ 3")
  return()
endif()

runoff_add_component(reviews -O1)
# Its headers alone, so that nobody who links this needs a library of it.
target_include_directories(runoff_reviews SYSTEM
                           PRIVATE $<TARGET_PROPERTY:tomlplusplus::tomlplusplus,INTERFACE_INCLUDE_DIRECTORIES>)
if(TARGET runoff::workbooks)
  target_link_libraries(runoff_reviews PUBLIC runoff::workbooks)
endif()
