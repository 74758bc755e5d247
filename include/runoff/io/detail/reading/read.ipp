#pragma once

#include <algorithm>
#include <runoff/io/detail/reading/assembly.hpp>
#include <runoff/io/detail/reading/file_segments.hpp>
#include <runoff/io/detail/reading/long_layout.hpp>
#include <runoff/io/detail/reading/wide_layout.hpp>
#include <string>
#include <utility>

namespace runoff::detail {

template <Deferred = double>
CellStore<> read_cells(std::istream& in, const ReadOptions& options) {
  const bool must_be_long =
      options.lag || options.value || options.segment || options.premium || !options.where.empty();
  bool seen_numbers = false;  // Under a row of numbers, nothing is a header.
  const auto is_header = [&](const Row& row) {
    if (row.line() == 1) seen_numbers = false;
    if (is_long_header(row.cells(), options)) return true;
    if (!must_be_long && !seen_numbers && is_wide_header(row)) return true;
    seen_numbers = seen_numbers || std::count_if(row.cells().begin(), row.cells().end(),
                                                 NumberReader<>::numeric) > 2;
    return false;
  };
  TableReader<> table(
      in, options.dialect, is_header,
      "A wide file needs a header such as 'origin,12,24,36', with two lags or more. "
      "For a long file, "
      "name its columns with --origin, --lag and --value.");
  if (is_long_header(table.header(), options)) return LongLayout<>(table, options).read();
  return WideLayout<>(table, options).read();
}

template <AnyBasis Basis>
Assembly<> assemble(CellStore<> store, const ReadOptions& options) {
  auto basis = CellBasis::average;
  if constexpr (std::same_as<Basis, Incremental>) basis = CellBasis::incremental;
  if constexpr (std::same_as<Basis, Cumulative>) basis = CellBasis::cumulative;
  return {std::move(store), options, basis};
}

template <AnyBasis Basis>
FileSegments<Basis> read_segments(std::istream& in, const ReadOptions& options) {
  const auto assembly = assemble<Basis>(read_cells(in, options), options);
  FileSegments<Basis> file{.notes = options.segment ? assembly.notes() : Notes{},
                           .binned = assembly.binned()};
  for (std::size_t k = 0; k < assembly.segments().size(); ++k) {
    const std::string name = options.segment ? assembly.segments()[k] : "all";
    if (options.segment && !assembly.has_data(k)) {
      file.notes.push_back(
          text("Skipped segment ", in_quotes(name), ": it has no values by the valuation."));
    } else {
      file.segments.push_back({name, assembly.template triangle<Basis>(k), assembly.premiums(k)});
    }
  }
  return file;
}

template <Deferred>
FileSegments<Incremental> read_amounts_and_counts(std::istream& in, const ReadOptions& options) {
  CellStore<> store = read_cells(in, options);
  if (!store.is_long) fail<InputError>("claims must have a row each, but this table is wide.");
  const auto assembly = assemble<Incremental>(std::move(store), options);
  return {.segments = {{"amounts", assembly.triangle<Incremental>(0)},
                       {"counts", assembly.triangle<Incremental>(0, true)}},
          .binned = assembly.binned()};
}

}  // namespace runoff::detail
