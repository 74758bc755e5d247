#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <runoff/io/detail/reading/row_groups.hpp>
#include <runoff/io/detail/reading/wide_header.hpp>
#include <runoff/io/detail/reading/wide_orientation.hpp>
#include <string>
#include <vector>

namespace runoff::detail {

/// Tables with origins down and lags or valuations across, or the other way round.
class WideLayout {
 public:
  /// `totals` says whether the amounts are totals to date.
  WideLayout(TableReader& table, const ReadOptions& options, WideLabels labels, bool totals)
      : table_(&table),
        options_(&options),
        numbers_(table.decimal(), table.delimiter()),
        periods_(options.dialect.date_order, options.fiscal_start),
        groups_(table, options),
        totals_(totals),
        has_lags_(labels == WideLabels::both || labels == WideLabels::lags),
        has_origins_(labels == WideLabels::both || labels == WideLabels::origins) {
    if (labels == WideLabels::both) {
      choose_columns();
    } else {
      number_columns();
    }
  }

  CellStore read() {
    table_->preview([&](const Row& row) {
      if (has_origins_) periods_.learn(row[label_column_]);
      for (const std::size_t k : columns_) numbers_.learn(row[k]);
    });
    for (const std::size_t k : columns_) periods_.learn(heading(k));
    for (Row row; table_->next(row);) add_row(row);
    if (lines_.empty())
      fail<InputError>("there are no rows under the header on line ", table_->header_line(),
                       groups_.has_filters() ? " that match the filter." : ".");
    drop_unnamed_total();
    fill_store();
    return std::move(store_);
  }

 private:
  using Line = WideLine;

  [[nodiscard]] std::string heading(std::size_t column) const {
    return has_lags_ ? table_->header()[column] : text(column - columns_.front() + 1);
  }

  /// For a table without a header, or without origins.
  void number_columns() {
    const auto& top = table_->header();
    label_column_ = static_cast<std::size_t>(
        std::find_if(top.begin(), top.end(), [](const auto& cell) { return !cell.empty(); }) -
        top.begin());
    for (std::size_t k = label_column_ + (has_origins_ ? 1 : 0); k < top.size(); ++k)
      columns_.push_back(k);
    if (!has_lags_) table_->unread_header();
    if (options_->labels) return;
    table_->note(text("The table has no labels for its ", has_lags_ ? "origins" : "lags",
                      has_lags_ || has_origins_ ? "" : " or origins",
                      ", so they are numbered from 1. If that is wrong, give --labels."));
  }

  void choose_columns() {
    const auto& header = table_->header();
    const auto taken = groups_.columns();
    const auto other_use = [&](std::size_t k) {
      return groups_.filters(k) || std::find(taken.begin(), taken.end(), k) != taken.end();
    };
    // A corner that is itself a number is the origins' heading.
    const auto start =
        std::find_if(header.begin(), header.end(), [](const auto& cell) { return !cell.empty(); });
    auto first = static_cast<std::size_t>(
        std::find_if(header.begin(), header.end(), is_axis_label) - header.begin());
    if (start - header.begin() == static_cast<Index>(first) &&
        first + 1 == table_->range().first_column)
      ++first;
    label_column_ = first - 1;
    std::vector<std::size_t> used(first, 0);
    table_->preview([&](const Row& row) {
      for (std::size_t k = 0; k < first; ++k) used[k] += row[k].empty() ? 0U : 1U;
    });
    // The origin is the column so named. Otherwise it is the first that has a heading and values.
    const auto rank = [&](std::size_t k) {
      if (used[k] == 0 || (other_use(k) && !names_origin(header[k]))) return 0;
      return 1 + (header[k].empty() ? 0 : 1) +
             (names_origin(header[k]) || among(folded(header[k]), "year yr") ? 2 : 0);
    };
    for (std::size_t k = first; k-- > 0;) {
      if (rank(k) >= rank(label_column_)) label_column_ = k;
    }
    if (options_->origin) label_column_ = table_->column(*options_->origin);

    std::vector<std::string> skipped;
    for (std::size_t k = 0; k < header.size(); ++k) {
      if (k == label_column_ || other_use(k)) continue;
      // A year beyond an empty column heads some other figure, not one more lag.
      const bool apart = k > first && header[k - 1].empty() && PeriodReader::dated(header[k]) &&
                         !PeriodReader::dated(header[first]);
      if (apart) {
        skipped.push_back(text(k + 1, " (", in_quotes(header[k]), ")"));
      } else if (is_axis_label(header[k])) {
        columns_.push_back(k);
      } else if (k > label_column_ && may_be_a_lag(k, first)) {
        unnamed_.push_back(k);
      } else if (!header[k].empty() || (k < first && used[k] > 0)) {
        skipped.push_back(text(k + 1, " (", in_quotes(header[k]), ")"));
        if (k < first && advice_.empty())
          advice_ = text(" To pick one give --where ", header[k],
                         "=TEXT, to add them up --sum-over ", header[k],
                         ", or to keep them apart use runoff portfolio --segment ", header[k], ".");
      }
    }
    if (columns_.empty()) fail<InputError>("line ", table_->header_line(), " has no lags.");
    if (!skipped.empty())
      table_->note(
          text("Skipped column", skipped.size() > 1 ? "s " : " ", listed(skipped), ": not a lag."));
  }

