#pragma once

#include <algorithm>
#include <runoff/core/detail/text.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace runoff {

/// Things in the data that a reader or a fit had to decide about, one sentence or two each.
using Notes = std::vector<std::string>;

/// A choice of method that another actuary would need in order to repeat a figure.
struct Convention {
  std::string name;
  std::string value;
  friend bool operator==(const Convention&, const Convention&) = default;
};

using Conventions = std::vector<Convention>;

namespace detail {

/// Adds the notes that are not there yet.
inline void merge(Notes& notes, const Notes& more, const std::string& prefix = {}) {
  if (notes.empty()) notes.reserve(more.size());
  for (const auto& note : more) {
    auto line = prefix.empty() ? note : prefix + note;
    if (std::find(notes.begin(), notes.end(), line) == notes.end()) {
      notes.push_back(std::move(line));
    }
  }
}

/// Warns of a figure so large that it may be a percentage typed for a fraction.
inline void note_if_percent(Notes& notes, std::string_view what, double value, double least) {
  if (value < least) return;
  notes.push_back(text("The ", what, " of ", value, " means ", 100 * value, "%. For ", value,
                       "%, give ", value / 100, "."));
}

inline void append(Conventions& conventions, const Conventions& more) {
  conventions.insert(conventions.end(), more.begin(), more.end());
}

}  // namespace detail
}  // namespace runoff
