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
inline Staircase staircase(std::span<const Index> positions, std::span<const Index> recorded) {
  const Index widest = *std::max_element(recorded.begin(), recorded.end());
  Staircase best;
  for (const Index step : {1, 2, 3, 4, 6, 12}) {
    Staircase next{.step = step};
    for (std::size_t i = 0; i < recorded.size(); ++i) {
      if (recorded[i] == 0) continue;
      next.diagonal = std::max(next.diagonal, (step * positions[i]) + recorded[i]);
    }

    for (std::size_t i = 0; i < recorded.size(); ++i) {
      const Index diagonal = (step * positions[i]) + recorded[i];
      if (recorded[i] == 0) continue;
      if (diagonal == next.diagonal) {
        ++next.on_it;
        next.unfinished_on_it += recorded[i] < widest ? 1 : 0;
      } else if (recorded[i] < widest) {
        Index same = 0;
        for (std::size_t k = 0; k <= i; ++k) {
          const bool unfinished = recorded[k] > 0 && recorded[k] < widest;
          if (unfinished && (step * positions[k]) + recorded[k] == diagonal) ++same;
        }
        next.best_other = std::max(next.best_other, same);
      }
    }
    if (step == 1 || next.unfinished_on_it > best.unfinished_on_it) best = next;
    if (2 * best.unfinished_on_it > std::ssize(recorded)) break;
  }
  return best;
}

/// Each origin's age when all are valued on the staircase's diagonal.
inline std::vector<Index> ages_on(const Staircase& stairs, std::span<const Index> positions) {
  std::vector<Index> ages;
  ages.reserve(positions.size());
  for (const Index position : positions) {
    ages.push_back(std::max<Index>(0, stairs.diagonal - (stairs.step * position)));
  }
  return ages;
}

/// Ages at the end of month `valuation`.
inline std::vector<Index> ages_at(const Timeline& time, Month valuation) {
  std::vector<Index> ages;
  ages.reserve(time.origin_starts.size());
  for (const Month start : time.origin_starts) {
    ages.push_back(
        std::max(0, floor_div(valuation - start + 1 - time.first_age, time.lag_months) + 1));
  }
  return ages;
}

/// Without dates, origins share the latest diagonal if their records bear that out. Otherwise each
/// is as old as its last record, which allows equal ages.
inline std::vector<Index> undated_ages(std::span<const Index> recorded) {
  std::vector<Index> positions(recorded.size());
  std::iota(positions.begin(), positions.end(), 0);
  const Staircase stairs = staircase(positions, recorded);
  const Index widest = *std::max_element(recorded.begin(), recorded.end());
  const bool complete = *std::min_element(recorded.begin(), recorded.end()) == widest;
  if (complete || stairs.on_it > std::max<Index>(1, stairs.best_other)) {
    return ages_on(stairs, positions);
  }
  std::vector<Index> ages(recorded.begin(), recorded.end());
  for (Index i = std::ssize(ages) - 2; i >= 0; --i) {
    if (recorded[i] == widest && recorded[i + 1] == widest) ages[i] = ages[i + 1] + stairs.step;
  }
  return ages;
}

inline void number_from_one(std::vector<std::string>& labels, Index count, std::string_view what) {
  check_periods(count, what);
  if (labels.empty()) {
    for (Index k = 1; k <= count; ++k) labels.push_back(text(k));
  } else if (std::ssize(labels) != count) {
    fail<InputError>(Code::mismatched_data, "there are ", labels.size(), " labels for ", count, " ",
                     what, ".");
  }
}

[[gnu::cold]] inline Axes infer_axes(Labels labels, std::span<const Index> recorded, Index lags) {
  if (std::all_of(recorded.begin(), recorded.end(), [](Index count) { return count == 0; })) {
    fail<InputError>(Code::empty_data, "the triangle has no cells.");
  }
  number_from_one(labels.origins, std::ssize(recorded), "origins");
  number_from_one(labels.lags, lags, "lags");
  if (!labels.timeline) return {std::move(labels), undated_ages(recorded)};
  const Axes own(labels, {recorded.begin(), recorded.end()});
  Month valuation = labels.timeline->origin_starts.front();
  for (Index i = 0; i < own.origins(); ++i) {
    if (recorded[i] == 0) continue;
    const Timeline& time = *labels.timeline;
    const int age = time.first_age + (static_cast<int>(recorded[i] - 1) * time.lag_months);
    valuation = std::max(valuation, time.origin_starts[i] + (age - 1));
  }
  auto ages = ages_at(*labels.timeline, valuation);
  return {std::move(labels), std::move(ages)};
}

}  // namespace runoff::detail
