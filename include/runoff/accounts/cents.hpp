#pragma once

#include <cstdint>
#include <string>
#include <vector>

/// Whole hundredths of the unit of the data, rounded so that parts add up.
namespace runoff {

using Cents = std::int64_t;

/// The nearest. A half goes away from zero, even if arithmetic has left it just short. Throws a
/// LimitError beyond 10^16 units.
Cents to_cents(double amount);

inline double from_cents(Cents amount) { return static_cast<double>(amount) / 100; }

/// "-1234.50".
std::string format_cents(Cents amount);

/// Amounts in cents that add up to `total`, which must be their sum but for rounding. Each is
/// rounded down, and the cents that are left go to the largest remainders, or in a tie to the
/// first. An amount of zero stays zero, unless all are. A negative total is rounded as its
/// opposite.
std::vector<Cents> round_to_total(const std::vector<double>& amounts, Cents total);

/// `total` in proportion to weights, rounded in the same way. Throws an OptionError if one is
/// negative, or none is positive.
std::vector<Cents> apportion(Cents total, const std::vector<double>& weights);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/accounts/detail/cents.ipp>
#endif
