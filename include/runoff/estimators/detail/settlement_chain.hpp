#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/estimators/detail/settlement_model.hpp>
#include <runoff/numerics/samplers.hpp>
#include <vector>

namespace runoff::detail {

/// Metropolis-Hastings steps on g and on the log of each u, one at a time, in four independent
/// chains. A walk proposes a value near the present one. A leap proposes one from a logistic law
/// that is fitted to the warm-up, whatever the present value (Tierney 1994). Leaps forget the past
/// sooner, and walks go on where that law fits badly.
template <Deferred Real = double>
class SettlementChains {
 public:
  /// Each u is at least this. Without a floor, amounts that stop moving make the posterior
  /// improper.
  static constexpr double least_variance = 1e-9;

  /// The chains take the highest block numbers, so a simulation with this seed is independent of
  /// them.
  SettlementChains(const SettlementModel<Real>& model, std::uint64_t seed, std::uint64_t first)
      : model_(model), unknowns_(lags() + 1), variances_(lags()) {
    for (int c = 0; c < chains_together; ++c) {
      Stream& stream = streams_.emplace_back(seed, ~(first + c));
      for (Unknown& log_u : unknowns_) log_u.value[c] = -2 - (6 * draw_uniform(stream));
      unknowns_.back().value[c] = rate_deviation * draw_normal(stream);
    }
    unknowns_.back().step = Four::Constant(rate_deviation);
    for (Unknown& one : unknowns_) one.exponential = one.value.exp();
    density_ = log_density();
  }

  /// Tunes the walks, and fits the leaps to its second half. Calls `before_sweep(k)` as it goes.
  template <std::invocable<int> BeforeSweep>
  void warm_up(int sweeps, const BeforeSweep& before_sweep) {
    leaping_ = sweeps >= 100;  // A shorter warm-up may not have found the posterior.
    const int first_counted = sweeps / 2;
    const double share = 1.0 / (chains_together * (sweeps - first_counted));
    std::vector<double> squares(unknowns_.size(), 0);
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      before_sweep(sweep);
      // A step's size settles where 44% of the proposals are accepted.
      const double longer = std::exp(0.56 / std::sqrt(sweep + 1.0));
      const double shorter = std::exp(-0.44 / std::sqrt(sweep + 1.0));
      for (Index k = 0; k <= lags(); ++k) {
        Unknown& one = unknowns_[k];
        one.step *= walk(k).select(Four::Constant(longer), shorter);
        if (sweep < first_counted) continue;
        one.centre += share * one.value.sum();
        squares[k] += share * one.value.square().sum();
      }
    }
    for (Index k = 0; k <= lags(); ++k) {
      Unknown& one = unknowns_[k];
      // With this scale, the law is a little wider than the draws were.
      one.scale = 0.75 * std::sqrt(std::max(1e-18, squares[k] - (one.centre * one.centre)));
    }
  }

  void sweep() {
    const bool walking = ++sweeps_ % 8 == 0 || !leaping_;
    for (Index k = 0; k <= lags(); ++k) {
      if (walking) {
        walk(k);
      } else {
        leap(k);
      }
    }
  }

  /// Each origin's level, each lag's b, each lag's variance, and g.
  const std::vector<InChains<Real>>& draw() {
    log_density();
    draw_.resize(model_.origins() + lags());
    model_.draw_effects([&] { return each(draw_normal); }, draw_.data(), &draw_[model_.origins()]);
    draw_.insert(draw_.end(), variances_.begin(), variances_.end());
    draw_.push_back(unknowns_.back().value);
    return draw_;
  }

 private:
  using Four = InChains<Real>;

  using Verdicts = Eigen::Array<bool, chains_together, 1>;

  static constexpr double rate_deviation = SettlementModel<Real>::rate_deviation;

  struct Unknown {
    Four value = Four::Zero();
    Four exponential = Four::Zero();  ///< Of the value, which is then u.
    Four step = Four::Constant(2);    ///< Of its walks.
    double centre = 0;                ///< Of its leaps.
    double scale = 1;
  };

  [[nodiscard]] Index lags() const { return model_.lags(); }

  /// One draw from each chain's stream.
  Four each(double (*law)(Stream&)) {
    return {law(streams_[0]), law(streams_[1]), law(streams_[2]), law(streams_[3])};
  }

  Verdicts walk(Index k) {
    const Unknown& one = unknowns_[k];
    return propose(k, one.value + (one.step * each(draw_normal)), Four::Ones());
  }

  /// A logistic draw is the log of the odds of a uniform p, and has the density p (1 - p).
  void leap(Index k) {
    const Unknown& one = unknowns_[k];
    const Four p = each(draw_uniform);
    const Four odds = (-((one.value - one.centre) / one.scale).abs()).exp();
    propose(k, one.centre + (one.scale * (p / (1 - p)).log()),
            p * (1 - p) * (1 + odds).square() / odds);
  }

  /// `bias` is the density of this proposal over that of proposing the way back.
  Verdicts propose(Index k, const Four& to, const Four& bias) {
    Unknown& one = unknowns_[k];
    const Four from = one.value;
    const Four exponential = one.exponential;
    const Four threshold = density_ + (bias * each(draw_uniform)).log();
    one.value = to;
    one.exponential = to.min(0).max(std::log(least_variance)).exp();
    const Four proposed = log_density();
    Verdicts accepted;
    for (int c = 0; c < chains_together; ++c) {
      const bool allowed = k == lags() || (to[c] <= 0 && to[c] >= std::log(least_variance));
      accepted[c] = allowed && threshold[c] < proposed[c];
    }
    density_ = accepted.select(proposed, density_);
    one.value = accepted.select(to, from);
    one.exponential = accepted.select(one.exponential, exponential);
    return accepted;
  }

  /// Each u is uniform, so its log has the density u.
  Four log_density() {
    const Four& rate = unknowns_.back().value;
    Four log_prior = -0.5 * (rate * (1 / rate_deviation)).square();
    Four sum = Four::Zero();
    for (Index d = lags() - 1; d >= 0; --d) {
      log_prior += unknowns_[d].value;
      sum += unknowns_[d].exponential;
      variances_[d] = sum;
    }
    return model_.log_likelihood(rate, variances_) + log_prior;
  }

  SettlementModel<Real> model_;
  std::vector<Stream> streams_;
  std::vector<Unknown> unknowns_;  ///< The log of each u, then g.
  std::vector<Four> variances_;
  Four density_;
  std::int64_t sweeps_ = 0;
  bool leaping_ = false;
  std::vector<Four> draw_;
};

}  // namespace runoff::detail
