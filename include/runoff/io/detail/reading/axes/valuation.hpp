#pragma once

#include <runoff/core/reshape.hpp>
#include <runoff/io/detail/reading/axes/file_grid.hpp>

/// How old each origin is, given how far its cells reach.
namespace runoff::detail {

/// For each origin, the lags up to its last number, its last that is not zero, and its last that
/// differs from the one before.
struct Reach {
  std::vector<Index> records;
  std::vector<Index> nonzero;
  std::vector<Index> changed;
};

inline Reach reach_of(const FileGrid& grid) {
  const std::vector<Index> none(grid.origins.size(), 0);
  Reach reach{none, none, none};
  const StoredCell* before = nullptr;
  for (const StoredCell& cell : grid.cells.all()) {
    const bool follows =
        before != nullptr && before->series == cell.series && before->origin == cell.origin;
    const double previous = follows ? before->entry.value : 0;
    before = &cell;
    if (cell.entry.kind != Entry::Kind::number) continue;
    const auto extend = [&](std::vector<Index>& lags, bool counts) {
      if (cell.development >= lags[cell.origin] && counts) lags[cell.origin] = cell.development + 1;
    };
    extend(reach.records, true);
    extend(reach.nonzero, cell.entry.value != 0);
    extend(reach.changed, cell.entry.value != previous);
  }
  return reach;
}

/// How many lags an origin is behind the one before.
inline int lags_behind(const FileGrid& grid, const std::vector<Index>& records) {
  return static_cast<int>(staircase(grid.origins.positions(), records).step);
}

/// Lags are months if the file says so or they step by 3, 6 or 12. If they step by 1 they count
/// periods, whose length shows in how many an origin is behind the one before.
inline std::optional<Timeline> timeline_of(const FileGrid& grid,
                                           const std::vector<Index>& records) {
  const OriginAxis& origins = grid.origins;
  const LagAxis& lags = grid.lags;
  if (origins.kind != LabelKind::period) return std::nullopt;
  const int step = lags.size() == 1 && !lags.valuation ? 0 : lags.step;
  int unit = lags.unit_months;
  if (unit == 0 && (step == 3 || step == 6 || step == 12)) unit = 1;
  if (unit == 0 && step == 1) {
    const int behind = lags_behind(grid, records);
    if (origins.months % behind == 0) unit = origins.months / behind;
  }
  if (unit == 0 || step == 0 || lags.ages.back() > 12 * limits::periods) return std::nullopt;
  Timeline time{.origin_months = origins.months,
                .lag_months = unit * step,
                .first_age = unit * (lags.ages[0] == 0 ? step : lags.ages[0])};
  for (Index i = 0; i < origins.size(); ++i) time.origin_starts.push_back(origins.start(i));
  return time;
}

/// The length of a lag where the origins have no dates: as the labels or the headers state it.
inline int undated_lag_months(const FileGrid& grid, const ReadOptions& options,
                              const std::vector<Index>& records) {
  const CellStore& store = *grid.store;
  const int step = grid.lags.step;
  if (options.days_a_year) return months_in(options.grain.value_or(Grain::year));
  if (step < 1 || step > 12) return 12;
  if (grid.lags.unit_months > 0) return grid.lags.unit_months * step;
  if (step == 3 || step == 6 || store.lag_unit == 1) return step;
  if (step != 1) return 12;
  if (store.lag_unit > 0) return store.lag_unit;
  const int behind = lags_behind(grid, records);
  return store.origin_unit > 0 && store.origin_unit % behind == 0 ? store.origin_unit / behind : 12;
}

struct FileCalendar {
  Labels labels;
  std::vector<Index> ages;
};

/// `on_one_diagonal` rules out equal ages, for data whose trailing cells may be absent or zero.
inline FileCalendar calendar_of(const FileGrid& grid, const ReadOptions& options,
                                const std::vector<Index>& records, bool on_one_diagonal) {
  Labels labels{grid.origins.labels, grid.lags.labels, timeline_of(grid, records),
                options.lag_months};
  const int months = undated_lag_months(grid, options, records);
  if (!labels.timeline && !labels.lag_months && months != 12) labels.lag_months = months;
  if (labels.timeline && grid.lags.valuation)
    return {labels, ages_at(*labels.timeline, *grid.lags.valuation)};
  std::vector<Index> ages = infer_axes(labels, records, grid.lags.size()).ages();
  if (!labels.timeline && on_one_diagonal) {
    const auto positions = grid.origins.positions();
    ages = ages_on(staircase(positions, records), positions);
  }
  return {std::move(labels), std::move(ages)};
}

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

/// Origins without dates may be numbered afresh in each triangle of a file. A gap of more than a
/// year of quarters then shows a triangle of another size, not one that is out of date.
inline bool may_share_calendar(const FileGrid& grid, Index ahead) {
  return ahead <= 4 || Axes(grid.labels, grid.ages).valuation().has_value();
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
  } else if (!options.valuation && may_share_calendar(grid, ahead)) {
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
