#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/estimators/on_level.hpp>

namespace runoff {
namespace detail {

/// In months.
inline double date_of_change(const RateChange& one) {
  return (one.month - Month()) + ((one.day - 1.0) / days_in(one.month));
}

/// The integral of min(1, t / term), the share that a change has reached, over its first t months.
inline double months_reached(double t, double term) {
  if (t <= 0) return 0;
  return t < term ? t * t / (2 * term) : t - (term / 2);
}

inline Remarks remarks_on_rate_changes(const std::vector<RateChange>& changes, const Axes& axes,
                                       const std::vector<double>& factors) {
  Remarks remarks;
  for (const RateChange& one : changes) {
    warn_if_percent(remarks, "rate change", one.change, 1);
    if (const auto valued = axes.valuation(); valued && one.month > *valued)
      remarks.add(Code::late_rate_change, "The rate change of ", to_string(one.month),
                  " is after the valuation. Premiums are brought to the level after it.");
  }
  const auto is_one = [](double factor) { return std::abs(factor - 1) < 1e-12; };
  if (!changes.empty() && std::all_of(factors.begin(), factors.end(), is_one))
    remarks.add(Code::idle_rate_changes,
                "The rate changes alter no origin's premium. Check their dates.");
  return remarks;
}

}  // namespace detail

RUNOFF_INLINE OriginValues on_level_factors(RateHistory rates, const Axes& axes) {
  const auto& time = axes.timeline();
  if (!time)
    detail::fail<InputError>(Code::not_applicable,
                             "rate changes need origins that are periods, such as 2021 or 2021Q3.");
  if (!(rates.term >= 0 && rates.term <= 1200))
    detail::fail<OptionError>(
        Code::out_of_range, "a policy's term must be from 0 to 1200 months, not ", rates.term, ".");
  std::sort(rates.changes.begin(), rates.changes.end(),
            [](const RateChange& a, const RateChange& b) {
              return detail::date_of_change(a) < detail::date_of_change(b);
            });
  std::vector<double> earned(axes.origins(), 1);  // The mean level of each origin.
  double level = 1;
  for (const RateChange& one : rates.changes) {
    if (!(one.change > -1 && std::isfinite(one.change)))
      detail::fail<InputError>(Code::invalid_value, "the rate change of ", to_string(one.month),
                               " is ", one.change, ", but it must be a fraction above -1.");
    for (Index i = 0; i < axes.origins(); ++i) {
      const double start = (time->origin_starts[i] - Month()) - detail::date_of_change(one);
      const double months = detail::months_reached(start + time->origin_months, rates.term) -
                            detail::months_reached(start, rates.term);
      earned[i] += level * one.change * months / time->origin_months;
    }
    level *= 1 + one.change;
  }
  OriginValues factors{.origins = axes.labels().origins};
  for (const double own : earned) factors.values.push_back(level / own);
  set_remarks(factors, detail::remarks_on_rate_changes(rates.changes, axes, factors.values));
  return factors;
}

}  // namespace runoff
