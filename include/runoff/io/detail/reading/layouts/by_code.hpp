#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <runoff/io/detail/reading/rows/row.hpp>
#include <vector>

namespace runoff::detail {

/// Remembers what a column's cells stand for, by their codes.
template <class Meaning>
class ByCode {
 public:
  [[nodiscard]] bool has(int code) const {
    return static_cast<std::size_t>(code) < known_.size() && known_[code].has_value();
  }

  /// Calls `work_out()` unless the code has been seen.
  template <std::invocable<> WorkOut>
  Meaning find(int code, const WorkOut& work_out) {
    if (code == Row::no_code) return work_out();
    if (code >= std::ssize(known_)) known_.resize(code + 1);
    std::optional<Meaning>& meaning = known_[code];
    if (!meaning) meaning = work_out();
    return *meaning;
  }

 private:
  std::vector<std::optional<Meaning>> known_;
};

}  // namespace runoff::detail
