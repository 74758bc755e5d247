#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/io/write.hpp>

namespace runoff {
namespace detail {

RUNOFF_INLINE std::vector<Cell> past_cells_by_origin(const Axes& axes) {
  std::vector<Cell> cells;
  for (Index i = 0; i < axes.origins(); ++i) {
    for (Index j = 0; j < std::min(axes.age(i), axes.lags()); ++j) cells.push_back({i, j});
  }
  return cells;
}

}  // namespace detail

RUNOFF_INLINE void stream_to_file(const std::filesystem::path& path,
                                  const std::function<void(std::ostream&)>& write) {
  FileSet files;
  files.add(path, write);
  files.commit();
}

RUNOFF_INLINE void write_file(const std::filesystem::path& path, std::string_view contents) {
  stream_to_file(path, [&](std::ostream& out) { out << contents; });
}

}  // namespace runoff
