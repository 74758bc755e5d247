#pragma once

// Boost 1.74's pchip calls an isnan that it does not declare, so this comes first.
#include <boost/math/special_functions/fpclassify.hpp>
// The spline itself.
#include <boost/math/interpolators/pchip.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/numerics/detail/spline.hpp>
#include <utility>

namespace runoff::detail {

RUNOFF_INLINE std::function<double(double)> monotone_spline(std::vector<double> x,
                                                            std::vector<double> y) {
  return boost::math::interpolators::pchip<std::vector<double>>(std::move(x), std::move(y));
}

}  // namespace runoff::detail
