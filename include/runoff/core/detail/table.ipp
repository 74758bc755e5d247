#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/core/table.hpp>

namespace runoff {

RUNOFF_INLINE std::string Table::Column::heading() const {
  std::string spaced = key;
  std::replace(spaced.begin(), spaced.end(), '_', ' ');
  return spaced;
}

RUNOFF_INLINE bool Table::Column::blank() const {
  const auto present = [](const auto& number) { return number.has_value(); };
  return style && std::none_of(numbers.begin(), numbers.end(), present);
}

RUNOFF_INLINE Table& Table::add_columns(const Table& other) {
  if (other.rows() != rows()) {
    detail::fail<OptionError>(Code::mismatched_data, "a table of ", rows(),
                              " rows cannot take columns of ", other.rows(), ".");
  }
  const std::vector<Column> more(other.columns_.begin() + 1, other.columns_.end());
  columns_.insert(columns_.end(), more.begin(), more.end());
  return *this;
}

RUNOFF_INLINE Table& Table::with_total() {
  has_total_ = true;
  return *this;
}

RUNOFF_INLINE Table& Table::with_blanks() {
  absent_.clear();
  return *this;
}

RUNOFF_INLINE const Table::Column* Table::find(std::string_view key) const {
  for (const Column& column : columns_) {
    if (column.key == key) return &column;
  }
  return nullptr;
}

RUNOFF_INLINE double Table::largest(NumberStyle style) const {
  double size = 0;
  for (const Column& column : columns_) {
    if (column.style != style) continue;
    for (const auto& number : column.numbers) size = std::max(size, std::abs(number.value_or(0)));
  }
  return size;
}

RUNOFF_INLINE std::vector<std::vector<std::string>> Table::shown() const {
  const int decimals = amount_decimals();
  std::vector<std::vector<std::string>> lines(rows() + 1);
  for (const Column& column : columns_) {
    if (column.blank()) continue;
    lines[0].push_back(column.heading());
    for (std::size_t k = 0; k < rows(); ++k) lines[k + 1].push_back(shown(column, k, decimals));
  }
  return lines;
}

RUNOFF_INLINE std::vector<bool> Table::numeric() const {
  std::vector<bool> flags;
  for (const Column& column : columns_) {
    if (!column.blank()) flags.push_back(column.style.has_value());
  }
  return flags;
}

RUNOFF_INLINE std::string Table::shown(const Column& column, std::size_t row, int decimals) const {
  if (!column.style) return column.words[row];
  const auto& number = column.numbers[row];
  if (!number) return absent_;
  switch (*column.style) {
    case NumberStyle::amount: return detail::grouped(*number, decimals);
    case NumberStyle::factor: return detail::grouped(*number, 4);
    case NumberStyle::percent: return detail::grouped(100 * *number, 2) + "%";
    case NumberStyle::count: return detail::grouped(*number, 0);
    case NumberStyle::general: break;
  }
  return detail::significant(*number, 6);
}

RUNOFF_INLINE int Table::amount_decimals() const {
  const double size = largest(NumberStyle::amount);
  if (size >= 1e6) return 0;
  if (size >= 10 || size == 0) return 2;
  return std::min(15, 4 - static_cast<int>(std::floor(std::log10(size))));
}

}  // namespace runoff
