#pragma once

#include <filesystem>
#include <istream>
#include <runoff/core/arithmetic.hpp>
#include <runoff/core/portfolio.hpp>
#include <runoff/core/records.hpp>
#include <runoff/io/detail/reading/file_segments.hpp>
#include <runoff/io/detail/reading/files.hpp>
#include <runoff/io/numbers.hpp>
#include <runoff/io/periods.hpp>
#include <runoff/io/read_options.hpp>
#include <utility>
#include <vector>

namespace runoff {

/// Reads a wide table, a long table or transactions. Its `notes()` say what was skipped or decided.
template <AnyBasis Basis, std::floating_point Real = double>
Triangle<Basis, Real> read_triangle(std::istream& in, const ReadOptions& options = {}) {
  detail::require_one_segment(options);
  return detail::as_asked<Real>(detail::read_segments<Basis>(in, options), 0, options);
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
  auto file = detail::read_segments<Basis>(in, options);
  std::vector<Segment<Basis, Real>> segments;
  for (std::size_t k = 0; k < file.segments.size(); ++k) {
    segments.push_back({file.segments[k].name, detail::as_asked<Real>(file, k, options),
                        std::move(file.segments[k].premiums)});
  }
  return Portfolio<Basis, Real>(std::move(segments), std::move(file.notes));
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
  const auto file = detail::read_amounts_and_counts(in, options);
  auto amounts = detail::as_asked<Real>(file, 0, options);
  auto counts = detail::as_asked<Real>(file, 1, options);
  auto averages = amounts / counts;
  return {std::move(amounts), std::move(counts), std::move(averages)};
}

template <std::floating_point Real = double>
ClaimTriangles<Real> read_claims(const std::filesystem::path& path,
                                 const ReadOptions& options = {}) {
  return detail::read_file(path, [&](std::istream& in) { return read_claims<Real>(in, options); });
}

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/reading/read.ipp>
#endif
