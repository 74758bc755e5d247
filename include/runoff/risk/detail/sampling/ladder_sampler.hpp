#pragma once

#include <cmath>
#include <runoff/risk/detail/sampling/noise.hpp>
#include <runoff/risk/ladder_model.hpp>
#include <utility>
#include <vector>

namespace runoff::detail {

/// The bootstrap of Mack's model (England and Verrall 2006): draws each factor about its estimate,
/// then each cumulative amount about the one before.
class LadderSampler {
 public:
  /// How one step's errors are made. The parts add up to its se and sigma.
  struct Shocks {
    double own = 0;                      ///< The factor's loading on a normal of its own,
    std::vector<double> common = {};     ///< on normals that other lines share,
    std::vector<double> residuals = {};  ///< and on a resampled residual for each link ratio.
    std::vector<double> process =
        {};  ///< If set, the next cell is normal with these shared loadings.
  };

  LadderSampler(LadderModel model, std::vector<Shocks> shocks, ResidualPool pool, ProcessLaw law)
      : model_(std::move(model)),
        shocks_(std::move(shocks)),
        pool_(std::move(pool)),
        law_(law),
        factors_(lane_count, model_.steps()) {}

  void draw(const Streams& streams, Payments& payments) {
    for (Index j = 0; j < model_.steps(); ++j) {
      const Shocks& shocks = shocks_[j];
      factors_.col(j) = model_.links[j].factor + loaded(streams.shared, shocks.common);
      if (shocks.own > 0) factors_.col(j) += shocks.own * draw_normals(streams.own);
      for (const double loading : shocks.residuals)
        factors_.col(j) += loading * pool_.draw(streams.shared);
    }
    for (Index i = 0; i < model_.origins(); ++i) {
      Lanes amount = Lanes::Constant(model_.latest[i]);
      for (Index j = model_.first_step(i); j < model_.steps(); ++j) {
        const Lanes next = step(streams, j, amount);
        payments.pay(i, j + 1, next - amount);
        amount = next;
      }
    }
  }

 private:
  static Lanes loaded(Stream& stream, const std::vector<double>& loadings) {
    Lanes sum = Lanes::Zero();
    for (const double loading : loadings) sum += loading * draw_normals(stream);
    return sum;
  }

  [[nodiscard]] Lanes step(const Streams& streams, Index j, const Lanes& from) const {
    Lanes mean = from * factors_.col(j);
    const double sigma = model_.links[j].sigma;
    if (law_ == ProcessLaw::none) return mean;
    const Lanes unit = model_.unit_variance(from);
    if (!shocks_[j].process.empty())
      return mean + unit.sqrt() * loaded(streams.shared, shocks_[j].process);
    if (law_ == ProcessLaw::residual)
      return mean + sigma * unit.sqrt() * pool_.draw(streams.shared);
    return sigma > 0 ? gamma_noise(streams.own, mean, sigma * sigma * unit) : mean;
  }

  LadderModel model_;
  std::vector<Shocks> shocks_;
  ResidualPool pool_;
  ProcessLaw law_;
  LaneTable factors_;
};

/// Draws each factor from a normal with its standard error.
inline std::vector<LadderSampler::Shocks> normal_shocks(const LadderModel& model) {
  std::vector<LadderSampler::Shocks> shocks;
  for (const auto& link : model.links) shocks.push_back({link.se});
  return shocks;
}

template <std::floating_point Real>
Sampler mack_sampler(const MackFit<Real>& fit, const SimulationOptions& options) {
  if (options.process == ProcessLaw::poisson || !options.variance_groups.empty()) {
    fail<OptionError>("Mack's model has a variance for each lag already, and no Poisson process.");
  }
  require_errors(fit, "simulating Mack's model");
  LadderModel model(fit);
  auto shocks = normal_shocks(model);
  const bool by_residuals = options.resampling != Resampling::parametric;
  const auto& ratios = fit.link_ratios();
  std::vector<ResidualPool::Entry> entries;
  std::vector<Cell> signature;
  for (Index j = 0; j < ratios.steps(); ++j) {
    const DevelopmentStep<Real>& step = fit.steps()[j];
    const double sigma = model.links[j].sigma;
    if (!step.average) continue;
    if (by_residuals) shocks[j].own = 0;
    ratios.for_each(j, [&](Index i, Real from, Real to) {
      if (from == 0) return;
      const auto weight = static_cast<double>(std::abs(ratios.weight(from)));
      signature.push_back({i, j});
      if (by_residuals)
        shocks[j].residuals.push_back(sigma * std::sqrt(weight) / static_cast<double>(step.weight));
      if (step.ratios < 2 || sigma == 0) return;
      const double leverage = options.scaling == ResidualScaling::leverage
                                  ? weight / static_cast<double>(step.gross_weight)
                                  : 1 / static_cast<double>(step.ratios);
      entries.push_back({{i, j},
                         static_cast<double>((to / from) - *step.average) / sigma *
                             std::sqrt(weight / (1 - leverage))});
    });
  }
  if (entries.empty()) entries.push_back({{}, 0});  // Every sigma is zero.
  ResidualPool pool(entries, fit.triangle().axes(), {});
  signature.insert(signature.end(), pool.cells().begin(), pool.cells().end());
  return {
      drawing(LadderSampler(std::move(model), std::move(shocks), std::move(pool), options.process)),
      std::move(signature), describe(options, by_residuals, "gamma")};
}

template <std::floating_point Real>
Sampler factor_sampler(const FactorFit<Real>& fit, const SimulationOptions& options,
                       const std::function<void(Index, LadderSampler::Shocks&)>& share = {}) {
  require_parametric(options, "this model");
  require_errors(fit, "a simulation");
  LadderModel model(fit);
  auto shocks = normal_shocks(model);
  for (Index j = 0; j < model.steps() && share; ++j) share(j, shocks[j]);
  const bool normal = !shocks[0].process.empty();
  return {drawing(LadderSampler(std::move(model), std::move(shocks), {}, options.process)),
          {},
          describe(options, false, normal ? "normal" : "gamma")};
}

}  // namespace runoff::detail
