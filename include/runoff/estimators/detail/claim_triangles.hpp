#pragma once

#include <algorithm>
#include <concepts>
#include <optional>
#include <runoff/core/conversions.hpp>
#include <runoff/core/forecast.hpp>
#include <runoff/estimators/detail/usual_share.hpp>
#include <string>
#include <string_view>
#include <vector>

/// Checks that counts and severities describe the same claims, and puts them on the same axes.
namespace runoff::detail {

/// For each of `wanted`, its position in `given` or -1. `given` may have no label of its own.
inline std::vector<Index> positions_in(const std::vector<std::string>& given,
                                       const std::vector<std::string>& wanted,
                                       std::string_view what, std::string_view other) {
  std::vector<Index> found(wanted.size(), -1);
  for (Index k = 0; k < std::ssize(given); ++k) {
    const auto match = std::find(wanted.begin(), wanted.end(), given[k]);
    if (match == wanted.end()) {
      fail<InputError>(Code::mismatched_data, "collective model: the ", other, " have ", what, " ",
                       in_quotes(given[k]), ", and the counts do not.");
    }
    found[match - wanted.begin()] = k;
  }
  return found;
}

/// Severities on the axes of the counts, from averages or from incremental amounts. A cell with no
/// claims has none.
template <AnyBasis Basis, std::floating_point Real>
Triangle<Average, Real> aligned_severities(const Triangle<Incremental, Real>& counts,
                                           const Triangle<Basis, Real>& given) {
  constexpr bool amounts = AdditiveBasis<Basis>;
  const std::string_view other = amounts ? "amounts" : "severities";
  const Axes& axes = counts.axes();
  const auto rows =
      positions_in(given.axes().labels().origins, axes.labels().origins, "origin", other);
  const auto columns = positions_in(given.axes().labels().lags, axes.labels().lags, "lag", other);
  const auto refuse = [&](Index i, Index j, const auto&... problem) {
    fail<InputError>(Code::mismatched_data, "collective model: ", at_cell(axes, i, j), " has ",
                     problem...,
                     ". The two triangles must cover the same claims to the same date.");
  };
  for (Index i = 0; i < axes.origins(); ++i) {
    for (Index j = 0; j < axes.lags(); ++j) {
      const auto count = counts(i, j);
      const auto value = given(rows[i], columns[j]);
      if (count && *count < 0)
        fail<InputError>(Code::invalid_value, "collective model: ", at_cell(axes, i, j),
                         " has a negative count, ", *count, ".");
      if (count && *count > 0 && !value)
        refuse(i, j, "a count of ", *count, " but nothing in the ", other);
      if (!value || *value == 0) continue;
      if (!count && (amounts || j > counts.latest_lag(i)))
        refuse(i, j, *value, " in the ", other, " but no count");
      if (amounts && count && *count == 0) refuse(i, j, "an amount of ", *value, " but no claims");
    }
  }
  const auto severity = [&](Index i, Index j) -> std::optional<Real> {
    const auto count = counts(i, j);
    if (!count || *count == 0) return std::nullopt;
    return given.at(rows[i], columns[j]) / (amounts ? *count : Real{1});
  };
  return {counts, severity, given.remarks()};
}

/// The expected count times the expected average, in each future cell.
template <std::floating_point Real>
Forecast<Real> product_forecast(const Triangle<Incremental, Real>& counts,
                                const Triangle<Average, Real>& severities,
                                const Forecast<Real>& frequency, const Forecast<Real>& severity) {
  const auto product = [&](Index i, Index j) -> Real {
    const Real claims = frequency(i, j);
    if (claims == 0) return 0;
    if (!severity.has(i, j)) {
      fail<FitError>(Code::no_estimate, "collective model: ", claims, " claims are expected at ",
                     at_cell(counts.axes(), i, j),
                     ", but the severity model has no forecast there.");
    }
    return claims * severity(i, j);
  };
  const auto amount = [&](Index i, Index j) -> std::optional<Real> {
    if (!counts.observed(i, j)) return std::nullopt;
    return counts.at(i, j) * severities(i, j).value_or(0);
  };
  const Axes axes = counts.axes().with_measure(
      counts.axes().measure() == Measure::incurred ? Measure::incurred : Measure::paid);
  const auto amounts = Triangle<Incremental, Real>(axes, amount).with_context(counts.context());
  return on_usual_share(Forecast<Real>(amounts, product, frequency.lags() - counts.lags()),
                        amounts);
}

}  // namespace runoff::detail
