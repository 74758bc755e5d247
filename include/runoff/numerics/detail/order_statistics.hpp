#pragma once

#include <runoff/core/types.hpp>
#include <span>
#include <vector>

namespace runoff::detail {

/// The values that would stand at these places, counted from 0, if all were sorted. They must be
/// finite.
std::vector<double> order_statistics(std::span<const double> values,
                                     const std::vector<Index>& places);

}  // namespace runoff::detail

#ifndef RUNOFF_COMPILED
#include <runoff/numerics/detail/order_statistics.ipp>
#endif
