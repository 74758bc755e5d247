#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <runoff/core/dense.hpp>
#include <runoff/numerics/detail/solvers.hpp>
#include <runoff/regression/detail/clustered_design.hpp>
#include <runoff/regression/likelihood.hpp>
#include <runoff/regression/random_effects.hpp>

namespace runoff::detail {

struct MomentEstimate {
  double dispersion = 1;
  double variance = 0;
  double variance_se = 0;  ///< Rough, and on the high side for skewed responses.
};

/// Bühlmann and Straub's estimates of the two variances, allowing for the fixed terms.
///
/// A response over its mean under the fixed terms alone is its cluster's multiplier U, plus noise
/// of variance `within` / w, where w is the row's information. Two sums of squares then have means
/// that are linear in `within` and in `between`, the variance of U, however few the claims are:
///
///     Pearson's:                       (n - p) within + tr(M) between
///     each cluster's score² over D:    tr(M / D) within + tr(M² / D) between
///
/// D is the clusters' information, and M what is left of it after the fixed terms.
class ClusterMoments {
 public:
  /// `coefficients` are those of the fixed terms fitted alone, then zeros. `count` is the number of
  /// observations before any were pooled.
  ClusterMoments(ClusteredDesign& design, Likelihood& likelihood, const Vector<>& coefficients,
                 Index count)
      : freedom_(static_cast<double>(count - design.fixed().columns())) {
    design.clear();
    sweep(design, likelihood, coefficients, [&](Index first, Index /*size*/) {
      design.add(first, likelihood.score(), likelihood.information());
      pearson_ += likelihood.pearson().sum();
    });
    sizes_ = design.cluster_weights();
    const Values inverse = (sizes_ > 0).select(sizes_.inverse(), 0);
    squares_ = design.cluster_scores().square() * inverse;
    if (!design.fixed().factor()) return;
    const Matrix<> covariance = design.fixed().inverse();
    const Matrix<> by_cluster = covariance * design.cross_product(inverse);
    const Matrix<> by_size = covariance * design.cross_product(Values::Ones(sizes_.size()));
    left_ = sizes_.sum() - by_size.trace();
    clusters_ = static_cast<double>((sizes_ > 0).count()) - by_cluster.trace();
    spread_ = left_ - by_size.trace() + by_cluster.cwiseProduct(by_size.transpose()).sum();
  }

  /// Empty if the clusters cannot be told from the fixed terms or from the noise. A given variance
  /// is not used.
  [[nodiscard]] std::optional<MomentEstimate> estimate(const RandomEffects& effects,
                                                       double power) const {
    if (!(clusters_ > 1e-6 && spread_ > 1e-9 * sizes_.sum())) return std::nullopt;
    const auto moment = [&](double between) {
      return multiplier_moment(effects.law, between, power);
    };
    const auto between_at = [&](double within) {
      return std::max(0.0, (squares_.sum() - (clusters_ * within)) / spread_);
    };
    double within = 0;
    if (const auto& given = effects.dispersion) {
      const auto excess = [&](double between) {
        return between_at(*given * moment(between)) - between;
      };
      const double most = between_at(0);
      within = *given * moment(falling_root(excess, 0, most, 0, most, 1e-12 * most));
    } else {
      const double share = left_ / spread_;
      const double freedom = freedom_ - (share * clusters_);
      if (!(freedom > 1e-6 * freedom_)) return std::nullopt;
      within = (pearson_ - (share * squares_.sum())) / freedom;
      if (!(within > 1e-12 * pearson_ / freedom_)) return std::nullopt;
      if (between_at(within) == 0) within = pearson_ / freedom_;
    }
    const double between = between_at(within);
    const Values expected = (sizes_ > 0).select(within + (between * sizes_), 0);
    const double se =
        std::sqrt(std::max((squares_ - expected).square().sum(), 2 * expected.square().sum())) /
        spread_;
    const double variance = effect_variance(effects.law, between);
    return MomentEstimate{within / moment(between), variance,
                          effect_variance(effects.law, between + se) - variance};
  }

 private:
  double freedom_;
  double pearson_ = 0;
  Values sizes_;
  Values squares_;
  double left_ = 0;      ///< tr(M)
  double clusters_ = 0;  ///< tr(M / D)
  double spread_ = 0;    ///< tr(M² / D)
};

}  // namespace runoff::detail
