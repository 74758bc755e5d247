#pragma once

#include <runoff/core/axes.hpp>
#include <runoff/core/origin_values.hpp>
#include <vector>

/// Brings earned premiums to the latest level of rates, by the parallelogram method.
namespace runoff {

struct RateChange {
  Month month;
  double change = 0;  ///< As a fraction: 0.05 is a rise of 5%.
  int day = 1;
};

struct RateHistory {
  std::vector<RateChange> changes = {};
  /// The months that a policy runs. With 0, a change reaches all policies in force at once.
  double term = 12;
};

/// For each origin, the final level of rates over the mean level that it earned.
///
/// Changes compound. With policies written evenly, a change has reached the share min(1, t / term)
/// of the premium being earned t months later. Months are equal twelfths.
OriginValues on_level_factors(RateHistory rates, const Axes& axes);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/on_level.ipp>
#endif
