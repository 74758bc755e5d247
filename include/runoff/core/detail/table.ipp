#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/core/table.hpp>

namespace runoff {

RUNOFF_INLINE Table& Table::with_total() {
  has_total_ = true;
  return *this;
}

RUNOFF_INLINE Table& Table::with_blanks() {
  absent_.clear();
  return *this;
}

RUNOFF_INLINE std::vector<std::vector<std::string>> Table::shown() const {
  const int decimals = amount_decimals();
  std::vector<std::vector<std::string>> lines(rows() + 1);
  for (const Column& column : columns_) {
    if (hidden(column)) continue;
    std::string& heading = lines[0].emplace_back(column.key);
    std::replace(heading.begin(), heading.end(), '_', ' ');
    for (std::size_t k = 0; k < rows(); ++k) {
      if (!column.style) {
        lines[k + 1].push_back(column.words[k]);
      } else {
        const auto& number = column.numbers[k];
        lines[k + 1].push_back(number ? rounded(*number, *column.style, decimals) : absent_);
      }
    }
  }
  return lines;
}

RUNOFF_INLINE std::vector<bool> Table::numeric() const {
  std::vector<bool> flags;
  for (const Column& column : columns_) {
    if (!hidden(column)) flags.push_back(column.style.has_value());
  }
  return flags;
}

RUNOFF_INLINE bool Table::hidden(const Column& column) {
  return column.style && std::none_of(column.numbers.begin(), column.numbers.end(),
                                      [](const auto& number) { return number.has_value(); });
}

RUNOFF_INLINE std::string Table::rounded(double number, NumberStyle style, int decimals) {
  switch (style) {
    case NumberStyle::amount: return detail::grouped(number, decimals);
    case NumberStyle::factor: return detail::grouped(number, 4);
    case NumberStyle::percent: return detail::grouped(100 * number, 2) + "%";
    case NumberStyle::count: return detail::grouped(number, 0);
    case NumberStyle::general: break;
  }
  return detail::significant(number, 6);
}

RUNOFF_INLINE int Table::amount_decimals() const {
  double largest = 0;
  for (const Column& column : columns_) {
    if (column.style != NumberStyle::amount) continue;
    for (const auto& number : column.numbers)
      largest = std::max(largest, std::abs(number.value_or(0)));
  }
  if (largest >= 1e6) return 0;
  return largest >= 10 || largest == 0
             ? 2
             : std::min(15, 4 - static_cast<int>(std::floor(std::log10(largest))));
}

}  // namespace runoff
