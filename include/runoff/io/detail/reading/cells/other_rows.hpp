#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <runoff/core/limits.hpp>
#include <runoff/io/detail/reading/text/period_reader.hpp>
#include <runoff/io/detail/reading/text/period_text.hpp>
#include <runoff/io/detail/reading/text/vocabulary.hpp>
#include <set>
#include <string>
#include <string_view>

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

}  // namespace runoff::detail
