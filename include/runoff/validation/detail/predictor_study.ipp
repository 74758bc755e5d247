#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/numerics/detail/parallel_for.hpp>
#include <runoff/validation/detail/study_prior.hpp>
#include <runoff/validation/predictor_study.hpp>

namespace runoff {
namespace detail {

/// Running sums of an outcome q and the squared error e of its forecast.
struct ErrorSums {
  double n = 0;
  double e = 0;
  double q = 0;
  double ee = 0;
  double qq = 0;
  double eq = 0;

  void add(double error, double outcome = 1) {
    add({1, error, outcome, error * error, outcome * outcome, error * outcome});
  }
  void add(const ErrorSums& more) {
    *this = {n + more.n, e + more.e, q + more.q, ee + more.ee, qq + more.qq, eq + more.eq};
  }

  [[nodiscard]] ErrorSums means() const { return {1, e / n, q / n, ee / n, qq / n, eq / n}; }

  [[nodiscard]] MonteCarloEstimate mean() const {
    const ErrorSums m = means();
    return {m.e, std::sqrt(std::max(0.0, m.ee - (m.e * m.e)) / n)};
  }

  /// sqrt(mean e) / |mean q|, with its error by the delta method.
  [[nodiscard]] std::optional<MonteCarloEstimate> relative() const {
    const ErrorSums m = means();
    if (m.q == 0) return std::nullopt;
    if (m.e == 0) return MonteCarloEstimate{};
    const double value = std::sqrt(m.e) / std::abs(m.q);
    const double spread =
        (m.ee / (4 * m.e * m.e)) + (m.qq / (m.q * m.q)) - (m.eq / (m.e * m.q)) - 0.25;
    return MonteCarloEstimate{value, value * std::sqrt(std::max(0.0, spread) / n)};
  }
};

inline void add_each(std::vector<ErrorSums>& sums, const std::vector<ErrorSums>& more) {
  for (std::size_t k = 0; k < sums.size(); ++k) sums[k].add(more[k]);
}

/// The sums behind one PredictorErrors.
struct PredictorSums {
  explicit PredictorSums(const StudyModel& model)
      : segments(model.first_column.size()), origins(model.origins), factors(model.steps.size()) {}

  ErrorSums portfolio;
  std::vector<ErrorSums> segments;
  std::vector<ErrorSums> origins;
  std::vector<ErrorSums> factors;

  void add(const PredictorSums& more) {
    portfolio.add(more.portfolio);
    add_each(segments, more.segments);
    add_each(origins, more.origins);
    add_each(factors, more.factors);
  }

  [[nodiscard]] PredictorErrors errors() const {
    PredictorErrors found{portfolio.relative()};
    for (const ErrorSums& one : segments) found.segments.push_back(one.relative());
    for (const ErrorSums& one : origins) found.origins.push_back(one.relative());
    for (const ErrorSums& one : factors) found.factors.push_back(one.mean());
    return found;
  }
};

/// The sums behind a StudyResult.
struct StudySums {
  enum Predictor : std::size_t { classical, blp, blup, eblup, count };

  explicit StudySums(const StudyModel& model)
      : predictors(count, PredictorSums(model)), theory(model.steps.size()) {}

  std::vector<PredictorSums> predictors;
  std::vector<ErrorSums> theory;

  void add(const StudySums& more) {
    for (std::size_t p = 0; p < count; ++p) predictors[p].add(more.predictors[p]);
    add_each(theory, more.theory);
  }

  [[nodiscard]] StudyResult result() const {
    StudyResult found{predictors[classical].errors(),
                      predictors[blp].errors(),
                      predictors[blup].errors(),
                      predictors[eblup].errors(),
                      {}};
    for (const ErrorSums& step : theory) found.blp_factor_theory.push_back(step.mean().value);
    return found;
  }
};

/// Simulates one portfolio at a time, and adds its errors to some sums.
class StudyRun {
 public:
  StudyRun(const StudyModel& model, const StudyPrior& prior)
      : model_(&model),
        prior_(prior),
        amounts_(model.first_column.size(), std::vector<double>(model.origins)),
        ratios_(model.origins),
        experience_(amounts_.size()),
        truth_(amounts_.size()),
        pooled_(model.steps.size()) {}

  void add_replicate(Stream& stream, StudySums& sums) {
    for (std::size_t k = 0; k < amounts_.size(); ++k) {
      for (double& first : amounts_[k]) first = draw_log_normal(stream, model_->first_column[k]);
    }
    latest_ = amounts_;
    forecasts_.fill(amounts_);
    for (Index j = 0; j < std::ssize(model_->steps); ++j) {
      develop(stream, j);
      predict_all(j, sums);
    }
    for (std::size_t p = 0; p < StudySums::count; ++p)
      add_reserve_errors(forecasts_.at(p), sums.predictors[p]);
  }

 private:
  /// By segment and origin, at the lag reached so far.
  using Amounts = std::vector<std::vector<double>>;

  static double draw_log_normal(Stream& stream, const Moments& moments) {
    const double variance = std::log1p(moments.variance / (moments.mean * moments.mean));
    return moments.mean * std::exp((std::sqrt(variance) * draw_normal(stream)) - (variance / 2));
  }

  /// The number of origins whose link ratio at a step is data. The rest are forecast.
  [[nodiscard]] Index seen(Index j) const { return model_->origins - 1 - j; }

