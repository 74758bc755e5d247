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

namespace detail {

struct NamedAverage {
  std::string name;
  DevelopmentOptions options;
};

/// The usual ways to average link ratios, as far as a triangle is long enough to tell them apart.
inline std::vector<NamedAverage> usual_averages(const Axes& axes) {
  std::vector<NamedAverage> all{{"volume", {}}, {"simple", {.averaging = Averaging::simple}}};
  for (const int latest : {5, 3}) {
    if (axes.origins() > latest + 1)
      all.push_back({text("volume, latest ", latest), {.latest_ratios = latest}});
  }
  if (axes.origins() > 3)
    all.push_back({"simple, less high and low",
                   {.averaging = Averaging::simple, .drop_high = 1, .drop_low = 1}});
  return all;
}

/// A row for each usual average. A column holds `figure(averages, step)`, where `averages` are the
/// row's for every step.
template <class Heading, class Figure>
Table by_average(const Triangle<Cumulative>& triangle, const Heading& heading,
                 const Figure& figure) {
  const auto ways = usual_averages(triangle.axes());
  std::vector<std::vector<std::optional<double>>> averages;
  for (const auto& way : ways) {
    const LinkRatios<> ratios(triangle, way.options);
    auto& own = averages.emplace_back();
    for (Index j = 0; j < ratios.steps(); ++j) own.push_back(average_step(ratios, j).average);
  }
  Table table = Table::of("average", ways, [](const NamedAverage& way) { return way.name; });
  for (Index j = 0; j + 1 < triangle.lags(); ++j)
    table.add(
        heading(j), [&](std::size_t k) { return figure(averages[k], j); }, NumberStyle::factor);
  return table.with_blanks();
}

/// A row for each step. The columns are the usual averages, and then the factors in the details of
/// each named fit that has any.
inline Table factor_selection_table(const Triangle<Cumulative>& triangle,
                                    const std::vector<std::pair<std::string, NamedTables>>& fits) {
  const bool incurred = triangle.axes().measure() == Measure::incurred;
  std::vector<std::pair<std::string, const Table::Column*>> used;
  std::size_t rows = triangle.lags() - 1;
  for (const auto& [name, details] : fits) {
    const auto find = [&, &tables = details](std::string_view key) {
      return std::find_if(tables.begin(), tables.end(),
                          [&](const NamedTable& one) { return one.name == key; });
    };
    const auto found = incurred && find("incurred_factors") != details.end()
                           ? find("incurred_factors")
                           : find("factors");
    if (found == details.end() || found->table.columns()[0].key != "step") continue;
    for (const auto& column : found->table.columns()) {
      if (column.key != "factor" || !column.style) continue;
      used.emplace_back(name, &column);
      if (std::ssize(column.numbers) >= triangle.lags()) rows = triangle.lags();
    }
  }
  std::vector<std::string> steps;
  for (std::size_t j = 0; j < rows; ++j)
    steps.push_back(triangle.axes().step_label(static_cast<Index>(j)));
  Table table("step", steps);
  for (const auto& way : usual_averages(triangle.axes())) {
    const LinkRatios<double> ratios(triangle, way.options);
    table.add(
        way.name,
        [&](std::size_t j) {
          return static_cast<Index>(j) < ratios.steps()
                     ? average_step(ratios, static_cast<Index>(j)).average
                     : std::nullopt;
        },
        NumberStyle::factor);
  }
  for (const auto& [name, column] : used) {
    // The tail is all the steps beyond the triangle.
    table.add(
        "used in " + name,
        [&, &factors = column->numbers](std::size_t j) {
          std::optional<double> factor = j < factors.size() ? factors[j] : std::nullopt;
          for (std::size_t k = j + 1; k < factors.size() && factor && j + 1 == rows; ++k)
            *factor *= factors[k].value_or(1);
          return factor;
        },
        NumberStyle::factor);
  }
  return table.with_blanks();
}

template <std::invocable<Index, Index> Cell>
Table by_origin_and_lag(const Axes& axes, Index lags, NumberStyle style, const Cell& cell) {
  Table table("origin", axes.labels().origins);
  for (Index j = 0; j < lags; ++j)
    table.add(
        axes.lag_label(j), [&](std::size_t i) { return cell(static_cast<Index>(i), j); }, style);
  return table.with_blanks();
}

}  // namespace detail

