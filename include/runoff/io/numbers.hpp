#pragma once

#include <optional>
#include <runoff/io/detail/reading/text/number_text.hpp>
#include <runoff/io/table_reader.hpp>
#include <string_view>

namespace runoff {

/// A finite number as a spreadsheet may write it: `1 234,50 zł`, `($1,234.50)`, `1.2e6`, `5-`.
inline std::optional<double> parse_number(std::string_view cell,
                                          DecimalMark decimal = DecimalMark::point) {
  const char point = decimal == DecimalMark::point ? '.' : ',';
  if (point == '.' || cell.find('.') == std::string_view::npos) {
    if (const auto value = detail::plain_number(cell)) return value;
  }
  return detail::formatted_number(cell, point);
}

}  // namespace runoff
