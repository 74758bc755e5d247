#pragma once

#include <algorithm>
#include <map>
#include <runoff/accounts/claims_development.hpp>
#include <runoff/core/detail/inline.hpp>
#include <utility>

namespace runoff {
namespace detail::booked {

/// 0 in the year that begins at `start`, and 1 in the next.
inline int years_later(Month start, Month date) { return floor_div(date - start, 12); }

inline bool is_year_end(const BookedUltimate& one) {
  return floor_mod(one.valuation - one.year, 12) == 11;
}

inline bool replaces(const BookedUltimate& next, const BookedUltimate& known) {
  if (next.valuation != known.valuation) return next.valuation > known.valuation;
  return !next.given || (known.given && known.given != next.given);
}

/// The origins of one year that had begun by a date.
inline int origins_begun(const Timeline& timeline, Month year, Month date) {
  const auto has_begun = [&](Month start) {
    return years_later(year, start) == 0 && start <= date;
  };
  const auto& starts = timeline.origin_starts;
  return static_cast<int>(std::count_if(starts.begin(), starts.end(), has_begun));
}

inline DevelopmentYear with_history(DevelopmentYear year, const BookedHistory& history,
                                    Month valuation) {
  const int today = years_later(year.start, valuation);
  year.estimates.assign(static_cast<std::size_t>(today) + 1, std::nullopt);
  for (const BookedUltimate& one : history) {
    const int later = years_later(year.start, one.valuation);
    if (one.year != year.start || later < 0 || later >= today) continue;
    if (later > 0 || is_year_end(one))
      year.estimates[static_cast<std::size_t>(later)] = one.ultimate;
  }
  year.estimates.back() = year.ultimate;
  return year;
}

inline std::optional<double> estimate_in_sum(const DevelopmentYear& year, std::size_t later) {
  if (year.estimates[later] || year.ultimate != 0 || year.paid != 0) return year.estimates[later];
  return 0;
}

inline void add_year(DevelopmentYear& sum, const DevelopmentYear& other) {
  if (sum.estimates.size() != other.estimates.size())
    fail<OptionError>(Code::mismatched_data, "the tables of year ", sum.label,
                      " are at different valuations.");
  for (std::size_t later = 0; later < sum.estimates.size(); ++later) {
    if (!sum.estimates[later] && !other.estimates[later]) continue;
    const auto own = estimate_in_sum(sum, later);
    const auto more = estimate_in_sum(other, later);
    sum.estimates[later] = own && more ? std::optional(*own + *more) : std::nullopt;
  }
  sum.ultimate += other.ultimate;
  sum.paid += other.paid;
}

inline void sort_years(std::vector<DevelopmentYear>& years) {
  std::sort(years.begin(), years.end(),
            [](const DevelopmentYear& a, const DevelopmentYear& b) { return a.start < b.start; });
}

}  // namespace detail::booked

RUNOFF_INLINE BookedHistory booked_history(const Triangle<Cumulative>& ultimates,
                                           int fiscal_start) {
  const std::optional<Timeline>& dates = ultimates.axes().timeline();
  if (!dates)
    detail::fail<OptionError>(Code::not_applicable,
                              "a triangle of booked ultimates needs origins that are dates, such "
                              "as 2019 or 2019Q1.");
  std::map<std::pair<Month, Month>, std::pair<double, int>> sums;
  for (const auto& [i, j] : ultimates.cells()) {
    const Month start = dates->origin_starts[i];
    const int age = dates->first_age + (static_cast<int>(j) * dates->lag_months);
    auto& [sum, origins] = sums[{period_start(start, 12, fiscal_start), start + (age - 1)}];
    sum += ultimates(i, j).value_or(0);
    origins += 1;
  }
  BookedHistory history;
  for (const auto& [when, found] : sums) {
    if (found.second == detail::booked::origins_begun(*dates, when.first, when.second))
      history.push_back({when.first, when.second, found.first, found.first});
  }
  return with_estimates({}, history);
}

RUNOFF_INLINE BookedHistory with_estimates(BookedHistory history, const BookedHistory& more) {
  using namespace detail::booked;
  history.insert(history.end(), more.begin(), more.end());
  std::map<std::pair<Month, int>, BookedUltimate> cells;
  for (const BookedUltimate& one : history) {
    const auto [cell, is_new] =
        cells.try_emplace({one.year, years_later(one.year, one.valuation)}, one);
    if (!is_new && replaces(one, cell->second)) cell->second = one;
  }
  history.clear();
  for (const auto& cell : cells) history.push_back(cell.second);
  return history;
}

RUNOFF_INLINE double ClaimsDevelopment::unpaid() const {
  double sum = 0;
  for (const DevelopmentYear& year : years) sum += year.ultimate - year.paid;
  return sum;
}

RUNOFF_INLINE double ClaimsDevelopment::balance() const {
  return unpaid() + earlier_years + expenses + discounting + reinsurers_default + risk_adjustment;
}

RUNOFF_INLINE ClaimsDevelopment& ClaimsDevelopment::add(const ClaimsDevelopment& other) {
  for (const DevelopmentYear& year : other.years) {
    const auto is_same = [&](const DevelopmentYear& one) { return one.start == year.start; };
    const auto same = std::find_if(years.begin(), years.end(), is_same);
    if (same == years.end()) {
      years.push_back(year);
    } else {
      detail::booked::add_year(*same, year);
    }
  }
  detail::booked::sort_years(years);
  earlier_years += other.earlier_years;
  expenses += other.expenses;
  discounting += other.discounting;
  reinsurers_default += other.reinsurers_default;
  risk_adjustment += other.risk_adjustment;
  return *this;
}

RUNOFF_INLINE ClaimsDevelopment claims_development(const std::vector<DevelopmentYear>& years,
                                                   const BookedHistory& history, Month valuation,
                                                   int count) {
  using namespace detail::booked;
  if (count < 1)
    detail::fail<OptionError>(Code::out_of_range,
                              "a table of claims development has a year or more, not ", count, ".");
  const BookedHistory latest = with_estimates({}, history);
  ClaimsDevelopment table;
  for (const DevelopmentYear& year : years) {
    if (year.start > valuation)
      detail::fail<OptionError>(Code::mismatched_data, "year ", year.label,
                                " begins after the valuation, ", to_string(valuation), ".");
    if (years_later(year.start, valuation) < count) {
      table.years.push_back(with_history(year, latest, valuation));
    } else {
      table.earlier_years += year.ultimate - year.paid;
    }
  }
  sort_years(table.years);
  return table;
}

}  // namespace runoff
