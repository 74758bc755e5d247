#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/core/error.hpp>
#include <runoff/estimators/given_pattern.hpp>

namespace runoff {

RUNOFF_INLINE Pattern Pattern::read_as(PatternIs form) const {
  const std::vector<double>& figures = written.empty() ? developed : written;
  Pattern pattern{figures, lags, notes, remarks};
  if (form == PatternIs::factors && !figures.empty()) {
    pattern.developed =
        from_factors({figures.begin(), figures.end() - 1}, figures.back()).developed;
  } else if (form == PatternIs::to_ultimate) {
    for (double& figure : pattern.developed) figure = 1 / figure;
  }
  return pattern;
}

RUNOFF_INLINE void detail::check_share(double share, const std::string& lag) {
  if (share >= 0 && share < 10) return;
  fail<InputError>(Code::invalid_value, "the pattern's share at lag ", lag, RemarkPlace{.lag = lag},
                   " is ", share, ", which is not a fraction of the ultimate.");
}

}  // namespace runoff
