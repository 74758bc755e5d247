#pragma once

#include <boost/math/distributions/fisher_f.hpp>
#include <cmath>
#include <optional>
#include <runoff/core/dense.hpp>
#include <runoff/estimators/glm.hpp>
#include <runoff/estimators/log_normal.hpp>
#include <runoff/regression/detail/log_likelihood.hpp>

namespace runoff {

struct TestResult {
  double statistic = 0;
  Index degrees_of_freedom = 0;
  double p_value = 1;
};

/// The fall in deviance from a model to a larger one, scaled by the larger one's dispersion.
struct NestedTest {
  double deviance_drop = 0;
  TestResult chi_squared = {};
  /// The test to use where the dispersion is estimated. Its second degrees of freedom are the
  /// larger model's.
  std::optional<TestResult> f = std::nullopt;

  [[nodiscard]] double p_value() const { return f.value_or(chi_squared).p_value; }
};

/// Comparable between fits of the same cells. An estimated dispersion or power counts as a
/// parameter.
struct InformationCriteria {
  double log_likelihood = 0;
  Index parameters = 0;
  double aic = 0;
  double bic = 0;
};

namespace detail {

inline TestResult chi_squared_test(double statistic, Index freedom) {
  return {statistic, freedom,
          boost::math::gamma_q(static_cast<double>(freedom) / 2, statistic / 2, InDouble())};
}

inline double testable_deviance(const Regression& fit) {
  const auto deviance = fit.deviance();
  if (!deviance)
    fail<FitError>("a fit with negative increments has no deviance to test. Exclude those cells.");
  if (fit.degrees_of_freedom == 0 || !(fit.dispersion.value_or(0) > 0))
    fail<FitError>("a model that fits every cell exactly cannot be tested.");
  return *deviance;
}

inline NestedTest nested_test(const Regression& smaller, const Regression& larger) {
  const Index freedom = smaller.degrees_of_freedom - larger.degrees_of_freedom;
  NestedTest test{std::max(0.0, testable_deviance(smaller) - testable_deviance(larger))};
  test.chi_squared = chi_squared_test(test.deviance_drop / larger.dispersion.value_or(1), freedom);
  if (larger.family.unit_dispersion()) return test;
  const double ratio = test.chi_squared.statistic / static_cast<double>(freedom);
  const boost::math::fisher_f_distribution<double, InDouble> law(
      static_cast<double>(freedom), static_cast<double>(larger.degrees_of_freedom));
  test.f = TestResult{ratio, freedom, cdf(complement(law, ratio))};
  return test;
}

/// Whether the larger model can match a predictor that uses all of the smaller one's terms.
inline bool is_nested(const FittedCells& smaller, const FittedCells& larger) {
  const auto& cells = smaller.model.data().cells;
  const Vector<> probe = Vector<>::NullaryExpr(smaller.regression.estimates.size(), [](Index k) {
    return std::sin(static_cast<double>(k * k) + 1);
  });
  const Values target = Values::NullaryExpr(std::ssize(cells), [&](Index k) {
    const auto [i, j] = cells[k];
    return smaller.model.terms().times(i, j, probe) + smaller.model.offset(i, j) -
           larger.model.offset(i, j);
  });
  CellDesign design = larger.model.design();
  const Regression fit =
      std::visit([&](auto& x) { return regress(x, {target}, Normal{}, Link::identity()); }, design);
  return (fit.fitted - target).abs().maxCoeff() < 1e-7 * (1 + target.abs().maxCoeff());
}

inline std::optional<InformationCriteria> criteria(const Regression& fit, double jacobian,
                                                   Index more_parameters) {
  const auto found = log_likelihood(fit);
  if (!found) return std::nullopt;
  const double value = *found + jacobian;
  const Index count =
      fit.estimates.size() + (fit.family.unit_dispersion() ? 0 : 1) + more_parameters;
  const auto k = static_cast<double>(count);
  return InformationCriteria{value, count, 2 * (k - value),
                             (k * std::log(static_cast<double>(fit.fitted.size()))) - (2 * value)};
}

}  // namespace detail

/// The scaled deviance against chi-squared. This has power only if the dispersion is known: fixed
/// by the family, or given here. Scaled by its own estimate, a fit nearly always passes.
template <std::floating_point Real>
TestResult goodness_of_fit(const RegressionFit<Real>& fit,
                           std::optional<double> dispersion = std::nullopt) {
  const double deviance = detail::testable_deviance(fit.regression());
  const double scale = dispersion.value_or(fit.dispersion().value_or(1));
  if (!(scale > 0)) detail::fail<OptionError>("a dispersion must be positive, not ", scale, ".");
  return detail::chi_squared_test(deviance / scale, fit.degrees_of_freedom());
}

/// Tests whether the larger model's extra terms are needed. Refuses fits that are not nested.
template <std::floating_point Real>
NestedTest nested_test(const RegressionFit<Real>& smaller, const RegressionFit<Real>& larger) {
  const Regression& a = smaller.regression();
  const Regression& b = larger.regression();
  if (smaller.internals().origin_variance || larger.internals().origin_variance)
    detail::fail<OptionError>("a model with random origins has no deviance test.");
  if (a.family != b.family || a.link != b.link || smaller.cells() != larger.cells() ||
      (a.data.response != b.data.response).any() || (a.data.weights != b.data.weights).any()) {
    detail::fail<OptionError>("nested models must have the same family, link, cells and weights.");
  }
  if (a.degrees_of_freedom <= b.degrees_of_freedom ||
      !detail::is_nested(smaller.internals(), larger.internals())) {
    detail::fail<OptionError>(
        "the first model is not a special case of the second. Compare them by AIC.");
  }
  return detail::nested_test(a, b);
}

/// Empty where there is no likelihood, as for the over-dispersed Poisson model.
template <std::floating_point Real>
std::optional<InformationCriteria> information_criteria(const GlmFit<Real>& fit) {
  if (fit.origin_variance()) return std::nullopt;
  return detail::criteria(fit.regression(), 0, fit.power_estimate() ? 1 : 0);
}

/// For the increments, not their logarithms, so that it can be set beside a gamma model's.
template <std::floating_point Real>
std::optional<InformationCriteria> information_criteria(const LogNormalFit<Real>& fit) {
  return detail::criteria(fit.regression(), -fit.regression().data.response.sum(), 0);
}

}  // namespace runoff
