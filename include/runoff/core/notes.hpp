#pragma once

#include <algorithm>
#include <runoff/core/detail/text.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace runoff {

/// Remarks as plain text, one sentence or two each. remarks.hpp has them as data.
using Notes = std::vector<std::string>;

/// A warning is a note that begins with this.
inline constexpr std::string_view warning_mark = "Warning: ";

inline bool is_warning(std::string_view note) { return note.starts_with(warning_mark); }

/// These words as a warning, for a fit's `notes()`.
inline std::string as_warning(std::string_view words) {
  return detail::text(is_warning(words) ? "" : warning_mark, words);
}

/// A note's own words, without the mark of a warning.
inline std::string_view words_of(std::string_view note) {
  return note.substr(is_warning(note) ? warning_mark.size() : 0);
}

inline Notes warnings_in(const Notes& notes) {
  Notes warnings;
  for (const auto& note : notes) {
    if (is_warning(note)) warnings.push_back(note);
  }
  return warnings;
}

/// A note with `prefix` before its words, such as a segment's name. It is a warning only if it was
/// one.
inline std::string prefixed(std::string_view prefix, std::string_view note) {
  if (is_warning(note)) return detail::text(warning_mark, prefix, words_of(note));
  return detail::text(is_warning(prefix) ? "For " : "", prefix, note);
}

/// A choice of method that another actuary would need in order to repeat a figure.
struct Convention {
  std::string name;
  std::string value;
  friend bool operator==(const Convention&, const Convention&) = default;
};

using Conventions = std::vector<Convention>;

namespace detail {

inline void append(Conventions& conventions, const Conventions& more) {
  conventions.insert(conventions.end(), more.begin(), more.end());
}

}  // namespace detail
}  // namespace runoff
