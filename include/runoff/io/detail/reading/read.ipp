#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/io/detail/reading/file_reading.hpp>
#include <runoff/io/detail/reading/layouts/suggested_columns.hpp>
#include <runoff/io/read.hpp>

namespace runoff {

namespace detail {

RUNOFF_INLINE TableOpener opener_of(std::istream& in, const Dialect& dialect) {
  return [&in, dialect, start = std::optional<std::streampos>()]() mutable {
    std::streambuf* buffer = in.rdbuf();
    const std::streampos nowhere(std::streamoff(-1));
    if (!start) {
      start = buffer == nullptr ? nowhere : buffer->pubseekoff(0, std::ios::cur, std::ios::in);
    } else if (dynamic_cast<const RowSource*>(buffer) == nullptr) {
      if (*start == nowhere || buffer->pubseekpos(*start, std::ios::in) == nowhere)
        refuse_second_reading();
      in.clear();
    }
    return OpenTable{{std::shared_ptr<void>(), &in}, dialect};
  };
}

/// Whether each level of a column has triangles of its own.
inline bool is_kept_apart(const std::string& column, const ReadOptions& options) {
  std::vector<std::string> names = segment_columns(std::vector{column}, options.segment);
  names.insert(names.end(), options.sum_over.begin(), options.sum_over.end());
  return !TableReader::matches(names, column).empty();
}

RUNOFF_INLINE Book read_cells(const TableSources& sources, const ReadOptions& options,
                              CellBasis basis, bool count_rows) {
  if (options.layer != Layer{}) return read_layer(sources, options, basis);
  if (options.currency && !options.claim && !is_kept_apart(*options.currency, options)) {
    ReadOptions in_parts = options;
    in_parts.sum_over.push_back(*options.currency);
    return read_cells(sources, in_parts, basis, count_rows);
  }
  if (basis == CellBasis::average && !options.values_are) {
    ReadOptions as_they_stand = options;
    as_they_stand.values_are = ValuesAre::amounts;
    return read_cells(sources, as_they_stand, basis, count_rows);
  }
  return FileReading(sources, options, basis).book(count_rows);
}

RUNOFF_INLINE Book read_cells(std::istream& in, const ReadOptions& options, CellBasis basis,
                              bool count_rows) {
  TableSources sources;
  sources.files.push_back(opener_of(in, options.dialect));
  return read_cells(sources, options, basis, count_rows);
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
