#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/risk/one_year.hpp>

/// The terms of the formula in one_year.hpp, with its letters.
namespace runoff::detail {

/// Sums over some origins, for one step and one year.
struct StepAmounts {
  double unit_variance = 0;  ///< Of U² v(C), over the origins that take the step in this year.
  double this_year = 0;      ///< Of U C, over the same origins.
  double later = 0;          ///< Of U C, over the origins that take the step in a later year.
};

/// What is known of one step's factor at the start of a year, and what the year will add.
struct FactorUpdate {
  double sigma = 0;
  double variance = 0;  ///< V, that of the factor's estimate.
  double weight = 0;    ///< W, the sum of the weights of the year's new link ratios.

  /// k, the move in the factor for each unit of the new ratios' weighted surprise. Where V is
  /// sigma² / S, for the weight S of the ratios seen so far, it is 1 / (S + W).
  [[nodiscard]] double learning_rate() const {
    return variance * weight > 0 ? variance / ((sigma * sigma) + (variance * weight)) : 0;
  }

  [[nodiscard]] double next_variance() const {
    return variance * not_below_zero(1 - (learning_rate() * weight));
  }

  /// The step's part in the variance of the year's development result.
  [[nodiscard]] double result_variance(const StepAmounts& sums) const {
    const double passed_on = sums.later * learning_rate();
    const double process =
        sums.unit_variance + (2 * passed_on * sums.this_year) + (passed_on * passed_on * weight);
    return (sigma * sigma * process) +
           (variance * std::pow(sums.this_year + (passed_on * weight), 2));
  }
};

/// What one origin brings to one step.
struct StepTaker {
  Index year = -1;    ///< In which it takes the step, from 0. It is -1 if it has done so already.
  double amount = 0;  ///< C.
  double later_factors = 1;  ///< U.
};

/// Adds one step's part to the variances in `view`.
inline void add_step_variances(OneYearView& view, const LadderModel& model,
                               const LadderModel::Link& link,
                               const std::vector<StepTaker>& takers) {
  FactorUpdate update{link.sigma, std::pow(link.se, 2)};
  for (Index year = 0; year < std::ssize(view.total.se); ++year) {
    update.weight = 0;
    for (const StepTaker& one : takers) {
      if (one.year == year && one.amount != 0) update.weight += model.weight(one.amount);
    }
    StepAmounts all;
    for (std::size_t i = 0; i < takers.size(); ++i) {
      const StepTaker& one = takers[i];
      if (one.year < year) continue;
      StepAmounts own;
      if (one.year == year) {
        own.unit_variance = one.later_factors * one.later_factors * model.unit_variance(one.amount);
        own.this_year = one.later_factors * one.amount;
      } else {
        own.later = one.later_factors * one.amount;
      }
      all.unit_variance += own.unit_variance;
      all.this_year += own.this_year;
      all.later += own.later;
      view.origins[i].se[year] += update.result_variance(own);
    }
    view.total.se[year] += update.result_variance(all);
    update.variance = update.next_variance();
  }
}

RUNOFF_INLINE OneYearView one_year_errors(const LadderModel& model,
                                          const std::function<double(Index, Index)>& amount,
                                          const Axes& axes, Index periods,
                                          std::optional<Index> years) {
  const Index per_year = periods_a_year(axes);
  const Index all_years = (periods + per_year - 1) / per_year;
  const std::vector<double> zeros(std::max<Index>(1, years.value_or(all_years)), 0);
  OneYearView view{.total = {"total", zeros}};
  for (Index i = 0; i < model.origins(); ++i) view.origins.push_back({axes.origin_label(i), zeros});

  std::vector<double> later_factors(model.origins(), 1);
  for (Index j = model.steps() - 1; j >= 0; --j) {
    std::vector<StepTaker> takers(model.origins());
    for (Index i = 0; i < model.origins(); ++i) {
      if (model.first_step(i) > j) continue;
      takers[i] = {(model.future[i].period(j + 1) - 1) / per_year, amount(i, j), later_factors[i]};
      later_factors[i] *= model.factor(i, j);
    }
    add_step_variances(view, model, model.links[j], takers);
  }

  const auto take_roots = [](OneYearView::Line& line) {
    for (double& figure : line.se) figure = std::sqrt(not_below_zero(figure));
  };
  take_roots(view.total);
  for (OneYearView::Line& line : view.origins) take_roots(line);
  return view;
}

RUNOFF_INLINE void settle_errors(OneYearView::Line& line, bool known) {
  if (!known) line.se.clear();
  for (double& se : line.se) se = finite(se, line.label);
}

}  // namespace runoff::detail
