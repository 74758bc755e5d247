#pragma once

#include <Eigen/Cholesky>
#include <concepts>
#include <runoff/core/types.hpp>

namespace runoff {

/// Regressions compute in double whatever the triangle's type: their accuracy is set by the
/// tolerance of the iteration.
using Values = Eigen::ArrayXd;

/// The operations that IRLS needs from a model matrix X, whose first column is the intercept.
/// None of them allocates after its first call.
template <class D>
concept Design = requires(D& design, const Vector<>& coefficients, const Values& values,
                          Vector<>& by_column, Values& by_row) {
  { design.rows() } -> std::convertible_to<Index>;
  { design.columns() } -> std::convertible_to<Index>;
  design.times(coefficients, by_row);                      // X b
  design.transpose_times(values, by_column);               // X' v
  { design.factor(values) } -> std::convertible_to<bool>;  // X' W X; false if it is singular
  design.solve(by_column);                                 // in place, with the last factor
  { design.inverse() } -> std::convertible_to<Matrix<>>;   // of the last factor
};

namespace detail {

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
    Matrix<> result = scale_.asDiagonal();
    cholesky_.solveInPlace(result);
    return scale_.asDiagonal() * result;
  }

 private:
  Vector<> scale_;
  Eigen::LLT<Matrix<>> cholesky_;
};

}  // namespace detail
}  // namespace runoff
