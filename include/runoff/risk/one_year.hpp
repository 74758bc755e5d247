#pragma once

#include <functional>
#include <optional>
#include <runoff/core/dense.hpp>
#include <runoff/core/summary.hpp>
#include <runoff/numerics/samplers.hpp>
#include <runoff/risk/detail/ladder_figures.hpp>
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

namespace detail {

/// With an error for every line. `amount(origin, lag)` is the projected cumulative amount.
OneYearView one_year_errors(const LadderModel& model,
                            const std::function<double(Index, Index)>& amount, const Axes& axes,
                            Index periods, std::optional<Index> years);

/// Takes the errors away if the fit has none for this line, and otherwise checks that they are
/// finite.
void settle_errors(OneYearView::Line& line, bool known);

}  // namespace detail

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
  const auto amount = [&](Index i, Index j) { return static_cast<double>(projection(i, j)); };
  OneYearView view = detail::one_year_errors(detail::LadderModel(fit), amount, forecast.axes(),
                                             forecast.periods(), years);
  detail::settle_errors(view.total, variance_of(fit, forecast.total_weights()).has_value());
  for (Index i = 0; i < forecast.origins(); ++i)
    detail::settle_errors(view.origins[i],
                          variance_of(fit, forecast.origin_weights(i)).has_value());
  return view;
}

/// @cond
template <detail::NearlyLadder F>
OneYearView one_year_view(const F& /*fit*/, std::optional<Index> /*years*/ = std::nullopt) {
  detail::refuse_nearly_ladder<F>();
  return {};
}
/// @endcond

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/risk/detail/one_year.ipp>
#endif
