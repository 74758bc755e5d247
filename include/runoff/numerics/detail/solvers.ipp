#pragma once

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>
#include <runoff/core/detail/inline.hpp>
#include <runoff/numerics/detail/solvers.hpp>

namespace runoff::detail {

RUNOFF_INLINE std::pair<double, double> maximum(const Function& function, double low, double high,
                                                int bits) {
  std::uintmax_t budget = 300;
  const auto found = boost::math::tools::brent_find_minima([&](double x) { return -function(x); },
                                                           low, high, bits, budget);
  if (budget >= 300 || !std::isfinite(found.second))
    fail<FitError>(Code::no_estimate, "the likelihood has no maximum that could be found.");
  return {found.first, -found.second};
}

RUNOFF_INLINE double root(const Function& function, Bound a, Bound b, double tolerance) {
  if (a.at > b.at) std::swap(a, b);
  if (!(a.value * b.value <= 0))
    fail<FitError>(Code::no_estimate, "an equation has no root between ", a.at, " and ", b.at, ".");
  std::uintmax_t budget = 300;
  const auto found = boost::math::tools::toms748_solve(
      function, a.at, b.at, a.value, b.value,
      [&](double x, double y) { return y - x <= tolerance; }, budget);
  if (budget >= 300) fail<FitError>(Code::no_estimate, "an equation's root could not be found.");
  return (found.first + found.second) / 2;
}

RUNOFF_INLINE double falling_root(const Function& function, double start, double step, double low,
                                  double high, double tolerance) {
  Bound here{start, function(start)};
  while (here.value != 0 && here.at != (here.value > 0 ? high : low)) {
    const double at =
        here.value > 0 ? std::min(high, here.at + step) : std::max(low, here.at - step);
    const Bound next{at, function(at)};
    if (!(next.value * here.value > 0)) return root(function, here, next, tolerance);
    here = next;
    step *= 1.5;
  }
  return here.at;
}

}  // namespace runoff::detail
