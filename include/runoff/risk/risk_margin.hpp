#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/numerics/detail/linear_algebra.hpp>
#include <runoff/risk/approximations.hpp>
#include <runoff/risk/correlation.hpp>
#include <runoff/risk/one_year.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace runoff {

struct RiskMarginOptions {
  double cost_of_capital = 0.06;
  double confidence = 0.995;
  /// Today's capital, run off in proportion to the reserve. Empty: each year's is found from the
  /// one-year view.
  std::optional<double> capital = std::nullopt;
  Discount discount = {};
  /// Year t's capital, from t = 0, is charged for with the weight max(taper^t, least_weight).
  double taper = 1;
  double least_weight = 0.5;
};

enum class MarginRule {
  solvency_2,  ///< 6%, as in the EU until 29 January 2027. It is the default.
  eu_2027,     ///< 4.75% with a taper of 0.96 (Delegated Regulation 2026/269).
  uk           ///< 4%.
};

inline constexpr std::array all_margin_rules{MarginRule::solvency_2, MarginRule::eu_2027,
                                             MarginRule::uk};

constexpr std::string_view name_of(MarginRule rule) {
  constexpr std::array<std::string_view, 3> names{"solvency-2", "eu-2027", "uk"};
  return names.at(static_cast<std::size_t>(rule));
}

/// The options of a named rule, to be changed further if need be.
inline RiskMarginOptions margin_rule(MarginRule rule, Discount discount = {}) {
  if (rule == MarginRule::eu_2027)
    return {.cost_of_capital = 0.0475, .discount = std::move(discount), .taper = 0.96};
  return {.cost_of_capital = rule == MarginRule::uk ? 0.04 : 0.06, .discount = std::move(discount)};
}

/// What a risk margin rests on, for each future year.
struct YearlyRisk {
  std::vector<double> reserves = {};  ///< Expected at its start, undiscounted.
  std::vector<double> errors = {};    ///< Of its development result. Empty if they are not known.
};

struct LineRisk {
  std::string name;
  YearlyRisk years;
};

/// The cost of holding capital until the reserve has run off, as in Solvency II.
struct RiskMargin {
  double margin = 0;
  std::vector<double> reserves = {};  ///< Expected at the start of each year, undiscounted.
  std::vector<double> capitals = {};  ///< Held through each year, and charged for at its end.
};

namespace detail {

inline void check(const RiskMarginOptions& options) {
  check(options.discount);
  check_probability(options.confidence, false);
  if (!(options.cost_of_capital >= 0 && options.cost_of_capital < 1))
    fail<OptionError>("the cost of capital is a fraction below 1, such as 0.06, not ",
                      options.cost_of_capital, ".");
  if (!(options.capital.value_or(0) >= 0 && std::isfinite(options.capital.value_or(0))))
    fail<OptionError>("capital cannot be negative.");
  if (!(options.taper > 0 && options.taper <= 1 && options.least_weight >= 0 &&
        options.least_weight <= 1))
    fail<OptionError>(
        "a risk margin's taper and its least weight are fractions up to 1, such as 0.96 and 0.5.");
}

/// "a cost of capital of 6%, on capital that covers each year's development result at 99.5%".
inline std::string describe(const RiskMarginOptions& options) {
  return text("a cost of capital of ", 100 * options.cost_of_capital, "%",
              options.taper < 1
                  ? text(", tapering by ", options.taper, " a year down to ", options.least_weight)
                  : "",
              ", on capital that ",
              options.capital ? "runs off with the reserve"
                              : text("covers each year's development result at ",
                                     100 * options.confidence, "%"));
}

template <std::floating_point Real>
std::vector<double> opening_reserves(const Forecast<Real>& forecast) {
  require_additive(forecast);
  const Index per_year = periods_a_year(forecast.axes());
  std::vector<double> reserves;
  for (Index before = 0; before < forecast.periods(); before += per_year) {
    reserves.push_back(static_cast<double>(forecast.mean(forecast.weights(
        [&](Index i, Index j) { return forecast.period(i, j) > before ? 1 : 0; }))));
  }
  return reserves;
}

/// The log-normal's quantile less its mean, while the error is at most the reserve. That figure
/// goes on to fall as the error grows, so any further error is charged at the normal's rate. At a
/// confidence under 80% it falls sooner, and the normal takes over there.
inline double capital_for(double reserve, double error, double confidence) {
  const double z = normal_quantile(confidence);
  const double most = z > 0 ? std::min(1.0, std::sqrt(std::expm1(z * z))) : 0;
  const double skewed = std::clamp(most * reserve, 0.0, error);
  return risk_adjustment(Approximation(reserve, skewed), confidence) + (z * (error - skewed));
}

}  // namespace detail

