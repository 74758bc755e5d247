#pragma once

#include <filesystem>
#include <istream>
#include <optional>
#include <runoff/core/dependence.hpp>
#include <runoff/core/origin_values.hpp>
#include <runoff/estimators/pattern.hpp>
#include <runoff/io/detail/reading/files.hpp>
#include <runoff/io/numbers.hpp>
#include <runoff/io/read_options.hpp>
#include <string>

/// Small tables of one number for each origin, lag or term.
namespace runoff {

struct ReadValuesOptions {
  /// Needed if there is more than one beside the labels.
  std::optional<std::string> column = std::nullopt;
  Dialect dialect = {};
  /// If the file has this column, each value is for the segment that it names.
  std::optional<std::string> segment = std::nullopt;
  /// Keeps only the rows that meet those of these whose column the file has.
  std::vector<RowFilter> where = {};
  /// Adds up the levels of those of these columns that the file has.
  std::vector<std::string> sum_over = {};
};

/// Premiums, exposures or priors: a column of origins, and one of numbers.
OriginValues read_origin_values(std::istream& in, const ReadValuesOptions& options = {});

OriginValues read_origin_values(const std::filesystem::path& path,
                                const ReadValuesOptions& options = {});

/// A column of lags, and one headed `developed` (the share of the ultimate) or `factor`
/// (to the next lag; the last row's is the tail, so 1 if there is none).
Pattern read_pattern(std::istream& in, const ReadValuesOptions& options = {});

Pattern read_pattern(const std::filesystem::path& path, const ReadValuesOptions& options = {});

/// A square table of correlations, with the lines' names across the top and down the side. One
/// half of it may be empty.
Dependence read_correlations(std::istream& in, const Dialect& dialect = {});

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/reading/read_values.ipp>
#endif
