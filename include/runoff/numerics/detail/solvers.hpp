#pragma once

#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>
#include <functional>
#include <runoff/core/error.hpp>
#include <utility>

/// Boost's one-dimensional solvers, with an exhausted budget turned into an error.
namespace runoff::detail {

using Function = std::function<double(double)>;

/// Where a function is greatest between two bounds, to about `bits` binary digits, and its value
/// there.
inline std::pair<double, double> maximum(const Function& function, double low, double high,
                                         int bits = 24) {
  std::uintmax_t budget = 300;
  const auto found = boost::math::tools::brent_find_minima([&](double x) { return -function(x); },
                                                           low, high, bits, budget);
  if (budget >= 300 || !std::isfinite(found.second))
    fail<FitError>("the likelihood has no maximum that could be found.");
  return {found.first, -found.second};
}

struct Bound {
  double at;
  double value;
};

/// A root between two points at which the function has opposite signs.
inline double root(const Function& function, Bound a, Bound b, double tolerance) {
  if (a.at > b.at) std::swap(a, b);
  if (!(a.value * b.value <= 0))
    fail<FitError>("an equation has no root between ", a.at, " and ", b.at, ".");
  std::uintmax_t budget = 300;
  const auto found = boost::math::tools::toms748_solve(
      function, a.at, b.at, a.value, b.value,
      [&](double x, double y) { return y - x <= tolerance; }, budget);
  if (budget >= 300) fail<FitError>("an equation's root could not be found.");
  return (found.first + found.second) / 2;
}

/// The root of a falling function, reached in steps from `start`. A bound is returned if it is met
/// first.
inline double falling_root(const Function& function, double start, double step, double low,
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
