#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <runoff/rating/detail/rating_data.hpp>
#include <runoff/rating/rating.hpp>
#include <runoff/regression/detail/hglm.hpp>
#include <runoff/regression/detail/power_search.hpp>
#include <vector>

namespace runoff::detail {

/// Fits one rating model, first estimating its power or theta if that is open.
template <Deferred Real = double>
class RatingFitter {
 public:
  RatingFitter(RatingData<Real>& data, const RatingOptions& options)
      : data_(&data),
        options_(&options),
        design_(data.design()),
        fit_{options.family, Link::log()},
        name_([&data](Index row) { return data.row_name(row); }) {}

  RatingEstimates run() {
    RatingEstimates found{options_->family};
    if (found.family.is(Family::Kind::normal))
      fail<OptionError>(Code::not_applicable,
                        "rating takes a Poisson, negative binomial, Tweedie or gamma family.");
    if (found.family.open() && found.family.is(Family::Kind::tweedie)) {
      found.power = estimate_power();
      found.family = Tweedie{found.power->power};
      found.remarks = remarks_on(*found.power);
    } else if (found.family.open()) {
      found.family = NegativeBinomial{estimate_theta(found.remarks)};
    }
    found.conventions = conventions_of(found.family, found.power);
    if (options_->cluster) {
      with_clusters(found);
    } else {
      without_clusters(found);
    }
    if (found.dispersion) found.conventions.push_back({"dispersion", text(*found.dispersion)});
    return found;
  }

 private:
  [[nodiscard]] Conventions conventions_of(const Family& family,
                                           const std::optional<PowerEstimate>& power) const {
    Conventions all{{"family", family.name()}};
    if (family.is(Family::Kind::tweedie)) all.push_back({"power", text(family.power())});
    if (family.is(Family::Kind::negative_binomial)) all.push_back({"theta", text(family.theta())});
    if (power) append(all, describe(*power));
    const bool offset = options_->exposure_as == ExposureAs::offset;
    if (options_->exposure) all.push_back({"exposure", offset ? "as an offset" : "as a weight"});
    all.push_back({"policies", text(data_->count())});
    return all;
  }

  static std::vector<double> diagonal_of(const Matrix<>& matrix) {
    std::vector<double> values;
    for (Index k = 0; k < matrix.cols(); ++k) values.push_back(matrix(k, k));
    return values;
  }

  /// Starts from the last fit, and returns the deviance.
  double refit(const Family& family, bool with_errors) {
    fit_.family = family;
    observations_ = {};
    observations_ = data_->observations(family);
    if (cluster_offsets_.size() > 0) observations_.offsets = cluster_offsets_;
    IrlsOptions options = options_->irls;
    if (with_errors) options.progress = options_->progress;
    DesignView view(design_);
    return estimate(fit_, view, observations_, options, name_);
  }

  /// With clusters, the profile is taken again given their effects.
  PowerEstimate estimate_power() {
    const Observations positive = data_->claims();
    const Index claims = positive.response.size();
    if (data_->count() <= design_.columns() || claims < 2) {
      fail<FitError>(Code::too_little_data, "the power cannot be estimated from ", data_->count(),
                     " policies with ", claims, " positive responses for ",
                     counted(design_.columns(), "parameter"), ". Give it.");
    }
    const auto profile = [&] {
      return PowerProfile<Real>(
                 positive, [&](double power) { return refit(Tweedie{power}, false); },
                 options_->progress)
          .estimate();
    };
    if (!options_->cluster) return profile();
    const Vector<> estimates = fit_clusters(Tweedie{profile().power}).first.estimates;
    const auto clusters = data_->cluster_of_rows();
    cluster_offsets_.resize(design_.rows());
    for (Index row = 0; row < design_.rows(); ++row)
      cluster_offsets_[row] = estimates[design_.columns() + clusters[row]];
    return profile();
  }

  /// Alternates between the means and the root of theta's score, which hardly affect each other.
  double estimate_theta(Remarks& remarks) {
    if (options_->cluster)
      fail<OptionError>(Code::conflicting_options,
                        "random effects take a Poisson, Tweedie or gamma family.");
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
        const double rise = count > 0 ? digamma(count + size) - digamma(size) : 0;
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
        remarks.add(Code::infinite_theta,
                    "The counts vary no more than a Poisson's, so theta is as good as infinite.");
      return std::exp(log_theta);
    }
    fail<FitError>(
        Code::no_estimate,
        "the negative binomial's theta did not converge. Give it, or use the Poisson family.");
  }

