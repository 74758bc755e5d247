#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <runoff/estimators/credibility.hpp>
#include <runoff/estimators/project.hpp>
#include <runoff/numerics/samplers.hpp>
#include <runoff/risk/sample.hpp>
#include <string>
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
StudyStep calibrate_step(const std::vector<double>& factors, double within);

namespace detail {

template <std::floating_point Real>
Moments first_lag_moments(const Triangle<Cumulative, Real>& triangle, const std::string& segment) {
  std::vector<double> first;
  for (Index i = 0; i < triangle.origins(); ++i) {
    if (triangle.observed(i, 0)) first.push_back(static_cast<double>(triangle.at(i, 0)));
  }
  if (first.size() < 2)
    fail<FitError>(Code::too_little_data, at_segment(segment),
                   " needs two values at its first lag.");
  const Sample sample(first);
  return {sample.mean(), std::pow(sample.deviation(), 2)};
}

/// Lowers a step's floor to the least of a segment's link ratios, but not below zero.
template <std::floating_point Real>
void lower_floor(StudyStep& step, const LinkRatios<Real>& ratios, Index j) {
  for (Index i = 0; i < ratios.origins(); ++i) {
    if (const auto ratio = ratios(i, j))
      step.ratio_floor = std::min(step.ratio_floor, std::max(0.0, static_cast<double>(*ratio)));
  }
}

}  // namespace detail

/// A model like this portfolio. As in the paper, the prior has the moments of the segments'
/// classical factors, and link ratios start no higher than the least one seen. It is in double.
template <AdditiveBasis Basis, std::floating_point Real>
StudyModel calibrate_study(const Portfolio<Basis, Real>& portfolio) {
  const auto fits = project(Credibility{}, portfolio);
  StudyModel model;
  std::vector<LinkRatios<Real>> ratios;
  for (const auto& segment : portfolio) {
    const auto& triangle = ratios.emplace_back(cumulative(segment.triangle)).triangle();
    model.first_column.push_back(detail::first_lag_moments(triangle, segment.name));
    model.origins = std::max(model.origins, triangle.origins());
  }
  for (Index j = 0; j + 1 < std::ssize(portfolio.lags()); ++j) {
    std::vector<double> factors;
    for (const auto& fit : fits.segments) {
      if (const auto own = fit.value().steps()[j].own) factors.push_back(*own);
    }
    const auto within = fits.segments[0].value().steps()[j].within;
    if (!within)
      detail::fail<FitError>(Code::too_little_data, RemarkPlace{.lag = portfolio.lags()[j]},
                             "there are too few link ratios to estimate the variance after lag ",
                             portfolio.lags()[j], ".");
    StudyStep& step = model.steps.emplace_back(calibrate_step(factors, *within));
    for (const auto& one : ratios) detail::lower_floor(step, one, j);
  }
  return model;
}

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/validation/detail/study_model.ipp>
#endif
