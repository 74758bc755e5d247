// The entries of the remaining methods, and the options that work around any method.
#include <runoff/analysis/detail/methods/adjustments.ipp>
#include <runoff/analysis/detail/methods/textbook_methods.ipp>

namespace runoff {

template std::vector<MethodEntry> detail::textbook_methods();
template MethodEntry adjustable(const MethodEntry&);

}  // namespace runoff
