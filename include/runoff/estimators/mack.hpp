#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <runoff/estimators/chain_ladder.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

/// How to find sigma for a step with fewer than two link ratios.
enum class LastSigma {
  mack,       ///< From the two steps before it (Mack 1993).
  log_linear  ///< From a line through the logs of the positive sigmas.
};

struct MackOptions {
  LastSigma last_sigma = LastSigma::mack;
  DevelopmentOptions development = {};
};

namespace detail {

/// Mack's rule. The first ratio is undefined when `earlier` is zero; its limit, zero, is returned.
template <std::floating_point Real>
Real last_variance(Real earlier, Real later) {
  if (earlier == 0) return 0;
  return std::min({later * later / earlier, earlier, later});
}

/// A line through the logs of the positive values, against the step counted from 1.
template <std::floating_point Real>
Line log_line(const std::vector<StepRisk<Real>>& risks,
              std::optional<Real> StepRisk<Real>::* value) {
  Line line;
  for (std::size_t j = 0; j < risks.size(); ++j) {
    const auto square = static_cast<double>((risks[j].*value).value_or(0));
    if (square > 0) line.add(static_cast<double>(j + 1), std::log(square));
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
    // Equal ratios differ by rounding, which a line through logs would take for a sigma.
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

/// The risk of the last of `factors`, a tail. What is not given is read off log-linear curves, at
/// the step where the exponential curve of the other factors equals it (after Mack 1999).
template <std::floating_point Real>
[[gnu::cold]] StepRisk<Real> tail_risk(const Tail& tail, const std::vector<Real>& factors,
                                       const std::vector<StepRisk<Real>>& risks, Notes& notes) {
  const auto excess = static_cast<double>(factors.back() - 1);
  const auto decay = decay_line({factors.begin(), factors.end() - 1}, TailCurve::exponential);
  const auto square = [&](std::optional<double> given, auto value) -> std::optional<Real> {
    if (given) return static_cast<Real>(*given * *given);
    if (excess == 0) return Real{0};
    const auto line = log_line(risks, value);
    if (excess < 0 || !decay.determined() || decay.slope() >= 0 || !line.determined())
      return std::nullopt;
    return static_cast<Real>(std::exp(line(decay.where(std::log(excess)))));
  };
  const StepRisk<Real> risk{square(tail.sigma, &StepRisk<Real>::sigma_squared),
                            square(tail.se, &StepRisk<Real>::factor_variance)};
  if (!risk.sigma_squared || !risk.factor_variance) {
    notes.emplace_back(
        "The tail's error and sigma cannot be interpolated, so no errors are given. Give both.");
  } else if (!tail.sigma || !tail.se) {
    notes.push_back(text("The tail has error ", std::sqrt(*risk.factor_variance), " and sigma ",
                         std::sqrt(*risk.sigma_squared), "; what was not given is interpolated."));
  }
  return risk;
}

}  // namespace detail

template <std::floating_point Real = double>
class MackFit : public ChainLadderFit<Real> {
 public:
  MackFit(Triangle<Cumulative, Real> triangle, const MackOptions& options)
      : ChainLadderFit<Real>(std::move(triangle), options.development, "mack"),
        risks_(this->steps().size()) {
    estimate_risks(options.last_sigma);
    if (this->tail().present()) {
      Notes notes;
      risks_.back() = detail::tail_risk(this->tail(), this->factors(), risks_, notes);
      for (const auto& note : notes) this->add_note(note);
    }
    this->add_convention("last sigma",
                         options.last_sigma == LastSigma::mack ? "Mack's rule" : "log-linear");
  }

  [[nodiscard]] std::optional<Real> sigma(Index step) const {
    return detail::root_of(risks_.at(step).sigma_squared);
  }
  [[nodiscard]] std::optional<Real> factor_se(Index step) const {
    return detail::root_of(risks_.at(step).factor_variance);
  }

  [[nodiscard]] std::optional<Variance<Real>> variance(const Weights<Real>& sum) const {
    const auto unit = [&](Real from) { return this->link_ratios().unit_variance(from); };
    return detail::ladder_variance(this->projection(), risks_, unit, sum);
  }

 private:
  using Risk = detail::StepRisk<Real>;

  void estimate_risks(LastSigma rule) {
    const auto& ratios = this->link_ratios();
    for (Index j = 0; j < ratios.steps(); ++j) {
      risks_[j].sigma_squared = detail::estimated_sigma_squared(ratios, this->steps()[j], j);
    }
    detail::extrapolate_sigmas(risks_, ratios.steps(), rule);

    std::vector<std::string> extrapolated;
    std::vector<std::string> missing;
    for (Index j = 0; j < ratios.steps(); ++j) {
      const DevelopmentStep<Real>& step = this->steps()[j];
      Risk& risk = risks_[j];
      if (step.average && risk.sigma_squared) {
        risk.factor_variance =
            *risk.sigma_squared * (step.gross_weight / step.weight) / step.weight;
      } else if (step.source == FactorSource::selected && !step.average) {
        risk.factor_variance = 0;
        this->add_note("The selected factor ", ratios.step_label(j),
                       " has no link ratios behind it, and is taken as exact.");
      }
      if (!risk.sigma_squared || !risk.factor_variance) {
        missing.push_back(ratios.step_label(j));
      } else if (step.ratios < 2 || !step.average) {
        extrapolated.push_back(ratios.step_label(j));
      }
    }
    if (!extrapolated.empty()) {
      this->add_note("Sigma is extrapolated at ", detail::listed(extrapolated),
                     ", for want of two link ratios.");
    }
    if (!missing.empty()) {
      this->add_note("There are too few link ratios to estimate the variance at ",
                     detail::listed(missing),
                     ", or to extrapolate it from two other steps. A reserve that depends on it "
                     "has no error estimate.");
    }
  }

  std::vector<Risk> risks_;
};

/// Chain ladder with Mack's (1993, 1999) distribution-free prediction error.
class Mack {
 public:
  Mack() = default;
  explicit Mack(MackOptions options) : options_(std::move(options)) {}

  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] MackFit<Real> fit(const Triangle<Basis, Real>& triangle) const {
    return {detail::ladder_input(triangle), options_};
  }

 private:
  MackOptions options_;
};

}  // namespace runoff
