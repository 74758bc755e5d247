#pragma once

#include <optional>
#include <runoff/analysis/quick_review.hpp>
#include <runoff/core/attempt.hpp>
#include <runoff/core/residuals.hpp>
#include <runoff/validation/diagnostics.hpp>
#include <string>
#include <string_view>
#include <vector>

/// How well a line's methods suit its data. docs/workbench.md has the definitions.
namespace runoff {

/// The residuals of one origin, lag or diagonal.
struct ResidualGroup {
  std::string label = {};
  Index count = 0;
  double mean = 0;  ///< Zero if there are none.
  /// Of a mean so far from zero in any of the groups, by Bonferroni's bound.
  double p_value = 1;
};

/// Each list has every origin, lag or past diagonal, in order.
struct ResidualGroups {
  std::vector<ResidualGroup> origins = {};
  std::vector<ResidualGroup> lags = {};
  std::vector<ResidualGroup> diagonals = {};
};

ResidualGroups group_residuals(const Residuals& residuals);

/// One question about a method, and what the data say.
struct Finding {
  static constexpr double level = 0.05;

  std::string question = {};
  std::string answer = {};
  std::optional<double> p_value = std::nullopt;  ///< Empty: too little data to test.
  /// Where to look. A cell has both an origin and a lag.
  std::string origin = {};
  std::string lag = {};
  std::string diagonal = {};

  [[nodiscard]] bool is_doubtful() const { return p_value.value_or(1) < level; }
};

/// What the deviation that residuals are measured in was estimated from.
enum class ResidualScale {
  all_cells,
  own_lag  ///< As in Mack's model. None of a lag's n residuals can then pass the root of n - 1.
};

/// Whether any diagonal, any origin if the scale is `own_lag`, or any single cell stands out.
std::vector<Finding> residual_findings(const Residuals& residuals,
                                       ResidualScale scale = ResidualScale::all_cells);

struct MethodDiagnostics {
  /// The method's own, or else those of Mack's model with its choice of link ratios.
  Attempt<Residuals> residuals = {};
  bool are_borrowed = false;
  std::vector<Finding> findings = {};  ///< Mack's rank tests, those on the residuals, and the next.
  /// The latest diagonal, against the method's forecast from the one before.
  Attempt<std::vector<ActualAndExpected>> latest_diagonal = {};
};

/// On the data that the method is fitted to: the capped part of a line that has one.
MethodDiagnostics diagnose(const QuickReview& review, std::string_view line,
                           std::string_view method);

/// A ratio that is steady down each lag while claims are handled in the same way.
struct PracticeRatio {
  std::string name;
  std::string meaning;
  NumberStyle style;
  Triangle<Average> values;
  Triangle<Average> departures;  ///< Each value over the median of its lag, less 1.
  /// The lags at which the latest diagonal is above, or below, the earlier origins' median.
  int lags_above = 0;
  int lags_below = 0;
};

/// Those that the data allow of paid over incurred, closed over reported, the average case reserve
/// and the average paid (Berquist and Sherman 1977).
std::vector<PracticeRatio> practice_ratios(const Experience& experience);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/inspection/findings.ipp>
#include <runoff/analysis/detail/inspection/practice_ratios.ipp>
#endif
