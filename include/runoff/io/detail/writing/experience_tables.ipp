#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/io/experience_tables.hpp>

namespace runoff {
namespace detail {

/// A factor for each step, where there is one.
struct FactorSeries {
  std::string name;
  std::vector<std::optional<double>> factors = {};

  [[nodiscard]] std::optional<double> at(std::size_t step) const {
    return step < factors.size() ? factors[step] : std::nullopt;
  }

  /// Empty if any of them is.
  [[nodiscard]] std::optional<double> product_from(std::size_t step) const {
    double product = 1;
    for (std::size_t j = step; j < factors.size(); ++j) {
      const auto& factor = factors[j];
      if (!factor) return std::nullopt;
      product *= *factor;
    }
    return product;
  }

  /// Makes one factor of all those from this step on.
  void end_at(std::size_t step) {
    std::optional<double> tail = at(step);
    if (!tail) return;
    for (std::size_t j = step + 1; j < factors.size(); ++j) *tail *= factors[j].value_or(1);
    factors.resize(step);
    factors.push_back(tail);
  }
};

/// The usual ways to average link ratios, as far as a triangle is long enough to tell them apart.
inline std::vector<FactorSeries> usual_averages(const Triangle<Cumulative>& triangle) {
  std::vector<FactorSeries> all;
  const auto add = [&](const std::string& name, const DevelopmentOptions& options) {
    const LinkRatios<> ratios(triangle, options);
    all.push_back({name});
    for (Index j = 0; j < ratios.steps(); ++j)
      all.back().factors.push_back(average_step(ratios, j).average);
  };
  add("volume", {});
  add("simple", {.averaging = Averaging::simple});
  for (const int latest : {5, 3}) {
    if (triangle.origins() > latest + 1)
      add(text("volume, latest ", latest), {.latest_ratios = latest});
  }
  if (triangle.origins() > 3)
    add("simple, less high and low",
        {.averaging = Averaging::simple, .drop_high = 1, .drop_low = 1});
  return all;
}

/// The factors of this measure among a fit's details. Null if it has none by step.
inline const Table::Column* factors_in(const NamedTables& details, Measure measure) {
  const auto named = [&](std::string_view name) {
    return std::find_if(details.begin(), details.end(),
                        [&](const NamedTable& one) { return one.name == name; });
  };
  auto found = measure == Measure::incurred ? named("incurred_factors") : details.end();
  if (found == details.end()) found = named("factors");
  if (found == details.end() || found->table.columns()[0].key != "step") return nullptr;
  const Table::Column* column = found->table.find("factor");
  return column != nullptr && column->style ? column : nullptr;
}

RUNOFF_INLINE Table
factor_selection_table(const Triangle<Cumulative>& triangle,
                       const std::vector<std::pair<std::string, NamedTables>>& fits) {
  const Index tail_step = triangle.lags() - 1;
  std::vector<FactorSeries> columns = usual_averages(triangle);
  Index rows = tail_step;
  for (const auto& [name, details] : fits) {
    const Table::Column* used = factors_in(details, triangle.axes().measure());
    if (used == nullptr) continue;
    columns.push_back({"used in " + name, used->numbers});
    columns.back().end_at(tail_step);
    if (std::ssize(used->numbers) > tail_step) rows = tail_step + 1;
  }
  std::vector<std::string> steps;
  for (Index j = 0; j < rows; ++j) steps.push_back(triangle.axes().step_label(j));
  Table table("step", steps);
  for (const FactorSeries& series : columns)
    table.add(series.name, [&](std::size_t j) { return series.at(j); }, NumberStyle::factor);
  return table.with_blanks();
}

}  // namespace detail

RUNOFF_INLINE Table link_ratio_table(const Triangle<Cumulative>& triangle) {
  const LinkRatios<double> ratios(triangle);
  Table table("origin", triangle.axes().labels().origins);
  for (Index j = 0; j < ratios.steps(); ++j) {
    const auto ratio = [&](std::size_t i) { return ratios(static_cast<Index>(i), j); };
    table.add(ratios.step_label(j), ratio, NumberStyle::factor);
  }
  return table.with_blanks();
}

RUNOFF_INLINE Table average_factor_table(const Triangle<Cumulative>& triangle) {
  const auto averages = detail::usual_averages(triangle);
  TableOf table("average", averages, &detail::FactorSeries::name);
  for (Index j = 0; j + 1 < triangle.lags(); ++j) {
    const auto factor = [&](const detail::FactorSeries& series) { return series.at(j); };
    table.column(triangle.axes().step_label(j), factor, NumberStyle::factor);
  }
  return Table(table).with_blanks();
}

RUNOFF_INLINE Table cumulative_factor_table(const Triangle<Cumulative>& triangle) {
  const auto averages = detail::usual_averages(triangle);
  TableOf table("average", averages, &detail::FactorSeries::name);
  for (Index j = 0; j + 1 < triangle.lags(); ++j) {
    const auto to_last = [&](const detail::FactorSeries& series) { return series.product_from(j); };
    table.column(triangle.axes().lag_label(j), to_last, NumberStyle::factor);
  }
  return Table(table).with_blanks();
}

RUNOFF_INLINE Table paid_over_incurred_table(const Experience& experience) {
  const auto ratios = experience.paid() / experience.incurred();
  return detail::by_origin_and_lag(ratios.axes(), ratios.lags(), ratios, NumberStyle::percent);
}

RUNOFF_INLINE Measure counts_for(const Experience& experience) {
  if (experience.measure() == Measure::case_reserves) return Measure::open;
  const bool closed = experience.measure() == Measure::paid || !experience.has(Measure::reported);
  return closed && experience.has(Measure::closed) ? Measure::closed : Measure::reported;
}

RUNOFF_INLINE Table average_claim_table(const Experience& experience) {
  if (experience.measure() >= Measure::reported) {
    detail::fail<OptionError>(Code::not_applicable, "an average claim is of an amount, not of ",
                              name_of(experience.measure()), " claims.");
  }
  return to_table(experience.triangle(experience.measure()) /
                  experience.triangle(counts_for(experience)));
}

RUNOFF_INLINE Table loss_ratio_table(const Experience& experience) {
  detail::require_premiums(experience.premiums(), "a loss ratio");
  const auto amounts = experience.triangle(experience.measure());
  const auto premiums = detail::for_origins(experience.premiums(), experience, "premium", true);
  const auto ratio = [&](Index i, Index j) -> std::optional<double> {
    if (!amounts.observed(i, j) || !(premiums[i] > 0)) return std::nullopt;
    return amounts.at(i, j) / premiums[i];
  };
  return detail::by_origin_and_lag(amounts.axes(), amounts.lags(), ratio, NumberStyle::percent);
}

}  // namespace runoff
