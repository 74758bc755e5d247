#pragma once

#include <array>
#include <numeric>
#include <optional>
#include <runoff/core/limits.hpp>
#include <runoff/regression/design.hpp>
#include <runoff/regression/detail/conjugate_gradients.hpp>
#include <utility>
#include <vector>

namespace runoff {

/// Two crossed factors: an intercept, then levels 1, 2, ... of the first, then those of the second.
///
/// Works on the table of weights. With the intercept folded into the first factor, that factor's
/// block of X'WX is diagonal, which leaves equations in the second alone: the Schur complement.
/// A large table solves them by conjugate gradients, and factorises them only for the inverse.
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
    reach_.assign((a_ + panel - 1) / panel, 0);
    for (const auto& [a, b] : rows_) {
      if (a < 0 || a >= a_ || b < 0 || b >= b_)
        detail::fail<InputError>("a row has levels ", a, " and ", b, " of ", a_, " and ", b_, ".");
      reach_[a / panel] = std::max<Index>(reach_[a / panel], b);
    }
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
    const Levels* const levels = rows_.data() + first;
    // Rows mostly come in runs of one first level, whose sum is then kept in a register.
    for (Index k = 0, size = scores.size(); k < size;) {
      const int a = levels[k].first;
      double* const column = table_.col(a).data();
      double sum = 0;
      for (; k < size && levels[k].first == a; ++k) {
        const int b = levels[k].second;
        const double score = scores[k];
        column[b] += weights[k];
        second_score_[b] += score;
        sum += score;
      }
      first_score_[a] += sum;
    }
  }

  bool factor() {
    totals_ = table_.colwise().sum().transpose();
    if (!(totals_.array() > 0).all()) return false;
    factored_ = false;
    return b_ > least_iterated || factorise();
  }

  /// The result is not finite if X'WX proves singular.
  void solve(Vector<>& out) {
    first_ = first_score_.cwiseQuotient(totals_);
    reduced_ = second_score_.tail(b_ - 1);
    subtract_times(first_, reduced_);
    if (factored_ || !iterate()) {
      factored_ || factorise() ? cholesky_.solve(reduced_) : void(reduced_.setConstant(HUGE_VAL));
    }
    average_over_first(reduced_);
    first_ -= averages_;
    out.resize(columns());
    out.head(a_) = first_;
    out.segment(1, a_ - 1).array() -= first_[0];
    out.tail(b_ - 1) = reduced_;
  }

  [[nodiscard]] Matrix<> inverse() {
    if (!factored_ && !factorise())
      detail::fail<FitError>("the model cannot be estimated: its values are of extreme size.");
    Matrix<> result(columns(), columns());
    auto first = result.topLeftCorner(a_, a_);
    auto cross = result.bottomLeftCorner(b_ - 1, a_);
    auto second = result.bottomRightCorner(b_ - 1, b_ - 1);
    second = cholesky_.inverse();
    for_panels([&](Index from, Index width, Index reach) {
      const auto shares = shares_.block(0, from, reach, width);
      cross.middleCols(from, width).noalias() = -second.leftCols(reach) * shares;
      first.block(from, 0, width, from + width).noalias() =
          -shares.transpose() * cross.topLeftCorner(reach, from + width);
    });
    first.diagonal() += totals_.cwiseInverse();
    // From a level for each of the first factor to the intercept and the contrasts with it.
    cross.rightCols(a_ - 1).colwise() -= cross.col(0);
    for (Index k = 1; k < a_; ++k)
      first.col(k).tail(a_ - k).array() -=
          first.col(0).tail(a_ - k).array() + (first(k, 0) - first(0, 0));
    first.col(0).tail(a_ - 1).array() -= first(0, 0);
    result.triangularView<Eigen::StrictlyUpper>() = result.transpose();
    return result;
  }

  /// x' (X'WX)^-1 x for each row x. Times the weights, these are the leverages.
  [[nodiscard]] Values spreads() {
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
  static constexpr Index panel = 24;
  static constexpr Index least_iterated = 32;

  /// Calls `visit(from, width, reach)` for groups of the first factor's levels. A group has no rows
  /// beyond level `reach` of the second, which in a triangle saves half the work or more.
  template <class Visit>
  void for_panels(const Visit& visit) const {
    for (Index from = 0; from < a_; from += panel)
      visit(from, std::min(panel, a_ - from), reach_[from / panel]);
  }

  /// Takes from `out` the table, without level 0 of the second factor, times `values`.
  void subtract_times(const Vector<>& values, Vector<>& out) const {
    for_panels([&](Index from, Index width, Index reach) {
      out.head(reach).noalias() -=
          table_.block(1, from, reach, width) * values.segment(from, width);
    });
  }

  /// The weighted mean of the second factor's effects at each level of the first.
  void average_over_first(const Vector<>& effects) {
    averages_.setZero(a_);
    for_panels([&](Index from, Index width, Index reach) {
      averages_.segment(from, width).noalias() +=
          table_.block(1, from, reach, width).transpose() * effects.head(reach);
    });
    averages_.array() /= totals_.array();
  }

  bool factorise() {
    shares_ = table_.bottomRows(b_ - 1) * totals_.cwiseInverse().asDiagonal();
    schur_.setZero(b_ - 1, b_ - 1);
    for_panels([&](Index from, Index width, Index reach) {
      schur_.topLeftCorner(reach, reach).triangularView<Eigen::Lower>() -=
          shares_.block(0, from, reach, width) * table_.block(1, from, reach, width).transpose();
    });
    // The complement's rows sum to zero with level 0 included. Taking its diagonal from that avoids
    // the cancellation in subtracting from the column totals.
    schur_.diagonal().setZero();
    diagonal_.noalias() = shares_ * table_.row(0).transpose();
    for (Index k = 0; k < b_ - 1; ++k) {
      diagonal_[k] -= schur_.col(k).sum();
      diagonal_ -= schur_.col(k);
    }
    schur_.diagonal() = diagonal_;
    factored_ = cholesky_.factor(schur_);
    return factored_;
  }

  /// Solves for `reduced_`, or leaves it and returns false.
  bool iterate() {
    diagonal_ = table_.bottomRows(b_ - 1).rowwise().sum();
    return gradients_.solve(diagonal_, reduced_, [&](const Vector<>& effects, Vector<>& out) {
      average_over_first(effects);
      out = diagonal_.cwiseProduct(effects);
      subtract_times(averages_, out);
    });
  }

  std::vector<Levels> rows_;
  std::vector<Index> reach_;
  Index a_;
  Index b_;
  Vector<> first_;
  Vector<> second_;
  Vector<> first_score_;
  Vector<> second_score_;
  Vector<> reduced_;
  Vector<> averages_;
  Vector<> diagonal_;
  Vector<> totals_;  ///< Of the weights at each level of the first factor.
  Matrix<> table_;
  Matrix<> shares_;  ///< The table over those totals, without level 0 of the second factor.
  Matrix<> schur_;
  detail::ScaledCholesky cholesky_;
  detail::ConjugateGradients gradients_;
  bool factored_ = false;
};

}  // namespace runoff
