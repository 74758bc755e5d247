#pragma once

#include <runoff/core/detail/segment_sum.hpp>
#include <runoff/core/experience.hpp>
#include <runoff/core/origin_values.hpp>
#include <runoff/core/reshape.hpp>
#include <runoff/io/detail/reading/axes/file_grid.hpp>
#include <runoff/io/detail/reading/checks/triangle_checks.hpp>
#include <runoff/io/detail/reading/triangles/late_currencies.hpp>
#include <variant>

namespace runoff::detail {

// One segment's triangles and premiums, from a file's grid.

/// With `count_rows`, a cell is the number of the file's rows in it.
template <AdditiveBasis Basis>
Triangle<Basis> triangle_from(const FileGrid& grid, int segment, Measure measure, const Axes& axes,
                              bool count_rows = false) {
  const auto cells = grid.cells.of(segment, measure);
  const Index first = grid.rows_of(segment).first;
  const bool balances = measure == Measure::case_reserves && grid.case_balances;
  auto next = cells.begin();
  // A balance without a row stays as it was.
  double last = 0;
  bool known = false;
  return {axes, [&](Index i, Index j) {
            const auto at = [&] {
              return std::pair<Index, Index>(next->origin - first, next->development);
            };
            while (next != cells.end() && at() < std::pair(i, j)) ++next;
            if (next != cells.end() && at() == std::pair(i, j)) {
              last = count_rows ? next->rows : next->entry.value;
              known = next->entry.kind == Entry::Kind::number;
              ++next;
            } else if (!balances || j == 0) {
              last = 0;
              known = grid.rows.sparse;
            }
            return known ? std::optional(last) : std::nullopt;
          }};
}

/// A claim's movements are known only in sum between snapshots, and before the first of them.
inline Triangle<Cumulative> at_snapshots(const FileGrid& grid,
                                         const Triangle<Incremental>& movements) {
  const Triangle<Cumulative> totals = cumulative(movements);
  std::set<Index> seen{0};
  for (const StoredCell& cell : grid.cells.all())
    seen.insert(cell.development - grid.ages[cell.origin] + 1);
  const Axes& axes = totals.axes();
  return {axes, [&](Index i, Index j) {
            const bool known = !axes.timeline() || seen.contains(axes.calendar(i, j));
            return known ? totals(i, j) : std::nullopt;
          }};
}

/// With the remarks on the triangle, and the file's if it has only this segment.
template <AdditiveBasis Basis>
AdditiveTriangle with_checks(const FileGrid& grid, Triangle<Basis> triangle, Measure measure) {
  Remarks remarks;
  if (grid.alone()) remarks = grid.remarks();
  if (grid.rows.basis != CellBasis::average) {
    check_unknown_cells(triangle, remarks);
    if (!grid.store->by_claim && !grid.store->developments.scattered())
      check_basis(triangle, measure, remarks);
  }
  if (remarks.empty()) return triangle;
  return Triangle<Basis>(triangle.axes(), triangle, std::move(remarks));
}

inline AdditiveTriangle measure_from(const FileGrid& grid, int segment, Measure measure,
                                     const Axes& axes) {
  const bool balances = measure == Measure::case_reserves && grid.case_balances;
  if (grid.rows.basis != CellBasis::incremental || balances) {
    const auto totals = triangle_from<Cumulative>(grid, segment, measure, axes);
    return with_checks(grid, with_late_starts(grid, segment, measure, totals), measure);
  }
  auto movements = triangle_from<Incremental>(grid, segment, measure, axes);
  if (grid.rows.snapshots) return with_checks(grid, at_snapshots(grid, movements), measure);
  return with_checks(grid, with_late_starts(grid, segment, measure, movements), measure);
}

/// Where dates are put into origins, each row repeats its origin's premium. Where periods are,
/// each has its own.
inline OriginValues premiums_from(const FileGrid& grid, int segment) {
  if (segment >= std::ssize(grid.store->premiums)) return {};
  std::map<Index, double> by_row;
  for (const auto& [origin, premium] : grid.store->premiums[segment]) {
    const auto [held, is_new] = by_row.emplace(grid.origins.row_of[origin], premium);
    if (is_new) continue;
    if (!grid.store->origins.scattered()) {
      held->second += premium;
    } else if (held->second != premium) {
      fail<InputError>(Code::mismatched_data, "origin ",
                       at_origins({grid.origins.labels[held->first]}), " has the premiums ",
                       held->second, " and ", premium, ". Its rows must all repeat one.");
    }
  }
  OriginValues found;
  for (const auto& [row, premium] : by_row) {
    found.origins.push_back(grid.origins.labels[row]);
    found.values.push_back(premium);
  }
  return found;
}

/// `axes` are the segment's own span of origins. With `count_rows`, its reported claims are the
/// rows in each cell.
inline Experience experience_from(const FileGrid& grid, int segment, const Axes& axes,
                                  bool count_rows) {
  const Measure first = grid.store->measures[0];
  Experience all =
      std::visit([&](const auto& own) { return Experience(own, premiums_from(grid, segment)); },
                 measure_from(grid, segment, first, axes.with_measure(first)));
  for (const Measure measure : std::span(grid.store->measures).subspan(1))
    all = all.with(measure, measure_from(grid, segment, measure, axes));
  if (count_rows)
    all = all.with(Measure::reported, triangle_from<Incremental>(grid, segment, first, axes, true));
  if (first != Measure::paid && all.has(Measure::paid)) all = all.with_measure(Measure::paid);
  return all;
}

/// Whether a segment has a number within these ages, less the diagonals that are cut back.
inline bool has_values(const FileGrid& grid, int segment, const std::vector<Index>& ages,
                       int cut_back) {
  for (const Measure measure : grid.store->measures) {
    for (const StoredCell& cell : grid.cells.of(segment, measure)) {
      if (cell.entry.kind == Entry::Kind::number && cell.development + cut_back < ages[cell.origin])
        return true;
    }
  }
  return false;
}

/// A segment of the book, as the parts that are to be added.
struct SegmentParts {
  std::string name;
  std::vector<Experience> parts = {};
};

/// Those that have values by the valuation. The others are remarked on.
inline std::vector<SegmentParts> parts_from(const FileGrid& grid, const ReadOptions& options,
                                            bool count_rows, Remarks& remarks) {
  const bool several = options.segment || !options.sum_over.empty();
  const auto& time = grid.labels.timeline;
  const auto ages = time && options.valuation ? ages_at(*time, *options.valuation) : grid.ages;
  std::map<std::pair<Index, Index>, Axes> axes;  // Segments that span the same rows share theirs.
  Dictionary places;
  std::vector<SegmentParts> found;
  std::vector<std::string> empty;
  for (int k = 0; k < grid.segments(); ++k) {
    const std::string name = options.segment ? grid.store->segments[k] : "all";
    if (several && !has_values(grid, k, ages, options.cut_back)) {
      empty.push_back(in_quotes(name));
      continue;
    }
    const int place = places.find(name).value_or(static_cast<int>(found.size()));
    if (place == std::ssize(found)) {
      places.set(name, place);
      found.push_back({name});
    }
    const auto rows = grid.rows_of(k);
    if (!axes.contains(rows))
      axes.emplace(rows, sub_axes(Axes(grid.labels, grid.ages), rows.first, rows.second));
    const Experience own = experience_from(grid, k, axes.at(rows), count_rows);
    const double rate = k < std::ssize(grid.store->rates) ? grid.store->rates[k] : 1;
    found[place].parts.push_back(rate == 1 ? own : converted(own, rate));
  }
  if (found.empty())
    fail<InputError>(Code::empty_data, "no segment has any values by the valuation.");
  if (!empty.empty() && options.sum_over.empty())
    remarks.add(Code::empty_segments, "Skipped segment ", listed(empty),
                ": no values by the valuation.");
  return found;
}

/// In the grain and at the valuation that were asked for. Transactions are so already.
inline Experience as_asked(Experience experience, const FileGrid& grid,
                           const ReadOptions& options) {
  const bool binned = grid.lags.valuation.has_value();
  if (!binned && options.valuation) {
    experience = as_at(experience, *options.valuation);
    // Premiums are earned by the valuation that was asked for, not by the file's last, unless
    // they were taken from that.
    if (options.exposure.premium_is && !grid.store->premiums_vary)
      experience = experience.with_exposure(grid.labels.exposure);
  }
  if (!binned && !options.days_a_year && (options.grain || options.lag_grain)) {
    if (grid.rows.basis == CellBasis::average)
      fail<OptionError>(Code::not_applicable,
                        "averages cannot change grain. Change that of the amounts and the counts.");
    experience = regrain(
        experience,
        {.origin = options.grain, .lag = options.lag_grain, .fiscal_start = options.fiscal_start});
  }
  if (options.cut_back != 0) experience = cut_back(experience, options.cut_back);
  if (options.measure) experience = experience.with_measure(*options.measure);
  return experience;
}

/// The file's remarks go with the book if it has a column of segments, and otherwise with its one
/// experience.
inline Book book_from(const FileGrid& grid, const ReadOptions& options, bool count_rows) {
  Remarks of_book = options.segment ? grid.remarks() : Remarks{};
  const Remarks of_sum = options.segment ? Remarks{} : grid.remarks();
  std::vector<BookSegment> segments;
  for (auto& [name, parts] : parts_from(grid, options, count_rows, of_book)) {
    Experience whole =
        options.sum_over.empty() ? std::move(parts[0]) : sum_of_experiences(parts, of_sum);
    if (options.group) whole = whole.with_group(grid.store->groups[options.segment ? name : ""]);
    segments.push_back({name, as_asked(std::move(whole), grid, options)});
  }
  return Book(std::move(segments), std::move(of_book));
}

}  // namespace runoff::detail
