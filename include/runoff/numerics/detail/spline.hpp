#pragma once

#include <functional>
#include <vector>

namespace runoff::detail {

/// The piecewise cubic through four or more points that is monotone between each two. It is defined
/// from the first x to the last.
std::function<double(double)> monotone_spline(std::vector<double> x, std::vector<double> y);

}  // namespace runoff::detail

#ifndef RUNOFF_COMPILED
#include <runoff/numerics/detail/spline.ipp>
#endif
