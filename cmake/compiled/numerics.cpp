// Boost's special functions and solvers, the FFT, and the parallel loop.
#include <runoff/numerics/detail/parallel_for.ipp>
#include <runoff/numerics/detail/solvers.ipp>
#include <runoff/numerics/detail/special.ipp>
#include <runoff/risk/detail/compound.ipp>

namespace runoff::detail {

template double log_gamma(double);
template double digamma(double);
template double gamma_above(double, double);
template double gamma_quantile(double, double);
template double normal_quantile(double);
template double fisher_above(double, double, double);
template std::pair<double, double> maximum(const Function&, double, double, int);
template double root(const Function&, Bound, Bound, double);
template GridDistribution sum_of(std::span<const CompoundCell>, Index);
template void parallel_for(std::int64_t, const Execution&, const std::function<Worker()>&);

}  // namespace runoff::detail
