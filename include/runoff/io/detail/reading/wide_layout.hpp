#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/io/detail/reading/cell_store.hpp>
#include <runoff/io/read_options.hpp>
#include <string>
#include <utility>
#include <vector>

/// Tables with origins down and lags or valuations across, or the other way round.
namespace runoff::detail {

inline bool is_axis_label(std::string_view cell) {
  return PeriodReader<>::dated(cell) || parse_count(cell);
}

/// Words or nothing in the corner, then mostly lags or periods. A row of data has a label in the
/// corner.
template <Deferred = double>
bool is_wide_header(const Row& row) {
  const auto& cells = row.cells();
  const auto first = std::find_if(cells.begin(), cells.end(), is_axis_label);
  const auto labels = std::count_if(first, cells.end(), is_axis_label);
  return first != cells.begin() && labels >= 2 && 2 * labels >= cells.end() - first;
}

template <Deferred = double>
class WideLayout {
 public:
  WideLayout(TableReader<>& table, const ReadOptions& options)
      : table_(&table),
        numbers_(options.dialect.decimal, table.delimiter()),
        periods_(options.dialect.date_order, options.fiscal_start) {
    choose_columns(options);
  }

  CellStore<> read() {
    table_->preview([&](const Row& row) {
      periods_.learn(row[label_column_]);
      for (const std::size_t k : columns_) numbers_.learn(row[k]);
    });
    for (const std::size_t k : columns_) periods_.learn(table_->header()[k]);
    for (Row row; table_->next(row);) add_row(row);
    if (lines_.empty())
      fail<InputError>("there are no rows under the header on line ", table_->header_line(), ".");
    drop_unnamed_total();
    return store();
  }

 private:
  struct Line {
    std::size_t number;
    std::string label;
    std::vector<Entry> entries;
  };

  void choose_columns(const ReadOptions& options) {
    const auto& header = table_->header();
    const auto first = static_cast<std::size_t>(
        std::find_if(header.begin(), header.end(), is_axis_label) - header.begin());
    label_column_ = first - 1;
    std::vector<std::size_t> used(first, 0);
    table_->preview([&](const Row& row) {
      for (std::size_t k = 0; k < first; ++k) used[k] += row[k].empty() ? 0U : 1U;
    });
    // The origin is the column so named. Otherwise it is the first that has a heading and values.
    const auto rank = [&](std::size_t k) {
      return used[k] == 0 ? 0 : 1 + (header[k].empty() ? 0 : 1) + (names_origin(header[k]) ? 2 : 0);
    };
    for (std::size_t k = first; k-- > 0;) {
      if (rank(k) >= rank(label_column_)) label_column_ = k;
    }
    if (options.origin) label_column_ = table_->column(*options.origin);

    for (std::size_t k = 0; k < header.size(); ++k) {
      if (k == label_column_) continue;
      if (is_axis_label(header[k])) {
        columns_.push_back(k);
      } else if (k > label_column_ && may_be_a_lag(k, first)) {
        unnamed_.push_back(k);
      } else if (!header[k].empty() || (k < first && used[k] > 0)) {
        table_->note(text("Skipped column ", k + 1, " (", in_quotes(header[k]), "): not a lag."));
      }
    }
  }

  /// Whether a column without a lag for its heading could be a lag with a slip in it: one among the
  /// lags, or one whose heading is not plain words.
  [[nodiscard]] bool may_be_a_lag(std::size_t column, std::size_t first_lag) const {
    const auto& header = table_->header();
    const std::string& name = header[column];
    if (names_total(name)) return false;
    const bool inside =
        column > first_lag && std::any_of(header.begin() + static_cast<std::ptrdiff_t>(column),
                                          header.end(), is_axis_label);
    const bool foreign =
        std::count_if(name.begin(), name.end(), [](char c) { return byte(c) > 0x7F; }) > 3;
    return inside || name.starts_with('#') || std::any_of(name.begin(), name.end(), is_digit) ||
           (folded(name).size() < 2 && !foreign) || among(folded(name), "na nan inf* null none");
  }

  /// An origin whose only amount stands just before the lags shows that column to be the first of
  /// them.
  void check_nothing_lost(const Row& row) const {
    const std::size_t before = columns_.front() - 1;
    const std::string& name = table_->header()[before];
    if (before == label_column_ || !NumberReader<>::numeric(row[before]) ||
        !is_axis_label(row[label_column_]))
      return;
    const std::string word = folded(name);
    if (word.find("prem") != std::string::npos ||
        among(word, "expos* earned* written* polic* ep gep nep gwp prior*"))
      return;
    fail<InputError>(row.place(before).name(), ": this origin has a number only under ",
                     in_quotes(name),
                     ", which is not a lag. If it is the first, give it a number.");
  }

