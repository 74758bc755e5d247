#pragma once

#include <algorithm>
#include <concepts>
#include <runoff/estimators/credibility_model.hpp>
#include <runoff/estimators/detail/credibility_steps.hpp>
#include <runoff/estimators/portfolio_fit.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

/// Chain ladder whose factors are drawn towards those of the other segments, or of a market
/// (Gisler and Wüthrich 2008). Equation numbers are the credibility paper's.
///
/// At each step the segments' true factors scatter about m with the between-variance t, and a link
/// ratio on an amount C about its segment's factor with the variance s / C. A segment with the
/// chain-ladder factor f on the volume S takes
///
///     z f + (1 - z) m        z = S / (S + s / t)        (17, 20)
///     m = sum of z f / sum of z, unless it is given     (22)
///
/// Estimating s and t as well gives equation 24. The weights and factors are computed in double.
class Credibility {
 public:
  Credibility() = default;
  explicit Credibility(CredibilityOptions options) : options_(std::move(options)) {}

  /// Every segment is projected to the last lag of the longest.
  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] PortfolioFit<CredibilityFit<Real>> fit(const Portfolio<Basis, Real>& portfolio,
                                                       const Execution& execution = {}) const {
    const Index steps = std::ssize(portfolio.lags()) - 1;
    if (steps == 0)
      detail::fail<FitError>(Code::too_little_data,
                             "credibility: too few cells. It needs two lags.");
    const auto own = detail::attempt_each(portfolio, {execution.threads}, [&](Index k) {
      LinkRatios<Real> ratios = ratios_of(portfolio[k].triangle);
      auto statistics = detail::own_steps(ratios, steps);
      return std::pair(std::move(ratios), std::move(statistics));
    });
    detail::require_any(own);
    std::vector<std::vector<detail::OwnStep>> usable;
    std::vector<Index> place;
    for (const auto& one : own) {
      place.push_back(std::ssize(usable));
      if (one.result) usable.push_back(one.result->second);
    }
    const detail::CredibilityModel model(std::move(usable), portfolio.lags(), options_);
    const auto fit_one = [&](Index k) { return model.fit(place[k], own[k].value().first); };
    PortfolioFit<CredibilityFit<Real>> all{
        .segments = detail::attempt_each(portfolio, execution, fit_one),
        .between = detail::credibility_covariance<Real>};
    set_remarks(all, portfolio.remarks());
    add_remarks(all, model.remarks());
    return all;
  }

  /// One triangle against the market's `collective_factors`, which may run beyond its last lag.
  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] CredibilityFit<Real> fit(const Triangle<Basis, Real>& triangle) const {
    if (options_.collective_factors.empty())
      detail::fail<OptionError>(
          Code::missing_option,
          "credibility for one triangle needs the market's factors. Otherwise use a portfolio.");
    std::vector<std::string> lags;
    const Index steps = std::max(triangle.lags() - 1, std::ssize(options_.collective_factors));
    for (Index j = 0; j <= steps; ++j) lags.push_back(triangle.axes().lag_label(j));
    const LinkRatios<Real> ratios = ratios_of(triangle);
    const detail::CredibilityModel model({detail::own_steps(ratios, steps)}, std::move(lags),
                                         options_);
    return model.fit(0, ratios, model.remarks());
  }

 private:
  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] LinkRatios<Real> ratios_of(const Triangle<Basis, Real>& triangle) const {
    return LinkRatios<Real>(detail::ladder_input(triangle), {.exclude = options_.exclude});
  }

  CredibilityOptions options_;
};

}  // namespace runoff
