#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/detail/excluded_movements.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/estimators/detail/mirrored_increments.hpp>
#include <vector>

namespace runoff::detail {

/// The included increments of the other origins at one lag.
struct UsualIncrement {
  double mean = 0;
  double reach = 0;  ///< How far the furthest is from the mean.
  bool seen = false;
};

inline UsualIncrement usual_increment(const Triangle<Incremental>& increments,
                                      const ExcludedMovements& excluded, Cell beside) {
  std::vector<double> others;
  for (Index i = 0; i < increments.origins(); ++i) {
    if (i != beside.origin && increments.observed(i, beside.lag) && !excluded(i, beside.lag))
      others.push_back(increments.at(i, beside.lag));
  }
  UsualIncrement usual{.seen = !others.empty()};
  for (const double other : others) usual.mean += other / static_cast<double>(others.size());
  for (const double other : others)
    usual.reach = std::max(usual.reach, std::abs(other - usual.mean));
  return usual;
}

/// An origin's size against the others', judged without the increment `first` and the next.
inline double relative_size(const Triangle<Incremental>& increments,
                            const ExcludedMovements& excluded, Cell first) {
  const Index i = first.origin;
  double own = 0;
  double others = 0;
  for (Index j = 0; j <= increments.latest_lag(i); ++j) {
    const bool suspect = j == first.lag || j == first.lag + 1;
    if (suspect || !increments.observed(i, j) || excluded(i, j)) continue;
    const UsualIncrement usual = usual_increment(increments, excluded, {i, j});
    if (!usual.seen) continue;
    own += increments.at(i, j);
    others += usual.mean;
  }
  return own > 0 && others > 0 ? own / others : 1;
}

inline bool is_mirrored(const Triangle<Incremental>& increments, const ExcludedMovements& excluded,
                        Cell first) {
  const Index i = first.origin;
  const Index j = first.lag;
  const double size = relative_size(increments, excluded, first);
  const UsualIncrement usual = usual_increment(increments, excluded, first);
  const UsualIncrement usual_next = usual_increment(increments, excluded, {i, j + 1});
  const double excess = increments.at(i, j) - (size * usual.mean);
  const double next_excess = increments.at(i, j + 1) - (size * usual_next.mean);
  const double ordinary = size * std::max(std::abs(usual_next.mean) / 2, 2 * usual_next.reach);
  const bool cancels = std::abs(excess + next_excess) < std::abs(next_excess) / 2;
  return cancels && std::abs(next_excess) > ordinary;
}

RUNOFF_INLINE Remarks remarks_on_mirrors(const Triangle<Incremental>& increments,
                                         const Exclusions& exclusions) {
  constexpr auto kind = ExcludedMovements::Of::increments;
  const Axes& axes = increments.axes();
  const ExcludedMovements excluded(exclusions, increments, kind);
  const ExcludedMovements singled_out({exclusions.link_ratios, exclusions.cells}, increments, kind);
  Remarks remarks;
  for (const Cell cell : increments.cells()) {
    const Index i = cell.origin;
    const Index next = cell.lag + 1;
    if (!singled_out(i, cell.lag) || !increments.observed(i, next) || excluded(i, next)) continue;
    if (!is_mirrored(increments, excluded, cell)) continue;
    remarks.add(Code::mirrored_increment, "The increment at ", at_cell(axes, i, next),
                " mirrors the excluded one before it, as when one cumulative amount is wrong, "
                "but it still counts. To leave it out too, add ",
                mention("exclude-cell", text(axes.origin_label(i), ":", axes.lag_label(next))),
                ".");
  }
  return remarks;
}

}  // namespace runoff::detail
