#pragma once

#include <algorithm>
#include <atomic>
#include <boost/uuid/detail/sha1.hpp>
#include <fstream>
#include <future>
#include <runoff/core/detail/format.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/io/checksums.hpp>
#include <system_error>
#include <utility>

namespace runoff {
namespace detail {

class Sha1 {
 public:
  void add(std::string_view bytes) { state_.process_bytes(bytes.data(), bytes.size()); }

  /// Nothing may be added afterwards.
  std::string digits() {
    // It is five words before Boost 1.86, and twenty bytes from then on.
    boost::uuids::detail::sha1::digest_type digest{};
    state_.get_digest(digest);
    std::string out;
    for (const auto part : digest) {
      for (std::size_t shift = 8 * sizeof(part); shift > 0; shift -= 4)
        out += "0123456789abcdef"[(static_cast<unsigned>(part) >> (shift - 4)) & 0xFU];
    }
    return out;
  }

 private:
  boost::uuids::detail::sha1 state_;
};

/// A pipe is not opened, as that would take its contents from their reader.
inline std::string file_sha1_unless(const std::filesystem::path& path,
                                    const std::atomic<bool>& given_up) {
  if (std::error_code absent; !std::filesystem::is_regular_file(path, absent)) return {};
  std::ifstream in(path, std::ios::binary);
  std::vector<char> block(std::size_t{1} << 16U);
  Sha1 sum;
  while (in && !given_up) {
    in.read(block.data(), std::ssize(block));
    sum.add({block.data(), static_cast<std::size_t>(in.gcount())});
  }
  return in.eof() && !in.bad() ? sum.digits() : std::string();
}

/// A large file's is worked out on a thread of its own, which stops if it is no longer wanted.
class FileChecksum {
 public:
  FileChecksum(InputChecksum input, std::filesystem::path path)
      : input_(std::move(input)), path_(std::move(path)) {
    const auto work = [this] { return file_sha1_unless(path_, given_up_); };
    std::error_code unknown;
    const bool is_large = std::filesystem::file_size(path_, unknown) > 1'000'000 && !unknown;
    if (is_large) {
      later_ = std::async(std::launch::async | std::launch::deferred, work);
    } else {
      input_.sha1 = work();
    }
  }
  FileChecksum(const FileChecksum&) = delete;
  FileChecksum& operator=(const FileChecksum&) = delete;
  ~FileChecksum() { given_up_ = true; }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  [[nodiscard]] InputChecksum get() const {
    return later_.valid() ? InputChecksum{input_.role, input_.name, later_.get()} : input_;
  }

 private:
  InputChecksum input_;
  std::filesystem::path path_;
  std::atomic<bool> given_up_ = false;
  std::shared_future<std::string> later_;  ///< Last, so that it ends before the others go.
};

/// Each field ends with a tab, and any tab in a name is spelled out.
inline void add_field(Sha1& sum, std::string_view words) {
  sum.add(printable(words));
  sum.add("\t");
}

inline void add_fields(Sha1& sum, const std::vector<std::string>& fields) {
  for (const std::string& one : fields) add_field(sum, one);
  sum.add("\n");
}

inline void add_axes_fields(Sha1& sum, const Axes& axes) {
  add_fields(sum, axes.labels().origins);
  add_fields(sum, axes.labels().lags);
  const auto valuation = axes.valuation();
  add_fields(sum, {valuation ? to_string(*valuation) : "", std::to_string(axes.lag_months())});
  const Exposure& exposure = axes.exposure();
  const OriginsAre origins_are = exposure.origins_are.value_or(OriginsAre::accident);
  add_fields(
      sum, {std::to_string(static_cast<int>(origins_are)), exact(exposure.policy_term.value_or(12)),
            exposure.premium_is == PremiumIs::earned ? "earned" : "whole",
            exposure.least_ibnr ? exact(*exposure.least_ibnr) : "",
            std::to_string(exposure.earned_ahead)});
}

template <AdditiveBasis Basis>
void add_cell_fields(Sha1& sum, const Triangle<Basis>& triangle) {
  add_field(sum, std::same_as<Basis, Cumulative> ? "cumulative" : "incremental");
  for (Index i = 0; i < triangle.origins(); ++i) {
    for (Index j = 0; j < std::min(triangle.lags(), triangle.axes().age(i)); ++j) {
      if (const auto cell = triangle(i, j)) sum.add(exact(*cell));
      sum.add("\t");
    }
    sum.add("\n");
  }
}

}  // namespace detail

RUNOFF_INLINE std::string sha1_of_text(std::string_view bytes) {
  detail::Sha1 sum;
  sum.add(bytes);
  return sum.digits();
}

RUNOFF_INLINE std::string sha1_of_file(const std::filesystem::path& path) {
  return detail::file_sha1_unless(path, std::atomic<bool>(false));
}

RUNOFF_INLINE std::string sha1_of_book(const Book& book) {
  using namespace detail;
  Sha1 sum;
  for (const BookSegment& segment : book) {
    const Experience& data = segment.experience;
    add_fields(sum, {segment.name, data.group()});
    add_axes_fields(sum, data.axes());
    for (const Measure measure : data.measures()) {
      add_field(sum, name_of(measure));
      std::visit([&](const auto& cells) { add_cell_fields(sum, cells); }, data.as_given(measure));
    }
    for (const double premium : data.premiums().values) add_field(sum, exact(premium));
    add_fields(sum, data.premiums().origins);
  }
  return sum.digits();
}

RUNOFF_INLINE void FileChecksums::add(std::string role, std::string name,
                                      const std::filesystem::path& path) {
  const auto is_same = [&](const auto& file) { return file->path() == path; };
  if (std::any_of(files_.begin(), files_.end(), is_same)) return;
  files_.push_back(std::make_shared<const detail::FileChecksum>(
      InputChecksum{std::move(role), std::move(name)}, path));
}

RUNOFF_INLINE std::vector<InputChecksum> FileChecksums::all() const {
  std::vector<InputChecksum> inputs;
  inputs.reserve(files_.size());
  for (const auto& file : files_) inputs.push_back(file->get());
  return inputs;
}

}  // namespace runoff
