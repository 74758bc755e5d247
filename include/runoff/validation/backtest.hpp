#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <runoff/core/reshape.hpp>
#include <runoff/estimators/portfolio_fit.hpp>
#include <runoff/risk/approximations.hpp>
#include <runoff/risk/simulate.hpp>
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

/// A forecast against what happened. Both are the sum over origins of the cumulative amount at the
/// last lag that has since been seen, which for a full square is the total ultimate.
struct BacktestScore {
  double latest = 0;  ///< At the cut.
  double estimate = 0;
  std::optional<double> se = std::nullopt;
  double outcome = 0;
  std::optional<double> relative_error = std::nullopt;  ///< (estimate - outcome) / |outcome|.
  std::optional<double> percentile = std::nullopt;      ///< Of the outcome, from 0 to 100.
  Conventions conventions = {};
  Notes notes = {};
};

struct Backtest {
  std::string method = {};
  Index diagonals = 0;
  std::vector<Attempt<BacktestScore>> segments = {};
  Index failed = 0;
  std::optional<double> mape =
      std::nullopt;  ///< The mean size of the relative errors, as a fraction.
  std::optional<double> ks = std::nullopt;  ///< The percentiles' distance from uniform, in percent.
  std::optional<double> ks_critical = std::nullopt;  ///< Its 5% critical value, 136 / sqrt(n).
  Notes notes = {};
};

/// The largest gap between the sorted percentiles and 100 i / n (Meyers 2019).
inline double distance_from_uniform(std::vector<double> percentiles) {
  std::sort(percentiles.begin(), percentiles.end());
  double distance = 0;
  for (std::size_t k = 0; k < percentiles.size(); ++k) {
    distance =
        std::max(distance, std::abs(percentiles[k] - (100 * static_cast<double>(k + 1) /
                                                      static_cast<double>(percentiles.size()))));
  }
  return distance;
}

namespace detail {

/// On the log-normal with the two moments of the estimate.
inline std::optional<double> percentile_of(const BacktestScore& score) {
  if (!score.se || !(score.estimate > 0)) return std::nullopt;
  const double gap = score.outcome - score.estimate;
  if (*score.se <= 1e-12 * score.estimate)
    return std::abs(gap) <= 1e-9 * score.estimate ? 50 : 50 + std::copysign(50, gap);
  return 100 * cdf(log_normal_with(score.estimate, *score.se), std::max(0.0, score.outcome));
}

template <Fit F, AdditiveBasis Basis, std::floating_point Real>
BacktestScore score(const F& fit, const Triangle<Basis, Real>& whole,
                    std::optional<SimulationOptions> simulation) {
  const auto& forecast = fit.forecast();
  const auto totals = cumulative(whole);
  BacktestScore result{.conventions = conventions_of(fit), .notes = notes_of(fit)};
  std::vector<Index> seen_to;
  for (Index i = 0; i < forecast.origins(); ++i) {
    Index j = std::min(totals.latest_lag(i), forecast.axes().lags() - 1);
    while (j >= forecast.first_lag(i) && !totals.observed(i, j)) --j;
    seen_to.push_back(j);
    const auto latest = forecast.latest(i);
    if (!latest)
      fail<FitError>("an increment of origin ", forecast.axes().origin_label(i),
                     " is unknown, so it has no outcome.");
    result.latest += static_cast<double>(*latest);
    result.outcome += static_cast<double>(j >= forecast.first_lag(i) ? totals.at(i, j) : *latest);
  }
  const auto sum = forecast.weights([&](Index i, Index j) { return j <= seen_to[i] ? 1 : 0; });
  if (sum.empty()) fail<FitError>("none of the cells that were forecast has been seen since.");
  const auto line = evaluate(fit, sum);
  result.estimate = result.latest + static_cast<double>(line.reserve);
  if (line.se) result.se = static_cast<double>(*line.se);
  result.percentile = percentile_of(result);
  if (simulation && sum.size() != forecast.total_weights().size()) {
    result.notes.emplace_back(
        "Only part of the forecast has been seen since, so it is scored on the analytic moments.");
  } else if (simulation) {
    if constexpr (SimulatedFit<F>) {
      simulation->threads = 1;
      simulation->keep = {.origins = false};
      const Draws draws = simulate(fit, *simulation);
      result.estimate = result.latest + draws.total().mean();
      result.se = draws.total().deviation();
      // Draws that equal the outcome, to within rounding, count half on each side.
      const double paid = result.outcome - result.latest;
      const double tie = 1e-9 * std::abs(result.estimate);
      result.percentile =
          100 -
          (50 * (draws.total().exceedance(paid - tie) + draws.total().exceedance(paid + tie)));

      result.notes = draws.notes();
    } else {
      fail<OptionError>("this method cannot be simulated.");
    }
  }
  if (result.outcome != 0)
    result.relative_error = (result.estimate - result.outcome) / std::abs(result.outcome);
  return result;
}

inline void add_statistics(Backtest& test) {
  require_any(test.segments);
  std::vector<double> percentiles;
  std::vector<std::string> failed;
  double errors = 0;
  Index count = 0;
  for (const auto& [name, result, error] : test.segments) {
    if (!result) {
      failed.push_back(name);
      continue;
    }
    if (result->percentile) percentiles.push_back(*result->percentile);
    errors += std::abs(result->relative_error.value_or(0));
    count += result->relative_error ? 1 : 0;
  }
  test.failed = std::ssize(failed);
  const Index scored = std::ssize(test.segments) - test.failed;
  if (count > 0) test.mape = errors / static_cast<double>(count);
  if (!percentiles.empty()) {
    test.ks = distance_from_uniform(percentiles);
    test.ks_critical = 136 / std::sqrt(static_cast<double>(percentiles.size()));
  }
  if (!failed.empty())
    test.notes.push_back(text("The statistics leave out ", counted(test.failed, "triangle"),
                              " that failed: ", listed(failed), "."));
  if (count < scored)
    test.notes.push_back(
        text("The mean error leaves out ", counted(scored - count, "outcome"), " of zero."));
  if (test.ks && std::ssize(percentiles) < scored) {
    test.notes.push_back(text("The distance from uniform leaves out ",
                              counted(scored - std::ssize(percentiles), "triangle"),
                              " without a percentile."));
  }
}

}  // namespace detail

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
  const auto cuts = detail::attempt_each(
      portfolio, quietly, [&](Index k) { return cut_back(portfolio[k].triangle, test.diagonals); });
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
