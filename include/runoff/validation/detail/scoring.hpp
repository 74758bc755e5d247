#pragma once

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>
#include <concepts>
#include <optional>
#include <runoff/estimators/portfolio_fit.hpp>
#include <runoff/risk/approximations.hpp>
#include <runoff/risk/simulate.hpp>
#include <runoff/validation/backtest_result.hpp>
#include <runoff/validation/detail/outcomes.hpp>
#include <string>
#include <vector>

namespace runoff::detail {

/// Amounts that equal the outcome, to within rounding of `size`, count half on each side.
template <LossDistribution D>
double percentile_of(const D& law, double outcome, double size) {
  const double tie = std::max(1e-9 * std::abs(size), 1e-300);
  return 100 - (50 * (law.exceedance(outcome - tie) + law.exceedance(outcome + tie)));
}

/// The integral of (F(x) - [x above the outcome])², by Gauss's rule on each side of the outcome.
/// The substitution x = mean + deviation sinh(u) / 4 puts most points where F changes.
template <LossDistribution D>
double crps_of(const D& law, double deviation, double outcome) {
  const double mean = law.mean();
  const double unit = deviation / 4;
  if (!(std::abs(outcome - mean) < 1e9 * unit)) return std::abs(outcome - mean);
  const auto side = [&](double from, double to, double step) {
    const auto term = [&](double u) {
      return std::pow(step - law.exceedance(mean + (unit * std::sinh(u))), 2) * unit * std::cosh(u);
    };
    return from < to ? boost::math::quadrature::gauss<double, 30>::integrate(term, from, to) : 0;
  };
  constexpr double reach = 5.5;  // Thirty deviations.
  const double at = std::asinh((outcome - mean) / unit);
  const double inside = std::clamp(at, -reach, reach);
  return side(-reach, inside, 1) + side(inside, reach, 0) +
         (unit * std::abs(std::sinh(at) - std::sinh(inside)));
}

/// The fit's own law of a sum. Otherwise it is the log-normal with the two moments of the sum and
/// `latest` together, or the normal if that is not positive.
template <Fit F>
std::optional<AnyDistribution> law_of(const F& fit, const Weights<RealOf<F>>& sum, double latest) {
  if (auto own = distribution_of(fit, sum)) return own;
  const auto line = evaluate(fit, sum);
  const auto mean = static_cast<double>(line.reserve);
  if (!line.se || (*line.se == 0 && latest + mean <= 0)) return std::nullopt;
  return AnyDistribution(Approximation(latest + mean, static_cast<double>(*line.se)))
      .moved_to(mean);
}

template <Fit F, AdditiveBasis Basis, std::floating_point Real>
BacktestScore score(const F& fit, const Triangle<Basis, Real>& whole,
                    const std::optional<SimulationOptions>& simulation) {
  const auto& forecast = fit.forecast();
  const Outcomes<Real> outcomes(forecast, cumulative(whole));
  const auto total = outcomes.total();
  if (total.cells.empty())
    fail<FitError>("none of the cells that were forecast has been seen since.");
  const auto line = evaluate(fit, total.cells);
  BacktestScore result{.latest = total.latest,
                       .estimate = total.latest + static_cast<double>(line.reserve),
                       .outcome = total.latest + total.movement,
                       .conventions = conventions_of(fit),
                       .notes = notes_of(fit)};
  if (line.se) result.se = static_cast<double>(*line.se);
  warn_if_implausible(result.notes, std::abs(static_cast<double>(line.reserve)),
                      result.se.value_or(0), static_cast<double>(forecast.scale()));

  std::optional<Draws> draws;
  if (simulation && total.cells.size() != forecast.total_weights().size()) {
    result.notes.emplace_back(
        "Only part of the forecast has been seen since, so it is scored on the analytic moments.");
  } else if (simulation) {
    if constexpr (SimulatedFit<F>) {
      SimulationOptions own = *simulation;
      own.threads = 1;
      own.keep = {.cash_flows = forecast.axes().lag_months() == 12};
      draws = simulate(fit, own);
      result.notes = draws->notes();
    } else {
      fail<OptionError>("this method cannot be simulated.");
    }
  }
  // The draws of an incurred triangle may include its case reserves, which have not moved.
  const auto drawn = [](const Sample& sample, double latest, std::optional<double> their_latest) {
    return std::optional(
        AnyDistribution(sample).moved_to(sample.mean() + their_latest.value_or(latest) - latest));
  };
  const auto percentile = [&](const std::optional<AnyDistribution>& law,
                              const auto& sum) -> std::optional<double> {
    if (!law || sum.cells.empty()) return std::nullopt;
    return percentile_of(*law, sum.movement, sum.latest + law->mean());
  };

  const auto law = draws ? drawn(draws->total(), total.latest, summary(*draws).total.latest)
                         : law_of(fit, total.cells, total.latest);
  if (draws && law) {
    result.estimate = total.latest + law->mean();
    result.se = draws->total().deviation();
  }
  result.percentile = percentile(law, total);
  const double error = result.estimate - result.outcome;
  result.crps = law ? crps_of(*law, result.se.value_or(0), total.movement) : std::abs(error);
  if (result.outcome != 0) result.relative_error = error / std::abs(result.outcome);
  if (total.movement != 0) result.reserve_error = error / std::abs(total.movement);
  if (!law) return result;

  for (Index i = 0; i < forecast.origins(); ++i) {
    const auto sum = outcomes.origin(i);
    if (const auto found = percentile(draws ? drawn(draws->origin(i), sum.latest, draws->latest(i))
                                            : law_of(fit, sum.cells, sum.latest),
                                      sum))
      result.origin_percentiles.push_back(*found);
  }
  const auto next = outcomes.year(1);
  const bool timed = draws && draws->periods() > 0 && forecast.axes().measure() == Measure::paid;
  result.next_year_percentile =
      percentile(timed ? drawn(draws->period(1), 0, 0) : law_of(fit, next.cells, 0), next);
  return result;
}

inline void add_statistics(Backtest& test) {
  require_any(test.segments);
  const BacktestPercentiles all(test.segments);
  const std::vector<double>& percentiles = all.totals;
  std::vector<std::string> failed;
  std::vector<double> reserve_errors;
  double errors = 0;
  double scores = 0;
  Index count = 0;
  for (const auto& [name, result, error] : test.segments) {
    if (!result) failed.push_back(name);
    if (result && result->reserve_error) reserve_errors.push_back(std::abs(*result->reserve_error));
    if (!result || !result->relative_error) continue;
    errors += std::abs(*result->relative_error);
    scores += result->crps / std::abs(result->outcome);
    ++count;
  }
  const auto share = [](const std::vector<double>& values, double low,
                        double high) -> std::optional<double> {
    if (values.empty()) return std::nullopt;
    return static_cast<double>(std::count_if(values.begin(), values.end(),
                                             [&](double p) { return p > low && p <= high; })) /
           static_cast<double>(values.size());
  };
  test.coverage = share(percentiles, 5, 95);
  test.origin_coverage = share(all.origins, 5, 95);
  test.next_year_coverage = share(all.next_years, 5, 95);
  test.above_995 = share(percentiles, 99.5, HUGE_VAL);
  if (!reserve_errors.empty()) test.reserve_error = Sample(reserve_errors).quantile(0.5);
  if (count > 0) test.crps = scores / static_cast<double>(count);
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
