#pragma once

#include <algorithm>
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
inline OriginValues on_level_factors(RateHistory rates, const Axes& axes) {
  const auto& time = axes.timeline();
  if (!time)
    detail::fail<InputError>("rate changes need origins that are periods, such as 2021 or 2021Q3.");
  if (!(rates.term >= 0 && rates.term <= 1200))
    detail::fail<OptionError>("a policy's term must be from 0 to 1200 months, not ", rates.term,
                              ".");
  const auto date_of = [](const RateChange& one) {
    return (one.month - Month()) + ((one.day - 1.0) / days_in(one.month));
  };
  std::sort(rates.changes.begin(), rates.changes.end(),
            [&](const auto& a, const auto& b) { return date_of(a) < date_of(b); });
  // The integral of the share that a change has reached, over the first t months.
  const auto reached = [term = rates.term](double t) {
    if (t <= 0) return 0.0;
    return t < term ? t * t / (2 * term) : t - (term / 2);
  };
  OriginValues factors{std::vector<double>(axes.origins(), 1), axes.labels().origins};
  double level = 1;
  for (const RateChange& one : rates.changes) {
    if (!(one.change > -1 && std::isfinite(one.change)))
      detail::fail<InputError>("the rate change of ", to_string(one.month), " is ", one.change,
                               ", but it must be a fraction above -1.");
    detail::warn_if_percent(factors.notes, "rate change", one.change, 1);
    for (Index i = 0; i < axes.origins(); ++i) {
      const double start = (time->origin_starts[i] - Month()) - date_of(one);
      factors.values[i] += level * one.change *
                           (reached(start + time->origin_months) - reached(start)) /
                           time->origin_months;
    }
    level *= 1 + one.change;
    if (const auto valued = axes.valuation(); valued && one.month > *valued)
      factors.notes.push_back(
          detail::text("The rate change of ", to_string(one.month),
                       " is after the valuation. Premiums are brought to the level after it."));
  }
  for (double& factor : factors.values) factor = level / factor;
  if (!rates.changes.empty() &&
      std::all_of(factors.values.begin(), factors.values.end(),
                  [](double factor) { return std::abs(factor - 1) < 1e-12; }))
    factors.notes.push_back(
        detail::warning("The rate changes alter no origin's premium. Check their dates."));
  return factors;
}

}  // namespace runoff
