#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/estimators/detail/settlement_chain.hpp>
#include <runoff/estimators/settlement_rate.hpp>
#include <runoff/numerics/detail/parallel_for.hpp>

namespace runoff::detail {

RUNOFF_INLINE Eigen::ArrayXd expected_amounts(const SettlementPosterior& posterior, Index origin,
                                              Index lag) {
  const Index count = posterior.draws.rows();
  Eigen::ArrayXd values(count);
  for (Index k = 0; k < count; ++k) values[k] = 1 - posterior.rate()[k];
  values = values.log();
  for (Index k = 0; k < count; ++k) values[k] *= static_cast<double>(origin);
  values = values.exp();  // (1 - g)^w
  const double log_premium = std::log(posterior.premiums[origin]);
  for (Index k = 0; k < count; ++k) {
    const double development = lag + 1 < posterior.lags ? posterior.pattern(lag)[k] * values[k] : 0;
    values[k] =
        log_premium + posterior.level(origin)[k] + development + (posterior.variance(lag)[k] / 2);
  }
  values = values.exp();
  return values;
}

/// Process variance is the mean of the variance within a draw, and parameter variance is that of
/// the mean between draws.
RUNOFF_INLINE Variance<> settlement_variance(const SettlementPosterior& posterior,
                                             const std::vector<WeightedCell<>>& sum) {
  const Index count = posterior.draws.rows();
  std::vector<double> means(count, 0);
  Variance<> variance;
  for (const auto& [i, j, weight] : sum) {
    const Eigen::ArrayXd amounts = expected_amounts(posterior, i, j);
    for (Index k = 0; k < count; ++k) {
      const double cell = weight * amounts[k];
      means[k] += cell;
      variance.process += cell * cell * std::expm1(posterior.variance(j)[k]);
    }
  }
  const double mean = posterior.mean(means.data());
  for (const double one : means) variance.parameter += (one - mean) * (one - mean);
  return {variance.process / static_cast<double>(count),
          variance.parameter / static_cast<double>(count)};
}

inline SettlementMixing mixing_of(const SettlementPosterior& posterior, Index chains) {
  const Index last = posterior.lags - 1;
  Matrix<> total(posterior.draws.rows() / chains, chains);
  std::fill_n(total.data(), total.size(), 0);
  Matrix<> rate = total;
  Matrix<> variance = total;
  for (Index i = 0; i < posterior.origins(); ++i) {
    const Eigen::ArrayXd ultimates = expected_amounts(posterior, i, last);
    for (Index k = 0; k < total.size(); ++k) total(k) += ultimates[k];
  }
  for (Index k = 0; k < total.size(); ++k) {
    total(k) = std::log(total(k));
    rate(k) = posterior.rate()[k];
    variance(k) = std::log(posterior.variance(last)[k]);
  }
  return {runoff::mixing_of(total), runoff::mixing_of(rate), runoff::mixing_of(variance)};
}

/// Moves every other draw of each chain, ending on its last, to the front. Returns how many.
inline Index keep_every_other(Matrix<>& draws, Index length) {
  const Index kept = length / 2;
  for (double* chain = draws.data(); chain != draws.data() + draws.size(); chain += length) {
    for (Index k = 0; k < kept; ++k) chain[k] = chain[length - 1 - (2 * (kept - 1 - k))];
  }
  return kept;
}

template <Deferred Real>
SettlementPosterior sample_posterior(const SettlementData& data, std::vector<double> premiums,
                                     const SettlementRateOptions& options,
                                     SettlementMixing& mixing) {
  if (options.chains < 2 || options.chains > 64 || options.draws < 8 || options.draws > 100'000) {
    fail<OptionError>(Code::out_of_range,
                      "settlement rate: it takes 2 to 64 chains of 8 to 100000 draws.");
  }
  const SettlementModel<Real> model(data.logs, data.seen);
  std::vector<SettlementChains<Real>> groups;
  for (int first = 0; first < options.chains; first += chains_together)
    groups.emplace_back(model, options.seed, first);
  for (auto& chains : groups) {
    chains.warm_up(options.draws / 2, [&](int k) {
      if (k % 64 == 0) report(options.progress, 0);
    });
  }
  SettlementPosterior posterior{
      Matrix<>(options.chains * options.draws, model.origins() + (2 * model.lags()) + 1),
      std::move(premiums), model.lags()};
  const auto store = [&](const std::vector<InChains<Real>>& draw, Index first_chain, Index step) {
    const Index end = std::min<Index>(first_chain + chains_together, options.chains);
    for (Index chain = first_chain; chain < end; ++chain) {
      for (Index k = 0; k < std::ssize(draw); ++k)
        posterior.draws((chain * options.draws) + step, k) = draw[k][chain - first_chain];
    }
  };
  for (int thinning = 1; thinning <= 16; thinning *= 2) {
    const Index kept = thinning == 1 ? 0 : keep_every_other(posterior.draws, options.draws);
    for (Index step = kept; step < options.draws; ++step) {
      if (step % 64 == 0)
        report(options.progress, static_cast<double>(step) / static_cast<double>(options.draws));
      for (Index group = 0; group < std::ssize(groups); ++group) {
        for (int k = 0; k < thinning; ++k) groups[group].sweep();
        store(groups[group].draw(), group * chains_together, step);
      }
    }
    mixing = mixing_of(posterior, options.chains);
    if (mixing.total.effective_draws >= options.least_effective_draws &&
        mixing.largest_r_hat() < 1.05)
      break;
  }
  report(options.progress, 1);
  return posterior;
}

}  // namespace runoff::detail
