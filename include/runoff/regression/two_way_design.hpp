#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/limits.hpp>
#include <runoff/numerics/detail/for_lanes.hpp>
#include <runoff/regression/design.hpp>
#include <runoff/regression/detail/blocks.hpp>
#include <runoff/regression/detail/conjugate_gradients.hpp>
#include <runoff/regression/detail/linked_levels.hpp>
#include <runoff/regression/detail/scaled_cholesky.hpp>
#include <utility>
#include <vector>

namespace runoff {

/// Two crossed factors: an intercept, then levels 1, 2, ... of the first, then those of the second.
///
/// Works on the table of weights. With the intercept folded into the first factor, that factor's
/// block of X'WX is diagonal, which leaves equations in the second alone: the Schur complement.
/// A narrow table solves them by elimination, and a wide one by conjugate gradients, with a
/// factorisation only for the inverse.
template <detail::Deferred Real = double>
class BasicTwoWayDesign {
 public:
  struct Levels {
    int first = 0;
    int second = 0;
  };

  /// Each row has one level of each factor, counted from 0. Each factor needs two levels or more.
  BasicTwoWayDesign(std::vector<Levels> rows, Index first_levels, Index second_levels)
      : rows_(std::move(rows)), a_(first_levels), b_(second_levels), first_(a_), second_(b_) {
    detail::check_parameters(columns());
    reach_.assign((a_ + panel - 1) / panel, 0);
    runs_.resize(rows_.size());
    Levels after{-1, -1};
    int run = 0;
    for (Index k = std::ssize(rows_) - 1; k >= 0; --k) {
      const auto [a, b] = rows_[k];
      if (a < 0 || a >= a_ || b < 0 || b >= b_)
        detail::fail<InputError>(Code::out_of_range, "a row has levels ", a, " and ", b, " of ", a_,
                                 " and ", b_, ".");
      const bool goes_on = after.first == a && after.second == b + 1;
      run = goes_on ? run + 1 : 1;
      runs_[k] = run;
      if (run == 1) reach_[a / panel] = std::max<Index>(reach_[a / panel], b);
      after = rows_[k];
    }
  }

  [[nodiscard]] Index rows() const { return std::ssize(rows_); }
  [[nodiscard]] Index columns() const { return a_ + b_ - 1; }

  /// A level of the first factor that no chain of rows joins to level 0, making X'WX singular.
  [[nodiscard]] std::optional<Index> unconnected() const {
    std::vector<Index> parent(a_ + b_);
    std::iota(parent.begin(), parent.end(), 0);
    const auto root = [&](Index k) {
      for (; parent[k] != k; k = parent[k]) parent[k] = parent[parent[k]];
      return k;
    };
    for (const auto& row : rows_) {
      if (parent[row.first] == parent[a_ + row.second]) continue;
      const Index one = root(row.first);
      const Index other = root(a_ + row.second);
      parent[std::max(one, other)] = std::min(one, other);
    }
    for (Index k = 1; k < a_; ++k) {
      if (root(k) != root(0)) return k;
    }
    return std::nullopt;
  }

  void times(const Vector<>& coefficients, Index first, RowBlock& out) {
    first_[0] = coefficients[0];
    for (Index a = 1; a < a_; ++a) first_[a] = coefficients[a] + coefficients[0];
    std::copy_n(coefficients.data() + a_, b_ - 1, second_.data() + 1);
    for_runs(first, out.size(), [&](Index k, Levels from, Index count) {
      const double level = first_[from.first];
      const double* const effects = &second_[from.second];
      detail::for_lanes(static_cast<int>(count),
                        [&, to = &out[k]](int next) { to[next] = level + effects[next]; });
    });
  }

  void clear() {
    table_.setZero(detail::padded(b_), a_);
    first_score_.assign(a_, 0);
    second_score_.assign(b_, 0);
  }

  void add(Index first, const RowBlock& scores, const RowBlock& weights) {
    for_runs(first, scores.size(), [&](Index k, Levels from, Index count) {
      double* const cells = &table_(from.second, from.first);
      double* const sums = &second_score_[from.second];
      detail::for_lanes(static_cast<int>(count), [&](int next) {
        cells[next] += weights[k + next];
        sums[next] += scores[k + next];
      });
      first_score_[from.first] += scores.segment(k, count).sum();
    });
  }

