#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/dense.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <vector>

namespace runoff::detail {

/// The equations that are left in the second factor of a narrow two-way table, once the first is
/// eliminated. With w(a, b) the weights and T(a) their totals, levels b and c are linked by
///
///     link(b, c) = sum over a of  w(a, b) w(a, c) / T(a)
///
/// and equation b is: the sum over c of link(b, c) (x(b) - x(c)) = right(b), with x(0) = 0.
///
/// Eliminating a level passes its links on to the others, so nothing is subtracted and nothing
/// needs scaling (Grassmann, Taksar and Heyman 1985). At this size that is several times
/// as quick as a general Cholesky factorisation.
template <Deferred Real = double>
class LinkedLevels {
 public:
  static constexpr Index most = 32;

  /// `table` has a column for each level of the first factor, and is `padded` with rows of zeros.
  /// False if some level is cut off.
  bool factor(const Matrix<Real>& table, Index levels, const std::vector<double>& totals) {
    size_ = levels;
    links_.resize(table.rows(), size_);
    shares_.resize(4, table.cols());
    pivots_.resize(size_);
    for (Index first = 0; first + 1 < size_; first += 4) {
      for (Index a = 0; a < table.cols(); ++a)
        four(shares_, 0, a) = (1 / totals[a]) * four(table, first, a);
      for (Index b = first + 1; b < size_; ++b) {
        Four sum = Four::Zero();
        for (Index a = 0; a < table.cols(); ++a) sum += table(b, a) * four(shares_, 0, a);
        four(links_, first, b) = sum;
      }
    }
    for (Index b = size_ - 1; b > 0; --b) {
      double total = 0;
      for (Index c = 0; c < b; ++c) total += links_(c, b);
      pivots_[b] = 1 / total;
      if (!(total > 0 && std::isfinite(total + pivots_[b]))) return false;
      pass_on(b, pivots_[b]);
    }
    return true;
  }

  /// Replaces right(1), right(2), ... by x(1), x(2), ...
  void solve(Vector<>& values) {
    for (Index b = size_ - 1; b > 0; --b) {
      values[b - 1] *= pivots_[b];
      const double share = values[b - 1];
      for (Index c = 1; c < b; ++c) values[c - 1] += share * links_(c, b);
    }
    for (Index b = 2; b < size_; ++b) {
      double sum = 0;
      for (Index c = 1; c < b; ++c) sum += links_(c, b) * values[c - 1];
      values[b - 1] += sum * pivots_[b];
    }
  }

  /// Of the equations' matrix. Column b is the mean of the earlier columns, weighted by its links.
  [[nodiscard]] Matrix<> inverse() const {
    Matrix<Real> result(size_ - 1, size_ - 1);
    for (Index b = 1; b < size_; ++b) {
      const auto mean_in = [&](Index column) {
        double sum = 0;
        for (Index c = 1; c < b; ++c) sum += links_(c, b) * result(c - 1, column);
        return sum * pivots_[b];
      };
      for (Index c = 0; c + 1 < b; ++c) {
        result(c, b - 1) = mean_in(c);
        result(b - 1, c) = result(c, b - 1);
      }
      result(b - 1, b - 1) = pivots_[b] + mean_in(b - 1);
    }
    return result;
  }

 private:
  using Four = Eigen::Matrix<Real, 4, 1>;

  template <class Table>
  static auto four(Table& table, Index row, Index column) {
    return table.template block<4, 1>(row, column);
  }

  /// Links the levels before `from` to each other through it.
  void pass_on(Index from, double inverse_total) {
    for (Index first = 0; first + 1 < from; first += 4) {
      const Four shares = inverse_total * four(links_, first, from);
      for (Index b = first + 1; b < from; ++b) four(links_, first, b) += links_(b, from) * shares;
    }
  }

  Index size_ = 0;
  Matrix<Real> links_;  ///< Each level's to those before it, above the diagonal.
  Matrix<Real> shares_;
  std::vector<double> pivots_;  ///< One over each level's total link to those before it.
};

}  // namespace runoff::detail
