#pragma once

#include <boost/math/distributions/fisher_f.hpp>
#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <numbers>
#include <runoff/numerics/detail/special.hpp>

namespace runoff::detail {

/// Boost.Math works in long double unless told not to, which is slow in a loop.
using InDouble = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

template <Deferred Real>
double log_gamma(double x) {
  return boost::math::lgamma(Real{x}, InDouble());
}

template <Deferred Real>
double digamma(double x) {
  return boost::math::digamma(Real{x}, InDouble());
}

template <Deferred Real>
double gamma_above(double shape, double x) {
  return boost::math::gamma_q(Real{shape}, x, InDouble());
}

template <Deferred Real>
double gamma_quantile(double shape, double probability) {
  return boost::math::gamma_p_inv(Real{shape}, probability, InDouble());
}

template <Deferred Real>
double normal_quantile(double probability) {
  return -std::numbers::sqrt2 * boost::math::erfc_inv(Real{2 * probability}, InDouble());
}

template <Deferred Real>
double fisher_above(double first_freedom, double second_freedom, double x) {
  const boost::math::fisher_f_distribution<Real, InDouble> law(first_freedom, second_freedom);
  return cdf(complement(law, x));
}

}  // namespace runoff::detail
