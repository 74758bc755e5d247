#pragma once

#include <boost/math/special_functions/digamma.hpp>
#include <cmath>
#include <runoff/core/dense.hpp>
#include <runoff/rating/detail/rating_data.hpp>
#include <runoff/rating/tariff.hpp>
#include <utility>

namespace runoff {

namespace detail {

/// Fits one rating model, first estimating its power or theta if that is open.
class RatingFitter {
 public:
  RatingFitter(RatingData& data, const RatingOptions& options)
      : data_(&data),
        options_(&options),
        design_(data.design()),
        fit_{options.family, Link::log()},
        name_([&data](Index row) { return data.row_name(row); }) {}

  RatingEstimates run() {
    Family family = options_->family;
    RatingEstimates found{family};
    if (family.is(Family::Kind::normal))
      fail<OptionError>("rating takes a Poisson, negative binomial, Tweedie or gamma family.");
    if (family.open() && family.is(Family::Kind::tweedie)) {
      family = Tweedie{found.power.emplace(estimate_power()).power};
      merge(found.notes, notes_on(*found.power));
    } else if (family.open()) {
      family = NegativeBinomial{estimate_theta(found.notes)};
    }
    found.family = family;
    found.conventions = {{"family", family.name()}};
    if (family.is(Family::Kind::tweedie))
      found.conventions.push_back({"power", text(family.power())});
    if (family.is(Family::Kind::negative_binomial))
      found.conventions.push_back({"theta", text(family.theta())});
    if (found.power) append(found.conventions, describe(*found.power));
    if (options_->exposure)
      found.conventions.push_back({"exposure", options_->exposure_as == ExposureAs::offset
                                                   ? "as an offset"
                                                   : "as a weight"});
    found.conventions.push_back({"policies", text(data_->count())});
    options_->cluster ? with_clusters(found) : without_clusters(found);
    if (found.dispersion) found.conventions.push_back({"dispersion", text(*found.dispersion)});
    return found;
  }

 private:
  /// Starts from the last fit, and returns the deviance.
  double refit(const Family& family, bool with_errors) {
    fit_.family = family;
    observations_ = {};
    observations_ = data_->observations(family);
    if (cluster_offsets_.size() > 0) observations_.offsets = cluster_offsets_;
    IrlsOptions options = options_->irls;
    if (with_errors) options.progress = options_->progress;
    return estimate(fit_, design_, observations_, options, name_);
  }

  /// With clusters, the profile is taken again given their effects.
  PowerEstimate estimate_power() {
    const Index claims = data_->claims().response.size();
    if (data_->count() <= design_.columns() || claims < 2) {
      fail<FitError>("the power cannot be estimated from ", data_->count(), " policies with ",
                     claims, " positive responses for ", counted(design_.columns(), "parameter"),
                     ". Give it.");
    }
    const auto profile = [&] {
      return PowerProfile(
                 data_->claims(), [&](double power) { return refit(Tweedie{power}, false); },
                 options_->progress)
          .estimate();
    };
    if (!options_->cluster) return profile();
    const Vector<> effects = fit_clusters(Tweedie{profile().power})
                                 .first.estimates.tail(data_->clusters().value().size());
    const auto clusters = data_->cluster_of_rows();
    cluster_offsets_ =
        Values::NullaryExpr(design_.rows(), [&](Index row) { return effects[clusters[row]]; });
    return profile();
  }

  /// Alternates between the means and the root of theta's score, which hardly affect each other.
  double estimate_theta(Notes& notes) {
    if (options_->cluster)
      fail<OptionError>("random effects take a Poisson, Tweedie or gamma family.");
    constexpr double most = 18;
    fit_.fitted.resize(design_.rows());
    fit_.information.resize(design_.rows());
    const auto score = [&](double log_theta) {
      double sum = 0;
      for (Index k = 0; k < design_.rows(); ++k) {
        const double weight = observations_.weights[k];
        const double size = weight * std::exp(log_theta);
        const double count = weight * observations_.response[k];
        const double mean = weight * fit_.fitted[k];
        const double rise = count > 0 ? boost::math::digamma(count + size, InDouble()) -
                                            boost::math::digamma(size, InDouble())
                                      : 0;
        sum += size * (rise - std::log1p(mean / size) + ((mean - count) / (mean + size)));
      }
      return sum;
    };
    double log_theta = 0;
    for (int round = 0; round < 100; ++round) {
      report(options_->progress, std::min(0.95, round / 8.0));
      refit(NegativeBinomial{std::exp(log_theta)}, false);
      // Far out, the score is lost in rounding, and the model is Poisson for all purposes.
      double next = falling_root(score, std::min(log_theta, 12.0), 0.5, -14, 12, 1e-10);
      if (next == 12) next = most;
      if (std::abs(next - std::exchange(log_theta, next)) > 1e-8) continue;
      if (next == most)
        notes.emplace_back(
            "The counts vary no more than a Poisson's, so theta is as good as infinite.");
      return std::exp(log_theta);
    }
    fail<FitError>(
        "the negative binomial's theta did not converge. Give it, or use the Poisson family.");
  }