  /// Draws one segment's true factor and link ratios. Returns the weighted squares of those that
  /// are seen, about their mean.
  double develop_segment(Stream& stream, Index j, std::size_t k) {
    const StudyStep& step = model_->steps[j];
    std::vector<double>& amounts = amounts_[k];
    truth_[k] = draw_factor(stream, step, prior_);
    const double variance = truth_[k] * (step.linear + (step.quadratic * truth_[k]));
    for (Index i = 0; i < model_->origins; ++i) {
      const Moments above_floor{truth_[k] - step.ratio_floor, variance / amounts[i]};
      ratios_[i] = step.ratio_floor + draw_log_normal(stream, above_floor);
    }
    double before = 0;
    double after = 0;
    for (Index i = 0; i < seen(j); ++i) {
      before += amounts[i];
      after += amounts[i] * ratios_[i];
    }
    experience_[k] = {before, after / before};
    double squares = 0;
    for (Index i = 0; i < seen(j); ++i)
      squares += amounts[i] * std::pow(ratios_[i] - experience_[k].factor, 2);
    for (Index i = 0; i < model_->origins; ++i) amounts[i] *= ratios_[i];
    std::copy_n(amounts.begin(), seen(j), latest_[k].begin());
    return squares;
  }

  void develop(Stream& stream, Index j) {
    double squares = 0;
    for (std::size_t k = 0; k < amounts_.size(); ++k) squares += develop_segment(stream, j, k);
    const auto freedom = static_cast<double>(std::ssize(amounts_) * (seen(j) - 1));
    pooled_[j] = freedom > 0 ? squares / freedom : last_variance(pooled_[j - 2], pooled_[j - 1]);
  }

  /// Without a prior, each segment keeps its own factor.
  void predict(StudySums::Predictor p, Index j, const std::optional<StepPrior>& prior,
               StudySums& sums) {
    double squares = 0;
    for (std::size_t k = 0; k < amounts_.size(); ++k) {
      const double factor = prior ? prior->factor(experience_[k]) : experience_[k].factor;
      std::vector<double>& forecast = forecasts_.at(p)[k];
      for (double& amount : forecast) amount *= factor;
      std::copy_n(amounts_[k].begin(), seen(j), forecast.begin());
      squares += std::pow(factor - truth_[k], 2);
    }
    sums.predictors[p].factors[j].add(squares / static_cast<double>(amounts_.size()));
  }

  /// The BLP knows the prior's mean and both variances, the BLUP the variances, and the EBLUP
  /// nothing.
  void predict_all(Index j, StudySums& sums) {
    const StudyStep& step = model_->steps[j];
    const Moments known = prior_moments(step, prior_);
    const StepPrior ideal{known.variance, known.mean};
    const double mean_square = (known.mean * known.mean) + known.variance;
    for (SegmentStep& one : experience_) {
      one.within = (step.linear * known.mean) + (step.quadratic * mean_square);
      sums.theory[j].add(ideal.error(one));
    }
    predict(StudySums::classical, j, std::nullopt, sums);
    predict(StudySums::blp, j, ideal, sums);
    predict(StudySums::blup, j, with_collective(experience_, known.variance, CollectiveMean::plain),
            sums);
    for (SegmentStep& one : experience_) one.within = pooled_[j];
    const double between = unbiased_between(experience_, std::nullopt);
    predict(StudySums::eblup, j, with_collective(experience_, between, CollectiveMean::plain),
            sums);
  }

  void add_reserve_errors(const Amounts& forecast, PredictorSums& sums) const {
    // Adds the error and the reserve of the segments and origins in these two ranges.
    const auto add = [&](ErrorSums& into, Index first_k, Index end_k, Index first_i, Index end_i) {
      double error = 0;
      double reserve = 0;
      for (Index k = first_k; k < end_k; ++k) {
        for (Index i = first_i; i < end_i; ++i) {
          error += forecast[k][i] - amounts_[k][i];
          reserve += amounts_[k][i] - latest_[k][i];
        }
      }
      into.add(error * error, reserve);
    };
    const Index segments = std::ssize(amounts_);
    add(sums.portfolio, 0, segments, 0, model_->origins);
    for (Index k = 0; k < segments; ++k) add(sums.segments[k], k, k + 1, 0, model_->origins);
    for (Index i = 0; i < model_->origins; ++i) add(sums.origins[i], 0, segments, i, i + 1);
  }

  const StudyModel* model_;
  StudyPrior prior_;
  Amounts amounts_;
  Amounts latest_;
  std::array<Amounts, StudySums::count> forecasts_;
  std::vector<double> ratios_;
  std::vector<SegmentStep> experience_;
  std::vector<double> truth_;
  std::vector<double> pooled_;  ///< The estimate of the within-variance at each step.
};

}  // namespace detail

RUNOFF_INLINE StudyResult study_predictors(const StudyModel& model, const StudyOptions& options) {
  detail::check(model, options.prior);
  if (options.replicates < 2 || options.replicates > 1'000'000'000'000)
    detail::fail<OptionError>(Code::out_of_range, "a study needs from 2 to 1e12 replicates.");
  // Sums are kept by block and added in order, so that they do not depend on the threads.
  const std::int64_t blocks = std::min<std::int64_t>(options.replicates, 200);
  std::vector<detail::StudySums> sums(blocks, detail::StudySums(model));
  detail::parallel_for(blocks, {options.threads, options.progress}, [&] {
    return detail::Worker(
        [&, run = detail::StudyRun(model, options.prior)](std::int64_t block) mutable {
          Stream stream(options.seed, static_cast<std::uint64_t>(block));
          for (std::int64_t k = block; k < options.replicates; k += blocks)
            run.add_replicate(stream, sums[block]);
        });
  });
  for (std::int64_t block = 1; block < blocks; ++block) sums[0].add(sums[block]);
  return sums[0].result();
}

}  // namespace runoff
