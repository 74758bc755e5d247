#pragma once

#include <cstdint>
#include <runoff/core/dense.hpp>
#include <runoff/regression/coded_design.hpp>
#include <utility>
#include <vector>

namespace runoff::detail {

/// Fixed terms, then one column for each cluster. A row is in one cluster, so the clusters' block
/// of X'WX is diagonal, and only its Schur complement is factorised.
class ClusteredDesign {
 public:
  ClusteredDesign(CodedDesign fixed, std::vector<std::uint32_t> cluster_of, Index clusters)
      : fixed_(std::move(fixed)),
        cluster_of_(std::move(cluster_of)),
        p_(fixed_.columns()),
        q_(clusters) {
    if (p_ * q_ > 250'000'000)
      fail<LimitError>("a model of ", p_, " fixed parameters and ", q_,
                       " clusters would need over 2 GB. Merge levels.");
  }

  [[nodiscard]] Index rows() const { return fixed_.rows(); }
  [[nodiscard]] Index columns() const { return p_ + q_; }
  [[nodiscard]] Index clusters() const { return q_; }
  CodedDesign& fixed() { return fixed_; }

  void times(const Vector<>& coefficients, Index first, RowBlock& out) {
    fixed_.times(coefficients, first, out);
    for (Index k = 0; k < out.size(); ++k) out[k] += coefficients[p_ + cluster_of_[first + k]];
  }

  void clear() {
    fixed_.clear();
    cross_.setZero(p_, q_);
    diagonal_.setZero(q_);
    score_.setZero(q_);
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
  [[nodiscard]] const Values& cluster_scores() const { return score_; }
  [[nodiscard]] const Values& cluster_weights() const { return diagonal_; }

  /// The sum of `multiples[c] b b'`, where b is cluster c's column of X'WZ. For use before
  /// `factor`.
  [[nodiscard]] Matrix<> cross_product(const Values& multiples) const {
    Matrix<> sum = Matrix<>::Zero(p_, p_);
    for_blocks(q_, [&](Index first, Index size) {
      const auto part = cross_.middleCols(first, size);
      const Matrix<> scaled = part * multiples.segment(first, size).matrix().asDiagonal();
      sum.noalias() += scaled * part.transpose();
    });
    return sum;
  }

  /// Adds the clusters' own law, as one more observation of each.
  void add_prior(const Values& scores, const Values& weights) {
    score_ += scores;
    diagonal_ += weights;
  }

  /// Leaves each column of `cross_` divided by the root of its cluster's diagonal.
  bool factor() {
    roots_ = diagonal_.sqrt();
    cross_ *= roots_.inverse().matrix().asDiagonal();
    Matrix<> schur = fixed_.gram();
    schur.selfadjointView<Eigen::Lower>().rankUpdate(cross_, -1);
    return cholesky_.factor(schur);
  }

  void solve(Vector<>& out) const {
    Vector<> fixed;
    fixed_.score(fixed);
    const Vector<> scaled = score_ / roots_;
    fixed.noalias() -= cross_ * scaled;
    cholesky_.solve(fixed);
    out.resize(columns());
    out << fixed, ((scaled - cross_.transpose() * fixed).array() / roots_).matrix();
  }

  /// The fixed terms' block of the inverse.
  [[nodiscard]] Matrix<> fixed_inverse() const { return cholesky_.inverse(); }

  /// The diagonal of the clusters' block.
  [[nodiscard]] Values cluster_spreads() const {
    const Matrix<> fixed = fixed_inverse();
    Values out(q_);
    for_blocks(q_, [&](Index first, Index size) {
      const auto part = cross_.middleCols(first, size);
      const Matrix<> product = fixed * part;
      out.segment(first, size) = part.cwiseProduct(product).colwise().sum().transpose();
    });
    return (1 + out) / diagonal_;
  }

  /// All of it, which is for few clusters.
  [[nodiscard]] Matrix<> inverse() const {
    Matrix<> map(p_, columns());
    map << Matrix<>::Identity(p_, p_), -cross_ * roots_.inverse().matrix().asDiagonal();
    const Matrix<> half = fixed_inverse() * map;
    Matrix<> all = map.transpose() * half;
    all.diagonal().tail(q_).array() += diagonal_.inverse();
    return all;
  }

 private:
  CodedDesign fixed_;
  std::vector<std::uint32_t> cluster_of_;
  Index p_;
  Index q_;
  Matrix<> cross_;
  Values diagonal_;
  Values roots_;
  Values score_;
  ScaledCholesky cholesky_;
};

}  // namespace runoff::detail