  bool factor() {
    totals_.resize(a_);
    for (Index a = 0; a < a_; ++a) {
      totals_[a] = table_.col(a).sum();
      if (!(totals_[a] > 0)) return false;
    }
    factored_ = narrow() && linked_.factor(table_, b_, totals_);
    return factored_ || !narrow();
  }

  /// The result is not finite if X'WX proves singular.
  void solve(Vector<>& out) {
    for (Index a = 0; a < a_; ++a) first_[a] = first_score_[a] / totals_[a];
    reduced_.resize(b_ - 1);
    std::copy_n(second_score_.data() + 1, b_ - 1, reduced_.data());
    subtract_times(first_.data(), reduced_.data());
    if (!solve_reduced()) std::fill_n(reduced_.data(), b_ - 1, HUGE_VAL);
    average_over_first(reduced_.data());
    out.resize(columns());
    out[0] = first_[0] - averages_[0];
    for (Index a = 1; a < a_; ++a) out[a] = first_[a] - averages_[a] - out[0];
    std::copy_n(reduced_.data(), b_ - 1, out.data() + a_);
  }

  /// With S the Schur complement, H the shares and T the totals, the blocks for the second factor,
  /// for the two together, and for the first are S^-1, -S^-1 H, and T^-1 + H' S^-1 H.
  [[nodiscard]] Matrix<> inverse() {
    if (!factored_ && (narrow() || !factorise()))
      detail::fail<FitError>(Code::no_estimate,
                             "the model cannot be estimated: its values are of extreme size.");
    if (narrow()) share_out();
    const Matrix<Real> second = narrow() ? linked_.inverse() : cholesky_.inverse();
    Matrix<Real> result;
    result.setZero(columns(), columns());
    for (Index b = 0; b < b_ - 1; ++b) std::copy_n(&second(0, b), b_ - 1, &result(a_, a_ + b));
    for_panels([&](Index from, Index width, Index reach) {
      const auto shares = shares_.block(0, from, reach, width);
      detail::add_product(result.block(a_, from, b_ - 1, width), -1,
                          second.block(0, 0, b_ - 1, reach), shares);
      detail::add_product(result.block(from, 0, width, from + width), -1,
                          detail::transposed(shares), result.block(a_, 0, reach, from + width));
    });
    for (Index a = 0; a < a_; ++a) result(a, a) += 1 / totals_[a];
    // From a level for each of the first factor to the intercept and the contrasts with it.
    for (Index a = 1; a < a_; ++a) {
      const double shared = result(a, 0) - result(0, 0);
      for (Index k = a; k < a_; ++k) result(k, a) -= result(k, 0) + shared;
      for (Index k = a_; k < columns(); ++k) result(k, a) -= result(k, 0);
    }
    for (Index a = 1; a < a_; ++a) result(a, 0) -= result(0, 0);
    detail::mirror_lower(result);
    return result;
  }

  /// x' (X'WX)^-1 x for each row x. Times the weights, these are the leverages.
  [[nodiscard]] Values spreads() {
    const Matrix<> covariance = inverse();
    Values out(rows());
    for (Index k = 0; k < rows(); ++k) {
      const auto [first, second] = rows_[k];
      const std::array<Index, 3> ones{0, first > 0 ? first : -1, second > 0 ? a_ + second - 1 : -1};
      out[k] = 0;
      for (const Index a : ones) {
        for (const Index b : ones) out[k] += a >= 0 && b >= 0 ? covariance(a, b) : 0;
      }
    }
    return out;
  }

 private:
  static constexpr Index panel = 24;

  [[nodiscard]] bool narrow() const { return b_ <= detail::LinkedLevels<Real>::most; }

  /// Calls `visit(k, levels, count)` for each run of a block's rows that has one first level and
  /// consecutive second levels, as an origin's cells do.
  template <class Visit>
  void for_runs(Index first, Index size, const Visit& visit) const {
    for (Index k = 0; k < size;) {
      const Index count = std::min<Index>(runs_[first + k], size - k);
      visit(k, rows_[first + k], count);
      k += count;
    }
  }

