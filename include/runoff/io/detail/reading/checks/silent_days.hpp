#pragma once

#include <runoff/io/detail/reading/cells/cell_store.hpp>

/// A busy segment whose transactions stop before the valuation, as when an extract was cut short.
namespace runoff::detail {

/// Counts days from a fixed one long ago.
inline int serial_day(Month month, int day) {
  const int years = month.year() - 1;
  const int leap_days = (years / 4) - (years / 100) + (years / 400);
  int days = (365 * years) + leap_days + day;
  for (int before = 1; before < month.month(); ++before) days += days_in({month.year(), before});
  return days;
}

/// For each month, a bit for each day that has a transaction.
using BusyDays = std::map<Month, std::uint32_t>;

/// By the segments' names, so that parts which are added together count as one.
inline std::map<std::string, BusyDays> busy_days_of(const CellStore& store) {
  std::map<std::string, BusyDays> all;
  for (std::size_t k = 0; k < store.days.size(); ++k) {
    BusyDays& own = all[k < store.segments.size() ? store.segments[k] : std::string()];
    for (int id = 0; id < std::ssize(store.days[k]); ++id) {
      const std::uint32_t days = store.days[k][id];
      if (days != 0) own[store.developments[id].dates().start] |= days;
    }
  }
  return all;
}

/// The last day with a transaction, and the habit before it.
struct LastDays {
  Month month = {};
  int day = 0;
  int silence = 0;      ///< The days from it to the valuation.
  int busy = 0;         ///< How many of the 91 days up to it have a transaction.
  int longest_gap = 0;  ///< In the 400 days up to it, which hold last year's holidays.

  /// Whether the silence is over two weeks, over twice any other, and should have held 12 busy
  /// days.
  [[nodiscard]] bool stop_early() const {
    return busy >= 26 && silence > std::max(14, 2 * longest_gap) && silence * busy >= 12 * 91;
  }
};

inline LastDays last_days_of(const BusyDays& months, int valuation) {
  LastDays last;
  int later = valuation;
  for (auto at = months.end(); at != months.begin();) {
    --at;
    const int before_first = serial_day(at->first, 0);
    for (int day = 31; day > 0; --day) {
      const int serial = before_first + day;
      if (((at->second >> static_cast<unsigned>(day)) & 1U) == 0 || serial > valuation) continue;
      if (last.day == 0) {
        last = {.month = at->first, .day = day, .silence = valuation - serial};
        later = serial;
      }
      last.longest_gap = std::max(last.longest_gap, later - serial - 1);
      later = serial;
      const int back = valuation - last.silence - serial;
      if (back < 91) ++last.busy;
      if (back >= 400) return last;
    }
  }
  return last;
}

inline void check_silent_days(CellStore& store, Month end, std::optional<int> end_day) {
  if (store.remarks.has(Code::transactions_stop_early)) return;
  const int valuation = serial_day(end, end_day.value_or(days_in(end)));
  const auto segments = busy_days_of(store);
  for (const auto& [name, months] : segments) {
    const LastDays last = last_days_of(months, valuation);
    if (!last.stop_early()) continue;
    store.remarks.add(
        Code::transactions_stop_early, "The transactions",
        segments.size() > 1 ? " of " + in_quotes(name) : std::string(), " stop on day ", last.day,
        " of ", to_string(last.month), ", ", last.silence, " days before the valuation, although ",
        last.busy,
        " of the 91 days up to then have some. If rows are missing, the latest diagonal "
        "is too low. Add them, or give an earlier ",
        mention("valuation"), ".");
  }
}

}  // namespace runoff::detail
