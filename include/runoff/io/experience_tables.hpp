#pragma once

#include <optional>
#include <runoff/core/experience.hpp>
#include <runoff/core/summary.hpp>
#include <runoff/core/table.hpp>
#include <runoff/estimators/chain_ladder.hpp>
#include <runoff/io/write.hpp>
#include <string>
#include <vector>

/// The usual first looks at an experience, and the completed square.
namespace runoff {

/// Each origin's link ratios.
Table link_ratio_table(const Triangle<Cumulative>& triangle);

/// Their usual averages, side by side.
Table average_factor_table(const Triangle<Cumulative>& triangle);

/// The factors from each lag to the last, under each of those averages.
Table cumulative_factor_table(const Triangle<Cumulative>& triangle);

Table paid_over_incurred_table(const Experience& experience);

/// The counts that an amount is averaged over: closed for paid, open for case reserves, and
/// otherwise, or for want of those, reported.
Measure counts_for(const Experience& experience);

/// The chosen measure over `counts_for` it.
Table average_claim_table(const Experience& experience);

/// The chosen measure over each origin's premium.
Table loss_ratio_table(const Experience& experience);

/// The cumulative amounts so far, carried on by a forecast of them to its last lag.
template <std::floating_point Real>
Table square_table(const Triangle<Cumulative, Real>& past, const Forecast<Real>& forecast) {
  detail::require_additive(forecast);
  std::vector<std::optional<Real>> totals;
  for (Index i = 0; i < forecast.origins(); ++i) totals.push_back(forecast.latest(i));
  return detail::by_origin_and_lag(forecast.axes(), forecast.lags(), [&](Index i, Index j) {
    if (!forecast.has(i, j)) return past(i, j);
    totals[i] = detail::plus(totals[i], std::optional(forecast(i, j)));
    return totals[i];
  });
}

namespace detail {

/// A row for each step. The columns are the usual averages, and then the factors in the details of
/// each named fit that has any.
Table factor_selection_table(const Triangle<Cumulative>& triangle,
                             const std::vector<std::pair<std::string, NamedTables>>& fits);

}  // namespace detail
}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/writing/experience_tables.ipp>
#endif
