#pragma once

#include <algorithm>
#include <optional>
#include <runoff/risk/approximations.hpp>
#include <runoff/risk/one_year.hpp>
#include <vector>

namespace runoff {

struct RiskMarginOptions {
  double cost_of_capital = 0.06;
  double confidence = 0.995;
  /// Today's capital, run off in proportion to the reserve. Empty: each year's is found from the
  /// one-year view.
  std::optional<double> capital = std::nullopt;
  Discount discount = {};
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
  if (!(options.cost_of_capital >= 0 && options.cost_of_capital < 1 &&
        options.capital.value_or(0) >= 0 && std::isfinite(options.capital.value_or(0)))) {
    fail<OptionError>(
        "the cost of capital is a fraction below 1, such as 0.06, and capital cannot be negative.");
  }
}

/// The log-normal's quantile less its mean, while the error is at most the reserve. That figure
/// goes on to fall as the error grows, so any further error is charged at the normal's rate. At a
/// confidence under 80% it falls sooner, and the normal takes over there.
template <Deferred = double>
double capital_for(double reserve, double error, double confidence) {
  const double z = normal_quantile(confidence);
  const double most = z > 0 ? std::min(1.0, std::sqrt(std::expm1(z * z))) : 0;
  const double skewed = std::clamp(most * reserve, 0.0, error);
  return risk_adjustment(Approximation(reserve, skewed), confidence) + (z * (error - skewed));
}

}  // namespace detail

/// Without a given capital, a year's is the confidence level's excess over the mean, on the
/// log-normal with its opening reserve and the error of its development result (`capital_for`).
/// That needs `one_year_view(fit)`.
template <Fit F>
RiskMargin risk_margin(const F& fit, const RiskMarginOptions& options = {}) {
  detail::check(options);
  const auto& forecast = fit.forecast();
  detail::require_additive(forecast);
  const Index per_year = detail::periods_a_year(forecast.axes());
  RiskMargin found;
  for (Index before = 0; before < forecast.periods(); before += per_year) {
    found.reserves.push_back(static_cast<double>(forecast.mean(forecast.weights(
        [&](Index i, Index j) { return forecast.period(i, j) > before ? 1 : 0; }))));
  }
  std::vector<double> errors;
  if (!options.capital) {
    if constexpr (requires { one_year_view(fit); }) errors = one_year_view(fit).total.se;
    if (errors.empty())
      detail::fail<FitError>(
          "a risk margin needs a one-year view with errors, or else today's capital (--capital).");
  } else if (!found.reserves.empty() && !(found.reserves[0] > 0)) {
    detail::fail<FitError>("capital cannot run off in proportion to a reserve of ",
                           found.reserves[0], ".");
  }
  for (std::size_t year = 0; year < found.reserves.size(); ++year) {
    const double reserve = found.reserves[year];
    if (options.capital) {
      found.capitals.push_back(*options.capital * std::max(0.0, reserve) / found.reserves[0]);
    } else {
      found.capitals.push_back(detail::capital_for(reserve, errors[year], options.confidence));
    }
    found.margin += options.cost_of_capital * found.capitals.back() *
                    options.discount.factor(static_cast<double>(year + 1));
  }
  return found;
}

}  // namespace runoff
