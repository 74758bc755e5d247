#pragma once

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
  Remarks remarks = {};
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
  [[nodiscard]] const Remarks& remarks() const { return fit_.remarks; }
  [[nodiscard]] const Notes& notes() const { return fit_.remarks.notes(); }

  /// On the log scale: "intercept", then "zone=B", "age", "zone=B:age" and so on.
  [[nodiscard]] std::vector<Coefficient> coefficients() const;

  /// On the log scale, with the errors of their prediction.
  [[nodiscard]] std::vector<Coefficient> cluster_effects() const;

  /// The base rate, then every level that was seen. A numeric term's is for one unit more.
  [[nodiscard]] std::vector<Relativity> relativities() const;

  /// What `premiums` needs of a table.
  [[nodiscard]] PolicyColumns columns() const { return detail::pricing_columns(options_); }

  /// A level, or combination of levels, that the model has not seen is an error that names it.
  [[nodiscard]] Premiums premiums(const Policies& policies) const;

  /// For these exposures. A policy with none costs nothing, whatever its levels.
  [[nodiscard]] Premiums premiums(const Policies& policies,
                                  const std::vector<double>& exposures) const;

 private:
  [[nodiscard]] Index fixed() const { return std::ssize(coding_.names); }

  [[nodiscard]] Coefficient coefficient(std::string name, Index k) const;

  [[nodiscard]] double rate(const Policies& policies,
                            const std::vector<detail::BoundVariable>& bound, Index row) const;

  RatingOptions options_;
  detail::TermCoding coding_;
  std::optional<detail::KnownVariable> clusters_;
  detail::RatingEstimates fit_;
};

/// An earlier spelling of Tariff.
template <std::same_as<double> = double>
using BasicTariff = Tariff;

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/rating/detail/tariff.ipp>
#endif
