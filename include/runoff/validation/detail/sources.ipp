#pragma once

// The definitions of this folder, for compiled mode.
#include <runoff/validation/detail/break_search.ipp>
#include <runoff/validation/detail/calibration.ipp>
#include <runoff/validation/detail/usual_methods.ipp>

namespace runoff {

template Review& BasicReview<>::add_usual_methods(const DevelopmentOptions&);
template BreakSearch detail::search_breaks(detail::StructureFitter, const Axes&, const Structure&,
                                           const BreakSearchOptions&);

}  // namespace runoff
