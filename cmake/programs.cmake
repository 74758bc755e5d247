# Settings for runoff's own programs. None of them reaches a user of the library.

option(RUNOFF_NATIVE "Use every instruction that this processor has" OFF)
option(RUNOFF_WERROR "Treat warnings as errors" OFF)
set(RUNOFF_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

set(runoff_release $<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang,AppleClang>>)

# Lowers the optimisation of a Release build, for sources whose compiling outweighs their running.
function(runoff_optimise level)
  set_property(SOURCE ${ARGN} APPEND PROPERTY COMPILE_OPTIONS $<${runoff_release}:${level}>)
endfunction()

add_library(runoff_flags INTERFACE)

if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  target_compile_options(
    runoff_flags INTERFACE -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                             -Wold-style-cast $<$<BOOL:${RUNOFF_WERROR}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # g++ 12 raises these falsely, in std::optional and std::string (its bugs 80635 and 105651).
    target_compile_options(runoff_flags INTERFACE -Wno-maybe-uninitialized -Wno-restrict)
    if(CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
      # A precompiled header loses the pragma in core/detail/eigen.hpp.
      target_compile_options(runoff_flags INTERFACE -Wno-uninitialized)
    endif()
    if(CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 12)
      # Without optimisation, g++ would compile std::move and std::forward once for each type.
      target_compile_options(runoff_flags INTERFACE -ffold-simple-inlines)
    endif()
    # Collecting the compiler's garbage less often trades some memory for time.
    target_compile_options(runoff_flags INTERFACE --param=ggc-min-heapsize=600000 --param=ggc-min-expand=24)
  endif()
  if(RUNOFF_NATIVE)
    include(CheckCXXCompilerFlag)
    check_cxx_compiler_flag(-march=native RUNOFF_HAS_MARCH_NATIVE)
    check_cxx_compiler_flag(-mprefer-vector-width=512 RUNOFF_HAS_VECTOR_WIDTH)
    if(RUNOFF_HAS_MARCH_NATIVE)
      target_compile_options(runoff_flags INTERFACE -march=native)
    endif()
  endif()
  if(RUNOFF_SANITIZE)
    target_compile_options(runoff_flags INTERFACE -fsanitize=${RUNOFF_SANITIZE}
                                                    -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
    target_link_options(runoff_flags INTERFACE -fsanitize=${RUNOFF_SANITIZE})
  endif()
endif()
