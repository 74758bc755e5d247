#pragma once

#include <array>
#include <concepts>
#include <memory>
#include <optional>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/forecast.hpp>
#include <runoff/estimators/detail/cell_data.hpp>
#include <runoff/estimators/detail/cell_terms.hpp>
#include <runoff/estimators/glm_options.hpp>
#include <runoff/estimators/structure.hpp>
#include <runoff/regression/power_profile.hpp>
#include <runoff/regression/regression.hpp>
#include <string>
#include <vector>

namespace runoff::detail {

/// A triangle's cells set against the terms of a model.
struct CellModel {
  CellData data;
  Structure structure;
  CellTerms terms;
  std::string method;  ///< Opens each error message.
  std::vector<std::string> aliased = {};
  bool random = false;  ///< Whether the last columns are the origins' random effects.
  Remarks remarks = {};

  [[nodiscard]] double offset(Index i, Index j) const {
    return data.offsets(i, j) + terms.offset(i, j);
  }

  /// Explains why a cell at a missing level has no forecast.
  [[noreturn]] void fail_missing(Index i, Index j) const;
};

/// A model of a triangle's cells with its estimates.
struct FittedCells {
  CellModel model;
  Regression regression;
  std::optional<PowerEstimate> power = std::nullopt;
  std::optional<double> origin_variance = std::nullopt;
  Conventions conventions = {};

  [[nodiscard]] double predictor(Index i, Index j) const {
    return model.terms.times(i, j, regression.estimates) + model.offset(i, j);
  }

  /// For each level of each axis, the factors whose products are the means. Empty unless the means
  /// are such products, of factors that cannot overflow.
  [[nodiscard]] std::array<std::vector<double>, 3> axis_factors() const;

  /// The variance of the fitted predictor, at unit dispersion.
  [[nodiscard]] double spread(Index i, Index j) const {
    return model.terms.quadratic(i, j, regression.unscaled_covariance);
  }

  [[nodiscard]] std::vector<Coefficient> coefficients() const;

  /// Takes each cell's value from `mean(origin, lag)` where the model has parameters for it.
  template <AnyBasis Basis, std::floating_point Real, class Mean>
  [[nodiscard]] Forecast<Real> forecast(const Triangle<Basis, Real>& triangle,
                                        const Mean& mean) const {
    const auto cell = [&](Index i, Index j) -> std::optional<Real> {
      const Level level = model.terms.level(i, j);
      if (level == Level::fitted) return static_cast<Real>(mean(i, j));
      if (level == Level::zero) return Real{0};
      if (AdditiveBasis<Basis>) model.fail_missing(i, j);
      return std::nullopt;
    };
    const auto all_cells = [&](Index i) {
      double sum = 0;
      for (Index j = 0; j < triangle.lags() + model.structure.tail_lags; ++j) {
        if (model.terms.level(i, j) == Level::fitted) sum += mean(i, j);
      }
      return sum;
    };
    return Forecast<Real>(triangle, cell, model.structure.tail_lags).with_priors(all_cells);
  }
};

using SharedCells = std::shared_ptr<const FittedCells>;

template <Deferred = double>
SharedCells fit_glm(CellData data, const Family& family, const GlmOptions& options);

/// Least squares on the logarithms.
template <Deferred = double>
SharedCells fit_logs(CellData data, const Structure& structure, const IrlsOptions& options);

template <Deferred = double>
std::vector<double> break_scores(const FittedCells& fitted, std::size_t axis);

/// Whether the larger model can match a predictor that uses all of the smaller one's terms.
template <Deferred = double>
bool is_nested(const FittedCells& smaller, const FittedCells& larger);

}  // namespace runoff::detail
