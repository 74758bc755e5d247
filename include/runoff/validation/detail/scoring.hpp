#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <optional>
#include <runoff/estimators/portfolio_fit.hpp>
#include <runoff/risk/detail/log_normal_law.hpp>
#include <runoff/risk/simulate.hpp>
#include <runoff/validation/backtest_result.hpp>
#include <string>
#include <vector>

namespace runoff::detail {

/// On the log-normal with the two moments of the estimate, or the normal if that is not positive.
inline std::optional<double> percentile_of(const BacktestScore& score) {
  if (!score.se || (*score.se == 0 && score.estimate <= 0)) return std::nullopt;
  const double gap = score.outcome - score.estimate;
  if (*score.se <= 1e-12 * score.estimate)
    return std::abs(gap) <= 1e-9 * score.estimate ? 50 : 50 + std::copysign(50, gap);
  if (score.estimate <= 0) return 100 * normal_above(-gap / *score.se);
  return score.outcome > 0
             ? 100 * normal_above(-LogNormalLaw(score.estimate, *score.se).z(score.outcome))
             : 0;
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
  warn_if_implausible(result.notes, std::abs(static_cast<double>(line.reserve)),
                      result.se.value_or(0), static_cast<double>(forecast.scale()));
  if (simulation && sum.size() != forecast.total_weights().size()) {
    result.notes.emplace_back(
        "Only part of the forecast has been seen since, so it is scored on the analytic moments.");
  } else if (simulation) {
    if constexpr (SimulatedFit<F>) {
      simulation->threads = 1;
      simulation->keep = {.origins = false};
      const Draws draws = simulate(fit, *simulation);
      const double to_date = summary(draws).total.latest.value_or(0);
      result.estimate = to_date + draws.total().mean();
      result.se = draws.total().deviation();
      // Draws that equal the outcome, to within rounding, count half on each side.
      const double paid = result.outcome - to_date;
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

template <Deferred = double>
void add_statistics(Backtest& test) {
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
    test.notes.push_back(warning("The statistics leave out ", counted(test.failed, "triangle"),
                                 " that failed: ", listed(failed), "."));
  warn_of_segments(test.notes, test.segments);
  if (count < scored)
    test.notes.push_back(
        text("The mean error leaves out ", counted(scored - count, "outcome"), " of zero."));
  if (test.ks && std::ssize(percentiles) < scored) {
    test.notes.push_back(text("The distance from uniform leaves out ",
                              counted(scored - std::ssize(percentiles), "triangle"),
                              " without a percentile."));
  }
}

}  // namespace runoff::detail
