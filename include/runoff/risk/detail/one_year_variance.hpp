#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/weights.hpp>

/// The terms of the formula in one_year.hpp, with its letters.
namespace runoff::detail {

/// Sums over some origins, for one step and one year.
struct StepAmounts {
  double unit_variance = 0;  ///< Of U² v(C), over the origins that take the step in this year.
  double this_year = 0;      ///< Of U C, over the same origins.
  double later = 0;          ///< Of U C, over the origins that take the step in a later year.
};

/// What is known of one step's factor at the start of a year, and what the year will add.
struct FactorUpdate {
  double sigma = 0;
  double variance = 0;  ///< V, that of the factor's estimate.
  double weight = 0;    ///< W, the sum of the weights of the year's new link ratios.

  /// k, the move in the factor for each unit of the new ratios' weighted surprise. Where V is
  /// sigma² / S, for the weight S of the ratios seen so far, it is 1 / (S + W).
  [[nodiscard]] double learning_rate() const {
    return variance * weight > 0 ? variance / ((sigma * sigma) + (variance * weight)) : 0;
  }

  [[nodiscard]] double next_variance() const {
    return variance * not_below_zero(1 - (learning_rate() * weight));
  }

  /// The step's part in the variance of the year's development result.
  [[nodiscard]] double result_variance(const StepAmounts& sums) const {
    const double passed_on = sums.later * learning_rate();
    const double process =
        sums.unit_variance + (2 * passed_on * sums.this_year) + (passed_on * passed_on * weight);
    return (sigma * sigma * process) +
           (variance * std::pow(sums.this_year + (passed_on * weight), 2));
  }
};

}  // namespace runoff::detail
