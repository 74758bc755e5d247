#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <optional>
#include <runoff/estimators/credibility_model.hpp>
#include <runoff/estimators/detail/buhlmann_straub.hpp>
#include <runoff/estimators/detail/ladder_warnings.hpp>
#include <runoff/estimators/portfolio_fit.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace runoff::detail {

/// A segment's own chain-ladder statistics, on as many steps as the longest segment has.
template <std::floating_point Real>
struct OwnSteps {
  LinkRatios<Real> ratios;
  std::vector<DevelopmentStep<Real>> steps;
  std::vector<StepRisk<Real>> risks;

  OwnSteps(const Triangle<Cumulative, Real>& triangle, const Exclusions& exclude, Index count)
      : ratios(triangle, {.exclude = exclude}), steps(count), risks(count) {
    for (Index j = 0; j < ratios.steps(); ++j) {
      steps[j] = average_step(ratios, j);
      risks[j].sigma_squared = estimated_sigma_squared(ratios, steps[j], j);
    }
  }

  [[nodiscard]] double freedom(Index j) const {
    return risks[j].sigma_squared ? static_cast<double>(steps[j].ratios - 1) : 0;
  }
  [[nodiscard]] double squares(Index j) const {
    return freedom(j) * static_cast<double>(risks[j].sigma_squared.value_or(0));
  }
};

/// The structural parameters of every step, and each segment's place among them.
template <std::floating_point Real>
class CredibilityModel {
 public:
  CredibilityModel(std::vector<const OwnSteps<Real>*> segments, std::vector<std::string> lags,
                   const CredibilityOptions& options)
      : segments_(std::move(segments)),
        lags_(std::move(lags)),
        options_(&options),
        pooled_(steps()),
        columns_(steps()) {
    check_known(options.collective_factors, "collective factor");
    check_known(options.between_variances, "between-variance");
    check_known(options.within_variances, "within-variance");
    check(options.tail);
    pool_variances();
    for (Index j = 0; j < steps(); ++j) solve(j);
    if (options.within == WithinVariance::pooled && options.within_variances.empty())
      note_unequal_variances();
  }

  [[nodiscard]] const Notes& notes() const { return notes_; }

