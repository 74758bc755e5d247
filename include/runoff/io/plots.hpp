#pragma once

#include <runoff/core/detail/deferred.hpp>
#include <runoff/io/heat_maps.hpp>
#include <runoff/validation/review.hpp>
#include <string>
#include <vector>

/// Each function returns one self-contained SVG picture.
namespace runoff {

/// A panel for each origin, up to the latest 48, on one scale: its past, its forecast and a 90%
/// band.
template <detail::Deferred = double>
std::string plot_development(const Triangle<Cumulative>& triangle,
                             const std::vector<std::vector<CurvePoint>>& curves);

enum class ResidualAxis { origin, lag, calendar, fitted };

/// Against an origin, a lag or a calendar period, a line joins the means.
template <detail::Deferred = double>
std::string plot_residuals(const Residuals& residuals, ResidualAxis against);

template <detail::Deferred = double>
std::string plot_normal_quantiles(const Residuals& residuals);

/// A histogram from the 0.1% to the 99.9% quantile, with the mean and two upper quantiles marked.
template <detail::Deferred = double>
std::string plot_distribution(const Sample& sample);

/// A bar for each line, with whiskers for 90% of a normal where it has an error.
template <detail::Deferred = double>
std::string plot_reserves(const std::vector<Reserve<>>& lines, const std::string& title);

template <detail::Deferred = double>
std::string plot_cash_flow(const CashFlow<>& flow);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/drawing/plots.ipp>
#endif
