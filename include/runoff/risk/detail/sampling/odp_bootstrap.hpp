#pragma once

#include <cmath>
#include <runoff/risk/detail/sampling/odp_model.hpp>
#include <runoff/risk/payments.hpp>
#include <vector>

namespace runoff::detail {

/// England and Verrall's bootstrap. Refitting the model to a pseudo-triangle is chain ladder.
class OdpBootstrap {
 public:
  template <std::floating_point Real>
  OdpBootstrap(const ChainLadderFit<Real>& fit, const SimulationOptions& options)
      : law_(options.process),
        by_residuals_(options.resampling != Resampling::parametric),
        by_cell_(!options.variance_groups.empty() || law_ == ProcessLaw::residual),
        least_(options.least_denominator),
        tail_se_(fit.tail().se.value_or(0)),
        latest_(lane_count, fit.triangle().origins()),
        growth_(lane_count, std::ssize(fit.steps())),
        base_(growth_.rows(), growth_.cols()),
        rises_(LaneTable::Zero(lane_count, growth_.cols() + 1)),
        falls_(rises_),
        repaid_(lane_count, latest_.cols()),
        places_(repaid_.size()) {
    if (!(least_ >= 0 && least_ < 1))
      fail<OptionError>("the least denominator must be a fraction from 0 to below 1, not ", least_,
                        ".");
    const OdpModel model(fit);
    dispersion_ = model.dispersion;
    pool_ = {model.scaled(options.scaling), fit.triangle().axes(), options.variance_groups};
    for (const auto& step : fit.steps()) {
      steps_.push_back({.shift = static_cast<double>(step.factor - step.average.value_or(1)),
                        .tail = step.source == FactorSource::tail});
    }
    double total = 0;
    for (const auto& one : model.past) {
      const Index j = one.cell.lag;
      total = (j == 0 ? 0 : total) + one.mean;
      const bool counts = one.counts && fit.steps()[j].average;
      if (counts) steps_[j].base += total;
      cells_.push_back({one.mean, std::sqrt(std::abs(one.mean) * pool_.ratio(j)), counts});
    }
    for (Index i = 0; i < latest_.cols(); ++i) last_.push_back(fit.triangle().latest_lag(i));
  }

  [[nodiscard]] const ResidualPool& pool() const { return pool_; }

  void draw(const Streams& streams, Payments& payments) {
    resample(streams);
    refit(streams.own, payments);
    if (!by_cell_ && !payments.timed()) return pay_origins(streams.own, payments);
    for (Index i = 0; i < latest_.cols(); ++i) pay_cells(streams, i, payments);
  }

 private:
  struct PastCell {
    double mean;
    double spread;
    bool counts;
  };

  struct StepRule {
    double shift = 0;  ///< From the average of the link ratios to the factor that is used.
    double base = 0;   ///< The expected denominator; 0 if the factor is not estimated.
    bool tail = false;
  };

  [[nodiscard]] Lanes noisy(Stream& stream, const Lanes& mean, Index lag, ProcessLaw law) const {
    return with_sign_of(mean, odp_noise(stream, mean.abs(), dispersion_ * pool_.ratio(lag), law));
  }

  /// Builds a pseudo-triangle origin by origin, keeping only the sums that chain ladder needs.
  void resample(const Streams& streams) {
    growth_.setZero();
    base_.setZero();
    const ProcessLaw past_law = law_ == ProcessLaw::poisson ? law_ : ProcessLaw::model;
    auto cell = cells_.begin();
    for (Index i = 0; i < latest_.cols(); ++i) {
      Lanes total = Lanes::Zero();
      bool counts = false;
      for (Index j = 0; j <= last_[i]; ++j, ++cell) {
        const Lanes increment = by_residuals_
                                    ? Lanes(cell->mean + cell->spread * pool_.draw(streams.shared))
                                    : noisy(streams.own, Lanes::Constant(cell->mean), j, past_law);
        if (counts) {
          base_.col(j - 1) += total;
          growth_.col(j - 1) += increment;
        }
        total += increment;
        counts = cell->counts;
      }
      latest_.col(i) = total;
    }
  }

