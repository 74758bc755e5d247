#pragma once

#include <algorithm>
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

RUNOFF_INLINE void ReadOptions::name_measures(const std::vector<std::string>& pairs) {
  measure_levels.clear();
  for (const std::string& pair : pairs) {
    const auto opens = [&](Measure one) {
      return pair.starts_with(detail::text(name_of(one), "="));
    };
    const auto* named =
        std::find_if(all_measures.data(), all_measures.data() + all_measures.size(), opens);
    if (named == all_measures.data() + all_measures.size())
      detail::refuse_form("measure-level", pair, "paid|incurred|case|reported|closed=TEXT");
    const std::string level = pair.substr(pair.find('=') + 1);
    const auto same = [&](const auto& one) { return one.first == *named || one.second == level; };
    if (std::any_of(measure_levels.begin(), measure_levels.end(), same))
      detail::fail<OptionError>(Code::duplicate, mention("measure-level", pair),
                                " repeats a measure or a text.");
    measure_levels.emplace(*named, level);
  }
}

}  // namespace runoff
