// The work that Eigen and Boost do. It is seldom rebuilt, as it includes no method.
#include <runoff/numerics/detail/eigenvalues.ipp>
#include <runoff/numerics/detail/lanes.ipp>
#include <runoff/numerics/detail/linear_algebra.ipp>
#include <runoff/numerics/detail/order_statistics.ipp>
#include <runoff/numerics/detail/parallel_for.ipp>
#include <runoff/numerics/detail/solvers.ipp>
#include <runoff/numerics/detail/special.ipp>
#include <runoff/risk/detail/aggregation.ipp>
#include <runoff/risk/detail/compound.ipp>
#include <runoff/risk/detail/correlation.ipp>

namespace runoff {

// The draws in lanes.
template Lanes Lanes::sqrt() const;
template Lanes Lanes::exp() const;
template Lanes Lanes::log() const;
template Lanes draw_normals(Stream&);
template Lanes draw_gammas(Stream&, const Lanes&);
template Lanes draw_poissons(Stream&, const Lanes&);

// Correlations, copulas and the allocation of capital.
template Matrix<> correlation_matrix(const Dependence&, const std::vector<std::string>&);
template Matrix<> nearest_correlation(const Matrix<>&);
template Aggregate aggregate(std::vector<LineSample>, const Dependence&, std::uint64_t,
                             const Execution&);
template Draws aggregate(const Draws&, const Dependence&, const Execution&);
template Aggregate lines_of(const Draws&);
template Allocation allocate_capital(const Aggregate&, double);

namespace detail {

// Boost's special functions and solvers, the FFT, quantiles, and the parallel loop.
template double log_gamma(double);
template double digamma(double);
template double gamma_above(double, double);
template double gamma_quantile(double, double);
template double normal_quantile(double);
template double fisher_above(double, double, double);
template std::pair<double, double> maximum(const Function&, double, double, int);
template double root(const Function&, Bound, Bound, double);
template GridDistribution sum_of(std::span<const CompoundCell>, Index);
template std::vector<double> order_statistics(std::span<const double>, const std::vector<Index>&);
template void parallel_for(std::int64_t, const Execution&, const std::function<Worker()>&);

// Eigen's products and factorisations.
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
template double least_eigenvalue(const Matrix<>&);
template Matrix<> positive_power(const Matrix<>&, double);

template Dependence restricted(const Dependence&, const std::vector<std::string>&,
                               const std::vector<std::string>&);

}  // namespace detail
}  // namespace runoff
