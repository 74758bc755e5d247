# Settings for runoff's own programs. None of them reaches a user of the library.

option(RUNOFF_NATIVE "Use every instruction that this processor has" OFF)
option(RUNOFF_WERROR "Treat warnings as errors" OFF)
set(RUNOFF_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_library(runoff_program INTERFACE)
target_link_libraries(runoff_program INTERFACE runoff::runoff)

if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  target_compile_options(
    runoff_program INTERFACE -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                             -Wold-style-cast $<$<BOOL:${RUNOFF_WERROR}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # g++ 12 raises these falsely, in Eigen's vector code and in std::string (its bugs 105593, 105651).
    target_compile_options(runoff_program INTERFACE -Wno-maybe-uninitialized -Wno-restrict)
  endif()
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag(-march=native RUNOFF_HAS_MARCH_NATIVE)
  if(RUNOFF_NATIVE AND RUNOFF_HAS_MARCH_NATIVE)
    target_compile_options(runoff_program INTERFACE -march=native)
  endif()
  if(RUNOFF_SANITIZE)
    target_compile_options(runoff_program INTERFACE -fsanitize=${RUNOFF_SANITIZE}
                                                    -fno-sanitize-recover=all)
    target_compile_definitions(runoff_program INTERFACE _GLIBCXX_ASSERTIONS)
    target_link_options(runoff_program INTERFACE -fsanitize=${RUNOFF_SANITIZE})
  endif()
endif()
