#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <runoff/core/concepts.hpp>
#include <runoff/core/dense.hpp>
#include <runoff/core/exclusions.hpp>
#include <runoff/core/origin_values.hpp>
#include <runoff/estimators/detail/settlement_chain.hpp>
#include <runoff/estimators/projection.hpp>
#include <runoff/numerics/chains.hpp>
#include <runoff/numerics/parallel.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

struct SettlementRateOptions {
  OriginValues premiums = {};
  Exclusions exclude = {};  ///< Here they leave out cumulative cells.
  int chains = 4;
  int draws = 1000;  ///< From each chain, after a warm-up of half as many.
  /// The chains run on, thinned by up to 16, until the total has this many effective draws and
  /// every R-hat is under 1.05.
  double least_effective_draws = 1000;
  std::uint64_t seed = 1;
  Progress progress = {};
};

struct SettlementMixing {
  Mixing total = {};  ///< Of the log of the expected total ultimate.
  Mixing rate = {};
  Mixing variance = {};  ///< Of the log of the last lag's.

  [[nodiscard]] double largest_r_hat() const {
    return std::max({total.r_hat, rate.r_hat, variance.r_hat});
  }
};

namespace detail {

/// Draws of the model's parameters, one a row.
struct SettlementPosterior {
  Matrix<> draws;
  std::vector<double> premiums;
  Index lags = 0;
  SettlementMixing mixing = {};

  [[nodiscard]] Index origins() const { return std::ssize(premiums); }
  [[nodiscard]] Eigen::ArrayXd rate() const { return draws.rightCols(1); }
  [[nodiscard]] Eigen::ArrayXd variance(Index lag) const {
    return draws.col(origins() + lags + lag);
  }

  /// The mean of a cell's logarithm, and of the cell, in each draw.
  [[nodiscard]] Eigen::ArrayXd location(Index origin, Index lag) const {
    Eigen::ArrayXd found = std::log(premiums[origin]) + draws.col(origin).array();
    if (lag + 1 < lags)
      found += draws.col(origins() + lag).array() *
               (static_cast<double>(origin) * (1 - rate()).log()).exp();
    return found;
  }
  [[nodiscard]] Eigen::ArrayXd mean(Index origin, Index lag) const {
    return (location(origin, lag) + variance(lag) / 2).exp();
  }
};

template <std::floating_point Real>
SettlementModel settlement_model(const Triangle<Cumulative, Real>& triangle,
                                 const std::vector<double>& premiums, const Exclusions& exclude) {
  if (triangle.origins() < 2 || triangle.lags() < 2)
    fail<FitError>("settlement rate: too few cells. It needs two origins and two lags.");
  const ExcludedMovements excluded(exclude, triangle.axes(), ExcludedMovements::Of::increments);
  Matrix<> logs = Matrix<>::Zero(triangle.lags(), triangle.origins());
  Matrix<> seen = logs;
  for (const auto [i, j] : triangle.cells()) {
    if (excluded(i, j)) continue;
    const auto amount = static_cast<double>(triangle.at(i, j));
    if (!(amount > 0)) {
      fail<FitError>(
          "settlement rate: ", triangle.axes().cell_name(i, j), " is ", amount,
          ", but the model needs positive cumulative amounts. Exclude the cell, or use Mack.");
    }
    logs(j, i) = std::log(amount / premiums[i]);
    seen(j, i) = 1;
  }
  for (Index k = 0; k < triangle.origins() + triangle.lags(); ++k) {
    const Index j = k - triangle.origins();
    if ((j < 0 ? seen.col(k).sum() : seen.row(j).sum()) > 0) continue;
    fail<FitError>(
        "settlement rate: ",
        j < 0 ? "origin " + triangle.axes().origin_label(k) : "lag " + triangle.axes().lag_label(j),
        " has no cell to be estimated from.");
  }
  return {logs, seen};
}

inline SettlementPosterior sample_posterior(const SettlementModel& model,
                                            std::vector<double> premiums,
                                            const SettlementRateOptions& options) {
  if (options.chains < 2 || options.chains > 64 || options.draws < 8 || options.draws > 100'000) {
    fail<OptionError>("settlement rate: it takes 2 to 64 chains of 8 to 100000 draws.");
  }
  std::vector<SettlementChain> chains;
  // Blocks from the top, which no simulation with this seed will reach.
  for (int c = 0; c < options.chains; ++c)
    chains.emplace_back(model, Stream(options.seed, ~static_cast<std::uint64_t>(c)));
  for (auto& chain : chains) {
    for (int k = 0; k < options.draws / 2; ++k) {
      if (k % 64 == 0) report(options.progress, 0);
      chain.sweep(1 / std::sqrt(k + 1.0));
    }
  }
  SettlementPosterior posterior{
      Matrix<>(options.chains * options.draws, model.origins() + (2 * model.lags()) + 1),
      std::move(premiums), model.lags()};
  Vector<> draw(posterior.draws.cols());
  const auto mixing = [&](const Eigen::ArrayXd& values) {
    return mixing_of(values.matrix().reshaped(options.draws, options.chains));
  };
  for (int thinning = 2; thinning <= 16; thinning *= 2) {
    for (Index row = 0; row < posterior.draws.rows(); ++row) {
      if (row % 64 == 0)
        report(options.progress,
               static_cast<double>(row) / static_cast<double>(posterior.draws.rows()));
      SettlementChain& chain = chains[row / options.draws];
      for (int k = 0; k < thinning; ++k) chain.sweep();
      chain.record(draw);
      posterior.draws.row(row) = draw;
    }
    Eigen::ArrayXd total = Eigen::ArrayXd::Zero(posterior.draws.rows());
    for (Index i = 0; i < model.origins(); ++i) total += posterior.mean(i, model.lags() - 1);
    posterior.mixing = {mixing(total.log()), mixing(posterior.rate()),
                        mixing(posterior.variance(model.lags() - 1).log())};
    if (posterior.mixing.total.effective_draws >= options.least_effective_draws &&
        posterior.mixing.largest_r_hat() < 1.05)
      break;
  }
  report(options.progress, 1);
  return posterior;
}

}  // namespace detail

