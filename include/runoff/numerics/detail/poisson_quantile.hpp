#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

/// A Poisson count from a normal draw z: the one at the same probability (Giles 2016).
namespace runoff::detail {

/// The least mean for which `poisson_doubt` is a bound.
inline constexpr double least_expanded = 6;

/// An expansion in powers of `root`, the square root of the mean. Its whole part is the count.
inline double poisson_guess(double mean, double root, double inverse_root, double z) {
  return mean + (root * z) + ((2 + (z * z)) * (1.0 / 6)) -
         (z * (2 + (z * z)) * inverse_root * (1.0 / 72));
}

/// How far the guess can be out. It is half as much again as Giles's bound, which then holds in
/// the far tails too.
inline double poisson_doubt(double inverse_root, double z) {
  return (4 + (z * z * (2 + (z * z)))) * inverse_root * inverse_root * (1.5 / 160);
}

/// The count itself, by summing the distribution function up to a count near it.
inline double poisson_count(double mean, double z, double guess) {
  double count = std::max(0.0, std::floor(guess));
  double chance = 0;
  if (count < 10) {
    chance = std::exp(-mean);
    for (int k = 1; k <= count; ++k) chance *= mean / k;
  } else {
    // Stirling's series is within 1e-10 of the log of the factorial.
    const double q = 1 / (count * count);
    const double correction = ((1.0 / 12) - (q * ((1.0 / 360) - (q / 1260)))) / count;
    chance = std::exp((count * std::log1p((mean - count) / count)) + (count - mean) - correction) /
             std::sqrt(2 * std::numbers::pi * count);
  }
  double over = -std::erfc(-z / std::numbers::sqrt2) / 2;
  const double step = 1 / mean;
  for (double k = count, term = chance; term > 1e-13 * chance;) {
    over += term;
    term *= k-- * step;
  }
  // The rounding of the sum must not lead far into a tail.
  while (over < 0 && chance > 1e-13) {
    chance *= mean / ++count;
    over += chance;
  }
  while (count > 0 && over >= chance && chance > 1e-13) {
    over -= chance;
    chance *= count-- * step;
  }
  return count;
}

}  // namespace runoff::detail
