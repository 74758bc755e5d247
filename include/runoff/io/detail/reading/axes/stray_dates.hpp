#pragma once

#include <runoff/io/detail/reading/axes/cell_ages.hpp>

namespace runoff::detail {

/// The transactions of one month.
struct MonthOfRows {
  double rows = 0;
  const StoredCell* first = nullptr;
};

/// Months that only the rows left out by a filter have are there too, with no rows.
inline std::map<Month, MonthOfRows> rows_by_month(const CellStore& store) {
  std::vector<MonthOfRows> by_label(store.developments.labels().size());
  for (const StoredCell& cell : store.cells) {
    if (cell.series != series_of(segment_of_series(cell.series), store.measures[0])) continue;
    MonthOfRows& own = by_label[cell.development];
    own.rows += cell.rows;
    if (own.first == nullptr) own.first = &cell;
  }
  std::map<Month, MonthOfRows> months;
  for (const Month month : store.others.months) months[month] = {};
  for (const MonthOfRows& own : by_label) {
    if (own.first == nullptr) continue;
    MonthOfRows& all = months[month_valued(store, *own.first)];
    all = {all.rows + own.rows, own.first};
  }
  return months;
}

/// Warns where a few last transactions, after a silence far longer than any before it, put the
/// valuation into a later period of `step` months. `end` is that valuation.
inline void check_stray_dates(CellStore& store, Month end, int step) {
  const auto months = rows_by_month(store);
  if (months.size() < 4) return;
  double all = 0;
  for (const auto& month : months) all += month.second.rows;
  const double few = std::min(all / 8, std::max(2.0, all / 100));
  double later = all;
  int longest = 1;
  for (auto at = months.begin(), next = std::next(at); next != months.end(); ++at, ++next) {
    later -= at->second.rows;
    const int gap = next->first - at->first;
    const bool apart = gap >= 6 && gap > 3 * longest && end - at->first >= step;
    longest = std::max(longest, gap);
    const StoredCell* stray = next->second.first;
    if (!apart || later > few || stray == nullptr) continue;
    const std::string earlier = to_string(at->first);
    store.remarks.add(Code::stray_transaction, "The transaction on ",
                      Place{stray->place.line}.name(), " is in ", to_string(next->first), ", ", gap,
                      " months after the one before, and the valuation was taken as ",
                      to_string(end), ". If its date is mistyped, mend it, or leave it out with ",
                      mention("valuation", earlier), ".");
    return;
  }
}

}  // namespace runoff::detail