  void add_row(const Row& row) {
    const std::string_view label = row[label_column_];
    const bool has_number = std::any_of(columns_.begin(), columns_.end(), [&](std::size_t k) {
      return NumberReader<>::numeric(row[k]);
    });
    if (names_total(label.empty() ? row.first_filled() : label))
      return table_->skip(row, "a total or earlier years, not an origin");
    if (names_origin(label) && !is_axis_label(label)) return table_->skip(row, "a second header");
    if (!has_number) check_nothing_lost(row);
    if (!has_number && (label.size() > 12 || !is_axis_label(label)))
      return table_->skip(row, "no numbers");
    table_->check_width(row);
    for (const std::size_t k : unnamed_) {
      if (row[k].empty()) continue;
      fail<InputError>(Place{table_->header_line(), k + 1}.name(), ": ",
                       in_quotes(table_->header()[k]),
                       " is not a lag, yet its column has values. Mend it, or remove the column.");
    }
    check_periods(std::ssize(lines_), "origins");
    Line line{row.line(), std::string(label), {}};
    for (const std::size_t k : columns_) {
      const auto entry = numbers_.try_read(row[k], row.place(k));
      if (!entry)
        numbers_.refuse(row[k], row.place(k),
                        text(" (origin ", label, ", lag ", table_->header()[k], ")"));
      line.entries.push_back(*entry);
    }
    lines_.push_back(std::move(line));
  }

  /// A last row that holds the sums of the columns is a total, whatever it is called, unless it is
  /// dated.
  void drop_unnamed_total() {
    const Line& last = lines_.back();
    if (lines_.size() < 3 || is_axis_label(last.label)) return;
    for (std::size_t k = 0; k < columns_.size(); ++k) {
      double sum = 0;
      for (std::size_t i = 0; i + 1 < lines_.size(); ++i) sum += lines_[i].entries[k].value;
      if (std::abs(sum - last.entries[k].value) > 1e-3 * std::abs(sum)) return;
    }
    table_->skip(last.number, last.label, "the sums of the columns");
    lines_.pop_back();
  }

  /// Periods across and plain numbers down are origins across and lags down, unless the corner says
  /// otherwise.
  [[nodiscard]] bool transposed() const {
    const auto& header = table_->header();
    return std::all_of(columns_.begin(), columns_.end(),
                       [&](std::size_t k) { return PeriodReader<>::dated(header[k]); }) &&
           std::all_of(lines_.begin(), lines_.end(), [](const Line& line) {
             return !PeriodReader<>::dated(line.label) && parse_count(line.label);
           });
  }

  CellStore<> store() {
    CellStore<> store;
    const bool flipped = transposed();
    if (flipped) table_->note("Origins run across and lags down.");
    AxisLabels<>& down = flipped ? store.developments : store.origins;
    AxisLabels<>& across = flipped ? store.origins : store.developments;
    check_periods(std::ssize(columns_), "lags");
    std::vector<int> ids;
    for (const std::size_t k : columns_) {
      const Place place{table_->header_line(), k + 1};
      const int id = across.add(table_->header()[k], place, periods_).id;
      if (across[id].place.column != place.column) {
        fail<InputError>(place.name(), ": ", in_quotes(table_->header()[k]), " repeats column ",
                         across[id].place.column, ".");
      }
      ids.push_back(id);
    }
    for (const Line& line : lines_) {
      const Place place{line.number, label_column_ + 1};
      if (line.label.empty())
        fail<InputError>(place.name(), ": the row has numbers but no origin.");
      const int id = down.add(line.label, place, periods_).id;
      if (down[id].place.line != line.number) {
        fail<InputError>(down.what(), " ", in_quotes(line.label), " is on line ",
                         down[id].place.line, " and again on line ", line.number,
                         ". A file holds one triangle.");
      }
      for (std::size_t k = 0; k < columns_.size(); ++k) {
        store.add(0, flipped ? ids[k] : id, flipped ? id : ids[k], line.entries[k],
                  {line.number, columns_[k] + 1});
      }
    }
    store.segments = {""};
    store.notes = table_->notes();
    merge(store.notes, numbers_.notes());
    return store;
  }

  TableReader<>* table_;
  NumberReader<> numbers_;
  PeriodReader<> periods_;
  std::size_t label_column_ = 0;
  std::vector<std::size_t> columns_;
  std::vector<std::size_t> unnamed_;  ///< Columns that may be lags, and so must be empty.
  std::vector<Line> lines_;
};

}  // namespace runoff::detail
