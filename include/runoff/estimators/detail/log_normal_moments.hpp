#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <runoff/estimators/detail/cell_model.hpp>
#include <runoff/numerics/finney.hpp>
#include <runoff/numerics/lanes.hpp>
#include <vector>

namespace runoff::detail {

/// The moments of a log-normal cell, in the letters of log_normal.hpp. They have factors exp(c σ²),
/// for which `at(c s²)` stands: Finney's g, or else the plain exponential.
class LogNormalMoments {
 public:
  LogNormalMoments(const Regression& regression, bool finney)
      : finney_(finney),
        m_(static_cast<double>(regression.degrees_of_freedom)),
        s2_(regression.dispersion.value_or(0)) {
    double coefficient = 1;
    for (int k = 0; k < most_terms; ++k) {
      series_[k] = coefficient;
      coefficient *= (finney ? m_ / (m_ + (2 * k)) : 1) / (k + 1);
    }
  }

  /// The mean over exp(e).
  [[nodiscard]] double mean(double h) const { return at(half(h)); }

  /// The process variance over exp(2e).
  [[nodiscard]] double process(double h) const {
    if (finney_) return at(2 * (1 - h) * s2_) - at((1 - (2 * h)) * s2_);
    return std::exp((1 + (2 * h)) * s2_) * std::expm1(s2_);
  }

  /// The covariance of two forecasts over exp(ea + eb) is
  /// `sign() * (at(half(ha) + half(hb) + cross() * hab) - mean(ha) * mean(hb))`.
  [[nodiscard]] double sign() const { return finney_ ? -1 : 1; }
  [[nodiscard]] double half(double h) const { return (1 + (sign() * h)) * s2_ / 2; }
  [[nodiscard]] double cross() const { return sign() * s2_; }

  [[nodiscard]] double at(double t) const { return finney_ ? finney_g(m_, t) : std::exp(t); }

  /// `at` for the first `count` lanes: by Horner's rule in vector lanes where the series is short.
  [[nodiscard]] Lanes at(const Lanes& t, int count) const {
    double reach = 0;
    for (int k = 0; k < count; ++k) reach = std::max(reach, std::abs(t[k]));
    Lanes out(0);
    if (reach > 2) {
      for (int k = 0; k < count; ++k) out[k] = at(t[k]);
      return out;
    }
    int last = 1;
    for (double power = reach; last + 1 < most_terms && series_[last] * power > 1e-17;
         power *= reach)
      ++last;
    for (int k = last; k >= 0; --k) {
      const double term = series_[k];
      for_lanes(lane_count, [&](int lane) { out[lane] = (out[lane] * t[lane]) + term; });
    }
    return out;
  }

 private:
  static constexpr int most_terms = 28;

  bool finney_;
  double m_;
  double s2_;
  std::array<double, most_terms> series_{};
};

/// The variance of a weighted sum, with the covariance of every pair of cells (Verrall 1991).
Variance<> log_normal_variance(const FittedCells& fitted, const LogNormalMoments& moments,
                               const std::vector<WeightedCell<>>& sum);

}  // namespace runoff::detail

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/log_normal_variance.ipp>
#endif
