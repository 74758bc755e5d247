#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/error.hpp>
#include <runoff/core/exposure.hpp>

namespace runoff {
namespace detail {

/// The months over which what enters an origin at one moment goes on giving claims.
inline double months_exposed(const Exposure& exposure) {
  return exposure.origins_are == OriginsAre::underwriting ? exposure.policy_term.value_or(12) : 0;
}

/// The mean of max(t - x, 0)^power, for x even on (0, length).
inline double mean_power_since(double t, double length, int power) {
  const auto integral = [&](double to) { return std::pow(std::max(to, 0.0), power + 1); };
  return (integral(t) - integral(t - length)) / ((power + 1) * length);
}

/// The same for the date of a claim, which is the sum of two such: one in the origin, and one in
/// the term.
inline double mean_power_since_claim(double t, double origin, double term, int power) {
  if (term == 0) return mean_power_since(t, origin, power);
  const double from_start = mean_power_since(t, origin, power + 1);
  const double from_expiry = mean_power_since(t - term, origin, power + 1);
  return (from_start - from_expiry) / ((power + 1) * term);
}

}  // namespace detail

RUNOFF_INLINE double Exposure::end(double origin_months) const {
  return origin_months + detail::months_exposed(*this);
}

RUNOFF_INLINE double Exposure::share(double months, double origin_months) const {
  if (months >= end(origin_months)) return 1;
  return detail::mean_power_since_claim(months, origin_months, detail::months_exposed(*this), 0);
}

RUNOFF_INLINE double Exposure::average_age(double months, double origin_months) const {
  if (months <= 0) return 0;
  if (months >= end(origin_months)) return months - (end(origin_months) / 2);
  const double term = detail::months_exposed(*this);
  return detail::mean_power_since_claim(months, origin_months, term, 1) /
         share(months, origin_months);
}

RUNOFF_INLINE Exposure Exposure::changed_by(const Exposure& changes) const {
  Exposure changed = *this;
  if (changes.origins_are) changed.origins_are = changes.origins_are;
  if (changes.policy_term) changed.policy_term = changes.policy_term;
  if (changes.premium_is) changed.premium_is = changes.premium_is;
  if (changes.least_ibnr) changed.least_ibnr = changes.least_ibnr;
  return changed;
}

RUNOFF_INLINE void Exposure::check() const {
  if (const double term = policy_term.value_or(12); !(term >= 0 && term <= 1200))
    detail::fail<OptionError>(Code::out_of_range,
                              "a policy's term must be from 0 to 1200 months, not ", term, ".");
  if (!std::isfinite(least_ibnr.value_or(0)))
    detail::fail<OptionError>(Code::out_of_range, "the least IBNR must be a finite amount.");
}

}  // namespace runoff
