#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/io/detail/reading/axes/valuation.hpp>
#include <runoff/io/detail/reading/checks/checks.hpp>
#include <runoff/io/detail/reading/layouts/layouts.hpp>
#include <runoff/io/detail/reading/layouts/suggested_columns.hpp>
#include <runoff/io/detail/reading/triangles/file_book.hpp>
#include <runoff/io/read.hpp>

namespace runoff {

namespace detail {

/// The stages of docs/development.md: rows, a layout, axes, checks, triangles.
RUNOFF_INLINE Book read_cells(std::istream& in, const ReadOptions& options, CellBasis basis,
                              bool count_rows) {
  TableReader table(in, options.dialect);
  CellStore store = read_table(table, options, basis != CellBasis::incremental);
  try {
    if (count_rows && !store.is_long)
      fail<InputError>(Code::not_applicable,
                       "claims must have a row each, but this table is wide.");
    FileGrid grid = place_on_axes(store, options, basis);
    check_repeats(grid, options);
    find_valuation(grid, options);
    check_grid(grid, options);
    return book_from(grid, options, count_rows && !options.claim);
  } catch (Error& error) {
    error.set_remarks(store.remarks);
    throw;
  }
}

RUNOFF_INLINE Experience read_one(std::istream& in, const ReadOptions& options, CellBasis basis,
                                  bool count_rows) {
  if (options.segment)
    fail<OptionError>(
        Code::not_applicable,
        "a column of segments is for read_book or read_portfolio. Pick one segment with ",
        mention("where"), ".");
  return read_cells(in, options, basis, count_rows)[0].experience.alone();
}

}  // namespace detail

RUNOFF_INLINE std::vector<TablePlace> find_tables(std::istream& in, const ReadOptions& options) {
  detail::TableReader table(in, options.dialect);
  std::vector<TablePlace> places;
  for (const auto& one : detail::tables_among(detail::find_blocks(table, options)))
    places.push_back({one.range.name(), one.title});
  return places;
}

RUNOFF_INLINE Suggestion suggest_columns(std::istream& in, ReadOptions options) {
  using namespace detail;
  TableReader table(in, options.dialect);
  if (!table.find_header([&](const Row& row) { return is_long_header(row.cells(), options); }))
    return {options};
  suggest_among(free_headings(table.header(), options), options);
  return {options, suggests_totals(table.header(), options.claim.has_value())};
}

}  // namespace runoff
