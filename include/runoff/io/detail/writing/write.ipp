#pragma once

#include <random>
#include <runoff/core/detail/inline.hpp>
#include <runoff/io/write.hpp>

namespace runoff {
namespace detail {

/// The file that a link leads to, so that the link survives.
inline std::filesystem::path target_of(const std::filesystem::path& path) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  if (!fs::is_symlink(path, ignored) || !fs::is_regular_file(path, ignored)) return path;
  return fs::canonical(path, ignored);
}

/// A file beside its target. It is removed unless it takes the target's place.
class Draft {
 public:
  explicit Draft(const std::filesystem::path& target) : target_(target), path_(target) {
    path_ += text(".", std::random_device{}(), ".part");
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    std::error_code ignored;
    std::filesystem::remove(path_, ignored);
  }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// It takes over the target's permissions. False if it could not be renamed.
  [[nodiscard]] bool put_in_place() const {
    namespace fs = std::filesystem;
    std::error_code error;
    const auto status = fs::status(target_, error);
    if (fs::exists(status)) fs::permissions(path_, status.permissions(), error);
    fs::rename(path_, target_, error);
    return !error;
  }

 private:
  std::filesystem::path target_;
  std::filesystem::path path_;
};

RUNOFF_INLINE void replace_file(const std::filesystem::path& path,
                                const std::function<bool(const std::filesystem::path&)>& write) {
  const auto target = target_of(path);
  std::error_code ignored;
  const auto status = std::filesystem::status(target, ignored);
  // A pipe or a device is written in place.
  if (std::filesystem::exists(status) && !std::filesystem::is_regular_file(status)) {
    if (write(target)) return;
  } else {
    const Draft draft(target);
    if (write(draft.path()) && draft.put_in_place()) return;
  }
  fail<Error>(Code::cannot_write, "cannot write ", path.string(), ".");
}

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
  detail::replace_file(path, [&](const std::filesystem::path& draft) {
    std::ofstream out(draft, std::ios::binary);
    if (out) write(out);
    out.close();
    return !out.fail();
  });
}

RUNOFF_INLINE void write_file(const std::filesystem::path& path, std::string_view contents) {
  stream_to_file(path, [&](std::ostream& out) { out << contents; });
}

}  // namespace runoff
