#pragma once

#include <optional>
#include <runoff/core/types.hpp>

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

}  // namespace runoff
