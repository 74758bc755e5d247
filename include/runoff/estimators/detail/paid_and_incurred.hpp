#pragma once

#include <functional>
#include <runoff/core/experience.hpp>
#include <runoff/core/forecast.hpp>
#include <runoff/core/table.hpp>
#include <string_view>
#include <vector>

/// What the methods that join paid and incurred have in common.
namespace runoff::detail {

/// A measure as totals, ready to build a Forecast on.
Triangle<Cumulative> totals_of(const Experience& experience, Measure measure);

struct PaidAndIncurred {
  Triangle<Cumulative> paid;
  Triangle<Cumulative> incurred;

  /// Refuses an origin whose latest amounts are not of the same date.
  PaidAndIncurred(const Experience& experience, std::string_view method);
};

/// Says how much a reserve leaves out by stopping at the last lag, unless that is under a
/// thousandth of the largest amount in the data. Over a tenth of the reserve is a warning.
Remarks remarks_on_still_open(double open, const Forecast<>& forecast, const Message& remedy);

/// One origin's totals at one lag.
struct JointAmounts {
  double paid = 0;
  double incurred = 0;
};

/// Paid and incurred, carried forward together.
struct JointProjection {
  Forecast<> forecast;           ///< Of payments.
  std::vector<double> paid;      ///< Each origin's at the last lag,
  std::vector<double> incurred;  ///< and the same of incurred.

  [[nodiscard]] Table table() const;
  [[nodiscard]] Remarks remarks() const;
};

/// `next(step, amounts)` gives the amounts at the following lag.
JointProjection carry_forward(const PaidAndIncurred& data,
                              const std::function<JointAmounts(Index, JointAmounts)>& next);

}  // namespace runoff::detail

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/paid_and_incurred.ipp>
#endif
