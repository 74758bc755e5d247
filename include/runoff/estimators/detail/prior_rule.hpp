#pragma once

#include <cmath>
#include <optional>
#include <runoff/estimators/detail/maturity.hpp>
#include <string>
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
      if (to_today.empty()) {
        found.emplace_back(exposures[i]);
        continue;
      }
      Number claims(0);
      Number used(0);
      for (Index k = 0; k < origins; ++k) {
        const double weight = std::pow(decay, std::abs(i - k));
        claims += weight * to_today[k] * latest[k];
        used += weight * exposures[k] * reached[k];
      }
      found.push_back(exposures[i] / to_today[i] * (claims / used));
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

/// Everything that an expected-loss fit is made from.
struct Expectation {
  std::string method;
  Maturity maturity;
  std::vector<double> ultimates;
  PriorRule rule;
  std::vector<double> premiums;  ///< Empty if the priors were given.
};

}  // namespace runoff::detail
