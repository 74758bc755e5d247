#pragma once

#include <runoff/core/detail/deferred.hpp>
#include <runoff/io/heat_maps.hpp>
#include <runoff/validation/review.hpp>
#include <string>
#include <type_traits>
#include <vector>

/// Each function returns one self-contained SVG picture.
namespace runoff {

/// A panel for each origin, up to the latest 48, on one scale: its past, its forecast and a 90%
/// band.
inline std::string plot_development(const Triangle<Cumulative>& triangle,
                                    const std::vector<std::vector<CurvePoint>>& curves);

enum class ResidualAxis { origin, lag, calendar, fitted };

/// Against an origin, a lag or a calendar period, a line joins the means.
inline std::string plot_residuals(const Residuals& residuals, ResidualAxis against);

inline std::string plot_normal_quantiles(const Residuals& residuals);

/// A histogram from the 0.1% to the 99.9% quantile, with the mean and two upper quantiles marked.
inline std::string plot_distribution(const Sample& sample);

/// A bar for each line, with whiskers for 90% of a normal where it has an error.
inline std::string plot_reserves(const std::vector<Reserve<>>& lines, const std::string& title);

inline std::string plot_cash_flow(const CashFlow<>& flow);

/// A probability plot: sorted percentiles against uniform ones, with Kolmogorov and Smirnov's 5%
/// band.
std::string plot_percentiles(std::vector<double> percentiles, const std::string& title);

namespace detail {

struct Plots {
  static std::string development(const Triangle<Cumulative>& triangle,
                                 const std::vector<std::vector<CurvePoint>>& curves);
  static std::string residuals(const Residuals& residuals, ResidualAxis against);
  static std::string normal_quantiles(const Residuals& residuals);
  static std::string distribution(const Sample& sample, double width = 900);
  static std::string reserves(const std::vector<Reserve<>>& lines, const std::string& title);
  static std::string cash_flow(const CashFlow<>& flow);
};

}  // namespace detail

inline std::string plot_development(const Triangle<Cumulative>& triangle,
                                    const std::vector<std::vector<CurvePoint>>& curves) {
  return detail::Plots::development(triangle, curves);
}
inline std::string plot_residuals(const Residuals& residuals, ResidualAxis against) {
  return detail::Plots::residuals(residuals, against);
}
inline std::string plot_normal_quantiles(const Residuals& residuals) {
  return detail::Plots::normal_quantiles(residuals);
}
inline std::string plot_distribution(const Sample& sample) {
  return detail::Plots::distribution(sample);
}
inline std::string plot_reserves(const std::vector<Reserve<>>& lines, const std::string& title) {
  return detail::Plots::reserves(lines, title);
}
inline std::string plot_cash_flow(const CashFlow<>& flow) { return detail::Plots::cash_flow(flow); }

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/drawing/plots.ipp>
#endif
