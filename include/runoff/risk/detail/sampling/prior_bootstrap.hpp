#pragma once

#include <runoff/estimators/detail/prior_rule.hpp>
#include <runoff/risk/detail/sampling/odp_bootstrap.hpp>
#include <vector>

namespace runoff::detail {

/// Applies an expected-loss method to each pseudo-triangle of the bootstrap, with its priors all
/// multiplied by one gamma variable. A pattern that was given is held fixed.
class PriorBootstrap {
 public:
  PriorBootstrap(OdpBootstrap past, PriorRule rule, const std::vector<double>& shares,
                 std::vector<FutureOf> future)
      : past_(std::move(past)),
        rule_(std::move(rule)),
        future_(std::move(future)),
        reached_(future_.size()) {
    std::vector<Lanes> lanes;
    lanes.reserve(shares.size());
    for (const double share : shares) lanes.emplace_back(share);
    shares_.assign(past_.shifts().any() ? future_.size() : 1, lanes);
  }

  void draw(const Streams& streams, Payments& payments) {
    past_.draw_past(streams, payments);
    for (Index i = 0; i < std::ssize(shares_) && !rule_.pattern; ++i) refit_shares(i, payments);
    for (Index i = 0; i < std::ssize(future_); ++i)
      reached_[i] = shares_of(i)[future_[i].first_lag - 1];
    const std::vector<Lanes> priors = rule_.priors(past_.latest(), reached_);
    const double cv = rule_.prior_cv.value_or(0);
    const Lanes error = cv > 0 ? gamma_noise(streams.own, Lanes(1), Lanes(cv * cv)) : Lanes(1);
    for (Index i = 0; i < std::ssize(future_); ++i) {
      const Lanes expected = rule_.iterated(error * priors[i], past_.latest()[i], reached_[i]);
      const std::vector<Lanes>& shares = shares_of(i);
      for (Index j = future_[i].first_lag; j < future_[i].lags; ++j)
        payments.pay(i, j,
                     past_.outcome(streams, expected * (shares[j] - shares[j - 1]),
                                   {i, std::min(j, lags_ - 1)}));
    }
  }

 private:
  [[nodiscard]] const std::vector<Lanes>& shares_of(Index origin) const {
    return shares_[past_.shifts().any() ? origin : 0];
  }

  void refit_shares(Index origin, Payments& payments) {
    std::vector<Lanes>& shares = shares_[origin];
    for (Index j = std::ssize(shares) - 2; j >= 0; --j) {
      const Lanes factor = (1 + past_.shifts()(origin, j)) + past_.growth()[j];
      payments.require_positive(factor);
      shares[j] = shares[j + 1] / factor;
    }
  }

  OdpBootstrap past_;
  PriorRule rule_;
  std::vector<FutureOf> future_;
  std::vector<std::vector<Lanes>> shares_;  ///< One list for all the origins, or one for each.
  std::vector<Lanes> reached_;
  Index lags_ = std::ssize(past_.growth()) + 1;
};

}  // namespace runoff::detail
