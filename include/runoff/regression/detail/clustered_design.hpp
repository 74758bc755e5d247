#pragma once

#include <cmath>
#include <cstdint>
#include <runoff/core/dense.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/regression/coded_design.hpp>
#include <utility>
#include <vector>

namespace runoff::detail {

/// Fixed terms, then one column for each cluster. A row is in one cluster, so the clusters' block
/// of X'WX is diagonal, and only its Schur complement is factorised.
template <Deferred Real = double>
class ClusteredDesign {
 public:
  ClusteredDesign(BasicCodedDesign<Real> fixed, std::vector<std::uint32_t> cluster_of,
                  Index clusters)
      : fixed_(std::move(fixed)),
        cluster_of_(std::move(cluster_of)),
        p_(fixed_.columns()),
        q_(clusters) {
    if (p_ * q_ > 250'000'000)
      fail<LimitError>(Code::over_limit, "a model of ", p_, " fixed parameters and ", q_,
                       " clusters would need over 2 GB. Merge levels.");
  }

  [[nodiscard]] Index rows() const { return fixed_.rows(); }
  [[nodiscard]] Index columns() const { return p_ + q_; }
  [[nodiscard]] Index clusters() const { return q_; }
  BasicCodedDesign<Real>& fixed() { return fixed_; }

  void times(const Vector<>& coefficients, Index first, RowBlock& out) {
    fixed_.times(coefficients, first, out);
    for (Index k = 0; k < out.size(); ++k) out[k] += coefficients[p_ + cluster_of_[first + k]];
  }

  void clear() {
    fixed_.clear();
    cross_.setZero(p_, q_);
    diagonal_.assign(q_, 0);
    score_.assign(q_, 0);
  }

  void add(Index first, const RowBlock& scores, const RowBlock& weights) {
    fixed_.add(first, scores, weights);
    for (Index k = 0; k < scores.size(); ++k) {
      const Index cluster = cluster_of_[first + k];
      score_[cluster] += scores[k];
      diagonal_[cluster] += weights[k];
      fixed_.for_each(first + k,
                      [&](Index column, double x) { cross_(column, cluster) += weights[k] * x; });
    }
  }

  /// The clusters' sums over the rows added so far.
  [[nodiscard]] const std::vector<double>& cluster_scores() const { return score_; }
  [[nodiscard]] const std::vector<double>& cluster_weights() const { return diagonal_; }

  /// The sum of `multiples[c] b b'`, where b is cluster c's column of X'WZ. For use before
  /// `factor`.
  [[nodiscard]] Matrix<> cross_product(const std::vector<double>& multiples) const {
    Matrix<Real> sum;
    sum.setZero(p_, p_);
    for_blocks(q_, [&](Index first, Index size) {
      Matrix<Real> scaled(p_, size);
      for (Index c = 0; c < size; ++c) {
        for (Index k = 0; k < p_; ++k) scaled(k, c) = cross_(k, first + c) * multiples[first + c];
      }
      add_lower_product(sum, 1, scaled, cross_.block(0, first, p_, size));
    });
    mirror_lower(sum);
    return sum;
  }

  /// Adds a cluster's own law, as one more observation of it.
  void add_prior(Index cluster, double score, double weight) {
    score_[cluster] += score;
    diagonal_[cluster] += weight;
  }

  /// Leaves each column of `cross_` divided by the root of its cluster's diagonal.
  bool factor() {
    scales_.resize(q_);
    for (Index c = 0; c < q_; ++c) {
      scales_[c] = 1 / std::sqrt(diagonal_[c]);
      for (Index k = 0; k < p_; ++k) cross_(k, c) *= scales_[c];
    }
    Matrix<Real> schur = fixed_.gram();
    add_lower_product(schur, -1, cross_, cross_);
    return cholesky_.factor(schur);
  }

  void solve(Vector<>& out) const {
    out.resize(columns());
    double* const effects = out.data() + p_;
    for (Index c = 0; c < q_; ++c) effects[c] = score_[c] * scales_[c];
    Vector<Real> fixed;
    fixed_.score(fixed);
    add_times(fixed.data(), -1, cross_, effects);
    cholesky_.solve(fixed);
    std::copy_n(fixed.data(), p_, out.data());
    add_transposed_times(effects, -1, cross_, fixed.data());
    for (Index c = 0; c < q_; ++c) effects[c] *= scales_[c];
  }

  /// The fixed terms' block of the inverse.
  [[nodiscard]] Matrix<> fixed_inverse() const { return cholesky_.inverse(); }

  /// The diagonal of the clusters' block of the inverse.
  [[nodiscard]] std::vector<double> cluster_spreads() const {
    const Matrix<Real> fixed = fixed_inverse();
    std::vector<double> out(q_, 1);
    for_blocks(q_, [&](Index first, Index size) {
      const Matrix<Real> image = product(fixed, cross_.block(0, first, p_, size));
      for (Index c = first; c < first + size; ++c) {
        for (Index k = 0; k < p_; ++k) out[c] += cross_(k, c) * image(k, c - first);
        out[c] /= diagonal_[c];
      }
    });
    return out;
  }

  /// The whole inverse, whose size grows with the square of the number of clusters.
  [[nodiscard]] Matrix<> inverse() const {
    Matrix<Real> map;
    map.setZero(p_, columns());
    for (Index k = 0; k < p_; ++k) {
      map(k, k) = 1;
      for (Index c = 0; c < q_; ++c) map(k, p_ + c) = -cross_(k, c) * scales_[c];
    }
    Matrix<Real> all = product(transposed(map), product(fixed_inverse(), map));
    for (Index c = 0; c < q_; ++c) all(p_ + c, p_ + c) += 1 / diagonal_[c];
    return all;
  }

 private:
  BasicCodedDesign<Real> fixed_;
  std::vector<std::uint32_t> cluster_of_;
  Index p_;
  Index q_;
  Matrix<Real> cross_;  ///< X'WZ, where Z has a column for each cluster.
  std::vector<double> diagonal_;
  std::vector<double> scales_;
  std::vector<double> score_;
  ScaledCholesky<Real> cholesky_;
};

}  // namespace runoff::detail
