#pragma once

#include <cmath>
#include <runoff/estimators/book_fit.hpp>
#include <runoff/estimators/detail/restated.hpp>
#include <runoff/estimators/rescheduled.hpp>
#include <vector>

/// Explicit inflation: past payments are brought to the money of the latest period, any method is
/// fitted to them, and its forecast is inflated at a chosen rate.
namespace runoff {

struct Inflation {
  /// A price index for each calendar period, or for each year, labelled as the diagonals are.
  OriginValues index = {};
  std::optional<double> past_rate = std::nullopt;  ///< By year, in place of an index.
  double future_rate = 0;                          ///< By year. It is taken as exact.
};

namespace detail {

/// For the latest calendar period and each one before it, the factor that brings it to the latest.
inline std::vector<double> to_latest_money(const Inflation& inflation, const Axes& axes) {
  if (inflation.index.empty() == !inflation.past_rate)
    fail<OptionError>(
        "past inflation needs an index (--inflation-index) or a rate (--past-inflation), and not "
        "both.");
  for (const double rate : {inflation.past_rate.value_or(0), inflation.future_rate}) {
    if (!(rate > -1 && rate < 1))
      fail<OptionError>("a rate of inflation is a fraction between -1 and 1, such as 0.03, not ",
                        rate, ".");
  }
  const auto& labels = inflation.index.origins;
  const auto level = [&](Index back) {
    if (inflation.past_rate)
      return std::pow(1 + *inflation.past_rate,
                      static_cast<double>(-back * axes.lag_months()) / 12);
    Index at = position_of_origin(labels, axes.calendar_label(-back));
    if (const auto valued = axes.valuation(); valued && at == std::ssize(labels))
      at = position_of_origin(
          labels, text((*valued - (static_cast<int>(back) * axes.lag_months())).year()));
    if (at == std::ssize(labels))
      fail<InputError>("the index of inflation has no value for ", axes.calendar_label(-back),
                       ", only for ", listed(labels), ".");
    const double value = inflation.index.values.at(at);
    if (!(value > 0 && std::isfinite(value)))
      fail<InputError>("the index of inflation for ", labels[at], " is ", value,
                       ", but it must be a positive level of prices.");
    return value;
  };
  std::vector<double> factors;
  for (Index back = 0; back < axes.diagonals(); ++back) factors.push_back(level(0) / level(back));
  return factors;
}

}  // namespace detail

/// Payments and case reserves in the money of the latest calendar period. Premiums stay as they
/// are.
inline Experience in_latest_money(const Experience& experience, const Inflation& inflation) {
  const Axes& axes = experience.axes();
  const std::vector<double> factors = detail::to_latest_money(inflation, axes);
  const double per_lag = 12.0 / axes.lag_months();
  const auto leaps = [&](double later, double earlier) {
    return std::abs(std::log(earlier / later)) > std::log(1.5) * std::max(1.0, 1 / per_lag);
  };
  const bool odd = std::adjacent_find(factors.begin(), factors.end(), leaps) != factors.end();
  const std::string note =
      odd ? detail::warning(
                "Prices move by over half in one period. The index should hold their levels, such "
                "as 100 and 103, not their rates of change.")
          : "Past amounts are in the money of the latest period, and so must be any premiums and "
            "priors.";
  const auto factor = [&](Index i, Index j) { return factors[-axes.calendar(i, j)]; };
  const auto movements = [&](Measure measure) {
    const auto actual = experience.triangle(measure);
    const auto increments = incremental(actual);
    for (Index i = 0; i < axes.origins(); ++i) {
      for (Index j = 0; j < actual.latest_lag(i); ++j) {
        if (!increments.observed(i, j))
          detail::fail<FitError>("the increment at ", axes.cell_name(i, j),
                                 " is unknown, so it cannot be adjusted for inflation.");
      }
    }
    const auto totals = cumulative(Triangle<Incremental>(axes, [&](Index i, Index j) {
      return increments.observed(i, j) ? std::optional(increments.at(i, j) * factor(i, j))
                                       : std::nullopt;
    }));
    return detail::restated(actual, totals, note);
  };
  if (experience.measure() >= Measure::reported)
    detail::fail<OptionError>("inflation applies to amounts, not to ",
                              name_of(experience.measure()), " claims.");
  if (!experience.has(Measure::paid))
    return detail::restated(experience, {.incurred = movements(Measure::incurred)});
  const auto paid = movements(Measure::paid);
  if (!experience.has(Measure::incurred)) return detail::restated(experience, {.paid = paid});
  const auto open = experience.case_reserves();
  const auto incurred = [&](Index i, Index j) {
    return paid.observed(i, j) && open.observed(i, j)
               ? std::optional(paid.at(i, j) + (open.at(i, j) * factor(i, j)))
               : std::nullopt;
  };
  return detail::restated(
      experience,
      {.paid = paid, .incurred = detail::restated(experience.incurred(), incurred, note)});
}

/// A fit to `in_latest_money(experience)` in the money of each future period. Its amounts to date
/// are the actual ones.
template <Fit F>
RescheduledFit<F> inflated(const F& fit, const Experience& experience, const Inflation& inflation) {
  const Forecast<>& own = fit.forecast();
  const auto nothing = [](Index /*origin*/, Index /*lag*/) { return 0.0; };
  const auto shape = std::visit([&](const auto& actual) { return Forecast<>(actual, nothing); },
                                experience.to_forecast(own.axes().measure()));
  std::vector<detail::CellChange> changes;
  for (const auto& [i, j, weight] : own.total_weights())
    changes.push_back(
        {{i, j},
         std::pow(1 + inflation.future_rate,
                  static_cast<double>(own.period(i, j) * own.axes().lag_months()) / 12)});
  const std::string past =
      inflation.past_rate ? detail::text(100 * *inflation.past_rate, "%") : "by an index";
  return {fit,
          shape,
          std::move(changes),
          {{"inflation", detail::text(past, " in the past, ", 100 * inflation.future_rate,
                                      "% a year in the future")}}};
}

template <std::copy_constructible E>
struct InflationAdjusted {
  E estimator;
  Inflation inflation;

  [[nodiscard]] auto fit(const Experience& experience) const {
    return inflated(fit_experience(estimator, in_latest_money(experience, inflation)), experience,
                    inflation);
  }
};

template <class E>
InflationAdjusted(E, Inflation) -> InflationAdjusted<E>;

}  // namespace runoff
