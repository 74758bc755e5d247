# runoff::compiled: the same library, with its heavy parts built once. Each source under compiled/
# instantiates what some .ipp files define, and RUNOFF_COMPILED keeps those from everyone else.
#
# The sources are few and large, because every source compiles its own copy of the templates that it
# shares with the others, and those are about half of the work.
set(runoff_folder ${CMAKE_CURRENT_LIST_DIR}/compiled)
add_library(runoff_compiled STATIC ${runoff_folder}/models.cpp ${runoff_folder}/numerics.cpp
                                   ${runoff_folder}/reading.cpp ${runoff_folder}/analysis.cpp)
# This one takes longer to optimise than it will ever run. It comes last, because a linker keeps the
# first copy of an inline function that it meets.
runoff_optimise(-O1 ${runoff_folder}/analysis.cpp)
add_library(runoff::compiled ALIAS runoff_compiled)
target_link_libraries(runoff_compiled PUBLIC runoff::runoff)
# One alignment for every processor lets it link with code built under any -march.
target_compile_definitions(runoff_compiled PUBLIC RUNOFF_COMPILED EIGEN_MAX_ALIGN_BYTES=64
                                                  EIGEN_MAX_STATIC_ALIGN_BYTES=64)
set_target_properties(runoff_compiled PROPERTIES EXPORT_NAME compiled POSITION_INDEPENDENT_CODE ON)
target_compile_options(runoff_compiled PRIVATE $<TARGET_PROPERTY:runoff_flags,INTERFACE_COMPILE_OPTIONS>
                                               $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
if(RUNOFF_NATIVE AND RUNOFF_HAS_VECTOR_WIDTH)
  # The widest vectors speed up the loops over lanes, but slow down work on text.
  set_property(SOURCE ${runoff_folder}/models.cpp ${runoff_folder}/numerics.cpp APPEND
               PROPERTY COMPILE_OPTIONS -mprefer-vector-width=512)
  set_property(SOURCE ${runoff_folder}/reading.cpp ${runoff_folder}/analysis.cpp APPEND
               PROPERTY COMPILE_OPTIONS -mprefer-vector-width=256)
endif()
if(NOT RUNOFF_BUILD_COMPILED)
  set_target_properties(runoff_compiled PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

# An optional library, runoff::NAME, from NAME/NAME.cpp. Whoever links it has RUNOFF_HAS_NAME defined.
function(runoff_add_component name optimisation)
  set(source ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/${name}/${name}.cpp)
  string(TOUPPER ${name} capitals)
  add_library(runoff_${name} STATIC ${source})
  add_library(runoff::${name} ALIAS runoff_${name})
  runoff_optimise(${optimisation} ${source})
  target_link_libraries(runoff_${name} PUBLIC runoff::compiled)
  target_compile_definitions(runoff_${name} INTERFACE RUNOFF_HAS_${capitals})
  target_compile_options(runoff_${name} PRIVATE $<TARGET_PROPERTY:runoff_flags,INTERFACE_COMPILE_OPTIONS>)
  set_target_properties(runoff_${name} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  if(NOT RUNOFF_BUILD_COMPILED)
    set_target_properties(runoff_${name} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endfunction()

# What runoff's own programs link.
add_library(runoff_program INTERFACE)
target_link_libraries(runoff_program INTERFACE runoff::compiled runoff_flags)