  /// Whether a column without a lag for its heading could be a lag with a slip in it: one among the
  /// lags, or one whose heading is not plain words.
  [[nodiscard]] bool may_be_a_lag(std::size_t column, std::size_t first_lag) const {
    const auto& header = table_->header();
    const std::string& name = header[column];
    if (names_total(name) || among(folded(name), "c0170 c0180 c0360 c0560")) return false;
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
    if (!has_lags_ || !has_origins_ || columns_.front() == 0) return;
    const std::size_t before = columns_.front() - 1;
    const std::string& name = table_->header()[before];
    if (before == label_column_ || before == groups_.premium() ||
        !NumberReader::numeric(row[before]) || !is_axis_label(row[label_column_]))
      return;
    const std::string word = folded(name);
    if (word.find("prem") != std::string::npos ||
        among(word, "expos* earned* written* polic* ep gep nep gwp prior*"))
      return;
    fail<InputError>(row.place(before).name(), ": this origin has a number only under ",
                     in_quotes(name),
                     ", which is not a lag. If it is the first, give it a number.");
  }

  /// Whether a row is working below the triangle, such as its factors: its label is unlike the
  /// origins', and it is longer than the last of them, as no later origin could be.
  bool is_working(const Row& row, std::string_view label) {
    if (lines_.size() < 3 || !is_axis_label(lines_.front().label) ||
        !is_axis_label(lines_.back().label))
      return false;
    const bool dated = PeriodReader::dated(lines_.back().label);
    const auto count = parse_count(label);
    const auto last = parse_count(lines_.back().label);
    const bool alike =
        dated ? PeriodReader::dated(label)
              : period_code(label) || (count && (!last || count->unit_months == last->unit_months));
    if (alike || (!label.empty() && std::count_if(label.begin(), label.end(), is_letter) < 2 &&
                  byte(label[0]) < 0x80))
      return below_ = false;
    const auto numbers = std::count_if(columns_.begin(), columns_.end(), [&](std::size_t k) {
      return NumberReader::numeric(row[k]);
    });
    return below_ = below_ || numbers > std::max<Index>(1, lines_.back().amounts());
  }

  bool skipped(const Row& row, std::string_view label) {
    const bool has_number = std::any_of(columns_.begin(), columns_.end(), [&](std::size_t k) {
      return NumberReader::numeric(row[k]) || row[k] == uncalculated;
    });
    std::string_view why;
    if (names_total(label.empty() || !has_origins_ ? row.first_filled() : label)) {
      why = "a total or earlier years, not an origin";
    } else if (names_origin(label) && !is_axis_label(label)) {
      why = "a second header";
    } else if (!has_number) {
      check_nothing_lost(row);
      if (!has_origins_ || label.size() > 12 || !is_axis_label(label)) why = "no numbers";
    } else if (has_origins_ && is_working(row, label)) {
      why = "working below the triangle, not an origin";
    }
    if (!why.empty()) table_->skip(row, why);
    return !why.empty();
  }

  void add_row(const Row& row) {
    const std::string label =
        has_origins_ ? std::string(row[label_column_]) : text(lines_.size() + 1);
    if (skipped(row, label) || groups_.left_out_by(row)) return;
    table_->check_width(row);
    for (const std::size_t k : unnamed_) {
      if (row[k].empty() || (k < columns_.front() && !NumberReader::numeric(row[k]))) continue;
      if (k > columns_.back() && row[k] == label)
        continue;  // A form may repeat the origins at its right.
      if (row[k].starts_with("R0") && !is_axis_label(row[k])) continue;
      fail<InputError>(Place{table_->header_line(), k + 1}.name(), ": ",
                       in_quotes(table_->header()[k]),
                       " is not a lag, yet its column has values. Mend it, or leave the column out "
                       "with --range.");
    }
    Line line{row.line(), label, groups_.segment_of(row, store_)};
    if (line.segment < 0)
      return table_->skip(row, "a total of the segments. If it is a segment, give --totals keep");
    if (store_.segments.size() < 2) check_periods(std::ssize(lines_), "origins");
    for (const std::size_t k : columns_) {
      const auto entry = numbers_.try_read(row[k], row.place(k));
      if (!entry)
        numbers_.refuse(row[k], row.place(k), text(" (origin ", label, ", lag ", heading(k), ")"));
      line.entries.push_back(*entry);
    }
    if (const auto& column = groups_.premium()) line.premium = numbers_.read(row, *column);
    lines_.push_back(std::move(line));
  }

