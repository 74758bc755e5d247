#pragma once

#include <array>
#include <functional>
#include <optional>
#include <runoff/core/describer.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/risk/approximations.hpp>
#include <runoff/risk/correlation.hpp>
#include <runoff/risk/detail/total_by_year.hpp>
#include <runoff/risk/one_year.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace runoff {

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

/// What a given capital stays in proportion to as it runs off.
enum class CapitalBasis {
  undiscounted,  ///< The reserve.
  discounted     ///< The best estimate (EIOPA's guideline 62 on technical provisions, method 2).
};

inline constexpr std::array all_capital_bases{CapitalBasis::undiscounted, CapitalBasis::discounted};

constexpr std::string_view name_of(CapitalBasis basis) {
  return basis == CapitalBasis::discounted ? "discounted" : "undiscounted";
}

struct RiskMarginOptions;

namespace detail {

std::vector<std::string> margin_rule_names();
/// Sets the rate and the taper to those of the rule of this name.
void follow_rule(RiskMarginOptions& options, std::string_view name);

}  // namespace detail

struct RiskMarginOptions {
  double cost_of_capital = 0.06;
  double confidence = 0.995;
  /// Today's capital, run off in proportion to the reserve. Empty: each year's is found from the
  /// one-year view.
  std::optional<double> capital = std::nullopt;
  Discount discount = {};  ///< Its spread is left out.
  /// Year t's capital, from t = 0, is charged for with the weight max(taper^t, least_weight).
  double taper = 1;
  double least_weight = 0.5;
  CapitalBasis capital_basis = CapitalBasis::undiscounted;

  /// The rule comes first, and sets the rate and the taper unless they are given too. A front end
  /// takes the discount apart.
  void describe(Describer auto& list) {
    list.heading("Risk");
    list.option(
            "margin-rule", [this](const std::string& name) { detail::follow_rule(*this, name); },
            "6%, the default; 4.75% with a taper of 0.96; or 4%")
        .choices(detail::margin_rule_names());
    list.option("cost-of-capital", cost_of_capital, "In place of the rule's rate")
        .form("X")
        .default_value(std::nullopt);
    list.option("taper", taper, "Year t's capital has the weight X^t, but at least 0.5")
        .form("X")
        .default_value(std::nullopt);
    list.option("capital", capital,
                "Today's, run off with the reserve. Default: from each year's one-year view")
        .form("AMOUNT");
    list.choice(
        "capital-basis", capital_basis,
        {{"undiscounted", CapitalBasis::undiscounted}, {"discounted", CapitalBasis::discounted}},
        "The reserve with which a given capital runs off");
    list.option("least-weight", least_weight, "The weight at which the taper stops").form("X");
    list.option("confidence", confidence, "The level that each year's capital covers")
        .form("0<P<1");
  }
};

/// The options of a named rule, to be changed further if need be.
RiskMarginOptions margin_rule(MarginRule rule, Discount discount = {});

/// What a risk margin rests on, for each future year.
struct YearlyRisk {
  std::vector<double> reserves = {};  ///< Expected at its start, undiscounted.
  std::vector<double> errors = {};    ///< Of its development result. Empty if they are not known.
  Remarks remarks = {};               ///< On those errors.
  /// The capital for an error of 1, at a confidence. Empty: that of a log-normal.
  std::function<double(double)> capital_per_error = {};
  double own_rule_share = 1;  ///< The weight of that rule, if any. The log-normal has the rest.
};

struct LineRisk {
  std::string name;
  YearlyRisk years;
};

/// The cost of holding capital until the reserve has run off, as in Solvency II. It covers reserve
/// risk only, unless the capital that is given covers more.
struct RiskMargin {
  double margin = 0;
  std::vector<double> reserves = {};  ///< Expected at the start of each year, undiscounted.
  std::vector<double> capitals = {};  ///< Held through each year, and charged for at its end.
  Remarks remarks = {};               ///< On the one-year view behind the capitals.
};

