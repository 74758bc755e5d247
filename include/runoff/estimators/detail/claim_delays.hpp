#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <runoff/estimators/detail/paid_and_incurred.hpp>
#include <runoff/estimators/pattern.hpp>
#include <vector>

namespace runoff::detail {

/// Chain ladder's ultimates, and its share of them in each lag.
struct LadderParts {
  std::vector<double> ultimates;
  std::vector<double> shares;
  Notes warnings;
};

inline LadderParts ladder_parts(const Triangle<Cumulative>& triangle,
                                const DevelopmentOptions& options) {
  const auto fit = ChainLadder{options}.fit(triangle);
  LadderParts parts{
      {},
      Pattern::from_factors({fit.factors().begin(), fit.factors().begin() + (triangle.lags() - 1)})
          .developed,
      {}};
  for (Index j = 0; j + 1 < triangle.lags(); ++j) {
    if (fit.factors()[j] > 0 && fit.steps()[j].source != FactorSource::undefined) continue;
    fail<FitError>("there is no positive factor ", triangle.axes().step_label(j), " for ",
                   name_of(triangle.axes().measure()),
                   ", so it has no pattern. Use a coarser --grain, or exclude the cells.");
  }
  std::adjacent_difference(parts.shares.begin(), parts.shares.end(), parts.shares.begin());
  for (Index i = 0; i < triangle.origins(); ++i)
    parts.ultimates.push_back(fit.projection()(i, fit.projection().steps()));
  merge(parts.warnings, warnings_in(fit.notes()),
        text("In ", name_of(triangle.axes().measure()), ": "));
  return parts;
}

/// The delays p that solve paid(j) = the sum over l of reported(j - l) p(l).
inline std::vector<double> delays_between(const std::vector<double>& reported,
                                          const std::vector<double>& paid) {
  std::vector<double> delays;
  for (std::size_t j = 0; j < paid.size(); ++j) {
    double rest = paid[j];
    for (std::size_t l = 0; l < j; ++l) rest -= reported[j - l] * delays[l];
    delays.push_back(rest / reported[0]);
  }
  return delays;
}

/// The first term that is negative, brings the sum to 1 or is the last takes what is left of 1.
inline void truncate_delays(std::vector<double>& delays) {
  double sum = 0;
  auto at = delays.begin();
  for (; at + 1 != delays.end() && *at >= 0 && sum + *at < 1; ++at) sum += *at;
  *at = 1 - sum;
  std::fill(at + 1, delays.end(), 0);
}

inline void rescale_delays(std::vector<double>& delays) {
  double sum = 0;
  for (double& delay : delays) sum += delay = std::max(0.0, delay);
  for (double& delay : delays) delay /= sum;
}

/// The expected number of payments at a lag, from the claims reported in the lags `from` to before
/// `end`.
inline double payments_at(Index lag, const double* counts, Index from, Index end,
                          const std::vector<double>& delays) {
  double sum = 0;
  for (Index r = std::max(from, lag + 1 - std::ssize(delays)); r < end && r <= lag; ++r)
    sum += counts[r] * delays[lag - r];
  return sum;
}

}  // namespace runoff::detail
