#pragma once

#include <cstdint>
#include <optional>
#include <runoff/core/dense.hpp>
#include <runoff/numerics/parallel.hpp>
#include <runoff/validation/study_model.hpp>
#include <vector>

namespace runoff {

struct StudyOptions {
  StudyPrior prior = {};
  std::int64_t replicates = 10'000;
  std::uint64_t seed = 1;
  std::optional<int> threads = std::nullopt;  ///< Empty: one for each core.
  Progress progress = {};
};

/// A simulated figure with its Monte Carlo standard error.
struct MonteCarloEstimate {
  double value = 0;
  double error = 0;
};

/// How well one predictor did. Errors of reserves are the root mean squared error over the size of
/// the mean reserve; an origin with nothing to come has none.
struct PredictorErrors {
  std::optional<MonteCarloEstimate> portfolio = std::nullopt;
  std::vector<std::optional<MonteCarloEstimate>> segments = {};
  std::vector<std::optional<MonteCarloEstimate>> origins = {};
  std::vector<MonteCarloEstimate> factors = {};  ///< The mean squared error at each step.
};

struct StudyResult {
  PredictorErrors classical, blp, blup, eblup;
  /// What theory says of the BLP's factors: the mean of between (1 - credibility weight).
  std::vector<double> blp_factor_theory;
};

/// Compares the classical, BLP, BLUP and EBLUP predictors on portfolios simulated from a model.
StudyResult study_predictors(const StudyModel& model, const StudyOptions& options = {});

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/validation/detail/predictor_study.ipp>
#endif
