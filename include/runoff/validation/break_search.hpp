#pragma once

#include <concepts>
#include <functional>
#include <runoff/core/remarks.hpp>
#include <runoff/estimators/project.hpp>
#include <runoff/validation/model_tests.hpp>
#include <string>
#include <vector>

namespace runoff {

struct BreakSearchOptions {
  /// The chance of adding a break where there is none. It is shared among the places that are
  /// tried.
  double significance = 0.05;
  int most_breaks = 8;
};

struct SearchStep {
  enum class Action { added, moved, removed, rejected };
  Action action = Action::added;
  std::string axis = {};  ///< "origin", "lag" or "calendar".
  std::string label = {};
  double deviance = 0;  ///< Of the model with this change.
  double p_value = 1;   ///< Of the break, times the number of places tried.
};

struct BreakSearch {
  Structure structure;
  std::vector<SearchStep> steps;
  Notes notes;
  Remarks remarks = {};  ///< The notes as data.
};

namespace detail {

/// A regression, and if its fit has them, its `break_scores` by axis.
struct StructureFit : Regression {
  std::function<std::vector<double>(std::size_t)> break_scores = {};
};

using StructureFitter = std::function<StructureFit(const Structure&)>;

BreakSearch search_breaks(StructureFitter fit, const Axes& axes, const Structure& start,
                          const BreakSearchOptions& options);

}  // namespace detail

/// Adds breaks to the trends of a Glm or a LogNormal, one at a time, while the nested test asks for
/// them. Breaks that the estimator already has are kept. Fit the result with
/// `estimator.with(search.structure)`.
template <class E, AnyBasis Basis, std::floating_point Real>
  requires requires(const E& estimator) { estimator.with(estimator.options().structure); }
BreakSearch find_breaks(const E& estimator, const Triangle<Basis, Real>& triangle,
                        const BreakSearchOptions& options = {}) {
  const auto fit = [&](const Structure& structure) {
    const auto one = project(estimator.with(structure), triangle);
    if (one.power_estimate() || one.origin_variance())
      detail::fail<OptionError>(Code::not_applicable,
                                "a search for breaks needs a given power and no random origins.");
    detail::StructureFit found{one.regression()};
    static_assert(!RUNOFF_LACKS_CONST(decltype(one), break_scores(0)),
                  "runoff: a fit's break_scores(axis) must be const");
    if constexpr (requires { one.break_scores(0); })
      found.break_scores = [one](std::size_t axis) { return one.break_scores(axis); };
    return found;
  };
  return detail::search_breaks(fit, triangle.axes(), estimator.options().structure, options);
}

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/validation/detail/break_search.ipp>
#endif
