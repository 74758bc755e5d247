#pragma once

#include <cmath>
#include <runoff/numerics/detail/rejection.hpp>
#include <runoff/numerics/stream.hpp>

/// Single draws. The standard library's distributions differ between vendors, so none is used.
namespace runoff {

/// Uniform, strictly between 0 and 1.
inline double draw_uniform(Stream& stream) { return detail::open_unit(stream()); }

/// Standard normal.
inline double draw_normal(Stream& stream) {
  return detail::Ziggurat::get().finish(stream, stream());
}

/// Gamma with scale 1. A shape that is not positive gives 0.
inline double draw_gamma(Stream& stream, double shape) {
  if (!(shape > 0)) return 0;
  if (std::isinf(shape)) return shape;
  const double d = (shape < 1 ? shape + 1 : shape) - (1.0 / 3);
  const double spread = 1 / (3 * std::sqrt(d));
  for (;;) {
    const double t = spread * draw_normal(stream);
    const double uniform = draw_uniform(stream);
    if (detail::gamma_margin(d, t, uniform) <= 0 && !detail::gamma_accepts(d, t, uniform)) continue;
    const double value = d * (1 + t) * (1 + t) * (1 + t);
    return shape < 1 ? value * std::pow(draw_uniform(stream), 1 / shape) : value;
  }
}

/// Beta on (0, 1), for positive shapes. Works in logs, as gammas of tiny shape underflow.
double draw_beta(Stream& stream, double a, double b);

/// Poisson. A mean that is not positive gives 0. Above 1e12, where the skewness is under 1e-6, the
/// draw is a rounded normal.
double draw_poisson(Stream& stream, double mean);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/numerics/detail/samplers.ipp>
#endif