  [[nodiscard]] CredibilityFit<Real> fit(Index k, Notes notes = {}) const {
    const LinkRatios<Real>& ratios = segments_[k]->ratios;
    std::vector<CredibilityStep> rows;
    std::vector<Real> factors;
    std::vector<StepRisk<Real>> risks(steps());
    for (Index j = 0; j < steps(); ++j) {
      const CredibilityStep& row = rows.emplace_back(step_for(k, j));
      factors.push_back(static_cast<Real>(row.factor));
      if (row.within) risks[j].sigma_squared = static_cast<Real>(*row.within);
      if (row.within && row.between) {
        risks[j].factor_variance =
            static_cast<Real>(columns_[j].prior.error(columns_[j].experience[k]));
      } else if (row.within && row.own) {
        risks[j].factor_variance = static_cast<Real>(columns_[j].experience[k].noise());
      }
    }
    merge(notes, ratios.notes());
    Conventions conventions{{"predictor", predictor()}};
    if (options_->within_variances.empty())
      conventions.push_back({"within-variance", own_variances() ? "each segment's own" : "pooled"});
    if (options_->collective_mean == CollectiveMean::plain)
      conventions.push_back({"collective mean", "plain, at a between-variance of zero"});
    if (!options_->exclude.empty())
      conventions.push_back({"excluded", describe(options_->exclude)});
    if (const Tail& tail = options_->tail; tail.present()) {
      if (tail.attach)
        fail<OptionError>(
            "a tail curve cannot replace factors that have credibility weights. Leave out "
            "--tail-attach.");
      factors.push_back(tail_factor(tail, factors, ratios.triangle()));
      merge(notes, warnings_on(tail, factors));
      risks.push_back(tail_risk(tail, factors, risks, notes));
      conventions.push_back({"tail", describe(tail, static_cast<double>(factors.back()))});
    }
    Projection<Real> projection(ratios.triangle(), std::move(factors));
    for (Index j = 0; j < steps(); ++j) {
      if (const auto origin = columns_[j].undefined ? projection.needing(j) : std::nullopt) {
        fail<FitError>("credibility: origin ", ratios.triangle().axes().origin_label(*origin),
                       " needs the factor ", label(j),
                       ", and no segment has amounts to estimate it from.");
      }
    }
    merge(notes, warnings_on_latest(ratios.triangle().axes(), projection));
    warn_of_tiny_denominators(notes, ratios, projection);
    return {{"credibility", ratios.triangle(), std::move(projection), std::move(risks),
             std::move(notes), std::move(conventions)},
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
  [[nodiscard]] std::string label(Index j) const { return text(lags_[j], "-", lags_[j + 1]); }
  [[nodiscard]] bool own_variances() const {
    return options_->within == WithinVariance::own && segments_.size() > 1;
  }

  [[nodiscard]] const char* predictor() const {
    if (options_->between_variances.empty() || options_->within_variances.empty()) return "EBLUP";
    return options_->collective_factors.empty() ? "BLUP" : "BLP";
  }

  static std::optional<double> known(const std::vector<double>& values, Index j) {
    return values.empty() ? std::nullopt : std::optional(values[j]);
  }

  void check_known(const std::vector<double>& values, std::string_view what) const {
    if (!values.empty() && std::ssize(values) != steps()) {
      fail<OptionError>("credibility: there are ", counted(std::ssize(values), what), " for ",
                        counted(steps(), "step"), ".");
    }
    for (const double value : values) {
      if (!(value >= 0 && std::isfinite(value)))
        fail<OptionError>("credibility: a ", what, " must be zero or more, not ", value, ".");
    }
  }

  /// Where no segment has two link ratios, Mack's rule extrapolates the pooled variance.
  void pool_variances() {
    std::vector<std::string> thin;
    for (Index j = 0; j < steps(); ++j) {
      double squares = 0;
      double freedom = 0;
      for (const auto* segment : segments_) {
        squares += segment->squares(j);
        freedom += segment->freedom(j);
      }
      pooled_[j].sigma_squared = known(options_->within_variances, j);
      if (!pooled_[j].sigma_squared && freedom > 0) pooled_[j].sigma_squared = squares / freedom;
      if (!pooled_[j].sigma_squared) thin.push_back(label(j));
    }
    extrapolate_sigmas(pooled_, steps(), LastSigma::mack);
    if (!thin.empty())
      notes_.push_back(text("No segment has two link ratios at ", listed(thin),
                            ", so the within-variance there comes from the two steps before."));
  }

  /// A segment with one link ratio takes the smaller of its two variances before; the ratio in
  /// Mack's rule is too erratic on so few degrees of freedom. One that has neither takes the pooled
  /// variance.
  [[nodiscard]] double within(Index k, Index j) const {
    const double pooled = pooled_[j].sigma_squared.value_or(0);
    if (!own_variances() || !options_->within_variances.empty()) return pooled;
    const OwnSteps<Real>& own = *segments_[k];
    if (const auto& estimated = own.risks[j].sigma_squared) return static_cast<double>(*estimated);
    if (j < 2 || !own.steps[j].average) return pooled;
    return std::min(columns_[j - 1].experience[k].within, columns_[j - 2].experience[k].within);
  }

  void solve(Index j) {
    Column& column = columns_[j];
    bool only_zeros = false;
    for (Index k = 0; k < std::ssize(segments_); ++k) {
      const DevelopmentStep<Real>& step = segments_[k]->steps[j];
      const Real volume = step.average ? step.weight * (step.weight / step.gross_weight) : 0;
      column.experience.push_back(
          {static_cast<double>(volume), static_cast<double>(step.factor), within(k, j)});
      only_zeros = only_zeros || step.source == FactorSource::assumed;
    }
    const auto& all = column.experience;
    const double count = count_of(all);
    const auto mean = known(options_->collective_factors, j);
    auto between = known(options_->between_variances, j);
    column.has_within = pooled_[j].sigma_squared.has_value();
    if (!between && column.has_within && count >= (mean ? 1 : 2)) {
      between = own_variances() && !mean ? fixed_point_between(all) : unbiased_between(all, mean);
    }
    column.has_between = between && (column.has_within || count == 0) && (mean || count > 0);
    column.undefined = count == 0 && !mean && !only_zeros;
    if (mean) {
      column.prior = {between.value_or(0), *mean};
    } else if (count > 0) {
      column.prior = with_collective(all, between.value_or(0), options_->collective_mean);
    }
    if (!column.has_between) {
      notes_.push_back(text("There are too few link ratios to weigh the segments at ", label(j),
                            ". Each keeps its own factor, or takes ", column.prior.collective,
                            " if it has none."));
    } else if (between == 0 && options_->between_variances.empty()) {
      notes_.push_back(text("The between-variance at ", label(j),
                            " is estimated as zero, so every segment takes the collective factor.",
                            mean || options_->collective_mean != CollectiveMean::plain
                                ? ""
                                : " That is the plain mean, in which a small segment counts as "
                                  "much as a large one."));
    }
  }

  [[nodiscard]] CredibilityStep step_for(Index k, Index j) const {
    const Column& column = columns_[j];
    const SegmentStep& one = column.experience[k];
    CredibilityStep step{.collective = column.prior.collective,
                         .collective_variance = column.prior.collective_variance};
    if (column.has_within) step.within = one.within;
    if (column.has_between) step.between = column.prior.between;
    if (one.volume > 0) step.own = one.factor;
    step.weight = step.own && !step.between ? 1 : column.prior.weight(one);
    step.factor = step.collective + (step.weight * (one.factor - step.collective));
    return step;
  }

  /// With equal variances, a segment's share of the squares is chi-squared over its degrees of
  /// freedom. On five or more, that falls outside 1/4 to 4 less than 7 times in 100.
  void note_unequal_variances() {
    Index judged = 0;
    Index apart = 0;
    for (const auto* segment : segments_) {
      double share = 0;
      double freedom = 0;
      for (Index j = 0; j < steps(); ++j) {
        const double pooled = pooled_[j].sigma_squared.value_or(0);
        share += pooled > 0 ? segment->squares(j) / pooled : 0;
        freedom += pooled > 0 ? segment->freedom(j) : 0;
      }
      judged += freedom >= 5 ? 1 : 0;
      apart += freedom >= 5 && (4 * share < freedom || share > 4 * freedom) ? 1 : 0;
    }
    if (4 * apart <= judged) return;
    notes_.push_back(
        warning("The segments' variances plainly differ: ", apart, " of ", judged,
                " are under a quarter or over four times the pooled one. "
                "Each segment's own within-variance (--within own) is likely to forecast better."));
  }

  std::vector<const OwnSteps<Real>*> segments_;
  std::vector<std::string> lags_;
  const CredibilityOptions* options_;
  std::vector<StepRisk<double>> pooled_;
  std::vector<Column> columns_;
  Notes notes_;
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
