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
  /// If the file has this column, or these between commas, each value is for the segment named.
  std::optional<std::string> segment = std::nullopt;
  /// Keeps only the rows that meet those of these whose column the file has.
  std::vector<RowFilter> where = {};
  /// Adds up the levels of those of these columns that the file has.
  std::vector<std::string> sum_over = {};
  /// As in ReadOptions, for values that are money. The file must have any column that is named.
  std::optional<std::string> currency = std::nullopt;
  std::optional<std::string> in_currency = std::nullopt;
  ExchangeRates exchange_rates = {};
};

/// Premiums, exposures or priors: a column of origins, and one of numbers.
OriginValues read_origin_values(std::istream& in, const ReadValuesOptions& options = {});

OriginValues read_origin_values(const std::filesystem::path& path,
                                const ReadValuesOptions& options = {});

/// A column of lags, and one headed `developed` (the share of the ultimate) or `factor`
/// (to the next lag; the last row's is the tail, so 1 if there is none). Under any other heading
/// the figures are only `written`. `Pattern::read_as` says what they are; or else a method sees
/// whether its triangle shows that, and refuses them if not.
Pattern read_pattern(std::istream& in, const ReadValuesOptions& options = {});

Pattern read_pattern(const std::filesystem::path& path, const ReadValuesOptions& options = {});

/// A triangle of link ratios as `link_ratio_table` gives it: origins down the side, and steps such
/// as "12-24" across the top. A second table with the same steps, such as that of averages, ends
/// it.
std::vector<EditedRatio> read_link_ratios(std::istream& in, const Dialect& dialect = {});

std::vector<EditedRatio> read_link_ratios(const std::filesystem::path& path,
                                          const Dialect& dialect = {});

/// A square table of correlations, with the lines' names across the top and down the side. One
/// half of it may be empty.
Dependence read_correlations(std::istream& in, const Dialect& dialect = {});

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/reading/read_values.ipp>
#endif