  /// Leaves each factor, less 1, in `growth_`.
  void refit(Stream& stream, Payments& payments) {
    for (Index j = 0; j < growth_.cols(); ++j) {
      const StepRule& step = steps_[j];
      if (step.base != 0) {
        payments.require_positive(base_.col(j) * (1 / step.base) - least_);
        growth_.col(j) /= base_.col(j);
      }
      if (step.tail && tail_se_ > 0) growth_.col(j) = tail_se_ * draw_normals(stream);
      growth_.col(j) += step.shift;
    }
  }

  void pay_cells(const Streams& streams, Index i, Payments& payments) const {
    Lanes total = latest_.col(i);
    for (Index j = last_[i]; j < growth_.cols(); ++j) {
      const Lanes mean = total * growth_.col(j);
      total += mean;
      payments.pay(
          i, j + 1,
          law_ == ProcessLaw::residual
              ? Lanes(mean + (pool_.ratio(j + 1) * mean.abs()).sqrt() * pool_.draw(streams.shared))
              : noisy(streams.own, mean, j + 1, law_));
    }
  }

  /// The expected rises and falls that follow a total of 1 at each lag, from the last lag back.
  void sum_movements() {
    for (Index j = growth_.cols() - 1; j >= 0; --j) {
      const Lanes kept = (1 + growth_.col(j)).max(0);
      const Lanes turned = (-1 - growth_.col(j)).max(0);
      rises_.col(j) = growth_.col(j).max(0) + kept * rises_.col(j + 1) + turned * falls_.col(j + 1);
      falls_.col(j) =
          (-growth_.col(j)).max(0) + kept * falls_.col(j + 1) + turned * rises_.col(j + 1);
    }
  }

  /// Gammas that share a scale add exactly, as do Poissons, so the rises take one draw and the
  /// falls one.
  void pay_origins(Stream& stream, Payments& payments) {
    sum_movements();
    for (Index i = 0; i < latest_.cols(); ++i) {
      const auto above = latest_.col(i).max(0);
      const auto below = (-latest_.col(i)).max(0);
      const auto rises = rises_.col(last_[i]);
      const auto falls = falls_.col(last_[i]);
      repaid_.col(i) = above * falls + below * rises;
      payments.pay(i, growth_.cols(),
                   odp_noise(stream, above * rises + below * falls, dispersion_, law_));
    }
    draw_falls(stream);
    for (Index i = 0; i < latest_.cols(); ++i) payments.pay(i, growth_.cols(), -repaid_.col(i));
  }

  /// Falls are rare, so those of all origins are packed into the same lanes.
  void draw_falls(Stream& stream) {
    double* const all = repaid_.data();
    Index count = 0;
    const Lanes most = repaid_.rowwise().maxCoeff();
    const LaneList falling(lane_count, [&](Index lane) { return most[lane] > 0; });
    for (int k = 0; k < falling.size(); ++k) {
      for (Index at = falling[k]; at < repaid_.size(); at += lane_count) {
        places_[count] = at;
        count += all[at] > 0 ? 1 : 0;
      }
    }
    for (Index from = 0; from < count; from += lane_count) {
      const Index size = std::min<Index>(lane_count, count - from);
      Lanes amounts = Lanes::Zero();
      for (Index k = 0; k < size; ++k) amounts[k] = all[places_[from + k]];
      amounts = odp_noise(stream, amounts, dispersion_, law_);
      for (Index k = 0; k < size; ++k) all[places_[from + k]] = amounts[k];
    }
  }

  ProcessLaw law_;
  bool by_residuals_;
  bool by_cell_;
  double least_;
  double dispersion_ = 0;
  double tail_se_;
  ResidualPool pool_;
  std::vector<PastCell> cells_;
  std::vector<Index> last_;  ///< Each origin's latest lag.
  std::vector<StepRule> steps_;
  LaneTable latest_;
  LaneTable growth_;
  LaneTable base_;
  LaneTable rises_;
  LaneTable falls_;
  LaneTable repaid_;
  std::vector<Index> places_;
};

template <std::floating_point Real>
Sampler odp_sampler(const ChainLadderFit<Real>& fit, const SimulationOptions& options) {
  const OdpBootstrap model(fit, options);
  return {drawing(model), model.pool().cells(),
          describe(options, options.resampling != Resampling::parametric, "gamma"),
          text("a factor's denominator fell to ", 100 * options.least_denominator,
               "% of its expected value")};
}

}  // namespace runoff::detail
