#pragma once

// The definitions of this folder, for compiled mode.
#include <runoff/numerics/detail/chains.ipp>
#include <runoff/numerics/detail/eigenvalues.ipp>
#include <runoff/numerics/detail/finney.ipp>
#include <runoff/numerics/detail/lanes.ipp>
#include <runoff/numerics/detail/linear_algebra.ipp>
#include <runoff/numerics/detail/normal_mixture.ipp>
#include <runoff/numerics/detail/parallel_for.ipp>
#include <runoff/numerics/detail/samplers.ipp>
#include <runoff/numerics/detail/solvers.ipp>
#include <runoff/numerics/detail/special.ipp>
#include <runoff/numerics/detail/spline.ipp>
#include <runoff/numerics/detail/tweedie.ipp>

namespace runoff::detail {

template void add_times(double*, double, const ConstMatrixPart<>&, const double*);
template void add_transposed_times(double*, double, const ConstMatrixPart<>&, const double*);
template void add_product(MatrixPart<>, double, const ConstMatrixPart<>&, const ConstMatrixPart<>&);
template void add_lower_product(MatrixPart<>, double, const ConstMatrixPart<>&,
                                const ConstMatrixPart<>&);
template Matrix<> product(const ConstMatrixPart<>&, const ConstMatrixPart<>&);
template double quadratic_form(const Matrix<>&, const std::vector<double>&);
template bool cholesky(Matrix<>&);
template void solve_lower(const Matrix<>&, Vector<>&);
template void solve_upper(const Matrix<>&, Vector<>&);
template Matrix<> inverse_from_cholesky(const Matrix<>&);
template Matrix<> matrix_root(const Matrix<>&);
template double least_eigenvalue(const Matrix<>&);
template Matrix<> positive_power(const Matrix<>&, double);

}  // namespace runoff::detail
