#pragma once

#include <functional>
#include <runoff/core/error.hpp>
#include <utility>

/// Boost's one-dimensional solvers, with an exhausted budget turned into an error.
namespace runoff::detail {

using Function = std::function<double(double)>;

/// Where a function is greatest between two bounds, to about `bits` binary digits, and its value
/// there.
std::pair<double, double> maximum(const Function& function, double low, double high, int bits = 24);

struct Bound {
  double at;
  double value;
};

/// A root between two points at which the function has opposite signs.
double root(const Function& function, Bound a, Bound b, double tolerance);

/// The root of a falling function, reached in steps from `start`. A bound is returned if it is met
/// first.
double falling_root(const Function& function, double start, double step, double low, double high,
                    double tolerance);

}  // namespace runoff::detail

#ifndef RUNOFF_COMPILED
#include <runoff/numerics/detail/solvers.ipp>
#endif
