#pragma once

#include <map>
#include <optional>
#include <runoff/core/experience.hpp>
#include <runoff/core/origin_values.hpp>
#include <runoff/io/detail/reading/axes/file_grid.hpp>
#include <runoff/io/detail/reading/checks/triangle_checks.hpp>
#include <set>
#include <span>
#include <utility>
#include <variant>

/// One segment's triangles and premiums, from a file's grid.
namespace runoff::detail {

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
  if (grid.rows.basis != CellBasis::incremental || balances)
    return with_checks(grid, triangle_from<Cumulative>(grid, segment, measure, axes), measure);
  auto movements = triangle_from<Incremental>(grid, segment, measure, axes);
  if (grid.rows.snapshots) return with_checks(grid, at_snapshots(grid, movements), measure);
  return with_checks(grid, std::move(movements), measure);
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

}  // namespace runoff::detail
