#pragma once

#include <cmath>
#include <runoff/core/error.hpp>
#include <runoff/numerics/detail/finney_series.hpp>

namespace runoff {

/// Finney's (1941) g, the log-normal paper's equation 12. If s² estimates σ² on m degrees of
/// freedom, g(c s²) is unbiased for exp(c σ²).
///
///     g(t) = sum over k of  m^k t^k / (k! m (m + 2) ... (m + 2k - 2))  =  0F1(; m/2; m t/2)
///
inline double finney_g(double degrees_of_freedom, double t) {
  const double b = degrees_of_freedom / 2;
  if (!(b > 0) || !std::isfinite(b) || !std::isfinite(t) || t < -500) {
    detail::fail<OptionError>(
        "Finney's g needs positive degrees of freedom and a finite argument "
        "of -500 or more, not ",
        degrees_of_freedom, " and ", t, ".");
  }
  if (t >= -1) return detail::finney_series(b, b * t);
  if (t * t < 2 * b && b > 50) return detail::finney_near_exp(b, t);
  return detail::finney_by_recurrence(b, b * t);
}

}  // namespace runoff
