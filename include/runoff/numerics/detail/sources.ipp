#pragma once

// The definitions of this folder, for compiled mode.
#include <runoff/numerics/detail/eigenvalues.ipp>
#include <runoff/numerics/detail/lanes.ipp>
#include <runoff/numerics/detail/linear_algebra.ipp>
#include <runoff/numerics/detail/order_statistics.ipp>
#include <runoff/numerics/detail/parallel_for.ipp>
#include <runoff/numerics/detail/solvers.ipp>
#include <runoff/numerics/detail/special.ipp>

namespace runoff {

namespace detail {

using In = const ConstMatrixPart<>&;
template double least_eigenvalue(const Matrix<>&);
template Matrix<> positive_power(const Matrix<>&, double);

}  // namespace detail
}  // namespace runoff
