#pragma once

#include <array>
#include <numeric>
#include <optional>
#include <runoff/core/limits.hpp>
#include <runoff/regression/design.hpp>
#include <utility>
#include <vector>

namespace runoff {

/// Two crossed factors: an intercept, then levels 1, 2, ... of the first, then those of the second.
///
/// Works on the table of weights. With the intercept folded into the first factor, that factor's
/// block of X'WX is diagonal, and only its Schur complement is factorised.
class TwoWayDesign {
 public:
  struct Levels {
    int first = 0;
    int second = 0;
  };

  /// Each row has one level of each factor, counted from 0. Each factor needs two levels or more.
  TwoWayDesign(std::vector<Levels> rows, Index first_levels, Index second_levels)
      : rows_(std::move(rows)), a_(first_levels), b_(second_levels), first_(a_), second_(b_) {
    detail::check_parameters(columns());
  }

  [[nodiscard]] Index rows() const { return std::ssize(rows_); }
  [[nodiscard]] Index columns() const { return a_ + b_ - 1; }

  /// A level of the first factor that no chain of rows joins to level 0, making X'WX singular.
  [[nodiscard]] std::optional<Index> unconnected() const {
    std::vector<Index> parent(a_ + b_);
    std::iota(parent.begin(), parent.end(), 0);
    const auto root = [&](Index k) {
      while (parent[k] != k) k = parent[k] = parent[parent[k]];
      return k;
    };
    for (const auto& row : rows_) parent[root(a_ + row.second)] = root(row.first);
    for (Index k = 1; k < a_; ++k) {
      if (root(k) != root(0)) return k;
    }
    return std::nullopt;
  }

  void times(const Vector<>& coefficients, Index first, RowBlock& out) {
    first_ = coefficients.head(a_);
    first_.tail(a_ - 1).array() += coefficients[0];
    second_[0] = 0;
    second_.tail(b_ - 1) = coefficients.tail(b_ - 1);
    for (Index k = 0; k < out.size(); ++k)
      out[k] = first_[rows_[first + k].first] + second_[rows_[first + k].second];
  }

  void clear() {
    table_.setZero(b_, a_);
    first_score_.setZero(a_);
    second_score_.setZero(b_);
  }

  void add(Index first, const RowBlock& scores, const RowBlock& weights) {
    for (Index k = 0; k < scores.size(); ++k) {
      const auto [a, b] = rows_[first + k];
      table_(b, a) += weights[k];
      first_score_[a] += scores[k];
      second_score_[b] += scores[k];
    }
  }

  bool factor() {
    totals_ = table_.colwise().sum().transpose();
    if (!(totals_.array() > 0).all()) return false;
    shares_ = table_.bottomRows(b_ - 1) * totals_.cwiseInverse().asDiagonal();

    // The complement's rows sum to zero with level 0 included. Taking its diagonal from that avoids
    // the cancellation in subtracting from the column totals.
    schur_.setZero(b_ - 1, b_ - 1);
    schur_.triangularView<Eigen::Lower>() -= shares_ * table_.bottomRows(b_ - 1).transpose();
    schur_.diagonal().setZero();
    reduced_.noalias() = shares_ * table_.row(0).transpose();
    for (Index k = 0; k < b_ - 1; ++k) {
      reduced_[k] -= schur_.col(k).sum();
      reduced_ -= schur_.col(k);
    }
    schur_.diagonal() = reduced_;
    return cholesky_.factor(schur_);
  }

  void solve(Vector<>& out) {
    reduced_ = second_score_.tail(b_ - 1);
    reduced_.noalias() -= shares_ * first_score_;
    cholesky_.solve(reduced_);
    first_ = first_score_.cwiseQuotient(totals_);
    first_.noalias() -= shares_.transpose() * reduced_;
    out.resize(columns());
    out.head(a_) = first_;
    out.segment(1, a_ - 1).array() -= first_[0];
    out.tail(b_ - 1) = reduced_;
  }

  [[nodiscard]] Matrix<> inverse() const {
    Matrix<> shares = shares_;  // In terms of the intercept and the contrasts with it.
    shares.rightCols(a_ - 1).colwise() -= shares_.col(0);
    Matrix<> result(columns(), columns());
    auto first = result.topLeftCorner(a_, a_);
    auto cross = result.bottomLeftCorner(b_ - 1, a_);
    auto second = result.bottomRightCorner(b_ - 1, b_ - 1);
    second = cholesky_.inverse();
    cross.noalias() = -second * shares;
    result.topRightCorner(a_, b_ - 1) = cross.transpose();
    first.noalias() = -shares.transpose() * cross;

    Vector<> base = Vector<>::Constant(a_, -1);
    base[0] = 1;
    for (Index k = 0; k < a_; ++k) first.col(k) += base * (base[k] / totals_[0]);
    first.diagonal().tail(a_ - 1) += totals_.tail(a_ - 1).cwiseInverse();
    return result;
  }

  /// x' (X'WX)^-1 x for each row x. Times the weights, these are the leverages.
  [[nodiscard]] Values spreads() const {
    const Matrix<> covariance = inverse();
    Values out = Values::Zero(rows());
    for (Index k = 0; k < rows(); ++k) {
      const auto [first, second] = rows_[k];
      const std::array<Index, 3> ones{0, first > 0 ? first : -1, second > 0 ? a_ + second - 1 : -1};
      for (const Index a : ones) {
        for (const Index b : ones) out[k] += a >= 0 && b >= 0 ? covariance(a, b) : 0;
      }
    }
    return out;
  }

 private:
  std::vector<Levels> rows_;
  Index a_;
  Index b_;
  Vector<> first_;
  Vector<> second_;
  Vector<> first_score_;
  Vector<> second_score_;
  Vector<> reduced_;
  Vector<> totals_;  ///< Of the weights at each level of the first factor.
  Matrix<> table_;
  Matrix<> shares_;  ///< The table over those totals, without level 0 of the second factor.
  Matrix<> schur_;
  detail::ScaledCholesky cholesky_;
};

}  // namespace runoff
