#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/estimators/detail/pattern_shares.hpp>

namespace runoff::detail {

/// Where a pattern has the share of a triangle's lag.
inline Index position_of_share(const Pattern& pattern, const Axes& axes, Index lag) {
  const auto& lags = pattern.lags;
  const std::string label = axes.lag_label(lag);
  const Index at = lags.empty() ? lag : std::find(lags.begin(), lags.end(), label) - lags.begin();
  if (at < std::ssize(pattern.developed)) return at;
  fail<InputError>(Code::missing_data, "the pattern has no share for lag ", in_quotes(label),
                   RemarkPlace{.lag = label},
                   ". To be read between its lags, it needs ages in months, such as 12 and 24, and "
                   "so does the triangle.");
}

RUNOFF_INLINE std::vector<double> shares_for(const Pattern& pattern, const Axes& axes,
                                             Index first) {
  const std::vector<double>& given = pattern.developed;
  if (!pattern.lags.empty() && pattern.lags.size() != given.size()) {
    fail<InputError>(Code::mismatched_data, "the pattern has ", counted(std::ssize(given), "share"),
                     " for ", counted(std::ssize(pattern.lags), "lag"), ".");
  }
  std::vector<double> shares(first, 0);
  Index next = 0;
  for (Index j = first; j < axes.lags(); ++j) {
    const Index at = position_of_share(pattern, axes, j);
    if (at < next)
      fail<InputError>(Code::mismatched_data, "the pattern's lags are not in order at ",
                       in_quotes(axes.lag_label(j)), at_lag_label(axes, j).where, ".");
    shares.push_back(given[at]);
    next = at + 1;
  }
  shares.insert(shares.end(), given.begin() + next, given.end());
  for (Index j = first; j < std::ssize(shares); ++j) check_share(shares[j], axes.lag_label(j));
  if (shares.back() != 1) shares.push_back(1);
  return shares;
}

RUNOFF_INLINE void warn_of_shape(Remarks& remarks, const Pattern& pattern) {
  double before = 0;
  for (const double share : pattern.developed) {
    if (share < before / 2 || share > 1.4) {
      return remarks.add(
          Code::odd_pattern,
          "The pattern falls sharply or goes far above 1. It should be the share of the "
          "ultimate that is reached by each lag, not each lag's own share or a factor.");
    }
    before = share;
  }
}

}  // namespace runoff::detail
