#pragma once

#include <numeric>
#include <runoff/estimators/chain_ladder.hpp>
#include <runoff/estimators/pattern.hpp>
#include <runoff/estimators/project.hpp>
#include <vector>

namespace runoff::detail {

/// Chain ladder's ultimates, and its share of them in each lag.
struct LadderParts {
  std::vector<double> ultimates = {};
  std::vector<double> shares = {};
  Remarks warnings = {};
};

inline LadderParts ladder_parts(const Triangle<Cumulative>& triangle, const Exclusions& exclude) {
  const ChainLadderFit<> fit = project(ChainLadder{{.exclude = exclude}}, triangle);
  const std::string_view measure = name_of(triangle.axes().measure());
  LadderParts parts{.shares = Pattern::from_factors(fit.factors()).developed};
  for (Index j = 0; j + 1 < triangle.lags(); ++j) {
    if (fit.factors()[j] > 0 && fit.steps()[j].source != FactorSource::undefined) continue;
    fail<FitError>(Code::no_estimate, "there is no positive factor ", at_step(triangle.axes(), j),
                   " for ", measure, ", so it has no pattern. Use a coarser ", mention("grain"),
                   ", or exclude the cells.");
  }
  std::adjacent_difference(parts.shares.begin(), parts.shares.end(), parts.shares.begin());
  for (Index i = 0; i < triangle.origins(); ++i)
    parts.ultimates.push_back(fit.projection()(i, fit.projection().steps()));
  parts.warnings.merge(fit.remarks().warnings(), message_of("In ", measure, ": "));
  return parts;
}

}  // namespace runoff::detail
