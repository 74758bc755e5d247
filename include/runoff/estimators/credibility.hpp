#pragma once

#include <algorithm>
#include <optional>
#include <runoff/estimators/credibility_model.hpp>
#include <runoff/estimators/portfolio_fit.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

namespace detail {

/// Segments share the error of the collective factor, each by the weight that it does not give its
/// own.
template <std::floating_point Real>
std::optional<Variance<Real>> credibility_covariance(const PortfolioFit<CredibilityFit<Real>>& all,
                                                     const std::vector<Weights<Real>>& sums) {
  std::vector<double> so_far;
  double covariance = 0;
  for (std::size_t k = 0; k < sums.size(); ++k) {
    const auto& fit = all.segments[k].result;
    if (!fit) continue;
    const auto gradient = fit->internals().gradient(sums[k]);
    so_far.resize(fit->steps().size());
    for (std::size_t j = 0; j < so_far.size(); ++j) {
      const CredibilityStep& step = fit->steps()[j];
      const double shared = (1 - step.weight) * static_cast<double>(gradient[j]);
      covariance += 2 * step.collective_variance * shared * so_far[j];
      so_far[j] += shared;
    }
  }
  return Variance<Real>{0, static_cast<Real>(covariance)};
}

}  // namespace detail

/// Chain ladder whose factors are drawn towards those of the other segments, or of a market
/// (Gisler and Wüthrich 2008).
class Credibility {
 public:
  Credibility() = default;
  explicit Credibility(CredibilityOptions options) : options_(std::move(options)) {}

  /// Every segment is projected to the last lag of the longest.
  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] PortfolioFit<CredibilityFit<Real>> fit(const Portfolio<Basis, Real>& portfolio,
                                                       const Execution& execution = {}) const {
    const Index steps = std::ssize(portfolio.lags()) - 1;
    if (steps == 0) detail::fail<FitError>("credibility: too few cells. It needs two lags.");
    const auto own = detail::attempt_each(portfolio, {execution.threads}, [&](Index k) {
      return detail::OwnSteps<Real>(detail::ladder_input(portfolio[k].triangle), options_.exclude,
                                    steps);
    });
    detail::require_any(own);
    std::vector<const detail::OwnSteps<Real>*> usable;
    std::vector<Index> place;
    for (const auto& one : own) {
      place.push_back(std::ssize(usable));
      if (one.result) usable.push_back(&*one.result);
    }
    const detail::CredibilityModel<Real> model(std::move(usable), portfolio.lags(), options_);
    const auto fit_one = [&](Index k) {
      if (!own[k].result) throw FitError(own[k].error);
      return model.fit(place[k]);
    };
    PortfolioFit<CredibilityFit<Real>> all{detail::attempt_each(portfolio, execution, fit_one),
                                           portfolio.notes(), detail::credibility_covariance<Real>};
    detail::merge(all.notes, model.notes());
    return all;
  }

  /// One triangle against the market's `collective_factors`, which may run beyond its last lag.
  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] CredibilityFit<Real> fit(const Triangle<Basis, Real>& triangle) const {
    if (options_.collective_factors.empty())
      detail::fail<OptionError>(
          "credibility for one triangle needs the market's factors. Otherwise use a portfolio.");
    std::vector<std::string> lags;
    const Index steps = std::max(triangle.lags() - 1, std::ssize(options_.collective_factors));
    for (Index j = 0; j <= steps; ++j) lags.push_back(triangle.axes().lag_label(j));
    const detail::OwnSteps<Real> own(detail::ladder_input(triangle), options_.exclude, steps);
    const detail::CredibilityModel<Real> model({&own}, std::move(lags), options_);
    return model.fit(0, model.notes());
  }

 private:
  CredibilityOptions options_;
};

}  // namespace runoff
