#pragma once

#include <filesystem>
#include <istream>
#include <optional>
#include <runoff/core/arithmetic.hpp>
#include <runoff/core/portfolio.hpp>
#include <runoff/io/detail/reading/assembly.hpp>
#include <runoff/io/detail/reading/long_layout.hpp>
#include <runoff/io/detail/reading/wide_layout.hpp>
#include <string>
#include <utility>

namespace runoff {

namespace detail {

inline CellStore read_cells(std::istream& in, const ReadOptions& options) {
  const bool must_be_long =
      options.lag || options.value || options.segment || options.premium || !options.where.empty();
  bool seen_numbers = false;  // Under a row of numbers, nothing is a header.
  const auto is_header = [&](const Row& row) {
    if (row.line() == 1) seen_numbers = false;
    if (is_long_header(row.cells(), options)) return true;
    if (!must_be_long && !seen_numbers && is_wide_header(row)) return true;
    seen_numbers = seen_numbers ||
                   std::count_if(row.cells().begin(), row.cells().end(), NumberReader::numeric) > 2;
    return false;
  };
  TableReader table(in, options.dialect, is_header,
                    "A wide file needs a header such as 'origin,12,24,36', with two lags or more. "
                    "For a long file, "
                    "name its columns with --origin, --lag and --value.");
  if (is_long_header(table.header(), options)) return LongLayout(table, options).read();
  return WideLayout(table, options).read();
}

template <AnyBasis Basis>
Assembly assemble(CellStore store, const ReadOptions& options) {
  auto basis = Assembly::Basis::average;
  if constexpr (std::same_as<Basis, Incremental>) basis = Assembly::Basis::incremental;
  if constexpr (std::same_as<Basis, Cumulative>) basis = Assembly::Basis::cumulative;
  return {std::move(store), options, basis};
}

inline void require_one_segment(const ReadOptions& options) {
  if (options.segment || options.premium)
    fail<OptionError>(
        "columns of segments and premiums are for read_portfolio. Pick one segment with `where`.");
}

}  // namespace detail

/// Reads a wide table, a long table or transactions. Its `notes()` say what was skipped or decided.
template <AnyBasis Basis, std::floating_point Real = double>
Triangle<Basis, Real> read_triangle(std::istream& in, const ReadOptions& options = {}) {
  detail::require_one_segment(options);
  return detail::assemble<Basis>(detail::read_cells(in, options), options)
      .template triangle<Basis, Real>(0);
}

template <AnyBasis Basis, std::floating_point Real = double>
Triangle<Basis, Real> read_triangle(const std::filesystem::path& path,
                                    const ReadOptions& options = {}) {
  return detail::read_file(
      path, [&](std::istream& in) { return read_triangle<Basis, Real>(in, options); });
}

/// Reads the segments of a long file, in the order in which they first appear. Without
/// `options.segment`, any file is one segment named "all".
template <AnyBasis Basis, std::floating_point Real = double>
Portfolio<Basis, Real> read_portfolio(std::istream& in, const ReadOptions& options) {
  const auto assembly = detail::assemble<Basis>(detail::read_cells(in, options), options);
  std::vector<Segment<Basis, Real>> segments;
  Notes notes = options.segment ? assembly.notes() : Notes{};
  for (std::size_t k = 0; k < assembly.segments().size(); ++k) {
    const std::string name = options.segment ? assembly.segments()[k] : "all";
    if (options.segment && !assembly.has_data(k)) {
      notes.push_back(detail::text("Skipped segment ", detail::in_quotes(name),
                                   ": it has no values by the valuation."));
    } else {
      segments.push_back({name, assembly.template triangle<Basis, Real>(k), assembly.premiums(k)});
    }
  }
  return Portfolio<Basis, Real>(std::move(segments), std::move(notes));
}

template <AnyBasis Basis, std::floating_point Real = double>
Portfolio<Basis, Real> read_portfolio(const std::filesystem::path& path,
                                      const ReadOptions& options) {
  return detail::read_file(
      path, [&](std::istream& in) { return read_portfolio<Basis, Real>(in, options); });
}

/// The triangles that one file of transactions gives. Each row counts as one claim.
template <std::floating_point Real = double>
struct ClaimTriangles {
  Triangle<Incremental, Real> amounts;
  Triangle<Incremental, Real> counts;
  Triangle<Average, Real> averages;
};

template <std::floating_point Real = double>
ClaimTriangles<Real> read_claims(std::istream& in, const ReadOptions& options = {}) {
  detail::require_one_segment(options);
  detail::CellStore store = detail::read_cells(in, options);
  if (!store.is_long)
    detail::fail<InputError>("claims must have a row each, but this table is wide.");
  const auto assembly = detail::assemble<Incremental>(std::move(store), options);
  auto amounts = assembly.triangle<Incremental, Real>(0);
  auto counts = assembly.triangle<Incremental, Real>(0, true);
  auto averages = amounts / counts;
  return {std::move(amounts), std::move(counts), std::move(averages)};
}

template <std::floating_point Real = double>
ClaimTriangles<Real> read_claims(const std::filesystem::path& path,
                                 const ReadOptions& options = {}) {
  return detail::read_file(path, [&](std::istream& in) { return read_claims<Real>(in, options); });
}

}  // namespace runoff
