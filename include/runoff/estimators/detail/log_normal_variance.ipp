#pragma once

#include <numeric>
#include <runoff/core/detail/inline.hpp>
#include <runoff/estimators/detail/log_normal_moments.hpp>

namespace runoff::detail {

/// h(a, b) for one cell a. It is the row of b times C x_a, so it splits into one effect for each
/// axis.
class CrossLeverages {
 public:
  void move_to(const FittedCells& fitted, Index origin, Index lag) {
    const CellTerms& terms = fitted.model.terms;
    const Matrix<>& covariance = fitted.regression.unscaled_covariance;
    row_.assign(terms.columns(), 0);
    terms.for_each(origin, lag, [&](Index column, double x) {
      for (Index k = 0; k < covariance.rows(); ++k) row_[k] += x * covariance(k, column);
    });
    for (std::size_t axis = 0; axis < 3; ++axis) {
      std::vector<double>& effect = effects_[axis];
      effect.assign(terms.by_axis[axis].levels.size(), 0);
      for (Index at = 0; at < std::ssize(effect); ++at)
        terms.for_level(axis, at, [&](Index column, double x) { effect[at] += x * row_[column]; });
    }
  }

  /// For the cell b at these levels.
  [[nodiscard]] double with(const std::array<Index, 3>& at) const {
    return effects_[0][at[0]] + effects_[1][at[1]] + effects_[2][at[2]] + row_[0];
  }

 private:
  std::vector<double> row_;  ///< C x_a
  std::array<std::vector<double>, 3> effects_;
};

RUNOFF_INLINE Variance<> log_normal_variance(const FittedCells& fitted,
                                             const LogNormalMoments& moments,
                                             const std::vector<WeightedCell<>>& sum) {
  const CellTerms& terms = fitted.model.terms;
  const Index count = std::ssize(sum);
  std::vector<double> scale(count);
  std::vector<double> half(count);
  std::vector<double> mean(count);
  std::vector<std::array<Index, 3>> places;
  Variance<> variance;
  double size = 0;
  for (Index a = 0; a < count; ++a) {
    const auto [i, j, weight] = sum[a];
    const double h = fitted.spread(i, j);
    places.push_back(terms.place(i, j));
    scale[a] = terms.level(i, j) == Level::fitted ? weight * std::exp(fitted.predictor(i, j)) : 0;
    size += std::abs(scale[a]);
    half[a] = moments.half(h);
    mean[a] = moments.mean(h);
    variance.process += scale[a] * scale[a] * moments.process(h);
  }

  CrossLeverages leverages;
  for (Index a = 0; a < count; ++a) {
    leverages.move_to(fitted, sum[a].origin, sum[a].lag);
    Lanes with_later(0);  // The covariances of cell a with itself and the cells after it.
    for (Index from = a; from < count; from += lane_count) {
      const auto width = static_cast<int>(std::min<Index>(lane_count, count - from));
      const double cross = moments.cross();
      Lanes argument(0);
      for (int k = 0; k < width; ++k) {
        const double h = leverages.with(places[from + k]);
        argument[k] = half[a] + half[from + k] + (cross * h);
      }
      const Lanes joint = moments.at(argument, width);
      for_lanes(width, [&](int k) {
        with_later[k] += scale[from + k] * (joint[k] - (mean[a] * mean[from + k]));
      });
      if (from == a) with_later[0] /= 2;  // The sum below counts each pair twice.
    }
    variance.parameter += 2 * moments.sign() * scale[a] *
                          std::accumulate(&with_later[0], &with_later[0] + lane_count, 0.0);
  }
  // A perfect fit leaves rounding of either sign.
  if (std::abs(variance.parameter) < 1e-15 * size * size) variance.parameter = 0;
  return variance;
}

}  // namespace runoff::detail
