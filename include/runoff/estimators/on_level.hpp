#pragma once

#include <optional>
#include <runoff/core/axes.hpp>
#include <runoff/core/origin_values.hpp>
#include <string>
#include <vector>

/// Brings premiums to the latest level of rates, by the parallelogram method.
namespace runoff {

struct RateChange {
  Month month;
  double change = 0;  ///< As a fraction: 0.05 is a rise of 5%.
  int day = 1;
};

/// What the numbers of a history are. A level is such as 0.92, and is 1 before the first date.
enum class RatesAre { changes, levels };

struct RateHistory {
  std::vector<RateChange> changes = {};
  /// The months that a policy runs. With 0, a change reaches all policies in force at once. If it
  /// is left at 12, any `Exposure::policy_term` of the triangle holds.
  double term = 12;
  /// Empty: changes, with a warning if they look like levels.
  std::optional<RatesAre> are = std::nullopt;
};

/// For each origin, the final level of rates over the mean level that it earned.
///
/// Changes compound. With policies written evenly, a change has reached the share min(1, t / term)
/// of the premium being earned t months later. Months are equal twelfths. An underwriting period
/// has the mean level at which it was written, whatever the term.
OriginValues on_level_factors(const RateHistory& rates, const Axes& axes);

namespace detail {

/// How the premiums were brought to that level, as a convention.
std::string on_level_words(const RateHistory& rates, const Axes& axes);

}  // namespace detail

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/on_level.ipp>
#endif
