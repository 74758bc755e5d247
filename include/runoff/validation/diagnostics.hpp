#pragma once

#include <concepts>
#include <optional>
#include <runoff/core/reshape.hpp>
#include <runoff/core/residuals.hpp>
#include <runoff/core/summary.hpp>
#include <runoff/estimators/book_fit.hpp>
#include <runoff/estimators/mack.hpp>
#include <runoff/estimators/project.hpp>
#include <runoff/estimators/regression_fit.hpp>
#include <string>
#include <vector>

namespace runoff {

template <ResidualFit F>
Residuals standardised_residuals(const F& fit) {
  return fit.standardised_residuals();
}

template <std::floating_point Real>
Residuals standardised_residuals(const RegressionFit<Real>& fit, ResidualKind kind) {
  return fit.standardised_residuals(kind);
}

struct QuantilePair {
  double normal = 0;
  double residual = 0;
};

/// The sorted residuals against the normal quantiles at Blom's positions, (i - 3/8) / (n + 1/4).
std::vector<QuantilePair> normal_quantiles(const Residuals& residuals);

/// An increment on the latest diagonal, against its forecast from the diagonal before.
struct ActualAndExpected {
  std::string label = {};
  double actual = 0;
  double expected = 0;
  std::optional<double> se = std::nullopt;
};

namespace detail {

/// `fit` is of the data one diagonal before `triangle`.
template <Fit F, AdditiveBasis Basis, std::floating_point Real>
std::vector<ActualAndExpected> against_latest_diagonal(const F& fit,
                                                       const Triangle<Basis, Real>& triangle) {
  const auto& forecast = fit.forecast();
  const auto increments = incremental(triangle);
  const auto seen = forecast.period_weights(1).scaled([&](Index i, Index j) -> RealOf<F> {
    const bool on_diagonal = j < forecast.axes().lags() && j == triangle.axes().age(i) - 1;
    return on_diagonal && increments.observed(i, j) ? 1 : 0;
  });
  if (seen.empty())
    detail::fail<FitError>(Code::too_little_data,
                           "no cell on the latest diagonal could be forecast from the one before.");
  std::vector<ActualAndExpected> lines;
  const auto add = [&](const std::string& label, const Weights<RealOf<F>>& sum) {
    const auto line = evaluate(fit, sum, label);
    auto& one = lines.emplace_back(
        ActualAndExpected{.label = label, .expected = static_cast<double>(line.reserve)});
    for (const auto& cell : sum)
      one.actual += static_cast<double>(increments.at(cell.origin, cell.lag));
    if (line.se) one.se = static_cast<double>(*line.se);
  };
  for (const auto& cell : seen)
    add(triangle.axes().origin_label(cell.origin), forecast.cell_weights(cell.origin, cell.lag));
  add("total", seen);
  return lines;
}

}  // namespace detail

/// A line for each origin that the earlier triangle could forecast, then their total.
template <class E, AdditiveBasis Basis, std::floating_point Real>
std::vector<ActualAndExpected> actual_against_expected(const E& estimator,
                                                       const Triangle<Basis, Real>& triangle) {
  return detail::against_latest_diagonal(project(estimator, detail::earlier_part(triangle, 1)),
                                         triangle);
}

template <class E>
std::vector<ActualAndExpected> actual_against_expected(const E& estimator,
                                                       const Experience& experience) {
  const auto fit = project(estimator, detail::earlier_part(experience, 1));
  return detail::against_latest_diagonal(
      fit, on_basis<Incremental>(experience.as_given(fit.forecast().axes().measure())));
}

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/validation/detail/diagnostics.ipp>
#endif
