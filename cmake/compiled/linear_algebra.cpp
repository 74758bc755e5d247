// Eigen's products and factorisations, the draws in lanes, and their quantiles.
#include <runoff/numerics/detail/lanes.ipp>
#include <runoff/numerics/detail/linear_algebra.ipp>
#include <runoff/numerics/detail/order_statistics.ipp>

namespace runoff {

template Lanes Lanes::sqrt() const;
template Lanes Lanes::exp() const;
template Lanes Lanes::log() const;
template Lanes draw_normals(Stream&);
template Lanes draw_gammas(Stream&, const Lanes&);
template Lanes draw_poissons(Stream&, const Lanes&);

namespace detail {

template std::vector<double> order_statistics(std::span<const double>, const std::vector<Index>&);

using In = const ConstMatrixPart<>&;

template void add_times(double*, double, In, const double*);
template void add_transposed_times(double*, double, In, const double*);
template void add_product(MatrixPart<>, double, In, In);
template void add_lower_product(MatrixPart<>, double, In, In);
template Matrix<> product(In, In);
template Matrix<> transposed(In);
template double quadratic_form(const Matrix<>&, const std::vector<double>&);
template void mirror_lower(Matrix<>&);
template bool cholesky(Matrix<>&);
template void solve_lower(const Matrix<>&, Vector<>&);
template void solve_upper(const Matrix<>&, Vector<>&);
template Matrix<> inverse_from_cholesky(const Matrix<>&);
template Matrix<> matrix_root(const Matrix<>&);

}  // namespace detail

}  // namespace runoff
