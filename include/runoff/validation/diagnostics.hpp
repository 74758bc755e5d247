#pragma once

#include <algorithm>
#include <boost/math/distributions/normal.hpp>
#include <cmath>
#include <optional>
#include <runoff/core/reshape.hpp>
#include <runoff/core/summary.hpp>
#include <runoff/estimators/mack.hpp>
#include <runoff/estimators/regression_fit.hpp>
#include <runoff/numerics/detail/special.hpp>
#include <string>
#include <vector>

namespace runoff {

struct CellResidual {
  Cell cell = {};
  double fitted = 0;
  double residual = 0;
};

/// Residuals of variance 1 under the model. Cells that fit exactly by construction have none.
struct Residuals {
  Axes axes;
  std::vector<CellResidual> cells = {};
};

/// Each is divided by sqrt(dispersion (1 - leverage)). For a log-normal fit, `fitted` is a
/// logarithm.
template <std::floating_point Real>
Residuals standardised_residuals(const RegressionFit<Real>& fit,
                                 ResidualKind kind = ResidualKind::pearson) {
  Residuals found{fit.forecast().axes()};
  const Values raw = fit.residuals(kind);
  const Values free = 1 - fit.leverages();
  const double dispersion = fit.dispersion().value_or(0);
  for (Index k = 0; k < raw.size() && dispersion > 0; ++k) {
    if (free[k] > 1e-8)
      found.cells.push_back(
          {fit.cells()[k], fit.regression().fitted[k], raw[k] / std::sqrt(dispersion * free[k])});
  }
  return found;
}

/// One for each link ratio that counts in sigma, at the cell where it ends. `fitted` is cumulative.
template <std::floating_point Real>
Residuals standardised_residuals(const MackFit<Real>& fit) {
  const auto& ratios = fit.link_ratios();
  Residuals found{fit.triangle().axes()};
  for (Index j = 0; j < ratios.steps(); ++j) {
    const DevelopmentStep<Real>& step = fit.steps()[j];
    const Real sigma = fit.sigma(j).value_or(0);
    if (step.ratios < 2 || !step.average || sigma == 0) continue;
    ratios.for_each(j, [&](Index i, Real from, Real to) {
      const Real free = 1 - (std::abs(ratios.weight(from)) / step.gross_weight);
      if (from == 0 || !(free > 0)) return;
      const Real fitted = from * step.average.value_or(1);
      found.cells.push_back(
          {{i, j + 1},
           static_cast<double>(fitted),
           static_cast<double>((to - fitted) /
                               (sigma * std::sqrt(ratios.unit_variance(from) * free)))});
    });
  }
  return found;
}

struct QuantilePair {
  double normal = 0;
  double residual = 0;
};

/// The sorted residuals against the normal quantiles at Blom's positions, (i - 3/8) / (n + 1/4).
inline std::vector<QuantilePair> normal_quantiles(const Residuals& residuals) {
  std::vector<QuantilePair> pairs;
  for (const auto& one : residuals.cells) pairs.push_back({0, one.residual});
  std::sort(pairs.begin(), pairs.end(),
            [](const auto& a, const auto& b) { return a.residual < b.residual; });
  const boost::math::normal_distribution<double, detail::InDouble> law;
  for (std::size_t k = 0; k < pairs.size(); ++k) {
    pairs[k].normal = quantile(
        law, (static_cast<double>(k) + 0.625) / (static_cast<double>(pairs.size()) + 0.25));
  }
  return pairs;
}

/// An increment on the latest diagonal, against its forecast from the diagonal before.
struct ActualAndExpected {
  std::string label = {};
  double actual = 0;
  double expected = 0;
  std::optional<double> se = std::nullopt;
};

/// A line for each origin that the earlier triangle could forecast, then their total.
template <class E, AdditiveBasis Basis, std::floating_point Real>
  requires Estimator<E, Triangle<Basis, Real>>
std::vector<ActualAndExpected> actual_against_expected(const E& estimator,
                                                       const Triangle<Basis, Real>& triangle) {
  const auto fit = estimator.fit(cut_back(triangle, 1));
  const auto& forecast = fit.forecast();
  const auto increments = incremental(triangle);
  const auto seen = forecast.period_weights(1).scaled([&](Index i, Index j) {
    return j < forecast.axes().lags() && j == triangle.axes().age(i) - 1 &&
                   increments.observed(i, j)
               ? Real{1}
               : Real{0};
  });
  if (seen.empty())
    detail::fail<FitError>("no cell on the latest diagonal could be forecast from the one before.");
  std::vector<ActualAndExpected> lines;
  const auto add = [&](const std::string& label, const Weights<Real>& sum) {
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

}  // namespace runoff
