// The catalogue's entries for the methods that take several measures.
#include <runoff/analysis/detail/methods/experience_methods.ipp>

namespace runoff::detail {

template std::vector<MethodEntry> experience_methods(const Catalogue&);

}  // namespace runoff::detail