  void without_clusters(RatingEstimates& found) {
    found.deviance = refit(found.family, true);
    found.coefficients = fit_.estimates;
    found.spreads = diagonal_of(fit_.unscaled_covariance);
    found.convergence = fit_.convergence;
    found.degrees_of_freedom = static_cast<double>(data_->count() - design_.columns());
    if (found.family.unit_dispersion()) {
      found.dispersion = 1;
      if (const double pearson = fit_.pearson / std::max(1.0, found.degrees_of_freedom);
          pearson > 4 && fit_.pearson > 20)
        found.remarks.add(Code::excess_dispersion,
                          "The dispersion is fixed at 1, but the data put it at ", roughly(pearson),
                          ", so the errors are too small. If the response is a count, use the "
                          "over-dispersed Poisson family; if an amount, Tweedie or gamma.");
    } else if (found.degrees_of_freedom > 0) {
      found.dispersion = fit_.pearson / found.degrees_of_freedom;
    } else {
      found.remarks.add(
          Code::no_dispersion,
          "There are as many parameters as policies, so the dispersion and the errors cannot be "
          "estimated.");
    }
  }

  /// The estimates, and the fixed coefficients' variances at unit dispersion.
  std::pair<HglmEstimate, std::vector<double>> fit_clusters(const Family& family) {
    ClusteredDesign<Real> design(design_, data_->cluster_of_rows(),
                                 data_->clusters().value().size());
    observations_ = data_->observations(family);
    HglmEstimate found = Hglm<Real>(design, observations_, data_->count(), family, options_->random)
                             .run(options_->irls, name_, options_->progress);
    return {std::move(found), diagonal_of(design.fixed_inverse())};
  }

  void with_clusters(RatingEstimates& found) {
    const auto [fit, fixed_spreads] = fit_clusters(found.family);
    found.coefficients = fit.estimates;
    const std::vector<double>& spreads = fit.cluster_spreads;
    found.spreads = fixed_spreads;
    for (const double spread : spreads) found.spreads.push_back(spread);
    found.convergence = fit.convergence;
    found.dispersion = fit.dispersion;
    found.deviance = fit.deviance;
    found.degrees_of_freedom = fit.degrees_of_freedom;
    found.cluster_variance = fit.variance;
    append(found.conventions, describe(options_->random, fit));
    found.remarks.merge(remarks_on(options_->random, found.family, fit));
    const double mean_spread =
        std::accumulate(spreads.begin(), spreads.end(), 0.0) / static_cast<double>(spreads.size());
    if (options_->balance == Balance::none && fit.balance < 0.98 &&
        fit.dispersion * mean_spread > 0.02) {
      found.remarks.add(Code::unbalanced_premiums,
                        "Premiums with the clusters' own effects come to ",
                        std::round(100 * fit.balance),
                        "% of the responses, since a small cluster's likeliest effect is "
                        "below its mean. Give ",
                        mention("balance"), " before pricing.");
    }
  }

  RatingData<Real>* data_;
  const RatingOptions* options_;
  BasicCodedDesign<Real> design_;
  Regression fit_;
  RowNamer name_;
  Observations observations_;
  Values cluster_offsets_;
};

/// The responses over the premiums, for the policies that have exposure.
inline double shortfall(const Tariff& tariff, const Policies& policies,
                        const RatingOptions& options, const double* exposures) {
  std::vector<double> used(policies.size(), 1);
  if (options.exposure) used = policies.numbers(*options.exposure);
  if (exposures != nullptr) std::copy_n(exposures, used.size(), used.begin());
  const std::vector<double> premiums = tariff.premiums(policies, used).amounts;
  const std::vector<double>& responses = policies.numbers(options.response);
  double total = 0;
  for (std::size_t row = 0; row < used.size(); ++row) total += used[row] > 0 ? responses[row] : 0;
  return total / std::accumulate(premiums.begin(), premiums.end(), 0.0);
}

template <Deferred Real>
Tariff fit_tariff(const Policies& policies, const RatingOptions& options, const double* exposures) {
  RatingData<Real> data(policies, options, exposures);
  RatingEstimates found = RatingFitter<Real>(data, options).run();
  Remarks remarks = policies.remarks();
  remarks.merge(data.remarks());
  remarks.merge(found.remarks);
  found.remarks = std::move(remarks);
  if (options.balance == Balance::total) {
    const double factor =
        shortfall({options, data.coding(), data.clusters(), found}, policies, options, exposures);
    const Index first = options.cluster ? std::ssize(data.coding().names) : 0;
    const Index end = options.cluster ? found.coefficients.size() : 1;
    for (Index k = first; k < end; ++k) found.coefficients[k] += std::log(factor);
    found.conventions.push_back({"balanced", text("by a factor of ", factor)});
  }
  return {options, data.coding(), data.clusters(), std::move(found)};
}

}  // namespace runoff::detail
