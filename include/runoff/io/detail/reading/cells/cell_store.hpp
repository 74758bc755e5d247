#pragma once

#include <bit>
#include <map>
#include <runoff/core/measure.hpp>
#include <runoff/io/detail/reading/cells/axis_labels.hpp>
#include <runoff/io/detail/reading/claims/listed_claims.hpp>
#include <runoff/io/detail/reading/text/number_reader.hpp>
#include <set>
#include <tuple>

/// A file's cells under its own labels, summed as they stream, before the axes are known.
namespace runoff::detail {

/// How far the rows reach that a filter leaves out. A line with nothing paid lately has no rows
/// there, so only the rest of the file can tell its valuation.
struct OtherRows {
  std::set<Month> months = {};  ///< The last month of each of their dates or periods.
  std::map<std::string, int, std::less<>> lags = {};  ///< Each origin's greatest numbered lag.

  /// Labels that cannot be read are passed over, as these rows were not asked for.
  void add(std::string_view origin, std::string_view lag, const PeriodReader& periods) {
    if (const auto period = periods.read_if_clear(lag)) {
      // The first of a month may stand for the day before.
      months.insert(period->start + (period->day == 1 ? -1 : period->months - 1));
    } else if (const auto count = parse_count(lag)) {
      const auto known = lags.find(origin);
      if (known != lags.end()) {
        known->second = std::max(known->second, count->number);
      } else if (std::ssize(lags) < limits::periods) {
        lags.emplace(origin, count->number);
      }
    }
  }

  /// The last of `months`, unless a gap of five years after `own` marks it as mistyped.
  [[nodiscard]] Month latest_from(Month own) const {
    for (auto month = months.upper_bound(own); month != months.end() && *month - own < 60; ++month)
      own = *month;
    return own;
  }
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

/// A claim whose rows have dates of loss in different origins.
struct CorrectedOrigin {
  int origin = 0;    ///< That of its latest row.
  Place place = {};  ///< Of a date that disagrees with the one on `other_line`.
  std::size_t other_line = 0;
};

/// A claim that has a case reserve in its last snapshot.
struct ReservedClaim {
  std::string name = {};
  std::size_t line = 0;
  int origin = 0;
  int latest_time = 0;  ///< Where lags are numbered, the number of its last.
};

struct CellStore {
  AxisLabels origins{"origin"};
  AxisLabels developments{"lag"};
  std::vector<StoredCell> cells = {};
  /// Parts that are to be added together have the same name.
  std::vector<std::string> segments = {};
  /// By segment, the exchange rate that its cells and premiums are still to be multiplied by.
  std::vector<double> rates = {};
  std::map<std::string, std::string> groups = {};  ///< By segment.
  std::vector<Measure> measures = {Measure::paid};
  std::vector<std::map<int, double>> premiums = {};  ///< For each segment, by origin.
  bool premiums_vary = false;  ///< Whether each is the latest of several for its origin,
  bool premiums_grow = false;  ///< and whether they rise as they do while being earned.
  bool is_long = false;
  bool by_calendar = false;  ///< Whether the header says that developments are valuations.
  /// The first row dated before its origin, which is a fault in transactions.
  std::optional<Place> backdated = std::nullopt;
  Remarks remarks = {};
  OtherRows others = {};
  bool by_claim = false;  ///< Whether the cells are the movements of claims' histories.
  bool blank_is_zero = false;
  bool in_percent = false;  ///< Whether the values were read as percentages.
  int lag_unit = 0;         ///< In months, if the header of the lags or of the origins names it.
  int origin_unit = 0;
  std::string origin_heading = {};
  Remarks on_plain_values = {};  ///< To be made unless the values are known to be ratios.
  Message on_repeats = {};       ///< Advice for a cell that is given twice.
  std::map<std::pair<int, std::string>, CorrectedOrigin> corrected = {};  ///< By segment and claim.
  std::vector<ReservedClaim> ended_early = {};  ///< Before the file's greatest lag or date.
  /// Where large claims are wanted: those of the first reading, and of the second.
  ClaimReaches reaches = {};
  std::vector<ListedClaim> listed = {};
  /// By segment and development, a bit for each day of the month that has a transaction.
  std::vector<std::vector<std::uint32_t>> days = {};

  void add_day(int segment, AxisLabels::Found date) {
    if (segment >= std::ssize(days)) days.resize(segment + 1);
    std::vector<std::uint32_t>& own = days[segment];
    if (date.id >= std::ssize(own)) own.resize(date.id + 1);
    own[date.id] |= 1U << static_cast<unsigned>(date.day);
  }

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
      const auto [blank, filled] =
          has_amount(into) ? std::pair(more.place, into.place) : std::pair(into.place, more.place);
      blank.refuse(Code::missing_amount, "the amount is missing, and ", Place{filled.line}.name(),
                   " has one for the same origin and lag. If nothing was paid, give ",
                   mention("blank", "zero"), ".");
    }
    if (more.entry.kind == Entry::Kind::number || !has_amount(into))
      into.entry.kind = more.entry.kind;
    into.entry.value += more.entry.value;
    into.rows += more.rows;
    if (into.second_line == 0) into.second_line = more.place.line;
  }

  /// Every row of an origin that has a premium must have the same.
  void add_premium(int segment, int origin, const Entry& entry, const Place& place) {
    if (entry.kind != Entry::Kind::number) return;
    premiums.resize(std::max<std::size_t>(premiums.size(), segment + 1));
    const double earlier = premiums[segment].emplace(origin, entry.value).first->second;
    if (earlier == entry.value) return;
    place.refuse(Code::mismatched_data, "the premium is ", entry.value, ", but ", earlier,
                 " on an earlier row of the same origin.");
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
