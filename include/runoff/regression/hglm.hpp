#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <runoff/core/dense.hpp>
#include <runoff/core/notes.hpp>
#include <runoff/numerics/parallel.hpp>
#include <runoff/numerics/solvers.hpp>
#include <runoff/regression/cluster_moments.hpp>
#include <runoff/regression/clustered_design.hpp>
#include <runoff/regression/random_effects.hpp>
#include <runoff/regression/regression.hpp>
#include <utility>

namespace runoff::detail {

struct HglmEstimate {
  Vector<> estimates;  ///< The fixed coefficients, then the clusters' effects.
  Values cluster_spreads;
  Convergence convergence;
  double dispersion = 1;
  double variance = 0;
  double deviance = 0;
  double pearson = 0;
  double degrees_of_freedom = 0;
  double balance = 1;      ///< The fitted means over the responses, in weighted sums.
  bool vanishing = false;  ///< Whether the variance is estimated as zero.
  std::optional<DispersionFrom> from = std::nullopt;  ///< Empty: nothing was estimated.
  /// The variance by moments, where that shows the one above to be wrong.
  std::optional<double> contradiction = std::nullopt;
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
    if (!effects_.dispersion || !effects_.variance) found_.from = method(data);
    if (design.clusters() < 2 && !effects.variance)
      fail<FitError>("the variance of a random effect needs two clusters or more.");
  }

  HglmEstimate run(const IrlsOptions& options, const RowNamer& name,
                   const Progress& progress = {}) {
    const auto moments = found_.from ? by_moments(options, name) : std::nullopt;
    if (!found_.from) found_.estimates = flat_start(likelihood_, design_->columns());
    double information = 0;
    sweep(*design_, likelihood_, found_.estimates,
          [&](Index /*first*/, Index /*size*/) { information += likelihood_.information().sum(); });
    // At this ratio a typical cluster has half credibility.
    const double middle = std::log(information / static_cast<double>(design_->clusters()));
    if (found_.from == DispersionFrom::moments) {
      if (!moments) fail_to_separate();
      effects_.dispersion = effects_.dispersion.value_or(moments->dispersion);
      effects_.variance = effects_.variance.value_or(moments->variance);
    }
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
    if (moments && !effects_.variance && contradicts(*moments))
      found_.contradiction = moments->variance;
    report(progress, 1);
    return found_;
  }

 private:
  [[nodiscard]] bool normal() const { return effects_.law == EffectLaw::normal; }

  [[nodiscard]] DispersionFrom method(const Observations& data) const {
    const bool negative = !effects_.dispersion && (data.response < 0).any();
    if (negative && effects_.dispersion_from == DispersionFrom::deviance)
      fail<OptionError>(
          "a negative value has no deviance. Take the dispersion from Pearson's statistic or from "
          "moments.");
    if (effects_.dispersion_from) return *effects_.dispersion_from;
    if (10 * (data.response != 0).count() < 9 * count_) return DispersionFrom::moments;
    return negative ? DispersionFrom::pearson : DispersionFrom::deviance;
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

  /// Where clusters are well filled, a gap is more likely the fault of the moments, which miss the
  /// tail of a wide law.
  [[nodiscard]] bool contradicts(const MomentEstimate& moments) const {
    const double gap = std::abs(found_.variance - moments.variance);
    return (likelihood_.data().response != 0).count() < 20 * design_->clusters() &&
           gap > 3 * moments.variance_se && gap > std::max(found_.variance, moments.variance) / 3;
  }

  [[noreturn]] static void fail_to_separate() {
    fail<FitError>(
        "the random effect cannot be told from the fixed terms or from the noise. Its clusters "
        "need several rows each.");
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
    penalty(*design_, found_.estimates);
    if (!design_->factor()) fail_to_converge({}, name);
    found_.cluster_spreads = design_->cluster_spreads();

    // Each deviance is divided by the sum of 1 - leverage over its own rows of the augmented model.
    const double used_by_clusters = (1 - (prior_weights * found_.cluster_spreads)).sum();
    found_.degrees_of_freedom =
        static_cast<double>(count_ - design_->columns() + q) - used_by_clusters;
    if (!(used_by_clusters > 1e-13) ||
        (!effects_.dispersion && !(found_.degrees_of_freedom > 1e-6)))
      fail_to_separate();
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

inline Conventions describe(const RandomEffects& effects, const HglmEstimate& fit) {
  Conventions found{
      {"random effects", text(effects.law == EffectLaw::normal ? "normal" : "gamma", ", variance ",
                              fit.variance, effects.variance ? ", given" : "")}};
  constexpr std::array names{"the deviance", "Pearson's statistic", "moments"};
  if (fit.from)
    found.push_back({"dispersions from", names.at(static_cast<std::size_t>(*fit.from))});
  return found;
}

inline Notes notes_on(const RandomEffects& effects, const Family& family, const HglmEstimate& fit) {
  Notes notes;
  if (fit.vanishing)
    notes.emplace_back(
        "The clusters differ no more than noise explains, so their variance is estimated as zero.");
  const double ratio = fit.pearson / fit.degrees_of_freedom / fit.dispersion;
  if (fit.contradiction) {
    notes.push_back(text("The clusters' variance of ", fit.variance,
                         " is not to be trusted: they have too few claims each for this method, "
                         "and by moments it is ",
                         *fit.contradiction, ". Use --dispersion-from moments."));
  } else if (!effects.dispersion && !family.unit_dispersion() &&
             fit.from == DispersionFrom::deviance && ratio > 1.5) {
    notes.push_back(text("Pearson's dispersion is ", std::round(10 * ratio) / 10,
                         " times the deviance's, so the clusters' variance may be overstated. "
                         "Consider --dispersion-from moments."));
  }
  return notes;
}

}  // namespace runoff::detail
