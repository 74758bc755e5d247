#pragma once

#include <Eigen/Cholesky>
#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <runoff/core/dense.hpp>
#include <runoff/core/error.hpp>
#include <runoff/core/types.hpp>
#include <vector>

namespace runoff {

/// Regressions compute in double whatever the triangle's type: their accuracy is set by the
/// tolerance of the iteration.
using Values = Eigen::ArrayXd;

/// One value for each of some neighbouring rows. IRLS streams the rows in such blocks, so that its
/// memory does not grow with them.
inline constexpr Index block_rows = 512;
using RowBlock = Eigen::Array<double, Eigen::Dynamic, 1, Eigen::ColMajor, block_rows, 1>;

/// The operations that IRLS needs from a model matrix X, whose first column is the intercept.
/// None of them allocates after its first call.
template <class D>
concept Design = requires(D& design, Vector<>& coefficients, Index first, RowBlock& block) {
  { design.rows() } -> std::convertible_to<Index>;
  { design.columns() } -> std::convertible_to<Index>;
  design.times(coefficients, first, block);  // fills the block with X b, from row `first`
  design.clear();
  design.add(first, block, block);  // adds those rows' scores s and weights W to X's and X'WX
  { design.factor() } -> std::convertible_to<bool>;       // false if X'WX is singular
  design.solve(coefficients);                             // sets them to (X'WX)^-1 X's
  { design.inverse() } -> std::convertible_to<Matrix<>>;  // of X'WX
};

namespace detail {

/// Calls `visit(first, size)` for each block of rows.
template <class Visit>
void for_blocks(Index rows, const Visit& visit) {
  for (Index first = 0; first < rows; first += block_rows)
    visit(first, std::min(block_rows, rows - first));
}

/// Calls `add(place(k), k)` for each k below `size`. Places are found four at a time, because a
/// processor may hold back every read until it knows where the earlier writes go.
template <class Place, class Add>
[[gnu::always_inline]] inline void scatter(Index size, Place place, Add add) {
  Index k = 0;
  for (; k + 4 <= size; k += 4) {
    const std::array at{place(k), place(k + 1), place(k + 2), place(k + 3)};
    for (Index next = 0; next < 4; ++next) add(at[next], k + next);
  }
  for (; k < size; ++k) add(place(k), k);
}

/// Factors X'WX for one weight a row.
template <Design D>
bool factor_with(D& design, const Values& weights) {
  design.clear();
  for_blocks(design.rows(), [&](Index first, Index size) {
    design.add(first, RowBlock::Zero(size), weights.segment(first, size));
  });
  return design.factor();
}

/// The columns that are combinations of earlier ones, given the lower triangle of X'X. A ridge
/// carries the factorisation past them, and leaves their pivots at about its own size.
inline std::vector<Index> aliased_columns(const Matrix<>& gram) {
  const Vector<> scale = gram.diagonal().unaryExpr(
      [](double square) { return square > 0 ? 1 / std::sqrt(square) : 0; });
  for (const double ridge : {1e-13, 1e-11}) {
    Matrix<> scaled = scale.asDiagonal() * gram * scale.asDiagonal();
    scaled.diagonal().array() += ridge;
    const Eigen::LLT<Matrix<>> cholesky(scaled);
    if (cholesky.info() != Eigen::Success) continue;
    std::vector<Index> aliased;
    for (Index k = 0; k < gram.cols(); ++k) {
      if (std::pow(cholesky.matrixLLT()(k, k), 2) < 1e4 * ridge) aliased.push_back(k);
    }
    return aliased;
  }
  fail<FitError>("the model's terms are too nearly dependent to tell which are aliased.");
}

/// Cholesky of a symmetric matrix scaled to a unit diagonal, so that columns may be in any units.
class ScaledCholesky {
 public:
  /// Reads the lower triangle.
  bool factor(const Matrix<>& gram) {
    if (!(gram.diagonal().array() > 0).all()) return false;
    scale_ = gram.diagonal().cwiseSqrt().cwiseInverse();
    cholesky_.compute(scale_.asDiagonal() * gram * scale_.asDiagonal());
    return cholesky_.info() == Eigen::Success && cholesky_.matrixLLT().diagonal().allFinite();
  }

  void solve(Vector<>& right) const {
    right.array() *= scale_.array();
    cholesky_.solveInPlace(right);
    right.array() *= scale_.array();
  }

  [[nodiscard]] Matrix<> inverse() const {
    // The columns from k on need only the factor from k on, which saves over half the work.
    constexpr Index panel = 24;
    const Index size = scale_.size();
    Matrix<> result = scale_.asDiagonal();
    for (Index from = 0; from < size; from += panel) {
      const auto rest = cholesky_.matrixLLT().bottomRightCorner(size - from, size - from);
      auto part = result.block(from, from, size - from, std::min(panel, size - from));
      rest.triangularView<Eigen::Lower>().solveInPlace(part);
      rest.transpose().triangularView<Eigen::Upper>().solveInPlace(part);
      part = scale_.tail(size - from).asDiagonal() * part;
    }
    result.triangularView<Eigen::StrictlyUpper>() = result.transpose();
    return result;
  }

 private:
  Vector<> scale_;
  Eigen::LLT<Matrix<>> cholesky_;
};

}  // namespace detail
}  // namespace runoff
