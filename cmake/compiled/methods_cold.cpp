// The catalogue's entries, the search for breaks, and the report. They instantiate the same fits,
// so they are compiled together.
#include <runoff/analysis/detail/methods/ladder_methods.ipp>
#include <runoff/analysis/detail/methods/prior_methods.ipp>
#include <runoff/analysis/detail/methods/regression_methods.ipp>
#include <runoff/io/detail/drawing/plots.ipp>
#include <runoff/io/detail/drawing/report.ipp>
#include <runoff/validation/detail/break_search.ipp>
#include <runoff/validation/detail/usual_methods.ipp>

namespace runoff::detail {

template std::vector<MethodEntry> ladder_methods();
template std::vector<MethodEntry> prior_methods();
template std::vector<MethodEntry> regression_methods();

}  // namespace runoff::detail

namespace runoff {

template Review& BasicReview<>::add_usual_methods(const DevelopmentOptions&);
template BreakSearch detail::search_breaks(detail::StructureFitter, const Axes&, const Structure&,
                                           const BreakSearchOptions&);

template struct detail::Plots<>;
template std::string plot_percentiles(std::vector<double>, const std::string&);
template std::string to_html(const Table&);
template std::string to_html(const std::vector<Backtest>&, const std::string&);
template std::string to_html(const Review&, const std::string&);

}  // namespace runoff
