#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <limits>
#include <optional>
#include <runoff/estimators/detail/development_steps.hpp>
#include <runoff/estimators/detail/faint_variance.hpp>
#include <vector>

namespace runoff::detail {

/// Sigma² of a step with one link ratio, from those of the two before it (Mack 1993, section 3).
/// The ratio is undefined when `earlier` is zero; its limit, zero, is returned.
template <std::floating_point Real>
Real last_variance(Real earlier, Real later) {
  if (earlier == 0) return 0;
  return std::min({later * later / earlier, earlier, later});
}

/// A line through the logs of the positive values, against the step counted from 1.
template <std::floating_point Real>
Line log_line(const std::vector<StepRisk<Real>>& risks,
              std::optional<Real> StepRisk<Real>::* value) {
  double largest = 0;
  for (const StepRisk<Real>& risk : risks)
    largest = std::max(largest, static_cast<double>((risk.*value).value_or(0)));
  Line line;
  for (std::size_t j = 0; j < risks.size(); ++j) {
    const auto square = static_cast<double>((risks[j].*value).value_or(0));
    if (square > 0)
      line.add(static_cast<double>(j + 1), std::log(square), weight_of_variance(square, largest));
  }
  return line;
}

/// Mack's estimate of sigma², for a step with two link ratios or more.
template <std::floating_point Real>
std::optional<Real> estimated_sigma_squared(const LinkRatios<Real>& ratios,
                                            const DevelopmentStep<Real>& step, Index j) {
  if (step.ratios < 2 || !step.average) return std::nullopt;
  Real sum = 0;
  ratios.for_each(j, [&](Index /*origin*/, Real from, Real to) {
    if (from == 0) return;
    const Real gap = (to / from) - *step.average;
    // Ratios that are equal but for rounding must give a sigma of exactly zero. A tiny positive one
    // would drag down the line through the logs of the sigmas.
    if (std::abs(gap) > 4 * std::numeric_limits<Real>::epsilon() * std::abs(*step.average)) {
      sum += std::abs(ratios.weight(from)) * gap * gap;
    }
  });
  return sum / static_cast<Real>(step.ratios - 1);
}

/// Fills in the missing values of sigma² among the first `count` steps, where the rule can.
template <std::floating_point Real>
void extrapolate_sigmas(std::vector<StepRisk<Real>>& risks, Index count, LastSigma rule) {
  const Line line =
      rule == LastSigma::log_linear ? log_line(risks, &StepRisk<Real>::sigma_squared) : Line{};
  for (Index j = 0; j < count; ++j) {
    auto& missing = risks[j].sigma_squared;
    if (missing) continue;
    if (line.determined()) missing = static_cast<Real>(std::exp(line(static_cast<double>(j + 1))));
    if (rule != LastSigma::mack || j < 2) continue;
    const auto& earlier = risks[j - 2].sigma_squared;
    const auto& later = risks[j - 1].sigma_squared;
    if (earlier && later) missing = last_variance(*earlier, *later);
  }
}

/// A variance of the last of `factors`, a tail, from the line through the logs of the other steps'.
/// It is read at the step where the exponential curve of their factors equals the tail (after Mack
/// 1999). Empty if that is too far from them.
template <std::floating_point Real>
[[gnu::cold]] std::optional<Real> interpolated(const Line& line, const std::vector<Real>& factors) {
  const auto excess = static_cast<double>(factors.back() - 1);
  if (excess == 0) return Real{0};
  const Line decay = decay_line({factors.begin(), factors.end() - 1}, TailCurve::exponential);
  if (excess < 0 || !decay.determined() || decay.slope() >= 0 || !line.determined())
    return std::nullopt;
  // The lines are followed past the last step only while they fall, and far past it only for a
  // tail too small to matter.
  const auto steps = static_cast<double>(factors.size() - 1);
  const double at = decay.where(std::log(excess));
  const bool falling = line.slope() < 0 && (at <= 3 * steps || excess < 1e-3);
  if (at < 0 || (at > steps + 1 && !falling)) return std::nullopt;
  return static_cast<Real>(std::exp(line(at)));
}

/// The risk of the last of `factors`, a tail: what is given, and the rest interpolated.
template <std::floating_point Real>
[[gnu::cold]] StepRisk<Real> tail_risk(const Tail& tail, const std::vector<Real>& factors,
                                       const std::vector<StepRisk<Real>>& risks, Remarks& remarks) {
  const auto square = [&](std::optional<double> given, auto value) -> std::optional<Real> {
    if (given) return static_cast<Real>(*given * *given);
    return interpolated(log_line(risks, value), factors);
  };
  const StepRisk<Real> risk{square(tail.sigma, &StepRisk<Real>::sigma_squared),
                            square(tail.se, &StepRisk<Real>::factor_variance)};
  if (!risk.sigma_squared || !risk.factor_variance) {
    remarks.add(Code::no_tail_error,
                "The tail is unlike any step that was seen, so its error and sigma cannot be "
                "interpolated and no errors are given. Give both (",
                mention("tail-se"), ", ", mention("tail-sigma"), ").");
  } else if (!tail.sigma || !tail.se) {
    remarks.add(Code::interpolated_tail_error, "The tail has error ",
                roughly(std::sqrt(static_cast<double>(*risk.factor_variance))), " and sigma ",
                roughly(std::sqrt(static_cast<double>(*risk.sigma_squared))),
                "; what was not given is interpolated.");
  }
  return risk;
}

}  // namespace runoff::detail
