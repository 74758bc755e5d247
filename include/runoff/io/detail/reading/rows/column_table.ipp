#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/io/column_table.hpp>
#include <runoff/io/detail/reading/rows/row_source.hpp>
#include <runoff/io/numbers.hpp>
#include <utility>

namespace runoff {
namespace detail {

class ColumnRows final : public RowSource {
 public:
  ColumnRows(std::vector<DataColumn> columns, Progress progress)
      : columns_(std::move(columns)), progress_(std::move(progress)) {
    for (DataColumn& column : columns_) {
      if (column.values.size() != columns_[0].values.size())
        fail<InputError>(Code::mismatched_data, "column ", in_quotes(column.name), " has ",
                         counted(std::ssize(column.values), "row"), ", but ",
                         in_quotes(columns_[0].name), " has ", columns_[0].values.size(), ".");
      tidy(column.name);
      if (column.labels) std::for_each(column.labels->begin(), column.labels->end(), tidy);
    }
  }

  [[nodiscard]] std::size_t lines() const override {
    return columns_.empty() ? 0 : columns_[0].values.size() + 1;
  }

  void read(std::size_t line, DecimalMark mark, Row& row) const override {
    if (line % 4096 == 0 && progress_ &&
        !progress_(static_cast<double>(line) / static_cast<double>(lines())))
      throw Cancelled();
    row.open(line, columns_.size(), mark == DecimalMark::point ? '.' : ',');
    std::size_t k = 0;
    for (const auto& [name, values, labels] : columns_) {
      if (line == 1) {
        row.set(k, name);
      } else if (const double value = values[line - 2]; std::isnan(value)) {
        row.set(k, std::string_view());
      } else if (labels) {
        set_label(row, k, *labels, value);
      } else {
        row.set(k, value);
      }
      ++k;
    }
    row.finish();
  }

  [[nodiscard]] bool has_doubtful_point() const override {
    return std::any_of(columns_.begin(), columns_.end(), [](const DataColumn& column) {
      return column.labels &&
             std::any_of(column.labels->begin(), column.labels->end(), is_doubtful);
    });
  }

 private:
  static bool is_doubtful(const std::string& words) {
    if (words.find('.') == std::string::npos) return false;
    return parse_number(words, DecimalMark::comma) && parse_number(words, DecimalMark::point);
  }

  static void tidy(std::string& words) { words = with_plain_digits(trimmed(words)); }

  static void set_label(Row& row, std::size_t column, const std::vector<std::string>& labels,
                        double position) {
    if (position < 0) return row.set(column, std::string_view());
    if (position >= static_cast<double>(labels.size()))
      row.place(column).refuse(Code::invalid_value, "there is no label at position ", position,
                               ".");
    row.set(column, labels[static_cast<std::size_t>(position)],
            position < Row::most_codes ? static_cast<int>(position) : Row::no_code);
  }

  std::vector<DataColumn> columns_;
  Progress progress_;
};

}  // namespace detail

RUNOFF_INLINE ColumnTable::ColumnTable(std::vector<DataColumn> columns, Progress progress)
    : std::istream(nullptr),
      rows_(std::make_unique<detail::ColumnRows>(std::move(columns), std::move(progress))) {
  rdbuf(rows_.get());
}

}  // namespace runoff
