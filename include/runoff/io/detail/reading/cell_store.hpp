#pragma once

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstdint>
#include <map>
#include <optional>
#include <runoff/core/measure.hpp>
#include <runoff/io/detail/reading/dictionary.hpp>
#include <runoff/io/detail/reading/number_reader.hpp>
#include <runoff/io/detail/reading/other_rows.hpp>
#include <runoff/io/detail/reading/period_reader.hpp>
#include <runoff/io/detail/reading/table_reader.hpp>
#include <runoff/io/detail/reading/vocabulary.hpp>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

/// A file's cells under its own labels, summed as they stream, before the axes are known.
namespace runoff::detail {

struct AxisLabel {
  std::string text;
  Place place;
  std::optional<Period> period;
  std::optional<Count> count;

  [[nodiscard]] int number() const { return count ? count->number : 0; }
};

/// The distinct labels of one axis. All the dates of a month share one, so they do not pile up.
class AxisLabels {
 public:
  explicit AxisLabels(std::string_view what) : what_(what) {}

  struct Found {
    int id = 0;
    int day = 0;  ///< 0 unless the label is a date.
  };

  Found add(std::string_view label, const Place& place, PeriodReader& periods) {
    if (const auto date = iso_date(label))
      return {add_date(label, place, *date), date->day.value_or(0)};
    if (known_.size() > 0) {
      if (const auto id = known_.find(label)) return {*id};
    }
    return add_other(label, place, periods);
  }

  [[nodiscard]] const std::vector<AxisLabel>& labels() const { return labels_; }
  [[nodiscard]] const AxisLabel& operator[](int id) const { return labels_[id]; }
  [[nodiscard]] std::string_view what() const { return what_; }

  template <std::invocable<AxisLabel&> Change>
  void relabel(const Change& change) {
    std::for_each(labels_.begin(), labels_.end(), change);
  }

  /// "2010/11" is a year, not November, if all the other labels are of that form too.
  void settle_split_years(int fiscal_start) {
    const auto split = [](const AxisLabel& label) {
      const auto tokens = Tokens::of(label.text);
      return tokens && label.period && tokens->shape == "Yn" &&
             tokens->value[1] == (tokens->value[0] + 1) % 100;
    };
    if (labels_.size() < 2 || !std::all_of(labels_.begin(), labels_.end(), split)) return;
    for (auto& label : labels_)
      label.period = Period{Month(label.period->start.year(), fiscal_start), 12};
  }

  /// Whether dates fall on any day, and not all on the first or all on the last of a month.
  [[nodiscard]] bool scattered() const { return !all_first_ && !all_last_; }
  [[nodiscard]] bool last_days() const { return !by_month_.empty() && all_last_; }
  [[nodiscard]] bool first_days() const { return !by_month_.empty() && all_first_; }

 private:
  /// A date in another form than 2025-12-31, or a new label.
  [[gnu::noinline]] Found add_other(std::string_view label, const Place& place,
                                    PeriodReader& periods) {
    const auto period = periods.read(label, place);
    if (period && period->day) return {add_date(label, place, *period), *period->day};
    if (known_.size() >= 2 * limits::periods) {
      fail<LimitError>(place.name(), ": there are more than ", limits::periods, " ", what_,
                       "s. Is this the right column, and "
                       "are dates written as dates?");
    }
    known_.set(label, static_cast<int>(labels_.size()));
    labels_.push_back({std::string(label), place, period, parse_count(label)});
    return {static_cast<int>(labels_.size()) - 1};
  }

  int add_date(std::string_view label, const Place& place, const Period& date) {
    all_first_ = all_first_ && date.day == 1;
    all_last_ = all_last_ && date.day == days_in(date.start);
    if (by_month_.empty()) by_month_.assign(Month(3000, 1) - Month(1800, 1), -1);
    int& id = by_month_[date.start - Month(1800, 1)];
    if (id < 0) {
      id = static_cast<int>(labels_.size());
      labels_.push_back({std::string(label), place, date, std::nullopt});
    }
    return id;
  }

