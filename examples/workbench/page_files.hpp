#pragma once

#include <string_view>
#include <vector>

namespace workbench {

struct PageFile {
  std::string_view name = {};  ///< Under page/, such as "views/book.js".
  std::string_view contents = {};
};

/// The files under page/, which embed.cmake builds into the command.
std::vector<PageFile> page_files();

}  // namespace workbench
