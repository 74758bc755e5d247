#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/numerics/detail/parallel_for.hpp>
#include <runoff/validation/detail/study_prior.hpp>
#include <runoff/validation/predictor_study.hpp>
#include <type_traits>
#include <vector>

namespace runoff {

namespace detail {

/// Running sums of an outcome q and the squared error e of its forecast: those of 1, e, q, e², q²
/// and e q, in that order.
template <Deferred Real>
class ErrorSums {
 public:
  void add(double e, double q = 1) { sums_ += Sums{1, e, q, e * e, q * q, e * q}; }
  void add(const ErrorSums& more) { sums_ += more.sums_; }

  [[nodiscard]] MonteCarloEstimate mean() const {
    const Sums m = sums_ / sums_[0];
    return {m[1], std::sqrt(std::max(0.0, m[3] - (m[1] * m[1])) / sums_[0])};
  }

  /// sqrt(mean e) / |mean q|, with its error by the delta method.
  [[nodiscard]] std::optional<MonteCarloEstimate> relative() const {
    const Sums m = sums_ / sums_[0];
    if (m[2] == 0) return std::nullopt;
    if (m[1] == 0) return MonteCarloEstimate{};
    const double value = std::sqrt(m[1]) / std::abs(m[2]);
    const double spread =
        (m[3] / (4 * m[1] * m[1])) + (m[4] / (m[2] * m[2])) - (m[5] / (m[1] * m[2])) - 0.25;
    return MonteCarloEstimate{value, value * std::sqrt(std::max(0.0, spread) / sums_[0])};
  }

 private:
  using Sums = Eigen::Matrix<Real, 6, 1>;
  Sums sums_ = Sums::Zero();
};

/// Simulates one portfolio at a time, and adds its errors to some sums.
template <Deferred Real>
class StudyRun {
 public:
  static constexpr Index predictors = 4;

  StudyRun(const StudyModel& model, const StudyPrior& prior)
      : model_(&model),
        prior_(prior),
        segments_(std::ssize(model.first_column)),
        steps_(std::ssize(model.steps)),
        amounts_(model.origins, segments_),
        latest_(amounts_),
        next_(model.origins),
        experience_(segments_),
        pooled_(steps_) {}

  /// For each predictor: the portfolio, the segments, the origins, the steps. Then the theory's
  /// steps.
  [[nodiscard]] Index width() const { return 1 + segments_ + model_->origins + steps_; }
  [[nodiscard]] Index size() const { return (predictors * width()) + steps_; }

  void add_replicate(Stream& stream, std::vector<ErrorSums<Real>>& sums) {
    for (Index k = 0; k < segments_; ++k) {
      for (double& first : amounts_.col(k))
        first = draw_log_normal(stream, model_->first_column[k]);
    }
    latest_ = amounts_;
    forecasts_.fill(amounts_);
    for (Index j = 0; j < steps_; ++j) add_step(stream, j, sums);
    for (Index p = 0; p < predictors; ++p) {
      forecasts_.at(p) -= amounts_;
      const auto errors = forecasts_.at(p).array();
      const auto reserves = amounts_.array() - latest_.array();
      auto into = sums.begin() + (p * width());
      (into++)->add(std::pow(errors.sum(), 2), reserves.sum());
      for (Index k = 0; k < segments_; ++k)
        (into++)->add(std::pow(errors.col(k).sum(), 2), reserves.col(k).sum());
      for (Index i = 0; i < model_->origins; ++i)
        (into++)->add(std::pow(errors.row(i).sum(), 2), reserves.row(i).sum());
    }
  }

 private:
  static double draw_log_normal(Stream& stream, const Moments& moments) {
    const double variance = std::log1p(moments.variance / (moments.mean * moments.mean));
    return moments.mean * std::exp((std::sqrt(variance) * draw_normal(stream)) - (variance / 2));
  }

