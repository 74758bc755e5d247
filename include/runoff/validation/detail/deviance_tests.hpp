#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <runoff/core/weights.hpp>
#include <runoff/regression/detail/log_likelihood.hpp>
#include <runoff/validation/test_results.hpp>

namespace runoff::detail {

inline TestResult chi_squared_test(double statistic, Index freedom) {
  return {statistic, freedom, gamma_above(static_cast<double>(freedom) / 2, statistic / 2)};
}

inline double testable_deviance(const Regression& fit) {
  const auto deviance = fit.deviance();
  if (!deviance)
    fail<FitError>(Code::invalid_value,
                   "a fit with negative increments has no deviance to test. Exclude those cells.");
  if (fit.degrees_of_freedom == 0 || !(fit.dispersion.value_or(0) > 0))
    fail<FitError>(Code::too_little_data, "a model that fits every cell exactly cannot be tested.");
  return *deviance;
}

inline NestedTest nested_test(const Regression& smaller, const Regression& larger) {
  const Index freedom = smaller.degrees_of_freedom - larger.degrees_of_freedom;
  NestedTest test{not_below_zero(testable_deviance(smaller) - testable_deviance(larger))};
  test.chi_squared = chi_squared_test(test.deviance_drop / larger.dispersion.value_or(1), freedom);
  if (larger.family.unit_dispersion()) return test;
  const double ratio = test.chi_squared.statistic / static_cast<double>(freedom);
  test.f = TestResult{ratio, freedom,
                      fisher_above(static_cast<double>(freedom),
                                   static_cast<double>(larger.degrees_of_freedom), ratio)};
  return test;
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

}  // namespace runoff::detail
