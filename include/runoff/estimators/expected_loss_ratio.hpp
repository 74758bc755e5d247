#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <runoff/core/detail/fit_base.hpp>
#include <runoff/estimators/expected_loss.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

/// The priors and the pattern are given as for Bornhuetter-Ferguson.
using ExpectedLossRatioOptions = BornhuetterFergusonOptions;

/// Has no prediction error, since the priors come with none.
template <std::floating_point Real = double>
class ExpectedLossRatioFit : public detail::FitBase<Real> {
 public:
  ExpectedLossRatioFit(Forecast<Real> forecast, Notes notes, Conventions conventions)
      : detail::FitBase<Real>("expected-loss", std::move(forecast), std::move(notes),
                              std::move(conventions)) {}
};

/// The expected loss method: an origin's ultimate is its prior U, whatever has been paid.
///
///     reserve = U - C        cell j = (U - C) s[j] / sum of s        s[j] = |b[j] - b[j-1]|
///
/// C is the latest amount, b[j] the pattern's share at lag j, and the sum is over the origin's
/// future lags. Taking sizes keeps each payment within the reserve where a pattern rises and falls.
/// The reserve may be negative. Where the sum is 0 it all falls in the origin's next lag, which for
/// an origin at the last lag is one more beyond the triangle.
class ExpectedLossRatio {
 public:
  explicit ExpectedLossRatio(ExpectedLossRatioOptions options = {})
      : options_(std::move(options)) {}

  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] ExpectedLossRatioFit<Real> fit(const Triangle<Basis, Real>& triangle) const {
    return fit(triangle, options_.premiums);
  }

  /// With these premiums in place of the options', as a portfolio supplies them.
  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] ExpectedLossRatioFit<Real> fit(const Triangle<Basis, Real>& triangle,
                                               const OriginValues& premiums) const {
    const auto priors = BornhuetterFerguson(options_).fit(triangle, premiums);
    // With priors of 1, Bornhuetter-Ferguson's cells are the steps of the pattern.
    const auto unit = BornhuetterFerguson({.priors = {std::vector<double>(triangle.origins(), 1)},
                                           .pattern = options_.pattern,
                                           .development = options_.development})
                          .fit(triangle);
    const Forecast<Real>& steps = unit.forecast();
    std::vector<double> left(triangle.origins(), 0);
    for (const auto& [i, j, weight] : steps.total_weights())
      left[i] += std::abs(static_cast<double>(steps(i, j)));
    const auto finished = [&](Index i) { return left[i] < 1e-9; };

    std::vector<double> reserves;
    std::vector<std::string> at_once;
    std::vector<std::string> negative;
    Index lags = steps.lags();
    for (Index i = 0; i < triangle.origins(); ++i) {
      const std::string& origin = triangle.axes().origin_label(i);
      const auto paid = steps.latest(i);
      if (!paid) {
        detail::fail<FitError>("an increment of origin ", origin,
                               " is unknown, and this method needs its total to date.");
      }
      reserves.push_back(priors.expected_ultimates()[i] - static_cast<double>(*paid));
      if (reserves[i] < 0) negative.push_back(origin);
      if (reserves[i] == 0 || !finished(i)) continue;
      at_once.push_back(origin);
      lags = std::max(lags, steps.first_lag(i) + 1);
    }
    const auto cell = [&](Index i, Index j) {
      if (finished(i)) return static_cast<Real>(j == steps.first_lag(i) ? reserves[i] : 0);
      const double step = j < steps.lags() ? static_cast<double>(steps(i, j)) : 0;
      return static_cast<Real>(reserves[i] * std::abs(step) / left[i]);
    };

    Notes notes = priors.notes();
    if (!negative.empty()) {
      notes.push_back(detail::text("The latest amount is above the prior for origin ",
                                   detail::listed(negative), ", so the reserve is negative."));
    }
    if (!at_once.empty()) {
      notes.push_back(detail::text("The pattern has nothing left for origin ",
                                   detail::listed(at_once),
                                   ", so the whole reserve falls in the next lag."));
    }
    return {Forecast<Real>(triangle, cell, lags - triangle.lags()), std::move(notes),
            priors.conventions()};
  }

 private:
  ExpectedLossRatioOptions options_;
};

}  // namespace runoff
