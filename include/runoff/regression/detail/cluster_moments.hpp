#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <runoff/core/dense.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/numerics/detail/solvers.hpp>
#include <runoff/numerics/detail/special.hpp>
#include <runoff/regression/detail/clustered_design.hpp>
#include <runoff/regression/detail/hglm_estimate.hpp>
#include <runoff/regression/detail/quasi_likelihood.hpp>
#include <runoff/regression/random_effects.hpp>
#include <vector>

namespace runoff::detail {

/// A law's variance, given that of U, the multiplier exp(v) over its mean.
inline double effect_variance(EffectLaw law, double of_multiplier) {
  return law == EffectLaw::normal ? std::log1p(of_multiplier) : of_multiplier;
}

/// The mean of a power of U, given its variance.
inline double multiplier_moment(EffectLaw law, double variance, double power) {
  if (law == EffectLaw::normal || variance < 1e-6)
    return std::pow(1 + variance, power * (power - 1) / 2);
  const double shape = 1 / variance;
  return std::exp(log_gamma(shape + power) - log_gamma(shape) - (power * std::log(shape)));
}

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
template <Deferred Real = double>
class ClusterMoments {
 public:
  /// `coefficients` are those of the fixed terms fitted alone, then zeros. `count` is the number of
  /// observations before any were pooled.
  ClusterMoments(ClusteredDesign<Real>& design, Likelihood<Real>& likelihood,
                 const Vector<>& coefficients, Index count)
      : freedom_(static_cast<double>(count - design.fixed().columns())) {
    design.clear();
    DesignView view(design);
    sweep(view, likelihood, coefficients, [&](Index first, Index /*size*/) {
      design.add(first, likelihood.score(), likelihood.information());
      pearson_ += likelihood.pearson().sum();
    });
    sizes_ = design.cluster_weights();
    std::vector<double> inverse;
    for (std::size_t c = 0; c < sizes_.size(); ++c) {
      inverse.push_back(sizes_[c] > 0 ? 1 / sizes_[c] : 0);
      squares_.push_back(std::pow(design.cluster_scores()[c], 2) * inverse[c]);
      total_size_ += sizes_[c];
      total_square_ += squares_[c];
    }
    if (!design.fixed().factor()) return;
    const Matrix<Real> covariance = design.fixed().inverse();
    const Matrix<Real> by_cluster = product(covariance, design.cross_product(inverse));
    const Matrix<Real> by_size =
        product(covariance, design.cross_product(std::vector<double>(sizes_.size(), 1)));
    left_ = total_size_;
    spread_ = total_size_;
    for (const double size : sizes_) clusters_ += size > 0 ? 1 : 0;
    for (Index j = 0; j < covariance.cols(); ++j) {
      left_ -= by_size(j, j);
      clusters_ -= by_cluster(j, j);
      spread_ -= 2 * by_size(j, j);
      for (Index i = 0; i < covariance.rows(); ++i) spread_ += by_cluster(i, j) * by_size(j, i);
    }
  }

  /// Empty if the clusters cannot be told from the fixed terms or from the noise. A given variance
  /// is not used.
  [[nodiscard]] std::optional<MomentEstimate> estimate(const RandomEffects& effects,
                                                       double power) const {
    if (!(clusters_ > 1e-6 && spread_ > 1e-9 * total_size_)) return std::nullopt;
    const auto moment = [&](double between) {
      return multiplier_moment(effects.law, between, power);
    };
    const auto between_at = [&](double within) {
      return std::max(0.0, (total_square_ - (clusters_ * within)) / spread_);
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
      within = (pearson_ - (share * total_square_)) / freedom;
      if (!(within > 1e-12 * pearson_ / freedom_)) return std::nullopt;
      if (between_at(within) == 0) within = pearson_ / freedom_;
    }
    const double between = between_at(within);
    // The variance of the sum of squares, from their scatter and from a normal law.
    double seen = 0;
    double normal = 0;
    for (std::size_t c = 0; c < sizes_.size(); ++c) {
      const double expected = sizes_[c] > 0 ? within + (between * sizes_[c]) : 0;
      seen += std::pow(squares_[c] - expected, 2);
      normal += 2 * expected * expected;
    }
    const double se = std::sqrt(std::max(seen, normal)) / spread_;
    const double variance = effect_variance(effects.law, between);
    return MomentEstimate{within / moment(between), variance,
                          effect_variance(effects.law, between + se) - variance};
  }

 private:
  double freedom_;
  double pearson_ = 0;
  std::vector<double> sizes_;    ///< The diagonal of D.
  std::vector<double> squares_;  ///< Each cluster's score² over its size.
  double total_size_ = 0;
  double total_square_ = 0;
  double left_ = 0;      ///< tr(M)
  double clusters_ = 0;  ///< tr(M / D)
  double spread_ = 0;    ///< tr(M² / D)
};

}  // namespace runoff::detail
