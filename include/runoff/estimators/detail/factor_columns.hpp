#pragma once

#include <runoff/core/concepts.hpp>
#include <string>
#include <utility>
#include <vector>

/// The table of a ladder's details.
namespace runoff::detail {

/// A lag's label, or beyond the triangle its age in months if the lags are so labelled.
inline std::string age_label(const Axes& axes, Index lag) {
  const auto& time = axes.timeline();
  const bool in_months = time && axes.lag_label(0) == text(time->first_age);
  if (!in_months || lag < axes.lags()) return axes.lag_label(lag);
  return text(time->first_age + (lag * time->lag_months));
}

/// A table with a row for each of so many steps.
inline Table step_table(const Axes& axes, Index steps) {
  std::vector<std::string> labels;
  labels.reserve(steps);
  for (Index j = 0; j < steps; ++j)
    labels.push_back(text(age_label(axes, j), "-", age_label(axes, j + 1)));
  return {"step", std::move(labels)};
}

/// A row for each step, with its factor.
template <Fit F>
Table factor_column(const F& fit) {
  std::vector<std::string> labels;
  for (Index j = 0; j < std::ssize(fit.factors()); ++j)
    labels.push_back(fit.forecast().axes().step_label(j));
  Table table("step", std::move(labels));
  table.add("factor", [&](std::size_t j) { return fit.factors()[j]; }, NumberStyle::factor);
  return table;
}

template <Fit F>
Table with_error_columns(Table table, const F& fit) {
  table.add(
      "se", [&](std::size_t j) { return fit.factor_se(static_cast<Index>(j)); },
      NumberStyle::factor);
  table.add(
      "sigma", [&](std::size_t j) { return fit.sigma(static_cast<Index>(j)); },
      NumberStyle::general);
  return table;
}

}  // namespace runoff::detail
