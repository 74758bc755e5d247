#pragma once

// The definitions of this folder, for compiled mode.
#include <runoff/analysis/detail/catalogue.ipp>
#include <runoff/analysis/detail/curve_source.ipp>
#include <runoff/analysis/detail/data_source.ipp>
#include <runoff/analysis/detail/losses.ipp>
#include <runoff/analysis/detail/methods/adjustments.ipp>
#include <runoff/analysis/detail/methods/experience_methods.ipp>
#include <runoff/analysis/detail/methods/ladder_methods.ipp>
#include <runoff/analysis/detail/methods/regression_methods.ipp>
#include <runoff/analysis/detail/methods/textbook_methods.ipp>
#include <runoff/analysis/detail/option_list.ipp>
#include <runoff/analysis/detail/options.ipp>
#include <runoff/analysis/detail/shared_options.ipp>

namespace runoff {

template std::vector<MethodEntry> detail::ladder_methods();
template std::vector<MethodEntry> detail::regression_methods();
template std::vector<MethodEntry> detail::textbook_methods();
template std::vector<MethodEntry> detail::experience_methods(const Catalogue&);
template MethodEntry adjustable(const MethodEntry&);

}  // namespace runoff
