#pragma once

#include <map>
#include <runoff/io/detail/reading/layouts/wide_orientation.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace runoff::detail {

/// Tables with origins down and lags or valuations across, or the other way round.
class WideLayout {
 public:
  WideLayout(TableReader& table, const ReadOptions& options, WideLabels labels)
      : table_(&table),
        options_(&options),
        numbers_(table.decimal(), table.delimiter()),
        periods_(options.dialect.date_order, options.fiscal_start),
        groups_(table, options),
        columns_(table, groups_, options, labels) {}

  /// `totals` says whether the amounts are totals to date.
  CellStore read(bool totals) {
    learn();
    const std::vector<WideLine> lines = WideRows(*table_, columns_, groups_, numbers_).read(store_);
    const bool flipped = origins_run_across(lines, totals);
    if (flipped && groups_.premium())
      fail<OptionError>(Code::not_applicable,
                        "a column of premiums needs the origins to run down.");
    store_.measures = {options_->measure.value_or(Measure::paid)};
    store_.blank_is_zero = options_->blank == Blank::zero;
    store_lines(lines, flipped);
    store_unit(flipped);
    groups_.finish(store_);
    store_.remarks = table_->remarks();
    store_.remarks.merge(numbers_.remarks());
    return std::move(store_);
  }

 private:
  void learn() {
    table_->preview([&](const Row& row) {
      if (columns_.has_origins) periods_.learn(row[columns_.label]);
      for (const std::size_t k : columns_.amounts) numbers_.learn(row[k]);
    });
    for (const std::string& heading : columns_.headings) periods_.learn(heading);
  }

  [[nodiscard]] std::string corner() const {
    return columns_.labelled() ? table_->header()[columns_.label] : "";
  }

  bool origins_run_across(const std::vector<WideLine>& lines, bool totals) {
    if (options_->origins || !columns_.labelled()) return options_->origins == Origins::across;
    const WideOrientation evidence{
        lines, columns_.headings, corner(), table_->header_line(), &periods_, totals};
    if (!evidence.origins_run_across()) return false;
    table_->remark(Code::origins_across, "Origins run across and lags down. If not, give ",
                   mention("origins", "down"), ".");
    return true;
  }

  /// Returns each heading's label in the axis.
  std::vector<int> store_headings(AxisLabels& across) {
    check_periods(std::ssize(columns_.amounts), "lags");
    std::vector<int> ids;
    for (std::size_t k = 0; k < columns_.amounts.size(); ++k) {
      const Place place = table_->heading_place(columns_.amounts[k]);
      const int id = across.add(columns_.headings[k], place, periods_).id;
      if (across[id].place.column != place.column)
        fail<InputError>(Code::several_tables, place.name(), ": ", in_quotes(columns_.headings[k]),
                         " repeats column ", across[id].place.column,
                         ". If a second triangle starts there, pick one with ", mention("range"),
                         ".");
      ids.push_back(id);
    }
    return ids;
  }

  void store_lines(const std::vector<WideLine>& lines, bool flipped) {
    AxisLabels& down = flipped ? store_.developments : store_.origins;
    const std::vector<int> across = store_headings(flipped ? store_.origins : store_.developments);
    std::map<std::pair<int, int>, std::size_t> first_lines;
    for (const WideLine& line : lines) {
      const Place place{line.number, columns_.label + 1};
      if (line.label.empty())
        fail<InputError>(Code::missing_data, place.name(), ": the row has numbers but no origin.");
      const int id = down.add(line.label, place, periods_).id;
      const auto [first, is_new] = first_lines.emplace(std::pair(line.segment, id), line.number);
      if (!is_new) refuse_repeat(down.what(), line, first->second);
      const int series = series_of(line.segment, store_.measures[0]);
      for (std::size_t k = 0; k < across.size(); ++k) {
        const auto [origin, development] =
            flipped ? std::pair(across[k], id) : std::pair(id, across[k]);
        store_.add(series, origin, development, line.entries[k],
                   {line.number, columns_.amounts[k] + 1});
      }
      if (const auto& column = groups_.premium())
        store_.add_premium(line.segment, id, line.premium, {line.number, *column + 1});
    }
  }

  [[noreturn]] void refuse_repeat(std::string_view what, const WideLine& line,
                                  std::size_t first) const {
    Message advice = message_of("Pick one with ", mention("range"), ".");
    if (columns_.splitter) advice = advice_on_levels(table_->header()[*columns_.splitter]);
    fail<InputError>(Code::several_tables, what, " ", in_quotes(line.label),
                     Place{line.number}.where(), " is on ", Place{first}.name(), " and again on ",
                     Place{line.number}.name(), ", so there is more than one triangle. ", advice);
  }

  /// The corner may name the unit of the labels under it, or of the lags.
  void store_unit(bool flipped) {
    if (flipped || development_rank(corner()) > 0) {
      store_.lag_unit = unit_named_by(corner());
    } else {
      store_.origin_unit = unit_named_by(corner());
    }
  }

  TableReader* table_;
  const ReadOptions* options_;
  NumberReader numbers_;
  PeriodReader periods_;
  RowGroups groups_;
  WideColumns columns_;
  CellStore store_;
};

}  // namespace runoff::detail
