#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/shape.hpp>

namespace runoff::detail {

/// The staircase for one number of lags in an origin.
inline Staircase staircase_of_step(Index step, std::span<const Index> positions,
                                   std::span<const Index> recorded) {
  const Index widest = *std::max_element(recorded.begin(), recorded.end());
  const auto diagonal_of = [&](Index i) { return (step * positions[i]) + recorded[i]; };
  const auto unfinished = [&](Index i) { return recorded[i] > 0 && recorded[i] < widest; };
  Staircase stairs{.step = step};
  for (Index i = 0; i < std::ssize(recorded); ++i) {
    if (recorded[i] > 0) stairs.diagonal = std::max(stairs.diagonal, diagonal_of(i));
  }
  for (Index i = 0; i < std::ssize(recorded); ++i) {
    if (recorded[i] > 0 && diagonal_of(i) == stairs.diagonal) {
      ++stairs.on_it;
      if (unfinished(i)) ++stairs.unfinished_on_it;
    } else if (unfinished(i)) {
      Index sharing = 0;
      for (Index k = 0; k <= i; ++k) {
        if (unfinished(k) && diagonal_of(k) == diagonal_of(i)) ++sharing;
      }
      stairs.best_other = std::max(stairs.best_other, sharing);
    }
  }
  return stairs;
}

RUNOFF_INLINE Staircase staircase(std::span<const Index> positions,
                                  std::span<const Index> recorded) {
  Staircase best = staircase_of_step(1, positions, recorded);
  for (const Index step : {2, 3, 4, 6, 12}) {
    if (2 * best.unfinished_on_it > std::ssize(recorded)) break;
    const Staircase next = staircase_of_step(step, positions, recorded);
    if (next.unfinished_on_it > best.unfinished_on_it) best = next;
  }
  return best;
}

RUNOFF_INLINE std::vector<Index> ages_on(const Staircase& stairs,
                                         std::span<const Index> positions) {
  std::vector<Index> ages;
  ages.reserve(positions.size());
  for (const Index position : positions) {
    ages.push_back(std::max<Index>(0, stairs.diagonal - (stairs.step * position)));
  }
  return ages;
}

RUNOFF_INLINE std::vector<Index> ages_at(const Timeline& time, Month valuation) {
  std::vector<Index> ages;
  ages.reserve(time.origin_starts.size());
  for (const Month start : time.origin_starts) {
    ages.push_back(
        std::max(0, floor_div(valuation - start + 1 - time.first_age, time.lag_months) + 1));
  }
  return ages;
}

RUNOFF_INLINE std::vector<Index> undated_ages(std::span<const Index> recorded) {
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

RUNOFF_INLINE void number_from_one(std::vector<std::string>& labels, Index count,
                                   std::string_view what) {
  check_periods(count, what);
  if (labels.empty()) {
    for (Index k = 1; k <= count; ++k) labels.push_back(text(k));
  } else if (std::ssize(labels) != count) {
    fail<InputError>(Code::mismatched_data, "there are ", labels.size(), " labels for ", count, " ",
                     what, ".");
  }
}

RUNOFF_INLINE Axes infer_axes(Labels labels, std::span<const Index> recorded, Index lags) {
  if (std::all_of(recorded.begin(), recorded.end(), [](Index count) { return count == 0; })) {
    fail<InputError>(Code::empty_data, "the triangle has no cells.");
  }
  number_from_one(labels.origins, std::ssize(recorded), "origins");
  number_from_one(labels.lags, lags, "lags");
  if (!labels.timeline) return {std::move(labels), undated_ages(recorded)};
  const Axes own(labels, {recorded.begin(), recorded.end()});
  const Timeline& time = *labels.timeline;
  Month valuation = time.origin_starts.front();
  for (Index i = 0; i < own.origins(); ++i) {
    if (recorded[i] == 0) continue;
    const int age = time.first_age + (static_cast<int>(recorded[i] - 1) * time.lag_months);
    valuation = std::max(valuation, time.origin_starts[i] + (age - 1));
  }
  auto ages = ages_at(time, valuation);
  return {std::move(labels), std::move(ages)};
}

}  // namespace runoff::detail
