#pragma once

#include <runoff/core/error.hpp>

namespace runoff {

/// Finney's (1941) g, the log-normal paper's equation 12. If s² estimates σ² on m degrees of
/// freedom, g(c s²) is unbiased for exp(c σ²).
///
///     g(t) = sum over k of  m^k t^k / (k! m (m + 2) ... (m + 2k - 2))  =  0F1(; m/2; m t/2)
///
double finney_g(double degrees_of_freedom, double t);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/numerics/detail/finney.ipp>
#endif
