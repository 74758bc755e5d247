#pragma once

#include <runoff/io/detail/reading/rows/row.hpp>
#include <runoff/io/table_reader.hpp>
#include <streambuf>

namespace runoff::detail {

/// The buffer of a stream whose table is already in cells. The table reader knows it by this type,
/// and takes its rows in place of any text.
class RowSource : public std::streambuf {
 public:
  /// With the header, which is line 1.
  [[nodiscard]] virtual std::size_t lines() const = 0;
  virtual void read(std::size_t line, DecimalMark mark, Row& row) const = 0;
  /// Whether some text, such as 1.300, is another number if its point is a thousands mark.
  [[nodiscard]] virtual bool has_doubtful_point() const { return false; }
};

}  // namespace runoff::detail
