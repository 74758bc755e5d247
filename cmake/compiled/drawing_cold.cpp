// Plots and the HTML report.
#include <runoff/io/detail/drawing/plots.ipp>
#include <runoff/io/detail/drawing/report.ipp>

namespace runoff {

template std::string plot_development(const Triangle<Cumulative>&,
                                      const std::vector<std::vector<CurvePoint>>&);
template std::string plot_residuals(const Residuals&, ResidualAxis);
template std::string plot_normal_quantiles(const Residuals&);
template std::string plot_distribution(const Sample&);
template std::string plot_reserves(const std::vector<Reserve<>>&, const std::string&);
template std::string plot_cash_flow(const CashFlow<>&);
template std::string to_html(const Table&);
template std::string to_html(const Review&, const std::string&);

}  // namespace runoff
