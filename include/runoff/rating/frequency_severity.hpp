#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/rating/rating.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

struct FrequencySeverityOptions {
  /// The model of the number of claims: Poisson, over-dispersed Poisson or negative binomial.
  RatingOptions frequency = {.family = Poisson{}};
  std::string cost = {};
  std::optional<std::vector<Term>> severity_terms = std::nullopt;  ///< Empty: the frequency's.
};

/// A tariff for the number of claims, and one for the cost of a claim.
struct FrequencySeverityTariff {
  Tariff frequency;
  Tariff severity;

  /// The two models' coefficients added by name. The models are taken as independent.
  [[nodiscard]] std::vector<Coefficient> coefficients() const {
    auto all = frequency.coefficients();
    for (const auto& more : severity.coefficients()) {
      const auto same = std::find_if(all.begin(), all.end(),
                                     [&](const auto& one) { return one.term == more.term; });
      if (same == all.end()) {
        all.push_back(more);
        continue;
      }
      same->estimate += more.estimate;
      if (!more.se) same->se.reset();
      if (same->se && more.se) same->se = std::hypot(*same->se, *more.se);
    }
    return all;
  }

  [[nodiscard]] Remarks remarks() const {
    Remarks both = frequency.remarks();
    both.merge(severity.remarks());
    return both;
  }
  [[nodiscard]] Notes notes() const { return remarks().notes(); }

  [[nodiscard]] PolicyColumns columns() const {
    PolicyColumns needed = frequency.columns();
    const PolicyColumns more = severity.columns();
    needed.categories.insert(needed.categories.end(), more.categories.begin(),
                             more.categories.end());
    needed.numbers.insert(needed.numbers.end(), more.numbers.begin(),
                          more.numbers.end() - 1);  // Its exposure is the claims.
    return needed;
  }

  [[nodiscard]] Premiums premiums(const Policies& policies) const {
    Premiums found = frequency.premiums(policies);
    found.amounts = severity.premiums(policies, found.amounts).amounts;
    if (!found.for_new_cluster.empty())
      found.for_new_cluster = severity.premiums(policies, found.for_new_cluster).amounts;
    return found;
  }
};

/// An earlier spelling of FrequencySeverityTariff.
template <std::same_as<double> = double>
using BasicFrequencySeverityTariff = FrequencySeverityTariff;

/// Rating in two models. The second is a gamma GLM of the average claim, weighted by the number of
/// claims.
template <detail::Deferred Real = double>
class BasicFrequencySeverity {
 public:
  explicit BasicFrequencySeverity(FrequencySeverityOptions options)
      : options_(std::move(options)) {}

  [[nodiscard]] PolicyColumns columns() const {
    PolicyColumns needed = Rating(options_.frequency).columns();
    detail::add_columns(needed, options_.severity_terms.value_or(std::vector<Term>{}));
    needed.numbers.push_back(options_.cost);
    return needed;
  }

  [[nodiscard]] FrequencySeverityTariff fit(const Policies& policies) const {
    const RatingOptions& counts = options_.frequency;
    if (counts.family.power() != 1)
      detail::fail<OptionError>(Code::not_applicable,
                                "the frequency needs a Poisson or negative binomial family.");
    const auto& claims = policies.numbers(counts.response);
    const auto& cost = policies.numbers(options_.cost);
    std::vector<double> weights = claims;
    for (Index row = 0; row < policies.size(); ++row) {
      if (counts.exposure && policies.numbers(*counts.exposure)[row] == 0) {
        weights[row] = 0;
      } else if (claims[row] == 0 && cost[row] != 0) {
        detail::fail<InputError>(Code::mismatched_data, detail::at_row(policies, row),
                                 ": there is a cost of ", cost[row], " but no claim.");
      }
    }
    auto frequency = detail::fit_tariff<Real>(policies, counts);
    const RatingOptions sizes{.response = options_.cost,
                              .terms = options_.severity_terms.value_or(counts.terms),
                              .exposure = counts.response,
                              .exposure_as = ExposureAs::weight,
                              .family = Gamma{},
                              .irls = counts.irls,
                              .progress = counts.progress,
                              .balance = counts.balance,
                              .memory_budget = counts.memory_budget};
    return {std::move(frequency), detail::fit_tariff<Real>(policies, sizes, weights.data())};
  }

 private:
  FrequencySeverityOptions options_;
};

using FrequencySeverity = BasicFrequencySeverity<>;

}  // namespace runoff
