#pragma once

#include <runoff/core/notes.hpp>
#include <runoff/core/remarks.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

/// The share of the ultimate that is reached at each lag. What the last share lacks of 1 is a tail.
struct Pattern {
  std::vector<double> developed = {};
  std::vector<std::string> lags = {};  ///< Empty: a triangle's own, from its first.
  Notes notes = {};
  Remarks remarks = {};  ///< The notes as data.

  /// From the factors between neighbouring lags, so there is one lag more than factors.
  static Pattern from_factors(const std::vector<double>& factors, double tail = 1,
                              std::vector<std::string> lags = {}) {
    Pattern pattern{std::vector<double>(factors.size() + 1, 1 / tail), std::move(lags)};
    for (std::size_t j = factors.size(); j-- > 0;)
      pattern.developed[j] = pattern.developed[j + 1] / factors[j];
    return pattern;
  }
};

}  // namespace runoff
