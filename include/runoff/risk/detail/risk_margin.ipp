#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/nearest.hpp>
#include <runoff/numerics/detail/linear_algebra.hpp>
#include <runoff/risk/risk_margin.hpp>

namespace runoff {

RUNOFF_INLINE RiskMarginOptions margin_rule(MarginRule rule, Discount discount) {
  RiskMarginOptions options{.discount = std::move(discount)};
  if (rule == MarginRule::uk) options.cost_of_capital = 0.04;
  if (rule == MarginRule::eu_2027) {
    options.cost_of_capital = 0.0475;
    options.taper = 0.96;
  }
  return options;
}

namespace detail {

RUNOFF_INLINE std::vector<std::string> margin_rule_names() {
  std::vector<std::string> names;
  names.reserve(all_margin_rules.size());
  for (const MarginRule rule : all_margin_rules) names.emplace_back(name_of(rule));
  return names;
}

RUNOFF_INLINE void follow_rule(RiskMarginOptions& options, std::string_view name) {
  for (const MarginRule rule : all_margin_rules) {
    if (name_of(rule) != name) continue;
    const RiskMarginOptions named = margin_rule(rule);
    options.cost_of_capital = named.cost_of_capital;
    options.taper = named.taper;
    return;
  }
  fail<OptionError>(Code::unknown_name, no_such("rule", std::string(name), margin_rule_names()));
}

RUNOFF_INLINE void check(const RiskMarginOptions& options) {
  check(options.discount);
  check_probability(options.confidence, false);
  if (!(options.cost_of_capital >= 0 && options.cost_of_capital < 1))
    fail<OptionError>(Code::out_of_range,
                      "the cost of capital is a fraction below 1, such as 0.06, not ",
                      options.cost_of_capital, ".");
  const double capital = options.capital.value_or(0);
  if (!(capital >= 0 && std::isfinite(capital)))
    fail<OptionError>(Code::out_of_range, "capital cannot be negative.");
  if (options.capital_basis == CapitalBasis::discounted && !options.capital)
    fail<OptionError>(Code::missing_option, mention("capital-basis", "discounted"),
                      " runs off today's capital, so it needs ", mention("capital"), ".");
  if (!(options.taper > 0 && options.taper <= 1 && options.least_weight >= 0 &&
        options.least_weight <= 1))
    fail<OptionError>(
        Code::out_of_range,
        "a risk margin's taper and its least weight are fractions up to 1, such as 0.96 and 0.5.");
}

RUNOFF_INLINE void add_line_remarks(Remarks& all, const std::string& line, const Remarks& own) {
  for (const Remark& remark : own) {
    if (remark.code == Code::rereserved_view || remark.code == Code::undrawn_measures) {
      all.merge(Remarks{remark});
    } else {
      all.merge(Remarks{remark}, message_of(RemarkPlace{.segment = line}, line, ": "));
    }
  }
}

RUNOFF_INLINE std::string describe(const RiskMarginOptions& options) {
  std::string words = text("a cost of capital of ", 100 * options.cost_of_capital, "%");
  if (options.taper < 1)
    words += text(", tapering by ", options.taper, " a year down to ", options.least_weight);
  if (options.capital_basis == CapitalBasis::discounted)
    return words + ", on capital that runs off with the discounted reserve";
  if (options.capital) return words + ", on capital that runs off with the reserve";
  return text(words, ", on capital that covers each year's development result at ",
              100 * options.confidence, "%");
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

/// Each year's opening reserve on the capital's basis. It is discounted to the start of that year
/// at the forward rates, with each later year's payments made at one time.
inline std::vector<double> capital_drivers(const std::vector<double>& reserves,
                                           const RiskMarginOptions& options) {
  if (options.capital_basis == CapitalBasis::undiscounted) return reserves;
  const Discount discount = without_spread(options.discount);
  std::vector<double> values(reserves.size());
  double present_value = 0;
  double closing = 0;
  for (Index year = std::ssize(reserves) - 1; year >= 0; --year) {
    const auto start = static_cast<double>(year);
    present_value += (reserves[year] - closing) * discount.factor(start + discount.timing);
    values[year] = present_value / discount.factor(start);
    closing = reserves[year];
  }
  return values;
}

/// Today's capital, in proportion to each year's reserve.
inline std::vector<double> capitals_run_off(double capital, const std::vector<double>& reserves) {
  if (!reserves.empty() && !(reserves[0] > 0))
    fail<FitError>(Code::invalid_value, "capital cannot run off in proportion to a reserve of ",
                   reserves[0], ".");
  std::vector<double> capitals;
  capitals.reserve(reserves.size());
  for (const double reserve : reserves)
    capitals.push_back(capital * std::max(0.0, reserve) / reserves[0]);
  return capitals;
}

inline double capital_in(const YearlyRisk& years, std::size_t year, double confidence) {
  const double share = years.capital_per_error ? years.own_rule_share : 0;
  const double error = years.errors[year];
  const double own = share > 0 ? error * years.capital_per_error(confidence) : 0;
  const double usual = share < 1 ? capital_for(years.reserves[year], error, confidence) : 0;
  return (share * own) + ((1 - share) * usual);
}

inline std::vector<double> capitals_for(const YearlyRisk& years, double confidence) {
  if (years.errors.size() < years.reserves.size())
    fail<FitError>(Code::missing_option,
                   "a risk margin needs a one-year view with errors, or else today's capital (",
                   mention("capital"), ").");
  std::vector<double> capitals;
  capitals.reserve(years.reserves.size());
  for (std::size_t year = 0; year < years.reserves.size(); ++year)
    capitals.push_back(capital_in(years, year, confidence));
  return capitals;
}

/// If any line has a rule of its own, the total's is the lines' capitals for next year over their
/// errors, both added up. It has the largest weight that any of theirs has.
inline void pool_capital_rules(YearlyRisk& total, const std::vector<LineRisk>& lines) {
  std::vector<YearlyRisk> at_risk;
  double errors = 0;
  double share = 0;
  for (const auto& [name, years] : lines) {
    if (years.reserves.empty() || !(years.errors[0] > 0)) continue;
    at_risk.push_back(years);
    errors += years.errors[0];
    if (years.capital_per_error) share = std::max(share, years.own_rule_share);
  }
  if (share == 0) return;
  for (YearlyRisk& years : at_risk) years.own_rule_share /= share;
  total.own_rule_share = share;
  total.capital_per_error = [all = std::move(at_risk), errors](double confidence) {
    double capitals = 0;
    for (const YearlyRisk& years : all) capitals += capital_in(years, 0, confidence);
    return capitals / errors;
  };
}

template <Deferred = double>
double error_of_sum(const Correlations& correlations, const std::vector<double>& errors) {
  std::vector<double> reduced;
  for (const Index k : correlations.named) reduced.push_back(errors[k]);
  double sum = 0;
  for (const Index k : correlations.others) sum += errors[k];
  const auto count = static_cast<double>(correlations.others.size());
  if (count > 0) reduced.push_back(sum / std::sqrt(count));
  double spread = 0;
  for (const Index k : correlations.others) spread += std::pow(errors[k] - (sum / count), 2);
  const double together = reduced.empty() ? 0 : quadratic_form(correlations.reduced, reduced);
  return std::sqrt(not_below_zero(together + ((1 - correlations.common) * spread)));
}

RUNOFF_INLINE bool have_errors(const std::vector<LineRisk>& lines) {
  return std::all_of(lines.begin(), lines.end(), [](const LineRisk& line) {
    return line.years.errors.size() >= line.years.reserves.size();
  });
}

RUNOFF_INLINE YearlyRisk pooled(const std::vector<LineRisk>& lines) {
  YearlyRisk all;
  for (const auto& [name, years] : lines) {
    all.reserves.resize(std::max(all.reserves.size(), years.reserves.size()));
    for (std::size_t year = 0; year < years.reserves.size(); ++year)
      all.reserves[year] += years.reserves[year];
    add_line_remarks(all.remarks, name, years.remarks);
  }
  if (have_errors(lines)) pool_capital_rules(all, lines);
  return all;
}

}  // namespace detail

template <detail::Deferred Real>
YearlyRisk combined_risk(const std::vector<LineRisk>& lines, const Dependence& dependence) {
  std::vector<std::string> names;
  names.reserve(lines.size());
  for (const LineRisk& line : lines) names.push_back(line.name);
  const detail::Correlations correlations = detail::correlations_of<Real>(dependence, names);

  YearlyRisk all = detail::pooled(lines);
  if (!detail::have_errors(lines)) return all;
  for (std::size_t year = 0; year < all.reserves.size(); ++year) {
    std::vector<double> errors;
    errors.reserve(lines.size());
    for (const auto& line : lines)
      errors.push_back(year < line.years.errors.size() ? line.years.errors[year] : 0);
    all.errors.push_back(detail::error_of_sum<Real>(correlations, errors));
  }
  return all;
}

RUNOFF_INLINE RiskMargin risk_margin(const YearlyRisk& years, const RiskMarginOptions& options) {
  detail::check(options);
  RiskMargin found{.reserves = years.reserves};
  if (options.capital) {
    const std::vector<double> drivers = detail::capital_drivers(years.reserves, options);
    found.capitals = detail::capitals_run_off(*options.capital, drivers);
  } else {
    found.capitals = detail::capitals_for(years, options.confidence);
    found.remarks = years.remarks;
  }
  const Discount risk_free = detail::without_spread(options.discount);
  for (std::size_t year = 0; year < found.capitals.size(); ++year) {
    const auto t = static_cast<double>(year);
    const double weight = std::max(std::pow(options.taper, t), options.least_weight);
    const double cost = options.cost_of_capital * found.capitals[year] * weight;
    found.margin += cost * risk_free.factor(t + 1);
  }
  return found;
}

}  // namespace runoff
