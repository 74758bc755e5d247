#pragma once

#include <boost/math/special_functions/gamma.hpp>

namespace runoff::detail {

/// Boost.Math works in long double unless told not to, which is slow in a loop.
using InDouble = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

/// std::lgamma writes to a global, so threads cannot share it.
inline double log_gamma(double x) { return boost::math::lgamma(x, InDouble()); }

}  // namespace runoff::detail