  /// Calls `visit(from, width, reach)` for groups of the first factor's levels. A group has no rows
  /// beyond level `reach` of the second, which in a triangle saves half the work or more.
  template <class Visit>
  void for_panels(const Visit& visit) const {
    for (Index from = 0; from < a_; from += panel)
      visit(from, std::min(panel, a_ - from), reach_[from / panel]);
  }

  /// Takes from `out` the table, without level 0 of the second factor, times `values`.
  void subtract_times(const double* values, double* out) {
    for_panels([&](Index from, Index width, Index reach) {
      detail::add_times(out, -1, table_.block(1, from, reach, width), values + from);
    });
  }

  /// The weighted mean of the second factor's effects at each level of the first.
  void average_over_first(const double* effects) {
    averages_.assign(a_, 0);
    for_panels([&](Index from, Index width, Index reach) {
      detail::add_transposed_times(&averages_[from], 1, table_.block(1, from, reach, width),
                                   effects);
    });
    for (Index a = 0; a < a_; ++a) averages_[a] /= totals_[a];
  }

  void share_out() {
    shares_.resize(b_ - 1, a_);
    for (Index a = 0; a < a_; ++a) {
      const double inverse = 1 / totals_[a];
      for (Index b = 0; b < b_ - 1; ++b) shares_(b, a) = table_(b + 1, a) * inverse;
    }
  }

  bool factorise() {
    const Index size = b_ - 1;
    share_out();
    diagonal_.assign(size, 0);
    for (Index a = 0; a < a_; ++a) {
      for (Index b = 0; b < size; ++b) diagonal_[b] += shares_(b, a) * table_(0, a);
    }
    schur_.setZero(size, size);
    for_panels([&](Index from, Index width, Index reach) {
      detail::add_lower_product(schur_.block(0, 0, reach, reach), -1,
                                shares_.block(0, from, reach, width),
                                table_.block(1, from, reach, width));
    });
    // The complement's rows sum to zero with level 0 included. Taking its diagonal from that avoids
    // the cancellation in subtracting from the column totals.
    for (Index b = 0; b < size; ++b) {
      schur_(b, b) = 0;
      for (Index k = b + 1; k < size; ++k) diagonal_[k] -= schur_(k, b);
      schur_(b, b) = diagonal_[b] - schur_.col(b).sum();
    }
    factored_ = cholesky_.factor(schur_);
    return factored_;
  }

  /// False if the equations are singular.
  bool solve_reduced() {
    if (narrow()) {
      if (factored_) linked_.solve(reduced_);
      return factored_;
    }
    if (!factored_ && iterate()) return true;
    if (factored_ || factorise()) cholesky_.solve(reduced_);
    return factored_;
  }

  /// Solves for `reduced_`, or leaves it and returns false.
  bool iterate() {
    diagonal_.assign(b_ - 1, 0);
    for (Index a = 0; a < a_; ++a) {
      for (Index b = 0; b < reach_[a / panel]; ++b) diagonal_[b] += table_(b + 1, a);
    }
    return gradients_.solve(diagonal_, reduced_, [&](const double* effects, double* out) {
      average_over_first(effects);
      for (Index b = 0; b < b_ - 1; ++b) out[b] = diagonal_[b] * effects[b];
      subtract_times(averages_.data(), out);
    });
  }

  std::vector<Levels> rows_;
  std::vector<int> runs_;  ///< The length of the run from each row on.
  std::vector<Index> reach_;
  Index a_;
  Index b_;
  std::vector<double> first_;
  std::vector<double> second_;
  std::vector<double> first_score_;
  std::vector<double> second_score_;
  Vector<> reduced_;
  std::vector<double> averages_;
  std::vector<double> diagonal_;
  std::vector<double> totals_;  ///< Of the weights at each level of the first factor.
  Matrix<Real> table_;
  Matrix<Real> shares_;  ///< The table over those totals, without level 0 of the second factor.
  Matrix<Real> schur_;
  detail::LinkedLevels<Real> linked_;
  detail::ScaledCholesky<Real> cholesky_;
  detail::ConjugateGradients gradients_;
  bool factored_ = false;
};

using TwoWayDesign = BasicTwoWayDesign<>;

}  // namespace runoff
