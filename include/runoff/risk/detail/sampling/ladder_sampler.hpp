#pragma once

#include <cmath>
#include <runoff/risk/detail/sampling/ledger.hpp>
#include <runoff/risk/detail/sampling/noise.hpp>
#include <utility>
#include <vector>

namespace runoff::detail {

/// The bootstrap of Mack's model (England and Verrall 2006): draws each factor about its estimate,
/// then each cumulative amount about the one before.
template <Deferred Real = double>
class LadderSampler {
 public:
  LadderSampler(LadderModel model, std::vector<Shocks> shocks, ResidualPool<Real> pool,
                ProcessLaw law)
      : model_(std::move(model)),
        shocks_(std::move(shocks)),
        pool_(std::move(pool)),
        law_(law),
        factors_(model_.steps()) {}

  void draw(const Streams& streams, Payments& payments) {
    for (Index j = 0; j < model_.steps(); ++j) {
      const Shocks& shocks = shocks_[j];
      factors_[j] = model_.links[j].factor + loaded(streams.shared, shocks.common);
      if (shocks.own > 0) factors_[j].add(shocks.own, draw_normals(streams.own));
      for (const auto& ratio : shocks.residuals)
        factors_[j].add(ratio.weight, pool_.draw(streams, {ratio.origin, j}));
    }
    for (Index i = 0; i < model_.origins(); ++i) {
      Lanes amount(model_.latest[i]);
      for (Index j = model_.first_step(i); j < model_.steps(); ++j) {
        const Lanes next = step(streams, i, j, amount);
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

  [[nodiscard]] Lanes step(const Streams& streams, Index i, Index j, const Lanes& from) const {
    Lanes mean = from * factors_[j];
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
  ResidualPool<Real> pool_;
  ProcessLaw law_;
  std::vector<Lanes> factors_;
};

}  // namespace runoff::detail
