#pragma once

#include <cmath>
#include <numbers>

/// The special functions that runoff takes from Boost.Math.
namespace runoff::detail {

/// std::lgamma writes to a global, so threads cannot share it.
double log_gamma(double x);

double digamma(double x);

/// Whether the chance that a gamma variable of scale 1 is below x is too small for a double. It is
/// under (e x / shape)^shape, and Boost 1.74 overflows in working it out.
inline bool below_vanishes(double shape, double x) {
  return x < shape && shape * (1 + std::log(x / shape)) < -750;
}

/// The chance that a gamma variable of scale 1 is above x.
double gamma_above(double shape, double x);

double gamma_quantile(double shape, double probability);

/// Of the standard normal.
double normal_quantile(double probability);

inline double normal_above(double z) { return std::erfc(z / std::numbers::sqrt2) / 2; }

/// The chance that Fisher's F is above x.
double fisher_above(double first_freedom, double second_freedom, double x);

}  // namespace runoff::detail

#ifndef RUNOFF_COMPILED
#include <runoff/numerics/detail/special.ipp>
#endif
