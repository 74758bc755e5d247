#pragma once

#include <cmath>
#include <runoff/core/error.hpp>
#include <runoff/numerics/detail/linear_algebra.hpp>
#include <vector>

namespace runoff::detail {

/// Multiplies each entry (i, j) on and below the diagonal by scale[i] scale[j].
inline void scale_lower(Matrix<>& matrix, const std::vector<double>& scale) {
  for (Index j = 0; j < matrix.cols(); ++j) {
    for (Index i = j; i < matrix.rows(); ++i) matrix(i, j) = scale[i] * matrix(i, j) * scale[j];
  }
}

/// Cholesky of a symmetric matrix scaled to a unit diagonal, so that columns may be in any units.
template <Deferred = double>
class ScaledCholesky {
 public:
  /// Reads the lower triangle.
  bool factor(const Matrix<>& gram) {
    scale_.resize(gram.cols());
    for (Index k = 0; k < gram.cols(); ++k) {
      if (!(gram(k, k) > 0)) return false;
      scale_[k] = 1 / std::sqrt(gram(k, k));
    }
    lower_ = gram;
    scale_lower(lower_, scale_);
    return cholesky(lower_);
  }

  void solve(Vector<>& right) const {
    for (Index k = 0; k < right.size(); ++k) right[k] *= scale_[k];
    solve_lower(lower_, right);
    solve_upper(lower_, right);
    for (Index k = 0; k < right.size(); ++k) right[k] *= scale_[k];
  }

  [[nodiscard]] Matrix<> inverse() const {
    Matrix<> result = inverse_from_cholesky(lower_);
    scale_lower(result, scale_);
    mirror_lower(result);
    return result;
  }

 private:
  std::vector<double> scale_;
  Matrix<> lower_;
};

/// The columns that are combinations of earlier ones, given the lower triangle of X'X. A ridge
/// carries the factorisation past them, and leaves their pivots at about its own size.
template <Deferred = double>
std::vector<Index> aliased_columns(const Matrix<>& gram) {
  std::vector<double> scale;
  for (Index k = 0; k < gram.cols(); ++k)
    scale.push_back(gram(k, k) > 0 ? 1 / std::sqrt(gram(k, k)) : 0);
  for (const double ridge : {1e-13, 1e-11}) {
    Matrix<> lower = gram;
    scale_lower(lower, scale);
    for (Index k = 0; k < gram.cols(); ++k) lower(k, k) += ridge;
    if (!cholesky(lower)) continue;
    std::vector<Index> aliased;
    for (Index k = 0; k < gram.cols(); ++k) {
      if (lower(k, k) * lower(k, k) < 1e4 * ridge) aliased.push_back(k);
    }
    return aliased;
  }
  fail<FitError>(Code::no_estimate,
                 "the model's terms are too nearly dependent to tell which are aliased.");
}

}  // namespace runoff::detail
