#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <runoff/core/dense.hpp>
#include <runoff/core/remarks.hpp>
#include <runoff/rating/detail/coding.hpp>
#include <runoff/rating/rating_options.hpp>
#include <runoff/regression/power_profile.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

/// The factor by which a level multiplies the premium, or for the intercept the base rate.
struct Relativity {
  std::string term = {};
  double value = 1;
  /// Of its logarithm. Empty for a base level and one without claims.
  std::optional<double> se = std::nullopt;
};

/// Expected responses for some policies, exposure included.
struct Premiums {
  /// With each cluster's own effect, where the model has seen the cluster.
  std::vector<double> amounts = {};
  /// As for a cluster that it has not seen. Empty without random effects.
  std::vector<double> for_new_cluster = {};
  Notes notes = {};
  Remarks remarks = {};  ///< The notes as data.
};

namespace detail {

/// What a rating model estimates.
struct RatingEstimates {
  Family family;
  Vector<> coefficients = {};        ///< The fixed ones, then any clusters'.
  std::vector<double> spreads = {};  ///< Their variances at unit dispersion.
  Convergence convergence = {};
  std::optional<double> dispersion = std::nullopt;
  double deviance = 0;
  double degrees_of_freedom = 0;
  std::optional<PowerEstimate> power = std::nullopt;
  std::optional<double> cluster_variance = std::nullopt;
  Conventions conventions = {};
  Notes notes = {};
  Remarks remarks = {};  ///< The notes as data.
};

}  // namespace detail

/// A fitted rating model.
class Tariff {
 public:
  Tariff(RatingOptions options, detail::TermCoding coding,
         std::optional<detail::KnownVariable> clusters, detail::RatingEstimates estimates)
      : options_(std::move(options)),
        coding_(std::move(coding)),
        clusters_(std::move(clusters)),
        fit_(std::move(estimates)) {}

  /// With its power or theta as estimated.
  [[nodiscard]] const Family& family() const { return fit_.family; }
  [[nodiscard]] std::optional<double> dispersion() const { return fit_.dispersion; }
  [[nodiscard]] double deviance() const { return fit_.deviance; }
  [[nodiscard]] double degrees_of_freedom() const { return fit_.degrees_of_freedom; }
  [[nodiscard]] const Convergence& convergence() const { return fit_.convergence; }
  [[nodiscard]] const std::optional<PowerEstimate>& power_estimate() const { return fit_.power; }
  [[nodiscard]] std::optional<double> cluster_variance() const { return fit_.cluster_variance; }
  [[nodiscard]] const std::vector<std::string>& aliased() const { return coding_.aliased; }
  [[nodiscard]] const Conventions& conventions() const { return fit_.conventions; }
  [[nodiscard]] Remarks remarks() const { return notes(); }  // TRANSITIONAL
  [[nodiscard]] const Notes& notes() const { return fit_.notes; }

  /// On the log scale: "intercept", then "zone=B", "age", "zone=B:age" and so on.
  [[nodiscard]] std::vector<Coefficient> coefficients() const {
    std::vector<Coefficient> all;
    for (Index k = 0; k < fixed(); ++k) all.push_back(coefficient(coding_.names[k], k));
    return all;
  }

  /// On the log scale, with the errors of their prediction.
  [[nodiscard]] std::vector<Coefficient> cluster_effects() const {
    std::vector<Coefficient> all;
    for (Index k = 0; clusters_ && k < clusters_->size(); ++k)
      all.push_back(coefficient(clusters_->name(k), fixed() + k));
    return all;
  }

  /// The base rate, then every level that was seen. A numeric term's is for one unit more.
  [[nodiscard]] std::vector<Relativity> relativities() const {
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
        } else if (evidence == detail::Evidence::no_claims ||
                   (evidence == detail::Evidence::claims && term.variables.size() == 1)) {
          all.push_back({coding_.name(term, at), evidence == detail::Evidence::claims ? 1.0 : 0.0});
        }
      }
    }
    return all;
  }

  /// What `premiums` needs of a table.
  [[nodiscard]] PolicyColumns columns() const { return detail::pricing_columns(options_); }

  /// A level, or combination of levels, that the model has not seen is an error that names it.
  [[nodiscard]] Premiums premiums(const Policies& policies) const {
    std::vector<double> exposures(policies.size(), 1);
    if (options_.exposure) exposures = policies.numbers(*options_.exposure);
    Premiums found = premiums(policies, exposures);
    detail::merge(found.notes, policies.notes());
    return found;
  }

  /// For these exposures. A policy with none costs nothing, whatever its levels.
  [[nodiscard]] Premiums premiums(const Policies& policies,
                                  const std::vector<double>& exposures) const {
    if (std::ssize(exposures) != policies.size())
      detail::fail<InputError>("there must be one exposure for each policy.");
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
        detail::fail<InputError>(policies.row_name(row), ": the exposure is negative, ",
                                 exposures[row], ".");
      const double amount = exposures[row] > 0 ? exposures[row] * rate(policies, bound, row) : 0;
      if (!std::isfinite(amount))
        detail::fail<FitError>(policies.row_name(row),
                               ": the premium overflows. Is a numeric value mistyped?");
      free_of_charge += amount == 0 && exposures[row] > 0 ? 1 : 0;
      found.amounts.push_back(amount);
      if (!cluster) continue;
      const Index level = cluster->level(row);
      newcomers += level < 0 ? 1 : 0;
      found.for_new_cluster.push_back(amount * unseen);
      found.amounts.back() *= level < 0 ? unseen : std::exp(fit_.coefficients[fixed() + level]);
    }
    if (free_of_charge > 0)
      found.notes.push_back(
          detail::warning("The premium is zero in ", detail::counted(free_of_charge, "row"),
                          ", at levels that had no claims. Merge those with others."));
    if (newcomers > 0)
      found.notes.push_back(detail::text("The cluster is new in ",
                                         detail::counted(newcomers, "row"),
                                         ", priced at the mean of all clusters."));
    return found;
  }

 private:
  [[nodiscard]] Index fixed() const { return std::ssize(coding_.names); }

  [[nodiscard]] Coefficient coefficient(std::string name, Index k) const {
    return {std::move(name), fit_.coefficients[k],
            fit_.dispersion ? std::optional(std::sqrt(*fit_.dispersion * fit_.spreads[k]))
                            : std::nullopt};
  }

  [[nodiscard]] double rate(const Policies& policies,
                            const std::vector<detail::BoundVariable>& bound, Index row) const {
    const auto refuse = [&](const std::string& level) {
      detail::fail<InputError>(policies.row_name(row), ": the model has not seen ",
                               detail::in_quotes(level), ".");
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
        predictor +=
            fit_.coefficients[term.column[at]] * detail::TermCoding::value(term, bound, row);
    }
    return std::exp(predictor);
  }

  RatingOptions options_;
  detail::TermCoding coding_;
  std::optional<detail::KnownVariable> clusters_;
  detail::RatingEstimates fit_;
};

/// An earlier spelling of Tariff.
template <std::same_as<double> = double>
using BasicTariff = Tariff;

}  // namespace runoff