  /// A last row that holds the sums of the columns is a total, whatever it is called, unless it is
  /// dated.
  void drop_unnamed_total() {
    const Line& last = lines_.back();
    if (lines_.size() < 3 || (has_origins_ && is_axis_label(last.label))) return;
    for (std::size_t k = 0; k < columns_.size(); ++k) {
      double sum = 0;
      for (std::size_t i = 0; i + 1 < lines_.size(); ++i) sum += lines_[i].entries[k].value;
      if (std::abs(sum - last.entries[k].value) > 1e-3 * std::abs(sum)) return;
    }
    table_->skip(last.number, last.label, "the sums of the columns");
    lines_.pop_back();
  }

  /// Whether the origins run across.
  [[nodiscard]] bool transposed() const {
    if (options_->origins || !has_lags_ || !has_origins_)
      return options_->origins == Origins::across;
    WideOrientation evidence{
        lines_, {}, table_->header()[label_column_], table_->header_line(), &periods_, totals_};
    for (const std::size_t k : columns_) evidence.headings.push_back(heading(k));
    return evidence.origins_run_across();
  }

  void fill_store() {
    const bool flipped = transposed();
    if (flipped && !options_->origins)
      table_->note("Origins run across and lags down. If not, give --origins down.");
    if (flipped && groups_.premium())
      fail<OptionError>("a column of premiums needs the origins to run down.");
    AxisLabels& down = flipped ? store_.developments : store_.origins;
    AxisLabels& across = flipped ? store_.origins : store_.developments;
    check_periods(std::ssize(columns_), "lags");
    std::vector<int> ids;
    for (const std::size_t k : columns_) {
      const Place place{table_->header_line(), k + 1};
      const int id = across.add(heading(k), place, periods_).id;
      if (across[id].place.column != place.column)
        fail<InputError>(place.name(), ": ", in_quotes(heading(k)), " repeats column ",
                         across[id].place.column,
                         ". If a second triangle starts there, pick one with --range.");
      ids.push_back(id);
    }
    store_.measures = {options_->measure.value_or(Measure::paid)};
    std::map<std::pair<int, int>, std::size_t> seen;
    for (const Line& line : lines_) {
      const Place place{line.number, label_column_ + 1};
      if (line.label.empty())
        fail<InputError>(place.name(), ": the row has numbers but no origin.");
      const int id = down.add(line.label, place, periods_).id;
      if (const std::size_t first =
              seen.emplace(std::pair(line.segment, id), line.number).first->second;
          first != line.number) {
        fail<InputError>(down.what(), " ", in_quotes(line.label), " is on line ", first,
                         " and again on line ", line.number,
                         ", so there is more than one triangle.",
                         advice_.empty() ? " Pick one with --range." : advice_);
      }
      for (std::size_t k = 0; k < columns_.size(); ++k)
        store_.add(series_of(line.segment, store_.measures[0]), flipped ? ids[k] : id,
                   flipped ? id : ids[k], line.entries[k], {line.number, columns_[k] + 1});
      RowGroups::add_premium(store_, line.segment, id, line.premium,
                             {line.number, groups_.premium().value_or(0) + 1});
    }
    const std::string corner = has_lags_ && has_origins_ ? table_->header()[label_column_] : "";
    (flipped || development_rank(corner) > 0 ? store_.lag_unit : store_.origin_unit) =
        unit_named_by(corner);
    store_.blank_is_zero = options_->blank == Blank::zero;
    groups_.finish(store_);
    store_.notes = table_->notes();
    merge(store_.notes, numbers_.notes());
  }

  TableReader* table_;
  const ReadOptions* options_;
  NumberReader numbers_;
  PeriodReader periods_;
  RowGroups groups_;
  bool totals_;
  bool has_lags_;
  bool has_origins_;
  std::size_t label_column_ = 0;
  std::vector<std::size_t> columns_;
  std::vector<std::size_t> unnamed_;  ///< Columns that may be lags, and so must be empty.
  std::string advice_;                ///< On a column that may name several triangles.
  bool below_ = false;                ///< Whether the rows of working have begun.
  std::vector<Line> lines_;
  CellStore store_;
};

}  // namespace runoff::detail
