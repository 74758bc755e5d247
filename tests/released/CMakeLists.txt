# One unit parses the library once, and what is checked here needs no optimisation.
file(GLOB sources CONFIGURE_DEPENDS interface/*.cpp)
add_executable(runoff_released ${sources})
set_target_properties(runoff_released PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(runoff_released PRIVATE runoff_program)
target_compile_options(runoff_released PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
add_test(NAME released.interface COMMAND runoff_released)

if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  add_test(NAME released.headers
           COMMAND ${CMAKE_COMMAND} -DCOMPILER=${CMAKE_CXX_COMPILER} -DINCLUDE=${PROJECT_SOURCE_DIR}/include
                   -P ${CMAKE_CURRENT_SOURCE_DIR}/headers.cmake)
endif()

# Some 500 runs, which take too long without optimisation.
add_test(NAME released.commands.optimised
         COMMAND ${CMAKE_COMMAND} -DRUNOFF=$<TARGET_FILE:runoff_command>
                 -DWORKBOOKS=$<TARGET_EXISTS:runoff::workbooks>
                 -DWORK=${CMAKE_CURRENT_BINARY_DIR}/written -P ${CMAKE_CURRENT_SOURCE_DIR}/commands.cmake)
