#pragma once

#include <algorithm>
#include <runoff/core/limits.hpp>
#include <runoff/core/types.hpp>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace runoff::detail {

/// The step between lags in data that leave out zeros, given the greatest that fits. Lags 1 and 3
/// alone are periods with nothing in between, not a step of 2.
inline int sparse_lag_step(Index first, int step, Index distinct) {
  const bool months = step == 3 || step == 6 || step == 12;
  const bool too_few_to_tell = first == 1 && distinct < 4;
  const bool numbered = step > 0 && first <= 1 && (!months || too_few_to_tell);
  return numbered ? 1 : step;
}

/// The evenly spaced whole numbers that cover some given ones.
class Grid {
 public:
  Grid(const std::set<int>& numbers, int step, std::string_view what)
      : first_(*numbers.begin()), step_(std::max(step, 1)) {
    size_ = position(*numbers.rbegin()) + 1;
    check_periods(size_, what);
  }

  [[nodiscard]] Index size() const { return size_; }

  [[nodiscard]] Index position(Index number) const { return (number - first_) / step_; }
  [[nodiscard]] Index number(Index position) const { return first_ + (position * step_); }

  [[nodiscard]] std::vector<std::string> labels() const {
    std::vector<std::string> names;
    for (Index k = 0; k < size_; ++k) names.push_back(text(number(k)));
    return names;
  }

 private:
  Index first_;
  Index step_;
  Index size_ = 0;
};

}  // namespace runoff::detail