template <std::floating_point Real = double>
class SettlementRateFit : public detail::FitBase<Real> {
 public:
  SettlementRateFit(const Triangle<Cumulative, Real>& triangle,
                    detail::SettlementPosterior posterior, const SettlementRateOptions& options,
                    Notes notes)
      : detail::FitBase<Real>("settlement-rate", forecast_of(triangle, posterior),
                              std::move(notes)),
        posterior_(std::make_shared<const detail::SettlementPosterior>(std::move(posterior))) {
    this->add_convention("settlement rate", detail::text(std::round(1e4 * rate()) / 1e4));
    this->add_convention("effective draws",
                         detail::text(std::floor(mixing().total.effective_draws)));
    this->add_convention("split R-hat",
                         detail::text(std::round(1e3 * mixing().largest_r_hat()) / 1e3));
    if (!options.exclude.empty())
      this->add_convention("excluded", detail::describe(options.exclude));
    if (mixing().total.effective_draws < options.least_effective_draws ||
        mixing().largest_r_hat() >= 1.05) {
      this->add_note(
          "The chains have not mixed well enough to be relied on. Give them more draws.");
    }
    const double noise = std::sqrt(posterior_->variance(posterior_->lags - 1).mean());
    if (noise > 0.05) {
      this->add_note(
          detail::text("Each ultimate has noise of ", std::round(100 * noise),
                       "%, which raises the reserve and its error. The data are too few or too "
                       "erratic to outweigh the model's wide priors; compare with Mack."));
    }
  }

  /// The posterior mean of g. It is positive when later origins settle sooner.
  [[nodiscard]] double rate() const { return posterior_->rate().mean(); }
  [[nodiscard]] const SettlementMixing& mixing() const { return posterior_->mixing; }

  /// A weighted sum of increments is one of cumulative cells, which are independent log-normals in
  /// each draw.
  [[nodiscard]] std::optional<Variance<Real>> variance(const Weights<Real>& sum) const {
    Eigen::ArrayXd means = Eigen::ArrayXd::Zero(posterior_->draws.rows());
    double process = 0;
    const auto add = [&](Index i, Index j, Real weight) {
      if (weight == 0 || j < this->forecast().first_lag(i)) return;
      const Eigen::ArrayXd cell = static_cast<double>(weight) * posterior_->mean(i, j);
      means += cell;
      process += (cell.square() * posterior_->variance(j).expm1()).mean();
    };
    const auto follows = [&](Index k) {
      return k > 0 && k < sum.size() && sum[k].origin == sum[k - 1].origin &&
             sum[k].lag == sum[k - 1].lag + 1;
    };
    for (Index k = 0; k < sum.size(); ++k) {
      if (!follows(k)) add(sum[k].origin, sum[k].lag - 1, -sum[k].weight);
      add(sum[k].origin, sum[k].lag, sum[k].weight - (follows(k + 1) ? sum[k + 1].weight : 0));
    }
    return Variance<Real>{static_cast<Real>(process),
                          static_cast<Real>((means - means.mean()).square().mean())};
  }

  [[nodiscard]] const std::shared_ptr<const detail::SettlementPosterior>& internals() const {
    return posterior_;
  }

 private:
  static Forecast<Real> forecast_of(const Triangle<Cumulative, Real>& triangle,
                                    const detail::SettlementPosterior& posterior) {
    Real before = 0;
    return {triangle, [&](Index i, Index j) {
              const Real from = j == triangle.latest_lag(i) + 1 ? triangle.at(i, j - 1) : before;
              before = static_cast<Real>(posterior.mean(i, j).mean());
              return before - from;
            }};
  }

  std::shared_ptr<const detail::SettlementPosterior> posterior_;
};

/// Meyers's (2019) Bayesian model of paid claims whose speed of settlement changes from origin to
/// origin.
class SettlementRate {
 public:
  SettlementRate() = default;
  explicit SettlementRate(SettlementRateOptions options) : options_(std::move(options)) {}

  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] SettlementRateFit<Real> fit(const Triangle<Basis, Real>& triangle) const {
    return fit(triangle, options_.premiums);
  }

  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] SettlementRateFit<Real> fit(const Triangle<Basis, Real>& triangle,
                                            const OriginValues& premiums) const {
    if (premiums.empty()) detail::fail<OptionError>("the settlement rate model needs premiums.");
    const auto totals = detail::ladder_input(triangle);
    const auto amounts = detail::for_origins(premiums, totals.axes(), "premium");
    return {totals,
            detail::sample_posterior(detail::settlement_model(totals, amounts, options_.exclude),
                                     amounts, options_),
            options_, premiums.notes};
  }

 private:
  SettlementRateOptions options_;
};

}  // namespace runoff
