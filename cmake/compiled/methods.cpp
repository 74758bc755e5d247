// The catalogue's entries.
#include <runoff/analysis/detail/methods/ladder_methods.ipp>
#include <runoff/analysis/detail/methods/prior_methods.ipp>
#include <runoff/analysis/detail/methods/regression_methods.ipp>

namespace runoff::detail {

template std::vector<MethodEntry> ladder_methods();
template std::vector<MethodEntry> prior_methods();
template std::vector<MethodEntry> regression_methods();

}  // namespace runoff::detail
