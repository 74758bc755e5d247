#pragma once

#include <algorithm>
#include <string>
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

inline void append(Conventions& conventions, const Conventions& more) {
  conventions.insert(conventions.end(), more.begin(), more.end());
}

}  // namespace detail
}  // namespace runoff
