#pragma once

#include <runoff/core/dense.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <vector>

/// Every product and factorisation that runoff takes from Eigen. Each new form of product costs
/// seconds to compile, so all callers share these few, and only templates call them.
namespace runoff::detail {

template <std::floating_point Real = double>
using MatrixPart = Eigen::Ref<Matrix<Real>>;
template <std::floating_point Real = double>
using ConstMatrixPart = Eigen::Ref<const Matrix<Real>>;

/// out += scale A x, where `x` and `out` point to as many values as A has columns and rows.
template <Deferred = double>
void add_times(double* out, double scale, const ConstMatrixPart<>& a, const double* x);

/// out += scale A' x.
template <Deferred = double>
void add_transposed_times(double* out, double scale, const ConstMatrixPart<>& a, const double* x);

/// out += scale A B.
template <Deferred = double>
void add_product(MatrixPart<> out, double scale, const ConstMatrixPart<>& a,
                 const ConstMatrixPart<>& b);

/// out += scale A B', on and below the diagonal only.
template <Deferred = double>
void add_lower_product(MatrixPart<> out, double scale, const ConstMatrixPart<>& a,
                       const ConstMatrixPart<>& b);

template <Deferred = double>
Matrix<> product(const ConstMatrixPart<>& a, const ConstMatrixPart<>& b);

Matrix<> transposed(const ConstMatrixPart<>& a);

/// x' M x for a symmetric M. Zeros in x cost nothing.
template <Deferred = double>
double quadratic_form(const Matrix<>& matrix, const std::vector<double>& x);

/// Copies the lower triangle of a square matrix onto the upper.
void mirror_lower(Matrix<>& a);

/// Replaces the lower triangle of a symmetric A by Cholesky's L, with L L' = A. False if A is not
/// positive definite.
template <Deferred = double>
bool cholesky(Matrix<>& a);

/// Replace x by L^-1 x, and by L'^-1 x.
template <Deferred = double>
void solve_lower(const Matrix<>& lower, Vector<>& x);
template <Deferred = double>
void solve_upper(const Matrix<>& lower, Vector<>& x);

/// The inverse of L L'.
template <Deferred = double>
Matrix<> inverse_from_cholesky(const Matrix<>& lower);

/// Of a symmetric matrix.
template <Deferred = double>
double least_eigenvalue(const Matrix<>& symmetric);

/// A symmetric matrix with each positive eigenvalue raised to a power, and the others set to zero.
template <Deferred = double>
Matrix<> positive_power(const Matrix<>& symmetric, double power);

/// A matrix R with R R' equal to a covariance, which may be singular.
template <Deferred = double>
Matrix<> matrix_root(const Matrix<>& covariance);

}  // namespace runoff::detail

#ifndef RUNOFF_COMPILED
#include <runoff/numerics/detail/eigenvalues.ipp>
#include <runoff/numerics/detail/linear_algebra.ipp>
#endif
