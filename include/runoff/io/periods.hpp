#pragma once

#include <optional>
#include <runoff/io/detail/reading/text/period_text.hpp>
#include <runoff/io/period_label.hpp>
#include <runoff/io/table_reader.hpp>
#include <string_view>

namespace runoff {

/// Reads a year, half, quarter, month or date of the years 1800 to 2999. Years, halves and quarters
/// count from month `fiscal_start` of the year named.
inline std::optional<Period> parse_period(std::string_view label,
                                          DateOrder order = DateOrder::day_first,
                                          int fiscal_start = 1) {
  label = detail::without_row_number(detail::without_time(label));
  if (const auto date = detail::iso_date(label)) return date;
  const auto tokens = detail::Tokens::of(label);
  if (!tokens) return std::nullopt;
  if (const auto period = detail::period_from(*tokens, fiscal_start)) return period;
  return detail::date_from(*tokens, order);
}

}  // namespace runoff
