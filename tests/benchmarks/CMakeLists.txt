find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(runoff_benchmarks ${sources})
set_target_properties(runoff_benchmarks PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_include_directories(runoff_benchmarks PRIVATE ..)
target_link_libraries(runoff_benchmarks PRIVATE runoff_program runoff::reviews runoff::workbooks benchmark::benchmark_main)
