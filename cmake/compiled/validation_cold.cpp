// The usual methods of a review, and the search for breaks.
#include <runoff/validation/detail/break_search.ipp>
#include <runoff/validation/detail/usual_methods.ipp>

namespace runoff {

template Review& Review::add_usual_methods(const DevelopmentOptions&);
template BreakSearch detail::search_breaks(detail::StructureFitter, const Axes&, const Structure&,
                                           const BreakSearchOptions&);

}  // namespace runoff
