#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/rating/tariff.hpp>

namespace runoff {

RUNOFF_INLINE std::vector<Coefficient> Tariff::coefficients() const {
  std::vector<Coefficient> all;
  for (Index k = 0; k < fixed(); ++k) all.push_back(coefficient(coding_.names[k], k));
  return all;
}

RUNOFF_INLINE std::vector<Coefficient> Tariff::cluster_effects() const {
  std::vector<Coefficient> all;
  for (Index k = 0; clusters_ && k < clusters_->size(); ++k)
    all.push_back(coefficient(clusters_->name(k), fixed() + k));
  return all;
}

RUNOFF_INLINE std::vector<Relativity> Tariff::relativities() const {
  const auto of = [&](std::string name, Index k) {
    return Relativity{std::move(name), std::exp(std::min(700.0, fit_.coefficients[k])),
                      coefficient({}, k).se};
  };
  std::vector<Relativity> all{of(coding_.names[0], 0)};
  for (const auto& term : coding_.terms) {
    for (Index at = 0; at < std::ssize(term.column); ++at) {
      const auto evidence = term.evidence[at];
      if (term.column[at] > 0) {
        all.push_back(of(coding_.name(term, at), term.column[at]));
      } else if (evidence == detail::Evidence::no_claims) {
        all.push_back({coding_.name(term, at), 0});
      } else if (evidence == detail::Evidence::claims && term.variables.size() == 1) {
        all.push_back({coding_.name(term, at), 1});
      }
    }
  }
  return all;
}

RUNOFF_INLINE Premiums Tariff::premiums(const Policies& policies) const {
  std::vector<double> exposures(policies.size(), 1);
  if (options_.exposure) exposures = policies.numbers(*options_.exposure);
  Premiums found = premiums(policies, exposures);
  add_remarks(found, policies.remarks());
  return found;
}

RUNOFF_INLINE Premiums Tariff::premiums(const Policies& policies,
                                        const std::vector<double>& exposures) const {
  if (std::ssize(exposures) != policies.size())
    detail::fail<InputError>(Code::mismatched_data, "there must be one exposure for each policy.");
  const auto bound = coding_.bind(policies);
  const auto cluster =
      clusters_ ? std::optional(detail::BoundVariable(*clusters_, policies)) : std::nullopt;
  const double unseen = options_.random.law == EffectLaw::normal
                            ? std::exp(fit_.cluster_variance.value_or(0) / 2)
                            : 1;
  Premiums found;
  Index free_of_charge = 0;
  Index newcomers = 0;
  for (Index row = 0; row < policies.size(); ++row) {
    if (!(exposures[row] >= 0))
      detail::fail<InputError>(Code::invalid_value, detail::at_row(policies, row),
                               ": the exposure is negative, ", exposures[row], ".");
    const double amount = exposures[row] > 0 ? exposures[row] * rate(policies, bound, row) : 0;
    if (!std::isfinite(amount))
      detail::fail<FitError>(Code::overflow, detail::at_row(policies, row),
                             ": the premium overflows. Is a numeric value mistyped?");
    if (amount == 0 && exposures[row] > 0) ++free_of_charge;
    found.amounts.push_back(amount);
    if (!cluster) continue;
    const Index level = cluster->level(row);
    if (level < 0) ++newcomers;
    found.for_new_cluster.push_back(amount * unseen);
    found.amounts.back() *= level < 0 ? unseen : std::exp(fit_.coefficients[fixed() + level]);
  }
  Remarks remarks;
  if (free_of_charge > 0) {
    remarks.add(Code::priced_at_zero, "The premium is zero in ",
                detail::counted(free_of_charge, "row"),
                ", at levels that had no claims. Merge those with others.");
  }
  if (newcomers > 0) {
    remarks.add(Code::new_cluster, "The cluster is new in ", detail::counted(newcomers, "row"),
                ", priced at the mean of all clusters.");
  }
  set_remarks(found, std::move(remarks));
  return found;
}

RUNOFF_INLINE Coefficient Tariff::coefficient(std::string name, Index k) const {
  Coefficient one{std::move(name), fit_.coefficients[k]};
  if (fit_.dispersion) one.se = std::sqrt(*fit_.dispersion * fit_.spreads[k]);
  return one;
}

RUNOFF_INLINE double Tariff::rate(const Policies& policies,
                                  const std::vector<detail::BoundVariable>& bound,
                                  Index row) const {
  const auto refuse = [&](const std::string& level) {
    detail::fail<InputError>(Code::unknown_name, detail::at_row(policies, row),
                             ": the model has not seen ", detail::in_quotes(level), ".");
  };
  for (std::size_t v = 0; v < bound.size(); ++v) {
    if (bound[v].level(row) < 0)
      refuse(coding_.variables[v].variable.column + "=" + bound[v].label(row));
  }
  double predictor = fit_.coefficients[0];
  for (const auto& term : coding_.terms) {
    const Index at = coding_.cell(term, bound, row);
    if (term.evidence[at] == detail::Evidence::unseen) refuse(coding_.name(term, at));
    if (term.evidence[at] == detail::Evidence::no_claims) return 0;
    if (term.column[at] > 0)
      predictor += fit_.coefficients[term.column[at]] * detail::TermCoding::value(term, bound, row);
  }
  return std::exp(predictor);
}

}  // namespace runoff
