#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/axes.hpp>
#include <runoff/estimators/given_pattern.hpp>
#include <vector>

namespace runoff::detail {

/// A pattern on a triangle's lags from `first` on, then on its own later lags, and ending at 1.
inline std::vector<double> shares_for(const Pattern& pattern, const Axes& axes, Index first) {
  const bool labelled = !pattern.lags.empty();
  if (labelled && pattern.lags.size() != pattern.developed.size()) {
    fail<InputError>("the pattern has ", counted(std::ssize(pattern.developed), "share"), " for ",
                     counted(std::ssize(pattern.lags), "lag"), ".");
  }
  std::vector<double> shares(first, 0);
  Index at = first - 1;
  for (Index j = first; j < axes.lags(); ++j) {
    const Index before = at;
    at = labelled ? std::find(pattern.lags.begin(), pattern.lags.end(), axes.lag_label(j)) -
                        pattern.lags.begin()
                  : j;
    if (at >= std::ssize(pattern.developed))
      fail<InputError>("the pattern has no share for lag ", in_quotes(axes.lag_label(j)), ".");
    if (j > first && at <= before)
      fail<InputError>("the pattern's lags are not in order at ", in_quotes(axes.lag_label(j)),
                       ".");
    shares.push_back(pattern.developed[at]);
  }
  shares.insert(shares.end(),
                pattern.developed.begin() + std::min(at + 1, std::ssize(pattern.developed)),
                pattern.developed.end());
  for (Index j = first; j < std::ssize(shares); ++j) {
    if (std::isfinite(shares[j]) && shares[j] >= 0 && shares[j] < 10) continue;
    fail<InputError>("the pattern's share at lag ", axes.lag_label(j), " is ", shares[j],
                     ", which is not a fraction of the ultimate.");
  }
  if (shares.back() != 1) shares.push_back(1);
  return shares;
}

}  // namespace runoff::detail
