#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/estimators/detail/cell_regression.hpp>
#include <runoff/estimators/detail/finite_fit.hpp>
#include <string>
#include <utility>
#include <variant>

namespace runoff::detail {

RUNOFF_INLINE void CellModel::fail_missing(Index i, Index j) const {
  const auto at = terms.place(i, j);
  std::size_t axis = 0;
  while (axis < CellTerms::calendar && terms.by_axis[axis].levels[at[axis]] != Level::missing)
    ++axis;
  fail<FitError>(Code::missing_data, method, ": ", terms.level_name(axis, at[axis]),
                 " has no known, included increment, so ", at_cell(data.axes, i, j),
                 " cannot be forecast. Use a trend in place of the factor, or chain ladder (",
                 mention("method", "chain-ladder"), ").");
}

RUNOFF_INLINE std::array<std::vector<double>, 3> FittedCells::axis_factors() const {
  std::array<std::vector<double>, 3> factors;
  if (!regression.link.is_log() || model.data.offsets.given()) return factors;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    std::vector<double>& own = factors.at(axis);
    own = model.terms.by_axis.at(axis).offsets;
    for (Index at = 0; at < std::ssize(own); ++at) {
      double sum = own[at] + (axis == 0 ? regression.estimates[0] : 0);
      model.terms.for_level(
          axis, at, [&](Index column, double x) { sum += x * regression.estimates[column]; });
      if (!(std::abs(sum) < 200)) return {};
      own[at] = sum == 0 ? 1 : std::exp(sum);
    }
  }
  return factors;
}

/// A coefficient as it is reported: a sum of multiples of the fitted ones.
struct Contrast {
  std::string name;
  std::vector<std::pair<Index, double>> parts;
};

/// Factors are always fitted against their first level. Sum-to-zero coding moves the mean of a
/// factor's levels into the intercept, and reports every level.
inline std::vector<Contrast> contrasts_of(const CellTerms& terms, const Structure& structure) {
  std::vector<Contrast> all{{terms.names[0], {{0, 1}}}};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const AxisTerms& own = terms.by_axis[axis];
    for (const Index column : own.columns) all.push_back({terms.names[column], {{column, 1}}});
    const auto* factor = std::get_if<Factor>(&effect_on(structure, axis));
    if (factor == nullptr) continue;
    std::vector<Index> levels;
    const Index past = axis == CellTerms::calendar ? terms.diagonals : std::ssize(own.levels);
    for (Index at = 0; at < past; ++at) {
      if (own.levels[at] == Level::fitted) levels.push_back(at);
    }
    std::vector<std::pair<Index, double>> less_mean;
    for (const Index at : levels) {
      if (factor->coding == Coding::corner || own.dummy[at] < 0) continue;
      all[0].parts.emplace_back(own.dummy[at], 1 / static_cast<double>(levels.size()));
      less_mean.emplace_back(own.dummy[at], -1 / static_cast<double>(levels.size()));
    }
    for (const Index at : levels) {
      if (own.dummy[at] < 0 && factor->coding == Coding::corner) continue;
      all.push_back({terms.level_name(axis, at, "="), less_mean});
      if (own.dummy[at] >= 0) all.back().parts.emplace_back(own.dummy[at], 1);
    }
  }
  return all;
}

RUNOFF_INLINE std::vector<Coefficient> FittedCells::coefficients() const {
  std::vector<Coefficient> all;
  auto contrasts = contrasts_of(model.terms, model.structure);
  const Index columns = model.terms.columns();
  for (Index k = columns - model.data.axes.origins(); model.random && k < columns; ++k)
    contrasts.push_back({model.terms.names[k], {{k, 1}}});
  for (const auto& contrast : contrasts) {
    Coefficient& one = all.emplace_back(Coefficient{contrast.name});
    double variance = 0;
    for (const auto& [a, x] : contrast.parts) {
      one.estimate += x * regression.estimates[a];
      for (const auto& [b, y] : contrast.parts)
        variance += x * y * regression.unscaled_covariance(a, b);
    }
    if (regression.dispersion) one.se = std::sqrt(*regression.dispersion * variance);
  }
  return all;
}

/// Random origins take the place of the origin's factor.
inline Structure fixed_structure(const GlmOptions& options) {
  Structure structure = options.structure;
  if (!options.random_origins) return structure;
  if (!options.link.is_log())
    fail<OptionError>(Code::conflicting_options, "random origins need the log link.");
  if (std::holds_alternative<Factor>(structure.origin)) structure.origin = Absent{};
  return structure;
}

template <Deferred Real>
SharedCells fit_glm(CellData data, const Family& family, const GlmOptions& options) {
  const std::string method = text(family.name(), " GLM");
  Remarks remarks = data.cut_lags(options.structure.last_lag);
  remarks.merge(data.remarks);
  data.require([&](double value) { return family.admits(value); }, method, family.domain());
  CellRegression<Real> cells(std::move(data), fixed_structure(options), family, options.link,
                             method);
  if (cells.model().structure.two_factors() && options.link.is_log() && family.power() >= 1) {
    require_finite_forecast(cells.model());
    require_positive_sums(cells.model());
  }
  Regression regression{family, options.link};
  Conventions conventions;
  std::optional<PowerEstimate> power;
  if (family.open() && family.is(Family::Kind::tweedie)) {
    power = cells.estimate_power(options);
    regression.family = Tweedie{power->power};
    conventions = describe(*power);
    remarks.merge(remarks_on(*power));
  }
  std::optional<double> origin_variance;
  if (const auto& effects = options.random_origins) {
    auto [fit, found] = cells.regress(regression.family, *effects, options.irls);
    regression = std::move(fit);
    origin_variance = found.variance;
    append(conventions, describe(*effects, found));
    remarks.merge(remarks_on(*effects, regression.family, found));
  } else {
    regression = cells.regress(regression.family, options.link, options.irls);
  }
  return std::make_shared<const FittedCells>(FittedCells{
      cells.take(remarks), std::move(regression), power, origin_variance, std::move(conventions)});
}

template <Deferred Real>
SharedCells fit_logs(CellData data, const Structure& structure, const IrlsOptions& options) {
  constexpr const char* method = "log-normal regression";
  Remarks remarks = data.cut_lags(structure.last_lag);
  remarks.merge(data.remarks);
  data.require([](double value) { return value > 0; }, method, "positive");
  for (double& value : data.values) value = std::log(value);
  CellRegression<Real> cells(std::move(data), structure, Normal{}, Link::identity(), method, true);
  Regression regression = cells.regress(Normal{}, Link::identity(), options);
  if (!regression.dispersion) {
    fail<FitError>(Code::too_little_data, method, ": too few cells. It needs more than its ",
                   counted(regression.estimates.size(), "parameter"), " to estimate the variance.");
  }
  return std::make_shared<const FittedCells>(
      FittedCells{cells.take(remarks), std::move(regression)});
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
  // The first column is the weight itself.
  std::vector crosses(levels, std::vector<double>(terms.columns(), 0));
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
