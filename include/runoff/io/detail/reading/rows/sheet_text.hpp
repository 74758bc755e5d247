#pragma once

#include <runoff/core/remarks.hpp>
#include <runoff/io/detail/reading/rows/cell_range.hpp>
#include <streambuf>

namespace runoff::detail {

/// The buffer of a stream that gives a sheet of a workbook as text: a line for each row, with tabs
/// between cells and a decimal point. The table reader knows it by this type.
class SheetText : public std::streambuf {
 public:
  /// The part that was asked for. The cells outside it are empty.
  [[nodiscard]] virtual std::optional<CellRange> range() const = 0;
  /// On the rows that have been read so far.
  [[nodiscard]] virtual Remarks remarks() const = 0;
};

/// Stands in a cell whose formula has no stored value.
inline constexpr std::string_view uncalculated = "#UNCALCULATED";

}  // namespace runoff::detail
