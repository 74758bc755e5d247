# Writes docs/codes.md from the lists of codes. Run it as: cmake -P cmake/codes.cmake
cmake_minimum_required(VERSION 3.24)
set(include ${CMAKE_CURRENT_LIST_DIR}/../include)
set(page [[
# Codes

Each [note, warning and refusal](warnings.md) has one of these codes, which later releases keep. `runoff codes` prints
the same list. "Error" means the standard error of prediction, and "the amount to date" is the sum of the latest diagonal.
The [tutorial](tutorial.md) defines origin, lag, step and segment.

<!-- Written by cmake/codes.cmake. -->
]])

file(STRINGS ${include}/runoff/core/detail/codes/all.ipp lists REGEX "^#include")
list(TRANSFORM lists REPLACE "#include <(.*)>" "\\1")
foreach(list IN LISTS lists)
  file(READ ${include}/${list} rows)
  string(REGEX MATCH "^// ([^.\n]*)" heading "${rows}")
  string(APPEND page "\n## ${CMAKE_MATCH_1}\n\n| code | level | meaning |\n|---|---|---|\n")
  string(REGEX REPLACE "//[^\n]*\n+" "" rows "${rows}")
  string(REGEX REPLACE "RUNOFF_CODE\\(([a-z_0-9]+), ([a-z]+), \"([^\n]*)\"\\)\n+" "| `\\1` | \\2 | \\3 |\n" rows "${rows}")
  string(APPEND page "${rows}")
endforeach()
file(WRITE ${CMAKE_CURRENT_LIST_DIR}/../docs/codes.md "${page}")
