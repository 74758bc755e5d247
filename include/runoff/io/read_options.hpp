#pragma once

#include <optional>
#include <runoff/core/limits.hpp>
#include <runoff/core/period.hpp>
#include <runoff/io/table_reader.hpp>
#include <string>
#include <vector>

namespace runoff {

/// What a dash stands for in a past cell.
enum class Dash { zero, missing };

/// The rows in which a column has exactly this text.
struct RowFilter {
  std::string column;
  std::string text;
};

/// How to read a file of claims. What is left empty is worked out from the file.
struct ReadOptions {
  /// The headers of a long file's columns. `lag` may hold lags, valuation dates or payment dates.
  /// In a wide file, `origin` alone may be given.
  std::optional<std::string> origin = std::nullopt;
  std::optional<std::string> lag = std::nullopt;
  std::optional<std::string> value = std::nullopt;
  /// For a portfolio: the segment's name, and a premium that is repeated on each row of an origin.
  std::optional<std::string> segment = std::nullopt;
  std::optional<std::string> premium = std::nullopt;
  /// Keeps only the rows of a long file that meet all of these. The valuation is still the whole
  /// file's.
  std::vector<RowFilter> where = {};

  /// The length of an origin. Empty: as in the file, and a year for dated transactions.
  std::optional<Grain> grain = std::nullopt;
  /// The length of a lag. Empty: as in the file, or `grain` if that is given or these are
  /// transactions.
  std::optional<Grain> lag_grain = std::nullopt;
  /// The length of a lag in a file without dates, for discounting and the one-year view. Empty: a
  /// year.
  std::optional<int> lag_months = std::nullopt;
  int fiscal_start = 1;  ///< The month in which a year begins.
  /// Later data are left out. Empty: the file's latest valuation; for transactions, the end of the
  /// period that holds the last one.
  std::optional<Month> valuation = std::nullopt;

  int cut_back = 0;  ///< So many more diagonals are left out.

  std::optional<Dash> dash = std::nullopt;
  /// Whether a square whose future is filled in with zeros, or with repeats of the latest amount,
  /// is read as a triangle.
  bool detect_filled_future = true;
  Dialect dialect = {};
  /// Bytes for a portfolio's triangles and the fits that will be made from them.
  std::size_t memory_budget = limits::memory;
};

}  // namespace runoff