namespace detail {

void check(const RiskMarginOptions& options);

/// Adds the remarks on one line's one-year view. Those on the method are given once for all lines.
void add_line_remarks(Remarks& all, const std::string& line, const Remarks& own);

/// Whether every line has an error for each of its years.
bool have_errors(const std::vector<LineRisk>& lines);

/// The lines together, but for the total's errors, which depend on how they move together.
YearlyRisk pooled(const std::vector<LineRisk>& lines);

/// "a cost of capital of 6%, on capital that covers each year's development result at 99.5%".
std::string describe(const RiskMarginOptions& options);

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

/// From the fit's own law for next year, whose error is `error`. Empty if it has none.
template <Fit F>
std::function<double(double)> capital_per_error(const F& fit, double error) {
  if (!(error > 0)) return {};
  const auto law = one_year_distribution_of(fit);
  if (!law) return {};
  return [own = *law, error](double confidence) {
    return (own.quantile(confidence) - own.mean()) / error;
  };
}

}  // namespace detail

/// The errors come from `one_year_view(fit)`, if it has one. If it also has a law for next year,
/// every year's result is taken to have that shape.
template <Fit F>
YearlyRisk yearly_risk(const F& fit) {
  YearlyRisk years{detail::opening_reserves(fit.forecast())};
  if constexpr (requires { one_year_view(fit); }) {
    const auto view = detail::attempt({}, [&] { return one_year_view(fit); });
    if (!view.result) return years;
    years.errors = view.result->total.se;
    years.remarks = view.result->remarks;
    // Re-reserving takes too few draws for so high a quantile.
    if (!years.errors.empty() && !years.remarks.has(Code::rereserved_view))
      years.capital_per_error = detail::capital_per_error(fit, years.errors[0]);
  }
  return years;
}

namespace detail {

/// A given capital needs no one-year view, which may take time.
template <Fit F>
YearlyRisk risk_for_margin(const F& fit, const RiskMarginOptions& options) {
  return options.capital ? YearlyRisk{opening_reserves(fit.forecast())} : yearly_risk(fit);
}

/// With the errors that `one_year_view(all)` gives. `lines` has one for each segment.
template <Fit F>
YearlyRisk joint_risk(const PortfolioFit<F>& all, const std::vector<LineRisk>& lines) {
  YearlyRisk together = pooled(lines);
  if (!have_errors(lines)) return together;
  std::vector<OneYearView::Line> segments;
  segments.reserve(lines.size());
  for (const LineRisk& line : lines) segments.push_back({line.name, line.years.errors});
  together.errors = total_by_year(all, segments);
  return together;
}

}  // namespace detail

/// Of several lines together. Each year's errors are added under the lines' correlations. If any
/// line has its own capital per error, the total's is the mean of all, weighted by next year's
/// errors.
template <detail::Deferred = double>
YearlyRisk combined_risk(const std::vector<LineRisk>& lines, const Dependence& dependence = {});

/// Without a given capital, a year's is the confidence level's excess over the mean, on the
/// log-normal with its opening reserve and the error of its development result. Any error beyond
/// the size of the reserve is charged as for a normal. `capital_per_error` takes the place of this.
RiskMargin risk_margin(const YearlyRisk& years, const RiskMarginOptions& options = {});

template <Fit F>
RiskMargin risk_margin(const F& fit, const RiskMarginOptions& options = {}) {
  return risk_margin(detail::risk_for_margin(fit, options), options);
}

/// Of the total of the segments that were fitted. They move together as in `one_year_view(all)`:
/// not at all, by their joint model, or as `correlated` was told. A `dependence` that is not empty
/// takes the place of that.
template <Fit F>
RiskMargin risk_margin(const PortfolioFit<F>& all, const RiskMarginOptions& options = {},
                       const Dependence& dependence = {}) {
  std::vector<LineRisk> lines;
  for (const auto& one : all.segments)
    lines.push_back(
        {one.name, one.result ? detail::risk_for_margin(*one.result, options) : YearlyRisk{}});
  if (detail::is_empty(dependence)) return risk_margin(detail::joint_risk(all, lines), options);
  return risk_margin(combined_risk(lines, dependence), options);
}

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/risk/detail/risk_margin.ipp>
#endif
