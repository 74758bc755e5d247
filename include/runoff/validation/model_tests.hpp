#pragma once

#include <cmath>
#include <concepts>
#include <numeric>
#include <optional>
#include <runoff/core/dense.hpp>
#include <runoff/estimators/glm.hpp>
#include <runoff/estimators/log_normal.hpp>
#include <runoff/validation/detail/deviance_tests.hpp>
#include <runoff/validation/test_results.hpp>

namespace runoff {

/// The scaled deviance against chi-squared. This has power only if the dispersion is known: fixed
/// by the family, or given here. Scaled by its own estimate, a fit nearly always passes.
template <std::floating_point Real>
TestResult goodness_of_fit(const RegressionFit<Real>& fit,
                           std::optional<double> dispersion = std::nullopt) {
  const double deviance = detail::testable_deviance(fit.regression());
  const double scale = dispersion.value_or(fit.dispersion().value_or(1));
  if (!(scale > 0))
    detail::fail<OptionError>(Code::out_of_range, "a dispersion must be positive, not ", scale,
                              ".");
  return detail::chi_squared_test(deviance / scale, fit.degrees_of_freedom());
}

/// Tests whether the larger model's extra terms are needed. Refuses fits that are not nested.
template <std::floating_point Real>
NestedTest nested_test(const RegressionFit<Real>& smaller, const RegressionFit<Real>& larger) {
  const Regression& a = smaller.regression();
  const Regression& b = larger.regression();
  if (smaller.origin_variance() || larger.origin_variance())
    detail::fail<OptionError>(Code::not_applicable,
                              "a model with random origins has no deviance test.");
  const auto same = [](const Values& x, const Values& y) {
    return std::equal(x.data(), x.data() + x.size(), y.data());
  };
  if (a.family != b.family || a.link != b.link || smaller.cells() != larger.cells() ||
      !same(a.data.response, b.data.response) || !same(a.data.weights, b.data.weights)) {
    detail::fail<OptionError>(Code::mismatched_data,
                              "nested models must have the same family, link, cells and weights.");
  }
  if (a.degrees_of_freedom <= b.degrees_of_freedom || !larger.nests(smaller)) {
    detail::fail<OptionError>(
        Code::not_applicable,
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
  const Values& logs = fit.regression().data.response;
  return detail::criteria(fit.regression(),
                          -std::accumulate(logs.data(), logs.data() + logs.size(), 0.0), 0);
}

}  // namespace runoff
