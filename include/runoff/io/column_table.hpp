#pragma once

#include <algorithm>
#include <cmath>
#include <istream>
#include <optional>
#include <runoff/io/detail/reading/row_source.hpp>
#include <runoff/numerics/parallel.hpp>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace runoff {

/// A column of a table in memory. It views its values, which must outlive it.
struct DataColumn {
  std::string name;
  /// Numbers, or with `labels` the position of each row's label. NaN is an empty cell, and so is a
  /// negative position.
  std::span<const double> values;
  std::optional<std::vector<std::string>> labels = std::nullopt;
};

/// Columns in memory, such as a data frame's, as a stream that any of runoff's readers takes:
///
///     ColumnTable table({{"origin", origins}, {"lag", lags}, {"paid", amounts}});
///     const auto paid = read_triangle<Cumulative>(table);
///
/// They meet the same checks as a file. In messages the names are line 1, and the first row is line
/// 2. The stream has no text for other readers.
class ColumnTable : public std::istream {
 public:
  explicit ColumnTable(std::vector<DataColumn> columns, Progress progress = {})
      : std::istream(nullptr), rows_(std::move(columns), std::move(progress)) {
    rdbuf(&rows_);
  }

 private:
  class Rows final : public detail::RowSource {
   public:
    Rows(std::vector<DataColumn> columns, Progress progress)
        : columns_(std::move(columns)), progress_(std::move(progress)) {
      for (DataColumn& column : columns_) {
        if (column.values.size() != columns_[0].values.size())
          detail::fail<InputError>("column ", detail::in_quotes(column.name), " has ",
                                   detail::counted(std::ssize(column.values), "row"), ", but ",
                                   detail::in_quotes(columns_[0].name), " has ",
                                   columns_[0].values.size(), ".");
        tidy(column.name);
        if (column.labels) std::for_each(column.labels->begin(), column.labels->end(), tidy);
      }
    }

    [[nodiscard]] std::size_t lines() const override {
      return columns_.empty() ? 0 : columns_[0].values.size() + 1;
    }

    void read(std::size_t line, DecimalMark mark, detail::Row& row) const override {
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

   private:
    static void tidy(std::string& words) {
      words = detail::with_plain_digits(detail::trimmed(words));
    }

    static void set_label(detail::Row& row, std::size_t column,
                          const std::vector<std::string>& labels, double position) {
      if (position < 0) return row.set(column, std::string_view());
      if (position >= static_cast<double>(labels.size()))
        detail::fail<InputError>(row.place(column).name(), ": there is no label at position ",
                                 position, ".");
      row.set(
          column, labels[static_cast<std::size_t>(position)],
          position < detail::Row::most_codes ? static_cast<int>(position) : detail::Row::no_code);
    }

    std::vector<DataColumn> columns_;
    Progress progress_;
  };

  Rows rows_;
};

}  // namespace runoff
