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
                                       const std::vector<double>& factors, bool levels,
                                       Month first) {
  Remarks remarks;
  for (const RateChange& one : changes) {
    // A base level, such as 100, from before any origin alters none.
    const bool is_base = levels && &one == changes.data() && one.month + 12 <= first;
    if (!is_base) warn_if_percent(remarks, "rate change", one.change, 1);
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

inline double term_of(const RateHistory& rates, const Axes& axes) {
  return rates.term == 12 ? axes.exposure().policy_term.value_or(12) : rates.term;
}

RUNOFF_INLINE std::string on_level_words(const RateHistory& rates, const Axes& axes) {
  if (axes.exposure().origins_are == OriginsAre::underwriting) return "on-level, as written";
  return text("on-level, for policies of ", term_of(rates, axes), " months");
}

/// In the order of their dates, and as changes.
inline std::vector<RateChange> changes_in(const RateHistory& rates) {
  std::vector<RateChange> changes = rates.changes;
  std::sort(changes.begin(), changes.end(), [](const RateChange& a, const RateChange& b) {
    return date_of_change(a) < date_of_change(b);
  });
  const bool levels = rates.are == RatesAre::levels;
  double before = 1;
  for (RateChange& one : changes) {
    if (!(one.change > (levels ? 0 : -1) && std::isfinite(one.change)))
      fail<InputError>(Code::invalid_value, "the rate change of ", to_string(one.month), " is ",
                       one.change, ", but it must be ",
                       levels ? "a level above 0." : "a fraction above -1.");
    if (!levels) continue;
    const double level = one.change;
    one.change = (level / before) - 1;
    before = level;
  }
  return changes;
}

/// The final level over each origin's mean level, where a change takes `term` months to reach all
/// the premium.
inline std::vector<double> parallelogram(const std::vector<RateChange>& changes,
                                         const Timeline& time, double term) {
  std::vector<double> factors;
  for (const Month origin : time.origin_starts) {
    double level = 1;
    double mean = 1;
    for (const RateChange& one : changes) {
      const double start = (origin - Month()) - date_of_change(one);
      const double months =
          months_reached(start + time.origin_months, term) - months_reached(start, term);
      mean += level * one.change * months / time.origin_months;
      level *= 1 + one.change;
    }
    factors.push_back(level / mean);
  }
  return factors;
}

inline void warn_if_levels(Remarks& remarks, const std::vector<RateChange>& changes) {
  const auto large = [](const RateChange& one) { return one.change > 0.5; };
  if (2 * std::count_if(changes.begin(), changes.end(), large) <= std::ssize(changes)) return;
  remarks.add(Code::rates_look_like_levels,
              "Most of the rate changes are rises of over 50%. If they are levels, such as 0.92 "
              "after a fall of 8%, give ",
              mention("rates-are", "levels"), ". If not, give ", mention("rates-are", "changes"),
              ".");
}

/// The data cannot show which kind of period the origins are.
inline void warn_if_kind_matters(Remarks& remarks, const std::vector<double>& as_earned,
                                 const std::vector<double>& as_written) {
  double gap = 0;
  for (std::size_t i = 0; i < as_earned.size(); ++i)
    gap = std::max(gap, std::abs((as_written[i] / as_earned[i]) - 1));
  if (gap <= 0.02) return;
  remarks.add(Code::origins_unstated,
              "Premiums are brought to today's rates as those of accident periods. As those of "
              "underwriting periods they would differ by up to ",
              roughly(100 * gap), "%. Give ", mention("origins-are", "accident"), " or ",
              mention("origins-are", "underwriting"), ".");
}

}  // namespace detail

RUNOFF_INLINE OriginValues on_level_factors(const RateHistory& rates, const Axes& axes) {
  const auto& time = axes.timeline();
  if (!time)
    detail::fail<InputError>(Code::not_applicable,
                             "rate changes need origins that are periods, such as 2021 or 2021Q3.");
  if (!(rates.term >= 0 && rates.term <= 1200))
    detail::fail<OptionError>(
        Code::out_of_range, "a policy's term must be from 0 to 1200 months, not ", rates.term, ".");
  const auto& kind = axes.exposure().origins_are;
  const double term = kind == OriginsAre::underwriting ? 0 : detail::term_of(rates, axes);
  const std::vector<RateChange> changes = detail::changes_in(rates);
  OriginValues factors{detail::parallelogram(changes, *time, term), axes.labels().origins};
  Remarks remarks = detail::remarks_on_rate_changes(
      changes, axes, factors.values, rates.are == RatesAre::levels, time->origin_starts.front());
  if (!rates.are) detail::warn_if_levels(remarks, changes);
  if (!kind)
    detail::warn_if_kind_matters(remarks, factors.values, detail::parallelogram(changes, *time, 0));
  set_remarks(factors, std::move(remarks));
  return factors;
}

}  // namespace runoff
