#pragma once

#include <boost/math/distributions/fisher_f.hpp>
#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <concepts>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/error.hpp>
#include <runoff/numerics/detail/special.hpp>
#include <stdexcept>

namespace runoff::detail {

/// Boost.Math works in long double unless told not to, which is slow in a loop.
using InDouble = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

/// Turns Boost.Math's exceptions into runoff's.
template <std::invocable Function>
double in_range(const Function& function) {
  try {
    return function();
  } catch (const std::runtime_error& error) {
    fail<FitError>(Code::overflow, "a special function is out of range. ", error.what());
  } catch (const std::domain_error& error) {
    fail<FitError>(Code::out_of_range, "a special function is out of range. ", error.what());
  }
}

RUNOFF_INLINE double log_gamma(double x) {
  return in_range([&] { return boost::math::lgamma(x, InDouble()); });
}

RUNOFF_INLINE double digamma(double x) {
  return in_range([&] { return boost::math::digamma(x, InDouble()); });
}

RUNOFF_INLINE double gamma_above(double shape, double x) {
  if (x == HUGE_VAL) return 0;
  if (below_vanishes(shape, x)) return 1;
  return in_range([&] { return boost::math::gamma_q(shape, x, InDouble()); });
}

RUNOFF_INLINE double gamma_quantile(double shape, double probability) {
  return in_range([&] { return boost::math::gamma_p_inv(shape, probability, InDouble()); });
}

RUNOFF_INLINE double normal_quantile(double probability) {
  return -std::numbers::sqrt2 *
         in_range([&] { return boost::math::erfc_inv(2 * probability, InDouble()); });
}

RUNOFF_INLINE double fisher_above(double first_freedom, double second_freedom, double x) {
  return in_range([&] {
    const boost::math::fisher_f_distribution<double, InDouble> law(first_freedom, second_freedom);
    return cdf(complement(law, x));
  });
}

}  // namespace runoff::detail
