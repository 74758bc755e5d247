#pragma once

#include <cmath>
#include <optional>
#include <runoff/estimators/detail/maturity.hpp>
#include <vector>

namespace runoff::detail {

/// How an expected-loss method gets each origin's expected ultimate. The fit follows it with the
/// data, and the bootstrap with each pseudo-triangle.
struct PriorRule {
  /// The priors. For Cape Cod, the premiums at today's rates.
  std::vector<double> exposures;
  /// For Cape Cod, the factor that brings each origin's claims to today's cost. Empty: the priors
  /// are given.
  std::vector<double> to_today = {};
  double decay = 1;
  int iterations = 1;
  std::optional<double> prior_cv = std::nullopt;
  std::optional<Pattern> pattern = std::nullopt;
  DevelopmentOptions development = {};

  /// `Number` is double or Lanes. Origins without premium used up around them get a prior that is
  /// not finite.
  template <class Number>
  [[nodiscard]] std::vector<Number> priors(const std::vector<Number>& latest,
                                           const std::vector<Number>& reached) const {
    std::vector<Number> found;
    const Index origins = std::ssize(exposures);
    for (Index i = 0; i < origins; ++i) {
      Number claims(to_today.empty() ? 1 : 0);
      Number used = claims;
      for (Index k = 0; k < std::ssize(to_today); ++k) {
        const double weight = std::pow(decay, std::abs(i - k));
        claims += weight * to_today[k] * latest[k];
        used += weight * exposures[k] * reached[k];
      }
      found.push_back(exposures[i] / (to_today.empty() ? 1 : to_today[i]) * (claims / used));
    }
    return found;
  }

  /// Benktander's rounds after the first.
  template <class Number>
  [[nodiscard]] Number iterated(Number prior, const Number& latest, const Number& reached) const {
    for (int round = 1; round < iterations; ++round) prior = latest + ((1 - reached) * prior);
    return prior;
  }
};

}  // namespace runoff::detail
