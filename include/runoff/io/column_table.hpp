#pragma once

#include <istream>
#include <memory>
#include <optional>
#include <runoff/io/table_reader.hpp>
#include <runoff/numerics/parallel.hpp>
#include <span>
#include <string>
#include <vector>

namespace runoff {

/// A column of a table in memory. It views its values, which must outlive it.
struct DataColumn {
  std::string name;
  /// Numbers, or with `labels` the position of each row's label. NaN is an empty cell, and so is a
  /// negative position.
  std::span<const double> values;
  std::optional<std::vector<std::string>> labels = std::nullopt;
};

/// Columns in memory, such as a data frame's, as a stream that any of runoff's readers takes:
///
///     ColumnTable table({{"origin", origins}, {"lag", lags}, {"paid", amounts}});
///     const auto paid = read_triangle<Cumulative>(table);
///
/// They meet the same checks as a file. In messages the names are line 1, and the first row is line
/// 2. The stream has no text for other readers.
class ColumnTable : public std::istream {
 public:
  explicit ColumnTable(std::vector<DataColumn> columns, Progress progress = {});

 private:
  std::unique_ptr<std::streambuf> rows_;
};

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/reading/rows/column_table.ipp>
#endif
