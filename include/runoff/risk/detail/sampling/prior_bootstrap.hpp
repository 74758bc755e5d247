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
    for (const double share : shares) shares_.emplace_back(share);
  }

  void draw(const Streams& streams, Payments& payments) {
    past_.draw_past(streams, payments);
    for (Index j = std::ssize(shares_) - 2; j >= 0 && !rule_.pattern; --j) {
      payments.require_positive(1 + past_.growth()[j]);
      shares_[j] = shares_[j + 1] / (1 + past_.growth()[j]);
    }
    for (std::size_t i = 0; i < future_.size(); ++i)
      reached_[i] = shares_[future_[i].first_lag - 1];
    const std::vector<Lanes> priors = rule_.priors(past_.latest(), reached_);
    const double cv = rule_.prior_cv.value_or(0);
    const Lanes error = cv > 0 ? gamma_noise(streams.own, Lanes(1), Lanes(cv * cv)) : Lanes(1);
    for (Index i = 0; i < std::ssize(future_); ++i) {
      const Lanes expected = rule_.iterated(error * priors[i], past_.latest()[i], reached_[i]);
      for (Index j = future_[i].first_lag; j < future_[i].lags; ++j)
        payments.pay(i, j,
                     past_.outcome(streams, expected * (shares_[j] - shares_[j - 1]),
                                   {i, std::min(j, lags_ - 1)}));
    }
  }

 private:
  OdpBootstrap past_;
  PriorRule rule_;
  std::vector<FutureOf> future_;
  std::vector<Lanes> shares_;
  std::vector<Lanes> reached_;
  Index lags_ = std::ssize(past_.growth()) + 1;
};

}  // namespace runoff::detail
