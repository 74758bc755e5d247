#pragma once

#include <map>
#include <runoff/core/book.hpp>
#include <runoff/core/detail/segment_sum.hpp>
#include <runoff/core/reshape.hpp>
#include <runoff/io/detail/reading/triangles/segment_experience.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff::detail {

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
    found[place].parts.push_back(experience_from(grid, k, axes.at(rows), count_rows));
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
  if (!binned && options.valuation) experience = as_at(experience, *options.valuation);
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
