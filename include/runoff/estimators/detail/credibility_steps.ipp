#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/estimators/detail/credibility_steps.hpp>
#include <string_view>

namespace runoff::detail {

inline std::optional<double> known_at(const std::vector<double>& values, Index step) {
  if (values.empty()) return std::nullopt;
  return values[step];
}

inline void check_known(const std::vector<double>& values, Index steps, std::string_view what) {
  if (!values.empty() && std::ssize(values) != steps) {
    fail<OptionError>(Code::mismatched_data, "credibility: there are ",
                      counted(std::ssize(values), what), " for ", counted(steps, "step"), ".");
  }
  for (const double value : values) {
    if (value >= 0 && std::isfinite(value)) continue;
    fail<OptionError>(Code::out_of_range, "credibility: a ", what, " must be zero or more, not ",
                      value, ".");
  }
}

inline const char* predictor_of(const CredibilityOptions& options) {
  if (options.between_variances.empty() || options.within_variances.empty()) return "EBLUP";
  return options.collective_factors.empty() ? "BLUP" : "BLP";
}

RUNOFF_INLINE CredibilityModel::CredibilityModel(std::vector<std::vector<OwnStep>> segments,
                                                 std::vector<std::string> lags,
                                                 const CredibilityOptions& options)
    : segments_(std::move(segments)),
      lags_(std::move(lags)),
      options_(&options),
      pooled_(steps()),
      columns_(steps()) {
  check_known(options.collective_factors, steps(), "collective factor");
  check_known(options.between_variances, steps(), "between-variance");
  check_known(options.within_variances, steps(), "within-variance");
  check(options.tail);
  pool_variances();
  for (Index j = 0; j < steps(); ++j) {
    solve(j);
    note_weights(j);
  }
  if (options.within == WithinVariance::pooled && options.within_variances.empty())
    note_unequal_variances();
}

RUNOFF_INLINE Message CredibilityModel::label(Index j) const {
  return {text(lags_[j], "-", lags_[j + 1]), {.lag = lags_[j]}};
}

RUNOFF_INLINE bool CredibilityModel::own_variances() const {
  return options_->within == WithinVariance::own && segments_.size() > 1;
}

RUNOFF_INLINE Conventions CredibilityModel::conventions() const {
  Conventions all{{"predictor", predictor_of(*options_)}};
  if (options_->within_variances.empty())
    all.push_back({"within-variance", own_variances() ? "each segment's own" : "pooled"});
  if (options_->collective_mean == CollectiveMean::plain)
    all.push_back({"collective mean", "plain, at a between-variance of zero"});
  if (!options_->exclude.empty()) all.push_back({"excluded", describe(options_->exclude)});
  return all;
}

/// Where no segment has two link ratios, Mack's rule extrapolates the pooled variance.
RUNOFF_INLINE void CredibilityModel::pool_variances() {
  std::vector<std::string> thin;
  RemarkPlace first;
  for (Index j = 0; j < steps(); ++j) {
    double squares = 0;
    double freedom = 0;
    for (const auto& segment : segments_) {
      squares += segment[j].squares();
      freedom += segment[j].freedom;
    }
    std::optional<double>& pooled = pooled_[j].sigma_squared;
    pooled = known_at(options_->within_variances, j);
    if (!pooled && freedom > 0) pooled = squares / freedom;
    if (pooled) continue;
    if (thin.empty()) first = label(j).where;
    thin.push_back(label(j).text);
  }
  extrapolate_sigmas(pooled_, steps(), LastSigma::mack);
  if (thin.empty()) return;
  remarks_.add(Code::extrapolated_sigma, "No segment has two link ratios at ", listed(thin), first,
               ", so the within-variance there comes from the two steps before.");
}

/// A segment with one link ratio takes the smaller of its two variances before; the ratio in Mack's
/// rule is too erratic on so few degrees of freedom. One that has neither takes the pooled
/// variance.
RUNOFF_INLINE double CredibilityModel::within(Index k, Index j) const {
  const double pooled = pooled_[j].sigma_squared.value_or(0);
  if (!own_variances() || !options_->within_variances.empty()) return pooled;
  const OwnStep& own = segments_[k][j];
  if (own.sigma_squared) return *own.sigma_squared;
  if (j < 2 || own.source != FactorSource::estimated) return pooled;
  return std::min(columns_[j - 1].experience[k].within, columns_[j - 2].experience[k].within);
}

RUNOFF_INLINE void CredibilityModel::solve(Index j) {
  Column& column = columns_[j];
  bool only_zeros = false;
  for (Index k = 0; k < std::ssize(segments_); ++k) {
    const OwnStep& own = segments_[k][j];
    column.experience.push_back({own.volume, own.factor, within(k, j)});
    only_zeros = only_zeros || own.source == FactorSource::assumed;
  }
  const auto& all = column.experience;
  const double count = count_of(all);
  const auto mean = known_at(options_->collective_factors, j);
  auto between = known_at(options_->between_variances, j);
  column.has_within = pooled_[j].sigma_squared.has_value();
  const double least_count = mean ? 1 : 2;
  if (!between && column.has_within && count >= least_count)
    between = own_variances() && !mean ? fixed_point_between(all) : unbiased_between(all, mean);
  column.has_between = between && (column.has_within || count == 0) && (mean || count > 0);
  column.undefined = count == 0 && !mean && !only_zeros;
  if (mean) {
    column.prior = {between.value_or(0), *mean};
  } else if (count > 0) {
    column.prior = with_collective(all, between.value_or(0), options_->collective_mean);
  }
}

RUNOFF_INLINE void CredibilityModel::note_weights(Index j) {
  const Column& column = columns_[j];
  if (!column.has_between) {
    remarks_.add(Code::no_credibility_weights,
                 "There are too few link ratios to weigh the segments at ", label(j),
                 ". Each keeps its own factor, or takes ", column.prior.collective,
                 " if it has none.");
  } else if (column.prior.between == 0 && options_->between_variances.empty()) {
    const bool plain =
        options_->collective_factors.empty() && options_->collective_mean == CollectiveMean::plain;
    const char* const caution =
        " That is the plain mean, in which a small segment counts as much as a large one.";
    remarks_.add(Code::zero_between_variance, "The between-variance at ", label(j),
                 " is estimated as zero, so every segment takes the collective factor.",
                 plain ? caution : "");
  }
}

RUNOFF_INLINE CredibilityStep CredibilityModel::step_for(Index k, Index j) const {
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

RUNOFF_INLINE std::optional<double> CredibilityModel::factor_variance(Index k, Index j) const {
  const Column& column = columns_[j];
  const SegmentStep& one = column.experience[k];
  if (column.has_within && column.has_between) return column.prior.error(one);
  if (column.has_within && one.volume > 0) return one.noise();
  return std::nullopt;
}

/// With equal variances, a segment's share of the squares is chi-squared over its degrees of
/// freedom. On five or more, that falls outside 1/4 to 4 less than 7 times in 100.
RUNOFF_INLINE void CredibilityModel::note_unequal_variances() {
  Index judged = 0;
  Index apart = 0;
  for (const auto& segment : segments_) {
    double share = 0;
    double freedom = 0;
    for (Index j = 0; j < steps(); ++j) {
      const double pooled = pooled_[j].sigma_squared.value_or(0);
      if (!(pooled > 0)) continue;
      share += segment[j].squares() / pooled;
      freedom += segment[j].freedom;
    }
    if (freedom < 5) continue;
    ++judged;
    if (4 * share < freedom || share > 4 * freedom) ++apart;
  }
  if (4 * apart <= judged) return;
  remarks_.add(Code::unequal_variances, "The segments' variances plainly differ: ", apart, " of ",
               judged,
               " are under a quarter or over four times the pooled one. Each segment's own "
               "within-variance (",
               mention("within", "own"), ") is likely to forecast better.");
}

}  // namespace runoff::detail