  std::string_view what_;
  std::vector<AxisLabel> labels_;
  Dictionary known_;
  std::vector<int> by_month_;
  bool all_first_ = true;
  bool all_last_ = true;
};

/// A segment's measures are stored as series of their own.
constexpr int series_of(int segment, Measure measure) {
  return (static_cast<int>(all_measures.size()) * segment) + static_cast<int>(measure);
}

constexpr int segment_of_series(int series) {
  return series / static_cast<int>(all_measures.size());
}

/// The rows of a file that share a series and both labels.
struct StoredCell {
  int series = 0;
  int origin = 0;
  int development = 0;
  Entry entry = {};
  double rows = 0;  ///< How many had a number.
  Place place = {};
  std::size_t second_line = 0;  ///< Of a repeat, or 0.
};

struct CellStore {
  AxisLabels origins{"origin"};
  AxisLabels developments{"lag"};
  std::vector<StoredCell> cells = {};
  /// Parts that are to be added together have the same name.
  std::vector<std::string> segments = {};
  std::map<std::string, std::string> groups = {};  ///< By segment.
  std::vector<Measure> measures = {Measure::paid};
  std::vector<std::map<int, double>> premiums = {};  ///< For each segment, by origin.
  bool is_long = false;
  bool by_calendar = false;  ///< Whether the header says that developments are valuations.
  /// The first row dated before its origin, which is a fault in transactions.
  std::optional<Place> backdated = std::nullopt;
  Notes notes = {};
  OtherRows others = {};
  bool by_claim = false;  ///< Whether the cells are the movements of claims' histories.
  bool blank_is_zero = false;
  int lag_unit = 0;  ///< In months, if the header of the lags or of the origins names it.
  int origin_unit = 0;
  std::string on_repeats = {};  ///< Advice for a cell that is given twice.

  [[gnu::always_inline]] void add(int series, int origin, int development, const Entry& entry,
                                  const Place& place) {
    const double rows = entry.kind == Entry::Kind::number ? 1 : 0;
    // While the rows come in order none can be a repeat, so a sorted file needs no index.
    const auto order = [&] {
      return std::tuple(segment_of_series(series), origin, development, series);
    };
    if (slots.empty() && (cells.empty() || last_order < order())) {
      last_order = order();
      cells.emplace_back() = {series, origin, development, entry, rows, place};
    } else {
      add({series, origin, development, entry, rows, place});
    }
  }

  void add(const StoredCell& cell) {
    if (2 * cells.size() >= slots.size()) widen_index();
    std::uint32_t& slot = slot_for(cell.series, cell.origin, cell.development);
    if (slot != 0) return merge(cells[slot - 1], cell);
    cells.push_back(cell);
    slot = static_cast<std::uint32_t>(cells.size());
  }

  /// Adds one cell to another. A blank among numbers would be lost in their sum, so it is refused.
  void merge(StoredCell& into, const StoredCell& more) const {
    const auto has_amount = [](const StoredCell& cell) {
      return cell.entry.kind == Entry::Kind::number || cell.entry.kind == Entry::Kind::dash;
    };
    if (has_amount(into) != has_amount(more) && !blank_is_zero) {
      fail<InputError>(
          (has_amount(into) ? more : into).place.name(), ": the amount is missing, and line ",
          (has_amount(into) ? into : more).place.line,
          " has one for the same origin and lag. If nothing was paid, give --blank zero.");
    }
    if (more.entry.kind == Entry::Kind::number || !has_amount(into))
      into.entry.kind = more.entry.kind;
    into.entry.value += more.entry.value;
    into.rows += more.rows;
    if (into.second_line == 0) into.second_line = more.place.line;
  }

  /// A hash table with linear probing. Each slot is a position in `cells`, counted from 1, or 0 if
  /// it is free. It is looked up for every row, and is small enough to stay in the processor's
  /// cache.
  std::vector<std::uint32_t> slots = {};
  /// Of the last cell, while there is no index.
  std::tuple<int, int, int, int> last_order = {};

 private:
  std::uint32_t& slot_for(int series, int origin, int development) {
    const auto key = (static_cast<std::uint64_t>(series) << 32U) |
                     (static_cast<std::uint64_t>(origin) << 16U) |
                     static_cast<std::uint64_t>(development);
    for (auto at = first_slot(key);; ++at) {
      std::uint32_t& slot = slots[at & (slots.size() - 1)];
      if (slot == 0) return slot;
      const StoredCell& cell = cells[slot - 1];
      if (cell.series == series && cell.origin == origin && cell.development == development)
        return slot;
    }
  }

  void widen_index() {
    slots.assign(std::bit_ceil((8 * cells.size()) + 64), 0);
    std::uint32_t position = 0;
    for (const StoredCell& cell : cells)
      slot_for(cell.series, cell.origin, cell.development) = ++position;
  }
};

}  // namespace runoff::detail