/// The errors come from `one_year_view(fit)`, if it has one.
template <Fit F>
YearlyRisk yearly_risk(const F& fit) {
  YearlyRisk years{detail::opening_reserves(fit.forecast())};
  if constexpr (requires { one_year_view(fit); })
    years.errors = detail::attempt("", [&] {
                     return one_year_view(fit).total.se;
                   }).result.value_or(years.errors);
  return years;
}

/// Of several lines together. Each year's errors are added under the lines' correlations.
template <detail::Deferred Real = double>
YearlyRisk combined_risk(const std::vector<LineRisk>& lines, const Dependence& dependence = {}) {
  YearlyRisk all;
  std::vector<std::string> names;
  bool known = true;
  for (const auto& [name, years] : lines) {
    names.push_back(name);
    all.reserves.resize(std::max(all.reserves.size(), years.reserves.size()));
    for (std::size_t year = 0; year < years.reserves.size(); ++year)
      all.reserves[year] += years.reserves[year];
    known = known && years.errors.size() >= years.reserves.size();
  }
  const Matrix<Real> correlations = correlation_matrix<Real>(dependence, names);
  for (std::size_t year = 0; year < all.reserves.size() && known; ++year) {
    std::vector<double> errors;
    for (const auto& line : lines)
      errors.push_back(year < line.years.errors.size() ? line.years.errors[year] : 0);
    all.errors.push_back(
        std::sqrt(detail::not_below_zero(detail::quadratic_form(correlations, errors))));
  }
  return all;
}

/// Without a given capital, a year's is the confidence level's excess over the mean, on the
/// log-normal with its opening reserve and the error of its development result. Any error beyond
/// the size of the reserve is charged as for a normal.
template <detail::Deferred Real = double>
RiskMargin risk_margin(const YearlyRisk& years, const RiskMarginOptions& options = {}) {
  detail::check(options);
  RiskMargin found{.reserves = years.reserves};
  if (!options.capital && years.errors.size() < years.reserves.size()) {
    detail::fail<FitError>(
        "a risk margin needs a one-year view with errors, or else today's capital (--capital).");
  }
  if (options.capital && !found.reserves.empty() && !(found.reserves[0] > 0)) {
    detail::fail<FitError>("capital cannot run off in proportion to a reserve of ",
                           found.reserves[0], ".");
  }
  for (std::size_t year = 0; year < found.reserves.size(); ++year) {
    const double reserve = found.reserves[year];
    const auto t = static_cast<double>(year);
    found.capitals.push_back(
        options.capital ? *options.capital * std::max(0.0, reserve) / found.reserves[0]
                        : detail::capital_for(reserve, years.errors[year], options.confidence));
    found.margin += options.cost_of_capital * found.capitals.back() *
                    std::max(std::pow(options.taper, t), options.least_weight) *
                    options.discount.factor(t + 1);
  }
  return found;
}

template <Fit F>
RiskMargin risk_margin(const F& fit, const RiskMarginOptions& options = {}) {
  return risk_margin(yearly_risk(fit), options);
}

/// Of the total of the segments that were fitted.
template <Fit F>
RiskMargin risk_margin(const PortfolioFit<F>& all, const RiskMarginOptions& options,
                       const Dependence& dependence) {
  std::vector<LineRisk> lines;
  for (const auto& one : all.segments)
    lines.push_back({one.name, one.result ? yearly_risk(*one.result) : YearlyRisk{}});
  return risk_margin(combined_risk(lines, dependence), options);
}

}  // namespace runoff
