#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <runoff/core/remarks.hpp>
#include <runoff/regression/irls.hpp>
#include <runoff/regression/random_effects.hpp>
#include <vector>

/// What a fit with random effects found, and what a user is told of it.
namespace runoff::detail {

struct MomentEstimate {
  double dispersion = 1;
  double variance = 0;
  double variance_se = 0;  ///< Rough, and on the high side for skewed responses.
};

struct HglmEstimate {
  Vector<> estimates;  ///< The fixed coefficients, then the clusters' effects.
  std::vector<double> cluster_spreads;
  Convergence convergence;
  double dispersion = 1;
  double variance = 0;
  double deviance = 0;
  double pearson = 0;
  double degrees_of_freedom = 0;
  double balance = 1;      ///< The fitted means over the responses, in weighted sums.
  bool vanishing = false;  ///< Whether the variance is estimated as zero.
  std::optional<DispersionFrom> from = std::nullopt;  ///< Empty: nothing was estimated.
  /// Whether most clusters have few claims: too few to know their own mean to within 45%.
  bool sparse = false;
  Index rows_within = 0;  ///< The rows that are left if the clusters are a fixed factor.
  std::optional<MomentEstimate> by_moments = std::nullopt;
  bool doubtful = false;  ///< Whether the clusters are too sparse for the method that was used.
};

inline Conventions describe(const RandomEffects& effects, const HglmEstimate& fit) {
  Conventions found{
      {"random effects", text(effects.law == EffectLaw::normal ? "normal" : "gamma", ", variance ",
                              fit.variance, effects.variance ? ", given" : "")}};
  constexpr std::array names{"the deviance", "Pearson's statistic", "moments"};
  if (fit.from)
    found.push_back({"dispersions from", names.at(static_cast<std::size_t>(*fit.from))});
  if (fit.from == DispersionFrom::moments && fit.by_moments)
    found.push_back({"that variance's error",
                     text("about ", std::ceil(1e3 * fit.by_moments->variance_se) / 1e3)});
  return found;
}

inline Remarks remarks_on(const RandomEffects& effects, const Family& family,
                          const HglmEstimate& fit) {
  const auto from = [](std::string_view way) { return mention("dispersion-from", way); };
  const bool open_dispersion = !effects.dispersion && !family.unit_dispersion();
  const double ratio = fit.pearson / fit.degrees_of_freedom / fit.dispersion;
  Remarks remarks;
  if (fit.vanishing) {
    remarks.add(
        Code::zero_cluster_variance,
        "The clusters differ no more than noise explains, so their variance is estimated as zero.");
  }
  if (fit.doubtful) {
    Message advice{"Hold it fixed."};
    if (fit.by_moments)
      advice = message_of("With ", from("moments"), " it is ", fit.by_moments->variance, ".");
    remarks.add(Code::sparse_clusters, "The clusters' variance of ", fit.variance,
                " is not to be trusted: they have too few claims each for this method. ", advice);
  } else if (open_dispersion && fit.from == DispersionFrom::deviance && ratio > 1.5) {
    remarks.add(Code::dispersions_disagree, "Pearson's dispersion is ", std::round(10 * ratio) / 10,
                " times the deviance's, so the clusters' variance may be overstated. Consider ",
                from(fit.sparse ? "moments" : "pearson"), ".");
  } else if (fit.from == DispersionFrom::moments && !fit.sparse) {
    remarks.add(Code::moments_on_large_clusters,
                "The clusters have many claims each, and moments can then be far out. Use ",
                from("pearson"), ".");
  }
  if (open_dispersion && !effects.variance && fit.rows_within < 10) {
    remarks.add(Code::few_rows_within_clusters, "Only ",
                counted(std::max<Index>(0, fit.rows_within), "degree"),
                " of freedom within clusters tell their variance from the dispersion, so both are "
                "rough. Give ",
                mention("random-variance"), " or ", mention("dispersion"), ".");
  }
  return remarks;
}

}  // namespace runoff::detail
