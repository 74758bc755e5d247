#pragma once

#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/numerics/finney.hpp>

namespace runoff {

/// Three ways to sum the series, each accurate where the others lose digits.
namespace detail {

/// The hypergeometric series 0F1(; b; z). Its terms alternate when z is negative.
inline double finney_series(double b, double z) {
  double term = 1;
  double sum = 1;
  for (int k = 0; std::abs(term) > 1e-17 * std::abs(sum) && std::isfinite(sum); ++k) {
    term *= z / ((k + 1) * (b + k));
    sum += term;
  }
  return sum;
}

/// exp(t) q(t). From t g'' + b g' = b g, the terms of q obey
/// (k + 1)(b + k) q[k+1] = -(2k t q[k] + t² q[k-1]), and they hardly cancel while t² < 2b.
inline double finney_near_exp(double b, double t) {
  double before = 1;
  double term = 0;
  double sum = 1;
  for (int k = 1; std::abs(term) + std::abs(before) > 1e-17; ++k) {
    const double next = -((2 * k * t * term) + (t * t * before)) / ((k + 1) * (b + k));
    before = term;
    term = next;
    sum += term;
  }
  return std::exp(t) * sum;
}

/// For negative z, 0F1 is a scaled Bessel J, and the recurrence F(c-1) = F(c) + z F(c+1) / (c
/// (c-1)) is stable downwards. It starts at an order where the series no longer cancels.
inline double finney_by_recurrence(double b, double z) {
  const auto steps = static_cast<long>(std::ceil(-z - b));
  double above = finney_series(b + static_cast<double>(steps) + 1, z);
  double value = finney_series(b + static_cast<double>(steps), z);
  for (long k = steps; k > 0; --k) {
    const double c = b + static_cast<double>(k);
    const double below = value + (z * above / (c * (c - 1)));
    above = value;
    value = below;
  }
  return value;
}

}  // namespace detail

RUNOFF_INLINE double finney_g(double degrees_of_freedom, double t) {
  const double b = degrees_of_freedom / 2;
  if (!(b > 0) || !std::isfinite(b) || !std::isfinite(t) || t < -500) {
    detail::fail<OptionError>(Code::out_of_range,
                              "Finney's g needs positive degrees of freedom and a finite argument "
                              "of -500 or more, not ",
                              degrees_of_freedom, " and ", t, ".");
  }
  if (t >= -1) return detail::finney_series(b, b * t);
  if (t * t < 2 * b && b > 50) return detail::finney_near_exp(b, t);
  return detail::finney_by_recurrence(b, b * t);
}

}  // namespace runoff
