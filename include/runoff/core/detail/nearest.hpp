#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <runoff/core/detail/text.hpp>
#include <runoff/core/detail/unicode.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace runoff::detail {

/// The fewest letters to add, drop, change or swap with a neighbour to turn one word into another.
inline std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> last = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    const std::vector<std::size_t> earlier = std::exchange(last, row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const bool same = lower(a[i - 1]) == lower(b[j - 1]);
      row[j] = std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + (same ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        row[j] = std::min(row[j], earlier[j - 2] + 1);
    }
  }
  return row.back();
}

/// "there is no line 'moter'. The nearest is 'motor'." Of labels that are spelled equally near,
/// the one whose number is closest is taken.
[[gnu::cold]] inline std::string no_such(std::string_view what, std::string_view name,
                                         const std::vector<std::string>& known) {
  const auto number = [](std::string_view word) {
    double value = 0;
    for (const char c : word.substr(0, 20)) {
      if (is_digit(c)) value = (10 * value) + (c - '0');
    }
    return value;
  };
  const auto distance = [&](std::string_view word) {
    return std::pair(edit_distance(name.substr(0, 100), word.substr(0, 100)),
                     std::abs(number(word) - number(name)));
  };
  const auto nearest =
      std::min_element(known.begin(), known.end(),
                       [&](const auto& a, const auto& b) { return distance(a) < distance(b); });
  return text("there is no ", what, " ", in_quotes(name), ".",
              known.empty() ? "" : text(" The nearest is ", in_quotes(*nearest), "."));
}

}  // namespace runoff::detail
