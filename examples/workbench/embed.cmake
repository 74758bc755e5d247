# Writes every file under page/ into one source file, which defines `page_files`.
# Usage: cmake -DOUTPUT=page_files.cpp -P embed.cmake

set(page ${CMAKE_CURRENT_LIST_DIR}/page)
file(GLOB_RECURSE names RELATIVE ${page} ${page}/*)

set(arrays "")
set(rows "")
set(count 0)
foreach(name IN LISTS names)
  file(READ ${page}/${name} bytes HEX)
  string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes "${bytes}")
  # The last byte is there so that no array is empty.
  string(APPEND arrays "const char file_${count}[] = {${bytes}0};\n")
  string(APPEND rows "      {\"${name}\", {file_${count}, sizeof file_${count} - 1}},\n")
  math(EXPR count "${count} + 1")
endforeach()

file(WRITE ${OUTPUT} "#include \"page_files.hpp\"

namespace workbench {
namespace {
${arrays}}  // namespace

std::vector<PageFile> page_files() {
  return {
${rows}  };
}

}  // namespace workbench
")
