#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <runoff/estimators/credibility.hpp>
#include <runoff/numerics/samplers.hpp>
#include <runoff/risk/sample.hpp>
#include <vector>

/// The model from which the credibility paper simulates portfolios (its equations 28 to 35).
namespace runoff {

struct Moments {
  double mean = 0;
  double variance = 0;
};

/// The law of a segment's true factor at one step, and of the link ratios around it.
struct StudyStep {
  Moments factor = {};
  double lower = 0;        ///< Where the gamma and the beta start,
  double upper = 0;        ///< and where the beta ends.
  double ratio_floor = 0;  ///< Link ratios are log-normal above this, which is below `lower`.
  /// On a volume C, a link ratio about the factor F has variance (linear F + quadratic F²) / C.
  double linear = 0;
  double quadratic = 0;
};

struct StudyModel {
  Index origins = 0;
  std::vector<Moments> first_column = {};  ///< Log-normal, for each segment.
  std::vector<StudyStep> steps = {};
};

/// The law of the true factors. The gamma and the beta have the step's two moments.
struct StudyPrior {
  enum class Law { shifted_gamma, beta };
  Law law = Law::shifted_gamma;
  double uniform_share = 0;  ///< The chance of a uniform draw between `lower` and `upper` instead.
};

/// Fits a step to some segments' factors by moments. The bounds lie one standard deviation beyond
/// the extremes, and `within` is the mean of the variance function, which is taken as purely
/// quadratic.
inline StudyStep calibrate_step(const std::vector<double>& factors, double within) {
  if (factors.size() < 2)
    detail::fail<FitError>("a prior needs the factors of two segments or more at each step.");
  const Sample sample(factors);
  const double mean = sample.mean();
  const double deviation = sample.deviation();
  const double least = sample.quantile(0);
  if (!(least > 0)) detail::fail<FitError>("a prior needs positive factors, not ", least, ".");
  const double lower = std::max(least - deviation, least / 2);
  return {.factor = {mean, deviation * deviation},
          .lower = lower,
          .upper = sample.quantile(1) + deviation,
          .ratio_floor = std::max(lower - std::max(deviation, 0.01), lower / 2),
          .quadratic = within / ((mean * mean) + (deviation * deviation))};
}

/// A model like this portfolio. As in the paper, the prior has the moments of the segments'
/// classical factors, and link ratios start no higher than the least one seen.
template <AdditiveBasis Basis, std::floating_point Real>
StudyModel calibrate_study(const Portfolio<Basis, Real>& portfolio) {
  const auto fits = Credibility{}.fit(portfolio);
  StudyModel model;
  std::vector<LinkRatios<Real>> ratios;
  for (const auto& segment : portfolio) {
    const auto& triangle = ratios.emplace_back(cumulative(segment.triangle)).triangle();
    std::vector<double> first;
    for (Index i = 0; i < triangle.origins(); ++i) {
      if (triangle.observed(i, 0)) first.push_back(static_cast<double>(triangle.at(i, 0)));
    }
    if (first.size() < 2)
      detail::fail<FitError>("segment ", detail::in_quotes(segment.name),
                             " needs two values at its first lag.");
    model.first_column.push_back({Sample(first).mean(), std::pow(Sample(first).deviation(), 2)});
    model.origins = std::max(model.origins, triangle.origins());
  }
  for (Index j = 0; j + 1 < std::ssize(portfolio.lags()); ++j) {
    std::vector<double> factors;
    for (const auto& fit : fits.segments) {
      if (const auto own = fit.value().steps()[j].own) factors.push_back(*own);
    }
    const auto within = fits.segments[0].value().steps()[j].within;
    if (!within)
      detail::fail<FitError>("there are too few link ratios to estimate the variance after lag ",
                             portfolio.lags()[j], ".");
    StudyStep& step = model.steps.emplace_back(calibrate_step(factors, *within));
    for (const auto& one : ratios) {
      for (Index i = 0; i < one.origins(); ++i) {
        if (const auto ratio = one(i, j))
          step.ratio_floor = std::min(step.ratio_floor, std::max(0.0, static_cast<double>(*ratio)));
      }
    }
  }
  return model;
}

}  // namespace runoff
