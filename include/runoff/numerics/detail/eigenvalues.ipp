#pragma once

#include <cmath>
#include <runoff/numerics/detail/linear_algebra.hpp>

// After runoff's own inclusion of Eigen, which silences a false warning.
#include <Eigen/Eigenvalues>

namespace runoff::detail {

template <Deferred Real>
double least_eigenvalue(const Matrix<>& symmetric) {
  return Eigen::SelfAdjointEigenSolver<Matrix<Real>>(symmetric, Eigen::EigenvaluesOnly)
      .eigenvalues()[0];
}

template <Deferred Real>
Matrix<> positive_power(const Matrix<>& symmetric, double power) {
  const Eigen::SelfAdjointEigenSolver<Matrix<Real>> parts(symmetric);
  const Index size = symmetric.rows();
  Matrix<Real> scaled = parts.eigenvectors();
  for (Index k = 0; k < size; ++k) {
    // What is only rounding error must not be enlarged by a root.
    const double value = parts.eigenvalues()[k];
    const double factor =
        value > 1e-13 * parts.eigenvalues()[size - 1] ? std::pow(value, power) : 0;
    for (Index row = 0; row < size; ++row) scaled(row, k) *= factor;
  }
  return product(scaled, transposed(parts.eigenvectors()));
}

}  // namespace runoff::detail
