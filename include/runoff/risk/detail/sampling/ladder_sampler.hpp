#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/risk/detail/sampling/ledger.hpp>
#include <runoff/risk/detail/sampling/noise.hpp>
#include <utility>
#include <vector>

namespace runoff::detail {

/// The bootstrap of Mack's model (England and Verrall 2006): draws each factor about its estimate,
/// then each cumulative amount about the one before.
class LadderSampler {
 public:
  LadderSampler(LadderModel model, std::vector<Shocks> shocks, ResidualPool pool, ProcessLaw law,
                bool by_origin)
      : model_(std::move(model)),
        shocks_(std::move(shocks)),
        pool_(std::move(pool)),
        law_(law),
        pooled_(!by_origin),
        factors_(model_.steps()),
        shapes_(factors_),
        scales_(factors_) {
    const auto correlated = [](const Shocks& one) { return !one.process.empty(); };
    by_gammas_ = law == ProcessLaw::model && model_.averaging == Averaging::volume &&
                 !model_.shifts.any() && std::none_of(shocks_.begin(), shocks_.end(), correlated) &&
                 std::all_of(model_.latest.begin(), model_.latest.end(),
                             [](double amount) { return amount >= 0; });
  }

  void draw(const Streams& streams, Payments& payments) {
    for (Index j = 0; j < model_.steps(); ++j) {
      const Shocks& shocks = shocks_[j];
      factors_[j] = model_.links[j].factor + loaded(streams.shared, shocks.common);
      if (shocks.own > 0) factors_[j].add(shocks.own, draw_normals(streams.own));
      for (const auto& ratio : shocks.residuals)
        factors_[j].add(ratio.weight, pool_.draw(streams, {ratio.origin, j}));
    }
    const bool simple = by_gammas_ && set_gammas();
    if (simple && pooled_ && !payments.timed()) return pay_total(streams.own, payments);
    for (Index i = 0; i < model_.origins(); ++i) {
      Lanes amount(model_.latest[i]);
      for (Index j = model_.first_step(i); j < model_.steps(); ++j) {
        const Lanes next =
            simple ? gamma_step(streams.own, j, amount) : step(streams, i, j, amount);
        payments.pay(i, j + 1, next - amount);
        amount = next;
      }
    }
  }

 private:
  static Lanes loaded(Stream& stream, const std::vector<double>& loadings) {
    Lanes sum(0);
    for (const double loading : loadings) sum.add(loading, draw_normals(stream));
    return sum;
  }

  /// Under volume weights, the amount after C is a gamma of shape C f² / sigma² and scale sigma² /
  /// f. False unless every factor is positive, and large enough for that to be worked out.
  bool set_gammas() {
    int unfit = 0;
    for (Index j = 0; j < model_.steps(); ++j) {
      const double variance = model_.links[j].sigma * model_.links[j].sigma;
      for (int k = 0; k < lane_count; ++k) unfit += static_cast<int>(!(factors_[j][k] > 1e-30));
      if (variance == 0) continue;
      unfit += static_cast<int>(!(variance > 1e-100 && variance < 1e100));
      shapes_[j] = factors_[j] * factors_[j] * (1 / variance);
      scales_[j] = variance / factors_[j];
    }
    return unfit == 0;
  }

  [[nodiscard]] Lanes gamma_step(Stream& stream, Index j, const Lanes& from) const {
    return model_.links[j].sigma > 0 ? scales_[j] * draw_gammas(stream, from * shapes_[j])
                                     : from * factors_[j];
  }

  /// Gammas of one scale add exactly, so if only the total is kept, all origins take a step
  /// together.
  void pay_total(Stream& stream, Payments& payments) const {
    Lanes amount(0);
    double paid = 0;
    for (Index j = 0; j < model_.steps(); ++j) {
      double joining = 0;
      for (Index i = 0; i < model_.origins(); ++i)
        joining += model_.first_step(i) == j ? model_.latest[i] : 0;
      paid += joining;
      amount = gamma_step(stream, j, amount + joining);
    }
    payments.pay(model_.origins() - 1, model_.steps(), amount - paid);
  }

  [[nodiscard]] Lanes step(const Streams& streams, Index i, Index j, const Lanes& from) const {
    Lanes mean = from * factors_[j];
    if (model_.shifts.any()) mean.add(model_.shifts(i, j), from);
    const double sigma = model_.links[j].sigma;
    if (law_ == ProcessLaw::none) return mean;
    const Lanes unit = model_.averaging == Averaging::volume
                           ? from.abs()
                           : Lanes::of([&](int k) { return model_.unit_variance(from[k]); });
    if (!shocks_[j].process.empty())
      return mean + unit.sqrt() * loaded(streams.shared, shocks_[j].process);
    if (law_ == ProcessLaw::residual)
      return mean + sigma * unit.sqrt() * pool_.draw(streams, {i, j});
    return sigma > 0 ? gamma_noise(streams.own, mean, sigma * sigma * unit) : mean;
  }

  LadderModel model_;
  std::vector<Shocks> shocks_;
  ResidualPool pool_;
  ProcessLaw law_;
  bool by_gammas_ = false;
  bool pooled_;
  std::vector<Lanes> factors_;
  std::vector<Lanes> shapes_;
  std::vector<Lanes> scales_;
};

}  // namespace runoff::detail
