#pragma once

#include <algorithm>
#include <numeric>
#include <runoff/core/axes.hpp>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

/// Finds the valuation from labels and from which cells are recorded, never from their values.
/// Throughout, `recorded[i]` counts the lags of origin i up to and including its last recorded one.
namespace runoff::detail {

/// The latest diagonal when origin i starts `step * positions[i]` lags after the first.
struct Staircase {
  Index step = 1;
  Index diagonal = 0;
  Index on_it = 0;             ///< Origins whose last record is on that diagonal.
  Index unfinished_on_it = 0;  ///< Those of them short of the last lag, which alone tell the step.
  Index best_other = 0;        ///< The most unfinished origins that share an earlier one.
};

/// Tries each usual number of lags in an origin, and keeps the one that puts the most unfinished
/// origins on one diagonal.
Staircase staircase(std::span<const Index> positions, std::span<const Index> recorded);

/// Each origin's age when all are valued on the staircase's diagonal.
std::vector<Index> ages_on(const Staircase& stairs, std::span<const Index> positions);

/// Ages at the end of month `valuation`.
std::vector<Index> ages_at(const Timeline& time, Month valuation);

/// Without dates, origins share the latest diagonal if their records bear that out. Otherwise each
/// is as old as its last record, which allows equal ages.
std::vector<Index> undated_ages(std::span<const Index> recorded);

void number_from_one(std::vector<std::string>& labels, Index count, std::string_view what);

/// Labels that are missing are numbered from 1.
Axes infer_axes(Labels labels, std::span<const Index> recorded, Index lags);

}  // namespace runoff::detail

#ifndef RUNOFF_COMPILED
#include <runoff/core/detail/shape.ipp>
#endif
