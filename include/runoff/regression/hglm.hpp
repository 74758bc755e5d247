#pragma once

#include <cmath>
#include <optional>
#include <runoff/core/notes.hpp>
#include <runoff/numerics/parallel.hpp>
#include <runoff/numerics/solvers.hpp>
#include <runoff/regression/clustered_design.hpp>
#include <runoff/regression/regression.hpp>
#include <utility>

namespace runoff {

/// The law of a cluster's effect v, which multiplies its means by exp(v).
enum class EffectLaw {
  normal,  ///< v is normal with mean 0.
  gamma    ///< exp(v) is gamma with mean 1.
};

/// What the response's dispersion is estimated from.
enum class DispersionFrom {
  deviance,  ///< Extended quasi-likelihood. It runs low when most responses are zero.
  pearson
};

struct RandomEffects {
  EffectLaw law = EffectLaw::normal;
  std::optional<double> variance =
      std::nullopt;  ///< Of v, or of exp(v) for the gamma. Empty: estimated.
  std::optional<double> dispersion = std::nullopt;  ///< Of the response. Empty: estimated.
  DispersionFrom dispersion_from = DispersionFrom::deviance;
};

namespace detail {

struct HglmEstimate {
  Vector<> estimates;  ///< The fixed coefficients, then the clusters' effects.
  Values cluster_spreads;
  Convergence convergence;
  double dispersion = 1;
  double variance = 0;
  double deviance = 0;
  double pearson = 0;
  double degrees_of_freedom = 0;
  bool vanishing = false;  ///< Whether the variance is estimated as zero.
};

/// Maximises Lee and Nelder's (1996) h-likelihood under a log link. The fit depends on the two
/// dispersions only through their ratio, so extended quasi-likelihood is one equation in that
/// ratio.
class Hglm {
 public:
  /// `count` is the number of observations before any were pooled. Leaves `design` factored at the
  /// estimates.
  Hglm(ClusteredDesign& design, const Observations& data, Index count, const Family& family,
       const RandomEffects& effects)
      : design_(&design), likelihood_(data, family, Link::log()), count_(count), effects_(effects) {
    check(data, family);
    if (family.open()) fail<OptionError>("random effects need a given theta.");
    if (family.unit_dispersion() && !effects.dispersion) effects_.dispersion = 1;
    for (const double given : {effects.variance.value_or(1), effects.dispersion.value_or(1)}) {
      if (!(given > 0 && std::isfinite(given)))
        fail<OptionError>("a given dispersion or variance must be positive, not ", given, ".");
    }
    if (!effects_.dispersion && (data.response < 0).any())
      effects_.dispersion_from = DispersionFrom::pearson;
    if (design.clusters() < 2 && !effects.variance)
      fail<FitError>("the variance of a random effect needs two clusters or more.");
  }

  HglmEstimate run(const IrlsOptions& options, const RowNamer& name,
                   const Progress& progress = {}) {
    found_.estimates = flat_start(likelihood_, design_->columns());
    double information = 0;
    sweep(*design_, likelihood_, found_.estimates,
          [&](Index /*first*/, Index /*size*/) { information += likelihood_.information().sum(); });
    // At this ratio a typical cluster has half credibility.
    const double middle = std::log(information / static_cast<double>(design_->clusters()));
    int rounds = 0;
    const auto excess = [&](double log_ratio) {
      report(progress, std::min(0.95, rounds++ / 12.0));
      fit_at(std::exp(log_ratio), options, name);
      return std::log(std::max(found_.dispersion, 1e-300) / std::max(found_.variance, 1e-300)) -
             log_ratio;
    };
    const double log_ratio = effects_.variance && effects_.dispersion
                                 ? std::log(*effects_.dispersion / *effects_.variance)
                                 : falling_root(excess, middle, 1, middle - 18, middle + 18, 1e-8);
    excess(log_ratio);
    found_.vanishing = !effects_.variance && log_ratio == middle + 18;
    if (found_.vanishing) found_.variance = 0;
    report(progress, 1);
    return found_;
  }

 private:
  [[nodiscard]] bool normal() const { return effects_.law == EffectLaw::normal; }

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
    design_->clear();
    sweep(*design_, likelihood_, found_.estimates, [&](Index first, Index size) {
      design_->add(first, RowBlock::Zero(size), likelihood_.information());
      found_.deviance += likelihood_.deviance();
      found_.pearson += likelihood_.pearson().sum();
    });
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
    const double misfit =
        effects_.dispersion_from == DispersionFrom::deviance ? found_.deviance : found_.pearson;
    found_.dispersion = effects_.dispersion.value_or(misfit / found_.degrees_of_freedom);
    found_.variance = effects_.variance.value_or(2 * effect_losses(found_.estimates.tail(q)).sum() /
                                                 used_by_clusters);
  }

  ClusteredDesign* design_;
  Likelihood likelihood_;
  Index count_;
  RandomEffects effects_;
  Irls irls_;
  HglmEstimate found_;
};

inline Convention describe(const RandomEffects& effects, const HglmEstimate& fit) {
  return {"random effects", text(effects.law == EffectLaw::normal ? "normal" : "gamma",
                                 ", variance ", fit.variance, effects.variance ? ", given" : "")};
}

inline Notes notes_on(const RandomEffects& effects, const Family& family, const HglmEstimate& fit) {
  Notes notes;
  if (fit.vanishing)
    notes.emplace_back(
        "The clusters differ no more than noise explains, so their variance is estimated as zero.");
  const double ratio = fit.pearson / fit.degrees_of_freedom / fit.dispersion;
  if (!effects.dispersion && !family.unit_dispersion() && ratio > 1.5) {
    notes.push_back(text("Pearson's dispersion is ", std::round(10 * ratio) / 10,
                         " times the deviance's, so the clusters' variance may be overstated. "
                         "Consider --dispersion-from pearson."));
  }
  return notes;
}

}  // namespace detail
}  // namespace runoff
