#pragma once

#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/numerics/detail/solvers.hpp>
#include <utility>

namespace runoff::detail {

RUNOFF_INLINE std::pair<double, double> maximum(const Function& function, double low, double high,
                                                int bits) {
  std::uintmax_t budget = 300;
  const auto found = boost::math::tools::brent_find_minima([&](double x) { return -function(x); },
                                                           double{low}, high, bits, budget);
  if (budget >= 300 || !std::isfinite(found.second))
    fail<FitError>("the likelihood has no maximum that could be found.");
  return {found.first, -found.second};
}

RUNOFF_INLINE double root(const Function& function, Bound a, Bound b, double tolerance) {
  if (a.at > b.at) std::swap(a, b);
  if (!(a.value * b.value <= 0))
    fail<FitError>("an equation has no root between ", a.at, " and ", b.at, ".");
  std::uintmax_t budget = 300;
  const auto found = boost::math::tools::toms748_solve(
      function, double{a.at}, b.at, a.value, b.value,
      [&](double x, double y) { return y - x <= tolerance; }, budget);
  if (budget >= 300) fail<FitError>("an equation's root could not be found.");
  return (found.first + found.second) / 2;
}

}  // namespace runoff::detail
