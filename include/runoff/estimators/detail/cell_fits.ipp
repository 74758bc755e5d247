#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/estimators/detail/cell_regression.hpp>
#include <runoff/estimators/detail/finite_fit.hpp>
#include <runoff/regression/detail/power_search.hpp>
#include <string>
#include <utility>
#include <variant>

namespace runoff::detail {

template <Deferred Real>
SharedCells fit_glm(CellData data, const Family& family, const GlmOptions& options) {
  const std::string method = text(family.name(), " GLM");
  Notes notes = data.cut_lags(options.structure.last_lag);
  data.require([&](double value) { return family.admits(value); }, method, family.domain());
  Structure structure = options.structure;
  if (options.random_origins && !options.link.is_log())
    fail<OptionError>("random origins need the log link.");
  if (options.random_origins && std::holds_alternative<Factor>(structure.origin))
    structure.origin = Absent{};
  CellRegression<Real> cells(std::move(data), std::move(structure), family, options.link, method);
  if (cells.model().structure.two_factors() && options.link.is_log() && family.power() >= 1) {
    require_finite_forecast(cells.model());
    require_positive_sums(cells.model());
  }
  const auto fit_at = [&](const Family& given) {
    if (!options.random_origins) return cells.regress(given, options.link, options.irls);
    return CellRegression<Real>(cells).regress(given, *options.random_origins, options.irls).first;
  };
  std::optional<PowerEstimate> power;
  if (family.open() && family.is(Family::Kind::tweedie)) {
    const auto deviance_at = [&](double at) { return fit_at(Tweedie{at}).deviance().value_or(0); };
    if (fit_at(Tweedie{1.5}).degrees_of_freedom == 0)
      fail<FitError>(method, ": too few cells to estimate the power.");
    power = PowerProfile<Real>(cells.observations(), deviance_at).estimate();
  }
  const Family chosen = power ? Family(Tweedie{power->power}) : family;
  Conventions conventions = power ? describe(*power) : Conventions{};
  if (power) merge(notes, notes_on(*power));
  std::optional<double> origin_variance;
  Regression regression{chosen, options.link};
  if (const auto& effects = options.random_origins) {
    auto [fit, found] = cells.regress(chosen, *effects, options.irls);
    regression = std::move(fit);
    origin_variance = found.variance;
    append(conventions, describe(*effects, found));
    merge(notes, notes_on(*effects, chosen, found));
  } else {
    regression = fit_at(chosen);
  }
  CellModel model = cells.take();

  return std::make_shared<const FittedCells>(FittedCells{std::move(model), std::move(regression),
                                                         power, origin_variance,
                                                         std::move(conventions), std::move(notes)});
}

template <Deferred Real>
SharedCells fit_logs(CellData data, const Structure& structure, const IrlsOptions& options) {
  constexpr const char* method = "log-normal regression";
  Notes notes = data.cut_lags(structure.last_lag);
  data.require([](double value) { return value > 0; }, method, "positive");
  for (double& value : data.values) value = std::log(value);
  CellRegression<Real> cells(std::move(data), structure, Normal{}, Link::identity(), method, true);
  Regression regression = cells.regress(Normal{}, Link::identity(), options);
  if (!regression.dispersion) {
    fail<FitError>(method, ": too few cells. It needs more than its ",
                   counted(regression.estimates.size(), "parameter"), " to estimate the variance.");
  }
  return std::make_shared<const FittedCells>(FittedCells{
      .model = cells.take(), .regression = std::move(regression), .notes = std::move(notes)});
}

/// Rao's score statistic for a new column z, which is 0 up to a level and then rises by 1 a level:
///
///     (z'u)²  over  z'Wz - z'WX (X'WX)^-1 X'Wz        u being each cell's score
template <Deferred Real>
std::vector<double> break_scores(const FittedCells& fitted, std::size_t axis) {
  const Regression& fit = fitted.regression;
  const CellTerms& terms = fitted.model.terms;
  const Index levels = std::ssize(terms.by_axis.at(axis).levels);
  std::vector<double> scores(levels, 0);
  std::vector crosses(
      levels, std::vector<double>(terms.columns(), 0));  // The first column is the weight itself.
  for (Index k = 0; k < fit.fitted.size(); ++k) {
    const auto [i, j] = fitted.model.data.cells[k];
    const Index at = terms.place(i, j).at(axis);
    scores[at] +=
        fit.information[k] * (fit.data.response[k] - fit.fitted[k]) / fit.link.slope(fit.fitted[k]);
    terms.for_each(i, j,
                   [&](Index column, double x) { crosses[at][column] += fit.information[k] * x; });
  }
  std::vector<double> falls;
  for (Index start = 0; start < levels; ++start) {
    double score = 0;
    double square = 0;
    std::vector<double> cross(terms.columns(), 0);
    for (Index at = start + 1; at < levels; ++at) {
      const auto z = static_cast<double>(at - start);
      score += z * scores[at];
      square += z * z * crosses[at][0];
      for (std::size_t column = 0; column < cross.size(); ++column)
        cross[column] += z * crosses[at][column];
    }
    const double unexplained = square - quadratic_form(fit.unscaled_covariance, cross);
    falls.push_back(unexplained > 1e-11 * square ? score * score / unexplained : 0);
  }
  return falls;
}

/// Regresses the smaller model's predictor, at arbitrary coefficients, on the larger one's terms.
template <Deferred Real>
bool is_nested(const FittedCells& smaller, const FittedCells& larger) {
  Vector<> arbitrary(smaller.regression.estimates.size());
  for (Index k = 0; k < arbitrary.size(); ++k)
    arbitrary[k] = std::sin(static_cast<double>(k * k) + 1);
  Values target(std::ssize(smaller.model.data.cells));
  double largest = 0;
  for (Index k = 0; k < target.size(); ++k) {
    const auto [i, j] = smaller.model.data.cells[k];
    target[k] = smaller.model.terms.times(i, j, arbitrary) + smaller.model.offset(i, j) -
                larger.model.offset(i, j);
    largest = std::max(largest, std::abs(target[k]));
  }
  CellDesign<Real> design = design_of<Real>(larger.model);
  const Regression fit =
      std::visit([&](auto& x) { return regress(x, {target}, Normal{}, Link::identity()); }, design);
  return all_values(fit.residuals(ResidualKind::response),
                    [&](double miss) { return std::abs(miss) < 1e-7 * (1 + largest); });
}

}  // namespace runoff::detail
