#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <runoff/core/dense.hpp>
#include <runoff/numerics/detail/solvers.hpp>
#include <runoff/numerics/parallel.hpp>
#include <runoff/regression/detail/cluster_moments.hpp>
#include <runoff/regression/detail/clustered_design.hpp>
#include <runoff/regression/detail/hglm_estimate.hpp>
#include <runoff/regression/regression.hpp>
#include <utility>

namespace runoff::detail {

/// Maximises Lee and Nelder's (1996) h-likelihood under a log link. The fit depends on the two
/// dispersions only through their ratio, so extended quasi-likelihood is one equation in that
/// ratio. Sparse clusters take both from moments instead.
class Hglm {
 public:
  /// `count` is the number of observations before any were pooled. Leaves `design` factored at the
  /// estimates.
  Hglm(ClusteredDesign& design, const Observations& data, Index count, const Family& family,
       const RandomEffects& effects)
      : design_(&design),
        likelihood_(data, family, Link::log()),
        count_(count),
        power_(family.power()),
        effects_(effects) {
    check(data, family);
    if (family.open()) fail<OptionError>("random effects need a given theta.");
    if (family.unit_dispersion() && !effects.dispersion) effects_.dispersion = 1;
    for (const double given : {effects.variance.value_or(1), effects.dispersion.value_or(1)}) {
      if (!(given > 0 && std::isfinite(given)))
        fail<OptionError>("a given dispersion or variance must be positive, not ", given, ".");
    }
    if (design.clusters() < 2 && !effects.variance)
      fail<FitError>("the variance of a random effect needs two clusters or more.");
  }

  HglmEstimate run(const IrlsOptions& options, const RowNamer& name,
                   const Progress& progress = {}) {
    const RandomEffects given = effects_;
    found_.estimates = flat_start(likelihood_, design_->columns());
    if (!given.dispersion || !given.variance) found_.from = first_method();
    const auto moments = found_.from ? by_moments(options, name) : std::nullopt;
    const double middle = half_credibility();
    if (found_.from == DispersionFrom::moments && moments) {
      effects_.dispersion = given.dispersion.value_or(moments->dispersion);
      effects_.variance = given.variance.value_or(moments->variance);
      solve(middle, options, name, progress);
    } else if (found_.from == DispersionFrom::moments && given.dispersion_from) {
      fail<FitError>(
          "moments cannot tell the random effect from the fixed terms or from the noise. Try "
          "--dispersion-from pearson.");
    }
    if (found_.from == DispersionFrom::moments && !given.dispersion_from &&
        !(moments && found_.sparse)) {
      found_.from = DispersionFrom::pearson;
      effects_ = given;
    }
    if (found_.from != DispersionFrom::moments) solve(middle, options, name, progress);
    if (!given.variance) found_.by_moments = moments;
    found_.doubtful = !effects_.variance && found_.sparse && contradicted(moments);
    report(progress, 1);
    return found_;
  }

 private:
  [[nodiscard]] bool normal() const { return effects_.law == EffectLaw::normal; }

  [[nodiscard]] bool many_zeros() const {
    return 10 * (likelihood_.data().response != 0).count() < 9 * count_;
  }

  [[nodiscard]] DispersionFrom first_method() const {
    const bool negative = !effects_.dispersion && (likelihood_.data().response < 0).any();
    if (negative && effects_.dispersion_from == DispersionFrom::deviance)
      fail<OptionError>("a negative value has no deviance. Use --dispersion-from pearson.");
    if (effects_.dispersion_from) return *effects_.dispersion_from;
    return negative || many_zeros() ? DispersionFrom::moments : DispersionFrom::deviance;
  }

  /// The log of the ratio at which a typical cluster has half credibility.
  double half_credibility() {
    double information = 0;
    sweep(*design_, likelihood_, found_.estimates,
          [&](Index /*first*/, Index /*size*/) { information += likelihood_.information().sum(); });
    return std::log(information / static_cast<double>(design_->clusters()));
  }

  /// Finds whichever dispersions `effects_` leaves open.
  void solve(double middle, const IrlsOptions& options, const RowNamer& name,
             const Progress& progress) {
    int rounds = 0;
    const auto excess = [&](double log_ratio) {
      report(progress, std::min(0.95, rounds++ / 12.0));
      fit_at(std::exp(log_ratio), options, name);
      return std::log(std::max(found_.dispersion, 1e-300) / std::max(found_.variance, 1e-300)) -
             log_ratio;
    };
    const double most = middle + 18;
    double log_ratio = most;
    if (!effects_.variance || !effects_.dispersion) {
      log_ratio = falling_root(excess, middle, 1, middle - 18, most, 1e-8);
    } else if (*effects_.variance > 0) {
      log_ratio = std::log(*effects_.dispersion / *effects_.variance);
    }
    excess(log_ratio);
    found_.vanishing = effects_.variance.value_or(0) == 0 && log_ratio == most;
    if (found_.vanishing) found_.variance = 0;
  }

