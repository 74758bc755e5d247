#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <runoff/core/detail/format.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

/// How a column's numbers are rounded for people. CSV and JSON always have every digit.
enum class NumberStyle { amount, factor, percent, count, general };

/// Results in rows and columns. Text, CSV, JSON, pages, workbooks and frames are all written from
/// this, so a column is described once, where it is added.
class Table {
 public:
  struct Column {
    std::string key;
    std::optional<NumberStyle> style;  ///< Empty for a column of words.
    std::vector<std::string> words;
    std::vector<std::optional<double>> numbers;

    /// The key as people read it, with spaces for underscores.
    [[nodiscard]] std::string heading() const;
    /// Whether it is a column of numbers without a single one.
    [[nodiscard]] bool blank() const;
  };

  /// The first column holds each row's label.
  Table(std::string key, std::vector<std::string> labels) {
    columns_.push_back({std::move(key), std::nullopt, std::move(labels), {}});
  }

  /// A row for each item, labelled `label(item)`.
  template <class Items, class Label>
  static Table of(std::string key, const Items& items, const Label& label) {
    std::vector<std::string> labels;
    for (const auto& item : items) labels.emplace_back(std::invoke(label, item));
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
        column.numbers.push_back(in_double(std::optional(value(k))));
        column.style = style;
      }
    }
    columns_.push_back(std::move(column));
    return *this;
  }

  /// Adds the columns of another table of as many rows, except its labels.
  Table& add_columns(const Table& other);

  /// Marks the last row as a total, which is set apart.
  Table& with_total();

  /// Shows an absent figure as nothing, not as a dash.
  Table& with_blanks();

  /// With any total.
  [[nodiscard]] std::size_t rows() const { return columns_[0].words.size(); }
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  [[nodiscard]] bool has_total() const { return has_total_; }
  [[nodiscard]] bool is_total(std::size_t row) const { return has_total_ && row + 1 == rows(); }
  /// Null if there is no column with this key.
  [[nodiscard]] const Column* find(std::string_view key) const;
  /// The largest size of any number of this style.
  [[nodiscard]] double largest(NumberStyle style) const;

  /// The headings, then each row, rounded for people. Columns without a single figure are left out.
  [[nodiscard]] std::vector<std::vector<std::string>> shown() const;

  /// For each column that is shown, whether it holds numbers.
  [[nodiscard]] std::vector<bool> numeric() const;

 private:
  template <class Number>
  static std::optional<double> in_double(const std::optional<Number>& number) {
    if (!number) return std::nullopt;
    return static_cast<double>(*number);
  }

  [[nodiscard]] std::string shown(const Column& column, std::size_t row, int decimals) const;

  /// All amounts in a table have the same decimals, set by the largest.
  [[nodiscard]] int amount_decimals() const;

  std::vector<Column> columns_;
  bool has_total_ = false;
  std::string absent_ = "-";
};

/// Makes a Table from values of one type, which must outlive it. A column is a key, a member or a
/// function of one value, and a style. The total has the same columns as the other rows.
///
///     Table table = TableOf("origin", result.origins, result.total, &Reserve<>::label)
///                       .column("reserve", &Reserve<>::reserve)
///                       .column("cv", variation, NumberStyle::percent);
template <class Row>
class TableOf {
 public:
  template <std::invocable<const Row&> Label>
  TableOf(std::string key, const std::vector<Row>& rows, const Label& label)
      : rows_(rows.begin(), rows.end()), table_(Table::of(std::move(key), rows, label)) {}

  template <std::invocable<const Row&> Label>
  TableOf(std::string key, const std::vector<Row>& rows, const Row& total, const Label& label)
      : rows_(followed_by(rows, total)), table_(Table::of(std::move(key), rows_, label)) {
    table_.with_total();
  }

  /// `value` gives a number, an optional number or a string.
  template <std::invocable<const Row&> Value>
  TableOf& column(std::string key, const Value& value, NumberStyle style = NumberStyle::amount) {
    const auto in_row = [&](std::size_t k) { return std::invoke(value, rows_[k].get()); };
    table_.add(std::move(key), in_row, style);
    return *this;
  }

  operator Table() const { return table_; }

 private:
  using Rows = std::vector<std::reference_wrapper<const Row>>;

  static Rows followed_by(const std::vector<Row>& rows, const Row& total) {
    Rows all(rows.begin(), rows.end());
    all.emplace_back(total);
    return all;
  }

  Rows rows_;
  Table table_;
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
