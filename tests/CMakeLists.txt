set(RUNOFF_REFERENCE_DIR "" CACHE PATH "Folder of reference data; without it those tests are skipped")

find_package(Catch2 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)

# Catch2's main, compiled once and without sanitizers or optimisation.
if(Catch2_VERSION VERSION_GREATER_EQUAL 3)
  add_library(test_main INTERFACE)
  target_link_libraries(test_main INTERFACE Catch2::Catch2WithMain)
else()
  add_library(test_main STATIC support/main.cpp)
  target_link_libraries(test_main PUBLIC Catch2::Catch2)
  target_compile_features(test_main PUBLIC cxx_std_20)
  target_compile_options(test_main PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
endif()

# Parsing Eigen and Catch2 is most of a small file's time, so the sources are compiled in groups.
# Names in unnamed namespaces must be distinct within a group.
set(foundations core numerics regression rating io)
set(methods estimators published)
set(simulations risk reinsurance accounts)
set(interfaces validation analysis command)
# The library's objects come first, so that the linker keeps their optimised inline functions.
add_executable(runoff_tests $<TARGET_OBJECTS:runoff_compiled>)
foreach(group foundations methods simulations interfaces)
  foreach(folder IN LISTS ${group})
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    target_sources(runoff_tests PRIVATE ${sources})
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
    add_test(NAME ${folder} COMMAND runoff_tests "[${folder}]~[reference]~[optimised]" --warn NoAssertions)
  endforeach()
endforeach()
add_test(NAME optimised COMMAND runoff_tests "[optimised]~[reference]" --warn NoAssertions)
# Under the sanitizers it takes as long as the others together, so it starts first.
set_tests_properties(command PROPERTIES COST 1000)
set_target_properties(runoff_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
target_include_directories(runoff_tests PRIVATE .)
target_link_libraries(runoff_tests PRIVATE runoff::reviews runoff_program test_main nlohmann_json::nlohmann_json)
target_include_directories(runoff_tests SYSTEM
                           PRIVATE $<TARGET_PROPERTY:tomlplusplus::tomlplusplus,INTERFACE_INCLUDE_DIRECTORIES>)
# The heavy work is in runoff::compiled, which is optimised.
target_compile_options(runoff_tests PRIVATE $<${runoff_release}:-O0>)
target_compile_definitions(runoff_tests PRIVATE RUNOFF_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                RUNOFF_COMMAND="$<TARGET_FILE:runoff_command>")
add_dependencies(runoff_tests runoff_command)

if(RUNOFF_REFERENCE_DIR)
  get_filename_component(reference ${RUNOFF_REFERENCE_DIR} ABSOLUTE BASE_DIR ${PROJECT_SOURCE_DIR})
  add_test(NAME reference COMMAND runoff_tests "[reference]~[optimised]" --warn NoAssertions)
  # Hundreds of fits, which take too long without optimisation.
  add_test(NAME reference.optimised COMMAND runoff_tests "[optimised][reference]" --warn NoAssertions)
  set_tests_properties(reference reference.optimised PROPERTIES ENVIRONMENT "RUNOFF_REFERENCE_DIR=${reference}")
else()
  add_test(NAME reference COMMAND ${CMAKE_COMMAND} -E echo "skipped: set RUNOFF_REFERENCE_DIR")
  set_tests_properties(reference PROPERTIES SKIP_REGULAR_EXPRESSION "skipped")
endif()

set(credibility_paper_arguments 500) # A small part of its replicates.
if(RUNOFF_REFERENCE_DIR)
  set(rating_paper_arguments ${reference}/motorcycle/policies.csv)
endif()
foreach(example IN LISTS RUNOFF_EXAMPLES)
  add_test(NAME example.${example} COMMAND ${example} ${${example}_arguments})
endforeach()

add_test(NAME browser COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/browser/run $<TARGET_FILE:runoff_command>)
add_test(NAME browser.print COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/browser/print $<TARGET_FILE:runoff_command>)
set_tests_properties(browser browser.print PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600)

if(TARGET runoff_workbench)
  add_test(NAME browser.workbench COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/workbench/run $<TARGET_FILE:runoff_command>)
  set_tests_properties(browser.workbench PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600)
else()
  add_test(NAME browser.workbench COMMAND ${CMAKE_COMMAND} -E echo "skipped: built without the workbench")
  set_tests_properties(browser.workbench PROPERTIES SKIP_REGULAR_EXPRESSION "skipped")
  add_test(NAME no_workbench COMMAND runoff_command review absent.toml --edit)
  set_tests_properties(no_workbench PROPERTIES PASS_REGULAR_EXPRESSION "Install cpp-httplib")
endif()

if(TARGET runoff::workbooks)
  add_test(NAME spreadsheet COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/spreadsheet/run $<TARGET_FILE:runoff_command>)
  set_tests_properties(spreadsheet PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600)
endif()

add_subdirectory(must_not_compile)
add_subdirectory(package)
add_subdirectory(released)
