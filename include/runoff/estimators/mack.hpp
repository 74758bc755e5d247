#pragma once

#include <cmath>
#include <concepts>
#include <optional>
#include <runoff/core/residuals.hpp>
#include <runoff/estimators/chain_ladder.hpp>
#include <runoff/estimators/detail/option_parts.hpp>
#include <runoff/estimators/detail/sigmas.hpp>
#include <utility>
#include <vector>

/// Mack's (1993, 1999) model of cumulative amounts C, with origins independent:
///
///     E[C(i, j+1) | C(i, j)] = f(j) C(i, j)        Var = sigma²(j) |C(i, j)|^(2 - alpha)
///
/// With n link ratios F(i, j) = C(i, j+1) / C(i, j) at a step, and weights w = C^alpha:
///
///     sigma²(j) = sum of |w| (F - f(j))² / (n - 1)
///     Var f(j)  = sigma²(j) sum of |w| / (sum of w)²
///
/// The sizes |.| extend the paper to negative amounts. `detail::ladder_variance` has the error of a
/// reserve, which is the 1993 paper's Theorem 3.
namespace runoff {

struct MackOptions {
  LastSigma last_sigma = LastSigma::mack;
  DevelopmentOptions development = {};

  void describe(Describer auto& list) {
    detail::describe_last_sigma(list, last_sigma);
    detail::describe_ladder(list, development);
  }
};

template <std::floating_point Real = double>
class MackFit : public ChainLadderFit<Real> {
 public:
  MackFit(const Triangle<Cumulative, Real>& triangle, const MackOptions& options)
      : ChainLadderFit<Real>(triangle, options.development, "mack"), risks_(this->steps().size()) {
    estimate_risks(options.last_sigma);
    note_gaps();
    Remarks found;
    if (this->link_ratios().averaging() != Averaging::regression)
      detail::warn_of_tiny_denominators(found, this->link_ratios(), this->projection());
    if (this->tail().present())
      risks_.back() = detail::tail_risk(this->tail(), this->factors(), risks_, found);
    this->add_remarks(found);
    this->add_convention("last sigma", detail::words_for(options.last_sigma));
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

  /// One for each link ratio that counts in sigma, at the cell where it ends. `fitted` is
  /// cumulative.
  [[nodiscard]] Residuals standardised_residuals() const {
    const auto& ratios = this->link_ratios();
    Residuals found{this->triangle().axes()};
    for (Index j = 0; j < ratios.steps(); ++j) {
      const DevelopmentStep<Real>& step = this->steps()[j];
      const Real scale = sigma(j).value_or(0);
      if (step.ratios < 2 || !step.average || scale == 0) continue;
      ratios.for_each(j, [&](Index i, Real from, Real to) {
        const Real leverage = std::abs(ratios.weight(from)) / step.gross_weight;
        if (from == 0 || !(leverage < 1)) return;
        const Real fitted = from * step.average.value_or(1);
        const Real deviation = scale * std::sqrt(ratios.unit_variance(from) * (1 - leverage));
        found.cells.push_back({{i, j + 1},
                               static_cast<double>(fitted),
                               static_cast<double>((to - fitted) / deviation)});
      });
    }
    return found;
  }

  [[nodiscard]] NamedTables details() const {
    return {
        {"factors", detail::with_error_columns(ChainLadderFit<Real>::details()[0].table, *this)}};
  }

  /// England and Verrall's (2006) bootstrap of this model.
  [[nodiscard]] Sampler sampler(const SimulationOptions& options) const;

 private:
  using Risk = detail::StepRisk<Real>;

  void estimate_risks(LastSigma rule) {
    const auto& ratios = this->link_ratios();
    for (Index j = 0; j < ratios.steps(); ++j) {
      risks_[j].sigma_squared = detail::estimated_sigma_squared(ratios, this->steps()[j], j);
    }
    detail::extrapolate_sigmas(risks_, ratios.steps(), rule);
    for (Index j = 0; j < ratios.steps(); ++j) {
      const DevelopmentStep<Real>& step = this->steps()[j];
      Risk& risk = risks_[j];
      if (step.average && risk.sigma_squared) {
        risk.factor_variance =
            *risk.sigma_squared * (step.gross_weight / step.weight) / step.weight;
      } else if (step.source == FactorSource::selected && !step.average) {
        risk.factor_variance = 0;
        this->add_remark(Code::exact_selection, "The selected factor ",
                         detail::at_step(this->triangle().axes(), j),
                         " has no link ratios behind it, and is taken as exact.");
      }
    }
  }

  void note_gaps() {
    const Axes& axes = this->triangle().axes();
    const auto missing = [&](Index j) {
      return !risks_[j].sigma_squared || !risks_[j].factor_variance;
    };
    const auto extrapolated = [&](Index j) {
      return !missing(j) && (this->steps()[j].ratios < 2 || !this->steps()[j].average);
    };
    if (const auto where = detail::steps_where(axes, axes.lags() - 1, extrapolated)) {
      this->add_remark(Code::extrapolated_sigma, "Sigma is extrapolated at ", *where,
                       ", for want of two link ratios.");
    }
    if (const auto where = detail::steps_where(axes, axes.lags() - 1, missing)) {
      this->add_remark(Code::no_step_variance,
                       "There are too few link ratios to estimate the variance at ", *where,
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
