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
  Table& with_total();

  /// Shows an absent figure as nothing, not as a dash.
  Table& with_blanks();

  [[nodiscard]] std::size_t rows() const { return columns_[0].words.size(); }
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  [[nodiscard]] bool has_total() const { return has_total_; }

  /// The headings, then each row, rounded for people. Columns without a single figure are left out.
  [[nodiscard]] std::vector<std::vector<std::string>> shown() const;

  /// For each column that is shown, whether it holds numbers.
  [[nodiscard]] std::vector<bool> numeric() const;

 private:
  static bool hidden(const Column& column);

  static std::string rounded(double number, NumberStyle style, int decimals);

  /// All amounts in a table have the same decimals, set by the largest.
  [[nodiscard]] int amount_decimals() const;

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

#ifndef RUNOFF_COMPILED
#include <runoff/core/detail/table.ipp>
#endif
