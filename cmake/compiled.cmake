# runoff::compiled: the same library, with its heavy parts built once. Each source under compiled/
# instantiates what some .ipp files define, and RUNOFF_COMPILED keeps those from everyone else.

file(GLOB runoff_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/compiled/*.cpp)
# Sources named _cold take longer to optimise than they will ever run. They come last, because a
# linker keeps the first copy of an inline function that it meets.
set(runoff_cold_sources ${runoff_sources})
list(FILTER runoff_cold_sources INCLUDE REGEX "_cold.cpp$")
list(REMOVE_ITEM runoff_sources ${runoff_cold_sources})
add_library(runoff_compiled STATIC ${runoff_sources} ${runoff_cold_sources})
runoff_optimise(-O1 ${runoff_cold_sources})
# g++ would take their level of optimisation from the precompiled header.
set_source_files_properties(${runoff_cold_sources} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
add_library(runoff::compiled ALIAS runoff_compiled)
target_link_libraries(runoff_compiled PUBLIC runoff::runoff)
# One alignment for every processor lets it link with code built under any -march.
target_compile_definitions(runoff_compiled PUBLIC RUNOFF_COMPILED EIGEN_MAX_ALIGN_BYTES=64
                                                  EIGEN_MAX_STATIC_ALIGN_BYTES=64)
set_target_properties(runoff_compiled PROPERTIES EXPORT_NAME compiled POSITION_INDEPENDENT_CODE ON)
target_compile_options(runoff_compiled PRIVATE $<TARGET_PROPERTY:runoff_flags,INTERFACE_COMPILE_OPTIONS>
                                               $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
target_precompile_headers(runoff_compiled PRIVATE ${CMAKE_CURRENT_LIST_DIR}/compiled/common.hpp)
if(RUNOFF_NATIVE AND RUNOFF_HAS_VECTOR_WIDTH)
  # The widest vectors speed up the loops over lanes, but slow down work on text.
  target_compile_options(runoff_compiled PRIVATE -mprefer-vector-width=512)
  set(runoff_text_sources ${CMAKE_CURRENT_LIST_DIR}/compiled/reading.cpp ${runoff_cold_sources})
  set_property(SOURCE ${runoff_text_sources} APPEND PROPERTY COMPILE_OPTIONS -mprefer-vector-width=256)
  set_source_files_properties(${runoff_text_sources} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
endif()
if(NOT RUNOFF_BUILD_COMPILED)
  set_target_properties(runoff_compiled PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

# What runoff's own programs link.
add_library(runoff_program INTERFACE)
target_link_libraries(runoff_program INTERFACE runoff::compiled runoff_flags)
