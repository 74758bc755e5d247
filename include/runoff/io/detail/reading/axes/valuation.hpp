#pragma once

#include <algorithm>
#include <runoff/io/detail/reading/axes/file_calendar.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace runoff::detail {

/// What may stand in a square's future cells.
enum class Filler { zeros, repeats };

/// Whether the cells below some diagonal hold only a filler, and may stand for the future. That
/// diagonal becomes the grid's latest if it leaves the newest origin in its first period, or if
/// several origins end on it. Otherwise there is a warning.
inline bool find_filled_future(FileGrid& grid, const ReadOptions& options, const Reach& reach,
                               Filler filler) {
  const bool zeros = filler == Filler::zeros;
  const std::vector<Index>& records = reach.records;
  const std::vector<Index>& moved = zeros ? reach.nonzero : reach.changed;
  if (*std::max_element(moved.begin(), moved.end()) == 0) return false;
  FileCalendar earlier = calendar_of(grid, options, moved, true);
  const std::vector<Index>& ages = earlier.ages;
  Index dropped = 0;
  Index on_the_edge = 0;
  Index newest = 0;
  for (Index i = 0; i < grid.origins.size(); ++i) {
    if (ages[i] > grid.ages[i]) return false;
    dropped += std::max<Index>(0, records[i] - ages[i]);
    if (moved[i] > 0 && moved[i] == ages[i] && ages[i] < records[i]) ++on_the_edge;
    if (ages[i] > 0) newest = i;
  }
  if (dropped == 0) return false;
  // A valuation that was asked for shows the cells up to it to be data.
  if (const auto found = Axes(earlier.labels, ages).valuation(); found && options.valuation > found)
    return false;

  const Index step = std::max({Index{1}, grid.ages[0] - grid.ages[1], ages[0] - ages[1]});
  const bool square = records.back() + 1 >= grid.lags.size();
  const bool young = ages[newest] <= step && (dropped >= 3 || records.back() == grid.lags.size());
  const bool falls_to_zero = zeros && grid.rows.basis != CellBasis::incremental;
  const bool future = falls_to_zero ? young || on_the_edge >= 2
                                    : (young && (square || zeros)) || (square && on_the_edge >= 3);
  const std::string_view name = zeros ? "zeros" : "repeats of the latest amount";
  if (future) {
    grid.remarks().add(Code::filled_future, "The cells after the latest diagonal are all ", name,
                       ", and were read as the future. If they are data, give ",
                       mention("full-square"), ".");
    grid.labels = std::move(earlier.labels);
    grid.ages = std::move(earlier.ages);
    return true;
  }
  if (options.cut_back > 0 || options.valuation) return false;
  grid.remarks().add(Code::idle_diagonal, "The latest diagonal holds nothing but ", name,
                     ", and was read as data. If it is the future, empty those cells or give ",
                     mention("valuation"), ".");
  return true;
}

/// By how many diagonals the rows that a filter left out are ahead of the grid's.
inline Index diagonals_ahead(const FileGrid& grid) {
  const OtherRows& others = grid.store->others;
  Index ahead = 0;
  if (const auto own = Axes(grid.labels, grid.ages).valuation())
    ahead =
        (others.latest_from(*own) - *own) / grid.labels.timeline.value_or(Timeline{}).lag_months;
  for (std::size_t k = 0; k < grid.origins.row_of.size() && grid.lags.step > 0; ++k) {
    const auto lag = others.lags.find(grid.store->origins.labels()[k].text);
    if (lag == others.lags.end()) continue;
    const Index reached = 1 + ((Index{lag->second} - grid.lags.ages[0]) / grid.lags.step);
    if (reached <= limits::periods)
      ahead = std::max(ahead, reached - grid.ages[grid.origins.row_of[k]]);
  }
  return ahead;
}

/// Where the rows that a filter left out reach later diagonals, absent movements are zero up to
/// there. Absent totals are unknown, so they keep their own valuation.
inline void follow_other_rows(FileGrid& grid, const ReadOptions& options) {
  const Index ahead = diagonals_ahead(grid);
  if (ahead == 0) return;
  const std::string gap =
      text("The other rows of the file go on for ", counted(ahead, "more diagonal"));
  if (grid.rows.sparse) {
    grid.remarks().add(Code::no_recent_movement, gap,
                       ", in which these are taken to have no movement.");
    for (Index& age : grid.ages) {
      if (age > 0) age += ahead;
    }
  } else if (!options.valuation) {
    grid.remarks().add(Code::valued_before_others, gap,
                       ", so these are valued earlier. Add their latest totals, or give ",
                       mention("valuation"), ".");
  }
}

/// Sets the grid's `labels` and `ages`, which part the past from the future.
inline void find_valuation(FileGrid& grid, const ReadOptions& options) {
  const Reach reach = reach_of(grid);
  const bool on_one_diagonal = grid.rows.sparse && grid.origins.kind != LabelKind::words;
  FileCalendar stated = calendar_of(grid, options, reach.records, on_one_diagonal);
  grid.labels = std::move(stated.labels);
  grid.ages = std::move(stated.ages);
  if (grid.rows.transactions) return;
  if (options.detect_filled_future && !grid.store->by_claim && grid.origins.size() > 1) {
    const bool zeros = find_filled_future(grid, options, reach, Filler::zeros);
    if (!zeros && grid.rows.basis == CellBasis::cumulative)
      find_filled_future(grid, options, reach, Filler::repeats);
  }
  follow_other_rows(grid, options);
}

}  // namespace runoff::detail
