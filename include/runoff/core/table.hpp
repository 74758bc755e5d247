#pragma once

#include <algorithm>
#include <optional>
#include <runoff/core/detail/format.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

/// How a column's numbers are rounded for people. CSV and JSON always have every digit.
enum class NumberStyle { amount, factor, percent, count, general };

/// Results in rows and columns, to be written as text, CSV or JSON.
class Table {
 public:
  struct Column {
    std::string key;
    std::optional<NumberStyle> style;  ///< Empty for a column of words.
    std::vector<std::string> words;
    std::vector<std::optional<double>> numbers;
  };

  /// The first column holds each row's label.
  Table(std::string key, std::vector<std::string> labels) {
    columns_.push_back({std::move(key), std::nullopt, std::move(labels), {}});
  }

  /// A row for each item, labelled `label(item)`.
  template <class Items, class Label>
  static Table of(std::string key, const Items& items, const Label& label) {
    std::vector<std::string> labels;
    for (const auto& item : items) labels.emplace_back(label(item));
    return {std::move(key), std::move(labels)};
  }

  /// Adds a column whose value in row k is `value(k)`: a number, an optional number or a string.
  template <std::invocable<std::size_t> Source>
  Table& add(std::string key, const Source& value, NumberStyle style = NumberStyle::amount) {
    Column column{std::move(key), std::nullopt, {}, {}};
    for (std::size_t k = 0; k < rows(); ++k) {
      if constexpr (std::convertible_to<decltype(value(k)), std::string>) {
        column.words.emplace_back(value(k));
      } else {
        const std::optional number = value(k);
        column.numbers.push_back(number ? std::optional(static_cast<double>(*number))
                                        : std::nullopt);
        column.style = style;
      }
    }
    columns_.push_back(std::move(column));
    return *this;
  }

  /// Marks the last row as a total, which is set apart.
  Table& with_total() {
    has_total_ = true;
    return *this;
  }

  /// Shows an absent figure as nothing, not as a dash.
  Table& with_blanks() {
    absent_.clear();
    return *this;
  }

  [[nodiscard]] std::size_t rows() const { return columns_[0].words.size(); }
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  [[nodiscard]] bool has_total() const { return has_total_; }

  /// The headings, then each row, rounded for people. Columns without a single figure are left out.
  [[nodiscard]] std::vector<std::vector<std::string>> shown() const {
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

  /// For each column that is shown, whether it holds numbers.
  [[nodiscard]] std::vector<bool> numeric() const {
    std::vector<bool> flags;
    for (const Column& column : columns_) {
      if (!hidden(column)) flags.push_back(column.style.has_value());
    }
    return flags;
  }

 private:
  static bool hidden(const Column& column) {
    return column.style && std::none_of(column.numbers.begin(), column.numbers.end(),
                                        [](const auto& number) { return number.has_value(); });
  }

  static std::string rounded(double number, NumberStyle style, int decimals) {
    switch (style) {
      case NumberStyle::amount: return detail::grouped(number, decimals);
      case NumberStyle::factor: return detail::grouped(number, 4);
      case NumberStyle::percent: return detail::grouped(100 * number, 2) + "%";
      case NumberStyle::count: return detail::grouped(number, 0);
      case NumberStyle::general: break;
    }
    return detail::significant(number, 6);
  }

  /// All amounts in a table have the same decimals, set by the largest.
  [[nodiscard]] int amount_decimals() const {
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

  std::vector<Column> columns_;
  bool has_total_ = false;
  std::string absent_ = "-";
};

/// A table under a name, which is its key in JSON.
struct NamedTable {
  std::string name;
  Table table;
};

using NamedTables = std::vector<NamedTable>;

}  // namespace runoff
