#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <optional>
#include <runoff/core/reshape.hpp>
#include <runoff/estimators/portfolio_fit.hpp>
#include <runoff/risk/approximations.hpp>
#include <runoff/risk/simulate.hpp>
#include <runoff/validation/backtest_result.hpp>
#include <runoff/validation/detail/scoring.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

struct BacktestOptions {
  /// How far to cut back. Empty: to the last origin's first valuation, or one diagonal if that is
  /// the latest.
  std::optional<Index> diagonals = std::nullopt;
  /// If set, a full square is scored on draws, in place of a log-normal with the analytic moments.
  std::optional<SimulationOptions> simulation = std::nullopt;
  std::optional<int> threads = std::nullopt;  ///< Empty: one for each core.
  Progress progress = {};
};

/// Cuts every segment back to one earlier valuation, refits, and compares with what happened.
template <class E, AdditiveBasis Basis, std::floating_point Real>
Backtest backtest(const E& estimator, const Portfolio<Basis, Real>& portfolio,
                  const BacktestOptions& options = {}) {
  Index youngest = limits::periods;
  for (const auto& segment : portfolio)
    youngest = std::min(youngest, segment.triangle.axes().ages().back());
  Backtest test{.diagonals = options.diagonals.value_or(std::max<Index>(1, youngest - 1))};
  if (test.diagonals < 1)
    detail::fail<OptionError>("a backtest must cut back at least 1 diagonal, not ", test.diagonals,
                              ".");

  const Execution quietly{options.threads};
  const auto cuts = detail::attempt_each(portfolio, quietly, [&](Index k) {
    return detail::earlier_part(portfolio[k].triangle, test.diagonals);
  });
  detail::require_any(cuts);
  std::vector<Segment<Basis, Real>> earlier;
  std::vector<Index> place;
  for (Index k = 0; k < portfolio.size(); ++k) {
    place.push_back(std::ssize(earlier));
    OriginValues premiums = portfolio[k].premiums;
    if (!premiums.empty() && premiums.origins.empty())
      premiums.origins = portfolio[k].triangle.axes().labels().origins;
    if (const auto& cut = cuts[k].result)
      earlier.push_back({portfolio[k].name, *cut, std::move(premiums)});
  }
  const auto fits =
      fit_portfolio(estimator, Portfolio<Basis, Real>(std::move(earlier), portfolio.notes()),
                    {options.threads, options.progress});
  test.segments = detail::attempt_each(portfolio, quietly, [&](Index k) {
    if (!cuts[k].result) throw FitError(cuts[k].error);
    return detail::score(fits.segments[place[k]].value(), portfolio[k].triangle,
                         options.simulation);
  });
  for (const auto& one : fits.segments) {
    if (one.result) test.method = method_of(*one.result);
  }
  test.notes = fits.notes;
  detail::add_statistics(test);
  return test;
}

template <class E, AdditiveBasis Basis, std::floating_point Real>
Backtest backtest(const E& estimator, const Triangle<Basis, Real>& triangle,
                  const BacktestOptions& options = {}) {
  return backtest(estimator, Portfolio<Basis, Real>({{"all", triangle}}), options);
}

}  // namespace runoff
