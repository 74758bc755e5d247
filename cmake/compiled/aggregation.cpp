// Correlations, copulas and the allocation of capital.
#include <runoff/numerics/detail/eigenvalues.ipp>
#include <runoff/risk/detail/aggregation.ipp>
#include <runoff/risk/detail/correlation.ipp>

namespace runoff {

template double detail::least_eigenvalue(const Matrix<>&);
template Matrix<> detail::positive_power(const Matrix<>&, double);
template Dependence detail::restricted(const Dependence&, const std::vector<std::string>&,
                                       const std::vector<std::string>&);

template Matrix<> correlation_matrix(const Dependence&, const std::vector<std::string>&);
template Matrix<> nearest_correlation(const Matrix<>&);
template Aggregate aggregate(std::vector<LineSample>, const Dependence&, std::uint64_t,
                             const Execution&);
template Draws aggregate(const Draws&, const Dependence&, const Execution&);
template Aggregate lines_of(const Draws&);
template Allocation allocate_capital(const Aggregate&, double);

}  // namespace runoff
