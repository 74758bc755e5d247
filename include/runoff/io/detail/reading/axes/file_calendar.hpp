#pragma once

#include <optional>
#include <runoff/core/reshape.hpp>
#include <runoff/io/detail/reading/axes/file_grid.hpp>
#include <utility>
#include <vector>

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

}  // namespace runoff::detail
