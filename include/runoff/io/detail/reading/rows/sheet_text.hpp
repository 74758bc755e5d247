#pragma once

#include <optional>
#include <runoff/core/remarks.hpp>
#include <runoff/io/detail/reading/rows/cell_range.hpp>
#include <runoff/io/detail/reading/rows/row.hpp>
#include <runoff/io/table_reader.hpp>
#include <streambuf>

namespace runoff::detail {

/// The buffer of a stream that gives a sheet of a workbook as text: a line for each row, with tabs
/// between cells. The table reader knows it by this type. Its answers are on the rows that have
/// been read so far.
class SheetText : public std::streambuf {
 public:
  /// The mark of the numbers that are stored as text. Numeric cells are then written with it too,
  /// and otherwise with a point. Call it before reading.
  virtual void set_decimal(DecimalMark mark) = 0;
  /// Whether a text has a decimal comma, and no cell has a decimal point.
  [[nodiscard]] virtual bool has_only_commas() const = 0;
  /// Whether a numeric cell is formatted as a percentage.
  [[nodiscard]] virtual bool shows_percent(const Place& cell) const = 0;
  /// The part that was asked for. The cells outside it are empty.
  [[nodiscard]] virtual std::optional<CellRange> range() const = 0;
  [[nodiscard]] virtual Remarks remarks() const = 0;
};

/// Stands in a cell whose formula has no stored value.
inline constexpr std::string_view uncalculated = "#UNCALCULATED";
/// Stands for the errors #N/A and #NULL!, which as text would mean a missing value.
inline constexpr std::string_view not_available = "#N/A!";

}  // namespace runoff::detail
