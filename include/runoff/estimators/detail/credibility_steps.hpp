#pragma once

#include <concepts>
#include <optional>
#include <runoff/estimators/credibility_model.hpp>
#include <runoff/estimators/detail/buhlmann_straub.hpp>
#include <runoff/estimators/portfolio_fit.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff::detail {

/// A segment's own chain-ladder statistics at one step.
struct OwnStep {
  double volume = 0;
  double factor = 1;
  std::optional<double> sigma_squared = std::nullopt;
  double freedom = 0;  ///< Of sigma².
  FactorSource source = FactorSource::undefined;

  [[nodiscard]] double squares() const { return freedom * sigma_squared.value_or(0); }
};

/// On as many steps as the longest segment has.
template <std::floating_point Real>
std::vector<OwnStep> own_steps(const LinkRatios<Real>& ratios, Index count) {
  std::vector<OwnStep> all(count);
  for (Index j = 0; j < ratios.steps(); ++j) {
    const DevelopmentStep<Real> step = average_step(ratios, j);
    OwnStep& own = all[j];
    own.factor = static_cast<double>(step.factor);
    own.source = step.source;
    own.sigma_squared = estimated_sigma_squared(ratios, step, j);
    if (step.average)
      own.volume = static_cast<double>(step.weight * (step.weight / step.gross_weight));
    if (own.sigma_squared) own.freedom = static_cast<double>(step.ratios - 1);
  }
  return all;
}

/// The structural parameters of every step, and each segment's place among them.
class CredibilityModel {
 public:
  CredibilityModel(std::vector<std::vector<OwnStep>> segments, std::vector<std::string> lags,
                   const CredibilityOptions& options);

  [[nodiscard]] const Remarks& remarks() const { return remarks_; }

  /// Of segment k, which has these link ratios.
  template <std::floating_point Real>
  [[nodiscard]] CredibilityFit<Real> fit(Index k, const LinkRatios<Real>& ratios,
                                         Remarks remarks = {}) const {
    const auto& triangle = ratios.triangle();
    std::vector<CredibilityStep> rows;
    std::vector<Real> factors;
    std::vector<StepRisk<Real>> risks;
    for (Index j = 0; j < steps(); ++j) {
      const CredibilityStep& row = rows.emplace_back(step_for(k, j));
      factors.push_back(static_cast<Real>(row.factor));
      risks.push_back({row.within, factor_variance(k, j)});
    }
    remarks.merge(ratios.remarks());
    Conventions chosen = conventions();
    if (const Tail& tail = options_->tail; tail.present()) {
      if (tail.attach && tail.curve)
        fail<OptionError>(
            Code::not_applicable,
            "a tail curve cannot replace factors that have credibility weights. Leave out ",
            mention("tail-attach"), ".");
      factors.push_back(tail_factor(tail, factors, triangle));
      remarks.merge(remarks_on_tail(tail, {factors.begin(), factors.end()}));
      risks.push_back(tail_risk(tail, factors, risks, remarks));
      chosen.push_back({"tail", describe(tail, static_cast<double>(factors.back()))});
    }
    Projection<Real> projection(triangle, std::move(factors));
    for (Index j = 0; j < steps(); ++j) {
      if (!columns_[j].undefined) continue;
      if (const auto origin = projection.needing(j))
        fail<FitError>(Code::no_estimate, "credibility: origin ",
                       at_origin(triangle.axes(), *origin), " needs the factor ", label(j),
                       ", and no segment has amounts to estimate it from.");
    }
    for (Index j = 0; j < ratios.steps(); ++j) {
      if (projection.needing(j)) warn_if_collapsing(remarks, triangle.axes(), j, rows[j].factor);
    }
    warn_of_latest(remarks, triangle.axes(), projection);
    warn_of_tiny_denominators(remarks, ratios, projection);
    return {{"credibility", triangle, std::move(projection), std::move(risks), std::move(remarks),
             std::move(chosen)},
            std::move(rows)};
  }

 private:
  struct Column {
    std::vector<SegmentStep> experience;
    StepPrior prior;
    bool has_within = false;
    bool has_between = false;
    bool undefined = false;
  };

  [[nodiscard]] Index steps() const { return std::ssize(lags_) - 1; }
  [[nodiscard]] Message label(Index j) const;
  [[nodiscard]] bool own_variances() const;
  [[nodiscard]] double within(Index k, Index j) const;
  [[nodiscard]] CredibilityStep step_for(Index k, Index j) const;
  [[nodiscard]] std::optional<double> factor_variance(Index k, Index j) const;
  [[nodiscard]] Conventions conventions() const;
  void pool_variances();
  void solve(Index j);
  void note_weights(Index j);
  void note_unequal_variances();

  std::vector<std::vector<OwnStep>> segments_;
  std::vector<std::string> lags_;
  const CredibilityOptions* options_;
  std::vector<StepRisk<double>> pooled_;
  std::vector<Column> columns_;
  Remarks remarks_;
};

/// Twice the covariances between the segments' sums. A segment's factor has the share 1 - z of the
/// collective factor, and so of its error.
template <std::floating_point Real>
std::optional<Variance<Real>> credibility_covariance(const PortfolioFit<CredibilityFit<Real>>& all,
                                                     const std::vector<Weights<Real>>& sums) {
  std::vector<double> so_far;
  double covariance = 0;
  for (std::size_t k = 0; k < sums.size(); ++k) {
    const auto& fit = all.segments[k].result;
    if (!fit) continue;
    const auto gradient = fit->projection().gradient(sums[k]);
    so_far.resize(fit->steps().size());
    for (std::size_t j = 0; j < so_far.size(); ++j) {
      const CredibilityStep& step = fit->steps()[j];
      const double shared = (1 - step.weight) * static_cast<double>(gradient[j]);
      covariance += 2 * step.collective_variance * shared * so_far[j];
      so_far[j] += shared;
    }
  }
  return Variance<Real>{0, static_cast<Real>(covariance)};
}

}  // namespace runoff::detail

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/credibility_steps.ipp>
#endif