  void without_clusters(RatingEstimates& found) {
    found.deviance = refit(found.family, true);
    found.coefficients = fit_.estimates;
    found.spreads = fit_.unscaled_covariance.diagonal();
    found.convergence = fit_.convergence;
    found.degrees_of_freedom = static_cast<double>(data_->count() - design_.columns());
    if (found.family.unit_dispersion()) {
      found.dispersion = 1;
    } else if (found.degrees_of_freedom > 0) {
      found.dispersion = fit_.pearson / found.degrees_of_freedom;
    } else {
      found.notes.emplace_back(
          "There are as many parameters as policies, so the dispersion and the errors cannot be "
          "estimated.");
    }
  }

  /// The estimates, and the fixed coefficients' variances at unit dispersion.
  std::pair<HglmEstimate, Values> fit_clusters(const Family& family) {
    ClusteredDesign design(design_, data_->cluster_of_rows(), data_->clusters().value().size());
    observations_ = data_->observations(family);
    HglmEstimate found = Hglm(design, observations_, data_->count(), family, options_->random)
                             .run(options_->irls, name_, options_->progress);
    return {std::move(found), design.fixed_inverse().diagonal()};
  }

  void with_clusters(RatingEstimates& found) {
    const auto [fit, fixed_spreads] = fit_clusters(found.family);
    found.coefficients = fit.estimates;
    found.spreads.resize(fit.estimates.size());
    found.spreads << fixed_spreads, fit.cluster_spreads;
    found.convergence = fit.convergence;
    found.dispersion = fit.dispersion;
    found.deviance = fit.deviance;
    found.degrees_of_freedom = fit.degrees_of_freedom;
    found.cluster_variance = fit.variance;
    append(found.conventions, describe(options_->random, fit));
    merge(found.notes, notes_on(options_->random, found.family, fit));
    if (fit.balance < 0.98 && fit.dispersion * fit.cluster_spreads.mean() > 0.02) {
      found.notes.push_back(text("Premiums with the clusters' own effects come to ",
                                 std::round(100 * fit.balance),
                                 "% of the responses, since a small cluster's likeliest effect is "
                                 "below its mean. Rebase them before pricing."));
    }
  }

  RatingData* data_;
  const RatingOptions* options_;
  CodedDesign design_;
  Regression fit_;
  RowNamer name_;
  Observations observations_;
  Values cluster_offsets_;
};

/// `exposures`, if given, stand in for the exposure column.
inline Tariff fit_tariff(const Policies& policies, const RatingOptions& options,
                         const double* exposures = nullptr) {
  RatingData data(policies, options, exposures);
  RatingEstimates found = RatingFitter(data, options).run();
  Notes notes = policies.notes();
  merge(notes, data.notes());
  merge(notes, found.notes);
  found.notes = std::move(notes);
  return {options, data.coding(), data.clusters(), std::move(found)};
}

}  // namespace detail

/// A GLM of policies, or with a `cluster` an HGLM. By default it is a Tweedie model of cost with
/// its power estimated.
class Rating {
 public:
  explicit Rating(RatingOptions options) : options_(std::move(options)) {}

  /// What `fit` needs of a table.
  [[nodiscard]] PolicyColumns columns() const {
    PolicyColumns needed = detail::pricing_columns(options_);
    needed.numbers.push_back(options_.response);
    return needed;
  }

  [[nodiscard]] Tariff fit(const Policies& policies) const {
    return detail::fit_tariff(policies, options_);
  }

 private:
  RatingOptions options_;
};

}  // namespace runoff
