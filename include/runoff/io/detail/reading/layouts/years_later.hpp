#pragma once

#include <runoff/io/detail/reading/layouts/wide_rows.hpp>

/// The table of an annual report: years across, "One year later" down, and other figures above and
/// below those rows.
namespace runoff::detail {

inline bool is_time_later(const WideLine& line) {
  return parse_count(line.label).value_or(Count{}).unit_months > 0 &&
         !PeriodReader::dated(line.label);
}

/// Whether a row above the first that is labelled as a lag could be an earlier lag. That would
/// reach a later origin, and totals to date would not all fall sharply from it.
inline bool may_be_earlier_lag(const WideLine& above, const WideLine& first, bool totals) {
  if (above.amounts() <= first.amounts()) return false;
  const auto falls = [](const Entry& from, const Entry& to) {
    return 3 * from.value >= 4 * to.value;
  };
  return !totals ||
         !std::equal(above.entries.begin(), above.entries.end(), first.entries.begin(), falls);
}

/// Skips what stands above and below the lags, such as the provision that they run off. Other
/// layouts are left as they are.
inline void keep_years_later(std::vector<WideLine>& lines, const WideColumns& columns,
                             TableReader& table, bool totals) {
  const auto& years = columns.headings;
  if (!columns.labelled() || !std::all_of(years.begin(), years.end(), PeriodReader::dated) ||
      std::count_if(lines.begin(), lines.end(), is_time_later) < 2)
    return;
  const WideLine first = *std::find_if(lines.begin(), lines.end(), is_time_later);
  const WideLine last = *std::find_if(lines.rbegin(), lines.rend(), is_time_later);
  std::vector<WideLine> kept;
  for (WideLine& line : lines) {
    const bool above = line.number < first.number;
    const bool below = line.number > last.number && line.amounts() > last.amounts();
    if (is_axis_label(line.label) || !(above || below)) {
      kept.push_back(std::move(line));
      continue;
    }
    if (above && may_be_earlier_lag(line, first, totals))
      Place{line.number, columns.label + 1}.refuse(
          Code::unreadable_label, "this row could be the lag before ", in_quotes(first.label),
          ". If it is, label it 'At end of year'. If not, delete it.");
    table.skip(line.number, line.label, "other figures, not a lag");
  }
  lines = std::move(kept);
}

}  // namespace runoff::detail