/// Each origin's link ratios.
inline Table link_ratio_table(const Triangle<Cumulative>& triangle) {
  const LinkRatios<double> ratios(triangle);
  Table table("origin", triangle.axes().labels().origins);
  for (Index j = 0; j < ratios.steps(); ++j)
    table.add(
        ratios.step_label(j), [&](std::size_t i) { return ratios(static_cast<Index>(i), j); },
        NumberStyle::factor);
  return table.with_blanks();
}

/// Their usual averages, side by side.
inline Table average_factor_table(const Triangle<Cumulative>& triangle) {
  return detail::by_average(
      triangle, [&](Index j) { return triangle.axes().step_label(j); },
      [](const auto& averages, Index j) { return averages[j]; });
}

/// The factors from each lag to the last, under each of those averages.
inline Table cumulative_factor_table(const Triangle<Cumulative>& triangle) {
  const auto to_last = [](const auto& averages, Index from) {
    std::optional<double> product = 1;
    for (Index j = from; j < std::ssize(averages); ++j)
      product = product && averages[j] ? std::optional(*product * *averages[j]) : std::nullopt;
    return product;
  };
  return detail::by_average(
      triangle, [&](Index j) { return triangle.axes().lag_label(j); }, to_last);
}

inline Table paid_over_incurred_table(const Experience& experience) {
  const auto ratios = experience.paid() / experience.incurred();
  return detail::by_origin_and_lag(ratios.axes(), ratios.lags(), NumberStyle::percent, ratios);
}

/// The counts that an amount is averaged over: closed for paid, open for case reserves, and
/// otherwise, or for want of those, reported.
inline Measure counts_for(const Experience& experience) {
  if (experience.measure() == Measure::case_reserves) return Measure::open;
  const bool closed = experience.measure() == Measure::paid || !experience.has(Measure::reported);
  return closed && experience.has(Measure::closed) ? Measure::closed : Measure::reported;
}

/// The chosen measure over `counts_for` it.
inline Table average_claim_table(const Experience& experience) {
  if (experience.measure() >= Measure::reported)
    detail::fail<OptionError>("an average claim is of an amount, not of ",
                              name_of(experience.measure()), " claims.");
  return to_table(experience.triangle(experience.measure()) /
                  experience.triangle(counts_for(experience)));
}

/// The chosen measure over each origin's premium.
inline Table loss_ratio_table(const Experience& experience) {
  detail::require_premiums(experience.premiums(), "a loss ratio");
  const auto amounts = experience.triangle(experience.measure());
  const auto premiums = detail::for_origins(experience.premiums(), experience, "premium", true);
  return detail::by_origin_and_lag(amounts.axes(), amounts.lags(), NumberStyle::percent,
                                   [&](Index i, Index j) {
                                     return amounts.observed(i, j) && premiums[i] > 0
                                                ? std::optional(amounts.at(i, j) / premiums[i])
                                                : std::nullopt;
                                   });
}

/// The cumulative amounts so far, carried on by a forecast of them to its last lag.
template <std::floating_point Real>
Table square_table(const Triangle<Cumulative, Real>& past, const Forecast<Real>& forecast) {
  detail::require_additive(forecast);
  std::vector<std::optional<Real>> totals;
  for (Index i = 0; i < forecast.origins(); ++i) totals.push_back(forecast.latest(i));
  return detail::by_origin_and_lag(
      forecast.axes(), forecast.lags(), NumberStyle::amount, [&](Index i, Index j) {
        return forecast.has(i, j)
                   ? totals[i] = detail::plus(totals[i], std::optional(forecast(i, j)))
                   : past(i, j);
      });
}

}  // namespace runoff