  /// Develops every origin by one step. The first `seen` are data, and the rest are forecast.
  void add_step(Stream& stream, Index j, std::vector<ErrorSums<Real>>& sums) {
    const StudyStep& step = model_->steps[j];
    const Index seen = model_->origins - 1 - j;
    truth_.clear();
    double squares = 0;
    for (Index k = 0; k < segments_; ++k) {
      const double factor = truth_.emplace_back(draw_factor(stream, step, prior_));
      const double variance = factor * (step.linear + (step.quadratic * factor));
      auto amounts = amounts_.col(k).array();
      for (Index i = 0; i < model_->origins; ++i)
        next_[i] = step.ratio_floor +
                   draw_log_normal(stream, {factor - step.ratio_floor, variance / amounts[i]});
      const double volume = amounts.head(seen).sum();
      experience_[k] = {volume, (amounts * next_).head(seen).sum() / volume};
      squares += (amounts * (next_ - experience_[k].factor).square()).head(seen).sum();
      amounts *= next_;
    }
    latest_.topRows(seen) = amounts_.topRows(seen);
    pooled_[j] = seen > 1 ? squares / static_cast<double>(segments_ * (seen - 1))
                          : last_variance(pooled_[j - 2], pooled_[j - 1]);

    const Moments known = prior_moments(step, prior_);
    const auto predict = [&](Index p, const auto& factor_of) {
      double error = 0;
      for (Index k = 0; k < segments_; ++k) {
        const double factor = factor_of(experience_[k]);
        forecasts_.at(p).col(k) *= factor;
        error += std::pow(factor - truth_[k], 2);
      }
      forecasts_.at(p).topRows(seen) = amounts_.topRows(seen);
      sums[((p + 1) * width()) - steps_ + j].add(error / static_cast<double>(segments_));
    };
    const auto by_prior = [](const StepPrior& prior) {
      return [prior](const SegmentStep& one) { return prior.factor(one); };
    };
    for (auto& one : experience_)
      one.within = (step.linear * known.mean) +
                   (step.quadratic * ((known.mean * known.mean) + known.variance));
    const StepPrior ideal{known.variance, known.mean};
    for (const auto& one : experience_) sums[(predictors * width()) + j].add(ideal.error(one));
    predict(0, [](const SegmentStep& one) { return one.factor; });
    predict(1, by_prior(ideal));
    predict(2, by_prior(with_collective(experience_, known.variance, CollectiveMean::plain)));
    for (auto& one : experience_) one.within = pooled_[j];
    predict(3, by_prior(with_collective(experience_, unbiased_between(experience_, std::nullopt),
                                        CollectiveMean::plain)));
  }

  const StudyModel* model_;
  StudyPrior prior_;
  Index segments_;
  Index steps_;
  Matrix<Real> amounts_;  ///< Origins by segments, at the lag reached so far.
  Matrix<Real> latest_;
  std::array<Matrix<Real>, predictors> forecasts_;
  ArrayOf<Real> next_;
  std::vector<SegmentStep> experience_;
  std::vector<double> truth_;
  std::vector<double> pooled_;
};

}  // namespace detail

template <detail::Deferred Real>
struct DeferredBodies<StudyResult, Real> {
  friend StudyResult study_predictors(const StudyModel& model, const StudyOptions& options) {
    return DeferredBodies::study_predictors_body(model, options);
  }
  static StudyResult study_predictors_body(const StudyModel& model, const StudyOptions& options) {
    detail::check(model, options.prior);
    if (options.replicates < 2 || options.replicates > 1'000'000'000'000)
      detail::fail<OptionError>("a study needs from 2 to 1e12 replicates.");
    const detail::StudyRun<Real> first(model, options.prior);
    // Sums are kept by block and added in order, so that they do not depend on the threads.
    const std::int64_t blocks = std::min<std::int64_t>(options.replicates, 200);
    std::vector sums(blocks, std::vector<detail::ErrorSums<Real>>(first.size()));
    detail::parallel_for(blocks, {options.threads, options.progress}, [&] {
      return detail::Worker([&, run = first](std::int64_t block) mutable {
        Stream stream(options.seed, static_cast<std::uint64_t>(block));
        for (std::int64_t k = block; k < options.replicates; k += blocks)
          run.add_replicate(stream, sums[block]);
      });
    });
    for (std::int64_t block = 1; block < blocks; ++block) {
      for (Index k = 0; k < first.size(); ++k) sums[0][k].add(sums[block][k]);
    }

    StudyResult result;
    auto next = sums[0].begin();
    for (PredictorErrors* errors : {&result.classical, &result.blp, &result.blup, &result.eblup}) {
      errors->portfolio = (next++)->relative();
      for (std::size_t k = 0; k < model.first_column.size(); ++k)
        errors->segments.push_back((next++)->relative());
      for (Index i = 0; i < model.origins; ++i) errors->origins.push_back((next++)->relative());
      for (std::size_t j = 0; j < model.steps.size(); ++j)
        errors->factors.push_back((next++)->mean());
    }
    for (; next != sums[0].end(); ++next) result.blp_factor_theory.push_back(next->mean().value);
    return result;
  }
};
static_assert(std::is_empty_v<DeferredBodies<StudyResult>>);

}  // namespace runoff
