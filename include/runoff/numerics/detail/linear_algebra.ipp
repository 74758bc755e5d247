#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/weights.hpp>
#include <runoff/numerics/detail/linear_algebra.hpp>

// After runoff's own inclusion of Eigen, which silences a false warning.
#include <Eigen/Cholesky>

namespace runoff::detail {

template <Deferred Real>
void add_times(double* out, double scale, const ConstMatrixPart<>& a, const double* x) {
  const ConstMatrixPart<Real>& left = a;
  Eigen::Map<Vector<Real>>(out, a.rows()).noalias() +=
      scale * left * Eigen::Map<const Vector<Real>>(x, a.cols());
}

template <Deferred Real>
void add_transposed_times(double* out, double scale, const ConstMatrixPart<>& a, const double* x) {
  const ConstMatrixPart<Real>& left = a;
  Eigen::Map<Vector<Real>>(out, a.cols()).noalias() +=
      scale * left.transpose() * Eigen::Map<const Vector<Real>>(x, a.rows());
}

template <Deferred Real>
void add_product(MatrixPart<> out, double scale, const ConstMatrixPart<>& a,
                 const ConstMatrixPart<>& b) {
  const ConstMatrixPart<Real>& left = a;
  out.noalias() += scale * left * b;
}

template <Deferred Real>
void add_lower_product(MatrixPart<> out, double scale, const ConstMatrixPart<>& a,
                       const ConstMatrixPart<>& b) {
  MatrixPart<Real>& sum = out;
  const ConstMatrixPart<Real>& left = a;
  const ConstMatrixPart<Real>& right = b;
  sum.template triangularView<Eigen::Lower>() += scale * left * right.transpose();
}

template <Deferred Real>
Matrix<> product(const ConstMatrixPart<>& a, const ConstMatrixPart<>& b) {
  Matrix<Real> out;
  out.setZero(a.rows(), b.cols());
  add_product(out, 1, a, b);
  return out;
}

RUNOFF_INLINE Matrix<> transposed(const ConstMatrixPart<>& a) {
  Matrix<> out(a.cols(), a.rows());
  for (Index j = 0; j < a.cols(); ++j) {
    for (Index i = 0; i < a.rows(); ++i) out(j, i) = a(i, j);
  }
  return out;
}

template <Deferred Real>
double quadratic_form(const Matrix<>& matrix, const std::vector<double>& x) {
  using Part = Eigen::Map<const Vector<Real>>;
  constexpr Index panel = 8;
  const Index size = std::ssize(x);
  double sum = 0;
  for (Index k = 0; k < size; ++k) {
    if (x[k] == 0) continue;
    if (k + panel <= size && x[k + 1] != 0) {
      // A run of values takes several columns at once.
      const Eigen::Map<const Eigen::Matrix<Real, panel, 1>> own(&x[k]);
      Eigen::Matrix<Real, panel, 1> image = Eigen::Matrix<Real, panel, 1>::Zero();
      const Matrix<Real>& entries = matrix;
      for (Index l = k + panel; l < size; ++l)
        image += x[l] * entries.template block<panel, 1>(k, l);
      image *= 2;
      for (Index l = k; l < k + panel; ++l) image += x[l] * entries.template block<panel, 1>(k, l);
      sum += own.dot(image);
      k += panel - 1;
      continue;
    }
    const Index rest = size - k - 1;
    const double below = Part(&matrix(k, k) + 1, rest).dot(Part(&x[k] + 1, rest));
    sum += x[k] * ((x[k] * matrix(k, k)) + (2 * below));
  }
  return sum;
}

RUNOFF_INLINE void mirror_lower(Matrix<>& a) {
  for (Index j = 1; j < a.cols(); ++j) {
    for (Index i = 0; i < j; ++i) a(i, j) = a(j, i);
  }
}

template <Deferred Real>
bool cholesky(Matrix<>& a) {
  const Eigen::LLT<MatrixPart<Real>> in_place(a);
  for (Index k = 0; k < a.cols(); ++k) {
    if (!std::isfinite(a(k, k))) return false;
  }
  return in_place.info() == Eigen::Success;
}

template <Deferred Real>
void solve_lower(const Matrix<>& lower, Vector<>& x) {
  const Matrix<Real>& factor = lower;
  factor.template triangularView<Eigen::Lower>().solveInPlace(x);
}

template <Deferred Real>
void solve_upper(const Matrix<>& lower, Vector<>& x) {
  const Matrix<Real>& factor = lower;
  factor.transpose().template triangularView<Eigen::Upper>().solveInPlace(x);
}

/// The inverse is U U' for the upper triangular U = L'^-1. Working in panels skips U's zeros, which
/// saves two thirds of the work.
template <Deferred Real>
Matrix<> inverse_from_cholesky(const Matrix<>& lower) {
  constexpr Index panel = 24;
  const Matrix<Real>& factor = lower;
  const Index size = lower.rows();
  Matrix<Real> upper;
  upper.setZero(size, size);
  Matrix<Real> inverse = upper;
  for (Index k = 0; k < size; ++k) upper(k, k) = 1;
  for (Index from = 0; from < size; from += panel) {
    const Index width = std::min(panel, size - from);
    factor.block(from, from, size - from, size - from)
        .transpose()
        .template triangularView<Eigen::Upper>()
        .template solveInPlace<Eigen::OnTheRight>(upper.block(from, from, width, size - from));
    const auto columns = upper.block(0, from, from + width, width);
    add_lower_product(inverse.block(0, 0, from + width, from + width), 1, columns, columns);
  }
  mirror_lower(inverse);
  return inverse;
}

/// The covariance is P' L D L' P for a permutation P, so R is P' L sqrt(D).
template <Deferred Real>
Matrix<> matrix_root(const Matrix<>& covariance) {
  const Eigen::LDLT<Matrix<Real>> parts(covariance);
  const Matrix<Real>& packed = parts.matrixLDLT();
  const Index size = packed.rows();
  Matrix<Real> root;
  root.setZero(size, size);
  for (Index j = 0; j < size; ++j) {
    root(j, j) = std::sqrt(not_below_zero(packed(j, j)));
    for (Index i = j + 1; i < size; ++i) root(i, j) = packed(i, j) * root(j, j);
    for (Index i = size - 1; i >= 0; --i)
      std::swap(root(i, j), root(parts.transpositionsP().coeff(i), j));
  }
  return root;
}

}  // namespace runoff::detail