  /// Leaves the estimates at those of the fixed terms alone.
  std::optional<MomentEstimate> by_moments(const IrlsOptions& options, const RowNamer& name) {
    Vector<> fixed = flat_start(likelihood_, design_->fixed().columns());
    const Convergence convergence = irls_.run(design_->fixed(), likelihood_, fixed, options);
    if (!convergence.converged) fail_to_converge(convergence, name);
    found_.estimates.setZero(design_->columns());
    found_.estimates.head(fixed.size()) = fixed;
    return ClusterMoments(*design_, likelihood_, found_.estimates, count_)
        .estimate(effects_, power_);
  }

  /// With many zeros, a variance from sparse clusters stands only if the moments bear it out.
  [[nodiscard]] bool contradicted(const std::optional<MomentEstimate>& moments) const {
    if (!moments) return many_zeros();
    const double gap = std::abs(found_.variance - moments->variance);
    return gap > std::max(found_.variance, moments->variance) / 3 &&
           (many_zeros() || gap > 3 * moments->variance_se);
  }

  /// Half the deviance of each cluster's effect under its law.
  [[nodiscard]] Values effect_losses(const Values& v) const {
    return normal() ? Values(v.square() / 2) : Values(v.expm1() - v);
  }

  void fit_at(double ratio, const IrlsOptions& options, const RowNamer& name) {
    const Index q = design_->clusters();
    Values prior_weights = Values::Constant(q, ratio);
    const auto penalty = [&](ClusteredDesign& design, const Vector<>& at) {
      const Values v = at.tail(q);
      if (!normal()) prior_weights = ratio * v.exp();
      design.add_prior(normal() ? Values(-ratio * v) : Values(-ratio * v.expm1()), prior_weights);
      const double loss = ratio * effect_losses(v).sum();
      return Loss{loss, loss};
    };
    found_.convergence = irls_.run(*design_, likelihood_, found_.estimates, options, penalty);
    if (!found_.convergence.converged) fail_to_converge(found_.convergence, name);

    found_.deviance = found_.pearson = 0;
    double fitted = 0;
    double observed = 0;
    design_->clear();
    sweep(*design_, likelihood_, found_.estimates, [&](Index first, Index size) {
      design_->add(first, RowBlock::Zero(size), likelihood_.information());
      found_.deviance += likelihood_.deviance();
      found_.pearson += likelihood_.pearson().sum();
      fitted += (likelihood_.weights() * likelihood_.mean()).sum();
      observed += (likelihood_.weights() * likelihood_.response()).sum();
    });
    found_.balance = fitted / observed;
    const Values information = design_->cluster_weights();
    penalty(*design_, found_.estimates);
    if (!design_->factor()) fail_to_converge({}, name);
    found_.cluster_spreads = design_->cluster_spreads();

    // Each deviance is divided by the sum of 1 - leverage over its own rows of the augmented model.
    const double used_by_clusters = (1 - (prior_weights * found_.cluster_spreads)).sum();
    found_.degrees_of_freedom =
        static_cast<double>(count_ - design_->columns() + q) - used_by_clusters;
    if (!(used_by_clusters > 1e-13) ||
        (!effects_.dispersion && !(found_.degrees_of_freedom > 1e-6))) {
      fail<FitError>(
          "the random effect cannot be told from the fixed terms or from the noise. Its clusters "
          "need several rows each.");
    }
    const Index filled = (information > 0).count();
    const double noise = found_.pearson / std::max(1e-6, found_.degrees_of_freedom);
    found_.sparse = 2 * (information > 5 * noise).count() < filled;
    found_.rows_within = count_ - (design_->columns() - q) - filled + 1;
    const double misfit =
        found_.from == DispersionFrom::deviance ? found_.deviance : found_.pearson;
    found_.dispersion = effects_.dispersion.value_or(misfit / found_.degrees_of_freedom);
    found_.variance = effects_.variance.value_or(2 * effect_losses(found_.estimates.tail(q)).sum() /
                                                 used_by_clusters);
  }

  ClusteredDesign* design_;
  Likelihood likelihood_;
  Index count_;
  double power_;
  RandomEffects effects_;
  Irls irls_;
  HglmEstimate found_;
};

}  // namespace runoff::detail
