#pragma once

#include <optional>
#include <runoff/core/axes.hpp>
#include <runoff/estimators/given_pattern.hpp>
#include <vector>

namespace runoff::detail {

/// A triangle's own factor at each step, where it has one that a pattern can be judged by.
using OwnFactors = std::vector<std::optional<double>>;

/// A given pattern as shares at a triangle's lags from `first` on. Its remarks say what was
/// decided, and warn if it is far from the triangle's own.
Pattern placed_pattern(const Pattern& given, const Axes& axes, Index first, const OwnFactors& own);

}  // namespace runoff::detail

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/placed_pattern.ipp>
#endif
