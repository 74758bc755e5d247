#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/io/periods.hpp>
#include <runoff/io/read_options.hpp>

namespace runoff {

RUNOFF_INLINE void ReadOptions::value_at(std::string_view period) {
  const auto parsed = parse_period(period, DateOrder::day_first, fiscal_start);
  if (!parsed) detail::refuse_form("valuation", period, "PERIOD");
  valuation = parsed->start + (parsed->months - 1);
  valuation_day = parsed->day;
  if (valuation_day == days_in(parsed->start)) valuation_day.reset();
}

RUNOFF_INLINE void ReadOptions::keep_rows(const std::vector<std::string>& filters) {
  where.clear();
  for (const std::string& filter : filters) {
    const std::size_t equals = filter.find('=');
    if (equals == std::string::npos) detail::refuse_form("where", filter, "COLUMN=TEXT");
    where.push_back({filter.substr(0, equals), filter.substr(equals + 1)});
  }
}

}  // namespace runoff
