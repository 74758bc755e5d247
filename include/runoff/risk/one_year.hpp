#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <runoff/core/dense.hpp>
#include <runoff/core/summary.hpp>
#include <runoff/numerics/samplers.hpp>
#include <runoff/risk/detail/ladder_figures.hpp>
#include <runoff/risk/detail/one_year_variance.hpp>
#include <runoff/risk/discount.hpp>
#include <runoff/risk/simulation_options.hpp>
#include <string>
#include <vector>

namespace runoff {

/// The prediction error of each future year's claims development result. Their squares add up to
/// that of the whole reserve. All are empty where the fit has no error.
struct OneYearView {
  struct Line {
    std::string label = {};
    std::vector<double> se = {};  ///< For years 1, 2, ...

    [[nodiscard]] std::optional<double> next_year() const {
      return se.empty() ? std::nullopt : std::optional(se[0]);
    }
  };

  std::vector<Line> origins = {};
  Line total = {"total"};
};

/// Merz and Wüthrich's (2008, 2014) linear approximation, for the first `years` or for all.
///
/// Take one step and one year. C is an origin's projected amount before the step, v(C) its variance
/// function, and U the product of the later factors. Origins that take the step in this year meet
/// its noise directly. Those that take it later feel that noise through the re-estimated factor.
/// With N = sum of U² v(C) and A = sum of U C over the first, and L = sum of U C over the second,
/// the step adds to the variance of the year's result
///
///     sigma² (N + 2 k L A + k² L² W)  +  V (A + k L W)²        k = V / (sigma² + V W)
///
/// V is the variance of the factor at the start of the year, and W the weight of the year's new
/// link ratios. The next year starts from V (1 - k W). Under volume weights k is 1 over the step's
/// volume at the end of the year, as in the 2008 paper. A selected factor or a tail learns by the
/// same rule.
template <LadderFit F>
OneYearView one_year_view(const F& fit, std::optional<Index> years = std::nullopt) {
  const auto& forecast = fit.forecast();
  const auto& projection = fit.projection();
  const detail::LadderModel model(fit);
  const Index per_year = detail::periods_a_year(forecast.axes());
  const Index count =
      std::max<Index>(1, years.value_or((forecast.periods() + per_year - 1) / per_year));
  std::vector variances(model.origins() + 1, std::vector<double>(count, 0));
  double later_factors = 1;
  for (Index j = model.steps() - 1; j >= 0; --j) {
    const auto year_of = [&](Index i) {
      return model.first_step(i) > j ? -1 : (model.future[i].period(j + 1) - 1) / per_year;
    };
    const auto amount = [&](Index i) { return static_cast<double>(projection(i, j)); };
    detail::FactorUpdate update{model.links[j].sigma, std::pow(model.links[j].se, 2)};
    for (Index year = 0; year < count; ++year) {
      update.weight = 0;
      for (Index i = 0; i < model.origins(); ++i) {
        if (year_of(i) == year && amount(i) != 0) update.weight += model.weight(amount(i));
      }
      detail::StepAmounts all;
      for (Index i = 0; i < model.origins(); ++i) {
        if (year_of(i) < year) continue;
        detail::StepAmounts own;
        if (year_of(i) == year) {
          own.unit_variance = later_factors * later_factors * model.unit_variance(amount(i));
          own.this_year = later_factors * amount(i);
        } else {
          own.later = later_factors * amount(i);
        }
        all = {all.unit_variance + own.unit_variance, all.this_year + own.this_year,
               all.later + own.later};
        variances[i][year] += update.result_variance(own);
      }
      variances.back()[year] += update.result_variance(all);
      update.variance = update.next_variance();
    }
    later_factors *= model.links[j].factor;
  }
  const auto line = [&](Index row, const std::string& label, const auto& sum) {
    OneYearView::Line found{label};
    if (!fit.variance(sum)) return found;
    for (const double variance : variances[row])
      found.se.push_back(std::sqrt(detail::finite(detail::not_below_zero(variance), label)));
    return found;
  };
  OneYearView view{.total = line(model.origins(), "total", forecast.total_weights())};
  for (Index i = 0; i < model.origins(); ++i)
    view.origins.push_back(line(i, forecast.axes().origin_label(i), forecast.origin_weights(i)));
  return view;
}

}  // namespace runoff
