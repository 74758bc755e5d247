#pragma once

#include <functional>
#include <runoff/core/exposure.hpp>
#include <runoff/estimators/given_pattern.hpp>
#include <vector>

namespace runoff {

/// A pattern at any age. At age t, b is the share of the whole origin's ultimate that is reached,
/// s the share of its exposure that has passed, and x the average age of its claims.
///
///     ln(-ln(1 - b / s)) is linear in ln x, from each given age to the next
///
/// Where either end has b / s outside (0, 1), b / s follows a monotone spline in x (Fritsch and
/// Butland 1984). The first and the last line go on outside the given ages if they rise. Otherwise
/// the spline starts from nothing at age 0, and the last b / s is held.
class PatternCurve {
 public:
  /// The pattern's lags must be two or more rising ages in months, such as "12" or "18 months".
  explicit PatternCurve(const Pattern& pattern, const Exposure& exposure = {},
                        double origin_months = 12);

  /// The share b, so many months after the origin's start.
  [[nodiscard]] double operator()(double months) const;

  /// The pattern at these ages.
  [[nodiscard]] Pattern at(const std::vector<int>& months) const;

 private:
  /// b / s, at an average age.
  [[nodiscard]] double reached(double age) const;

  Exposure exposure_;
  double origin_months_;
  std::vector<double> ages_;     ///< x,
  std::vector<double> reached_;  ///< and b / s.
  std::function<double(double)> spline_;
};

namespace detail {

/// Empty unless the labels are two or more rising numbers above zero, perhaps with words after.
std::vector<int> ages_in(const std::vector<std::string>& labels);

/// Without a last row such as "Ultimate", which has no age.
Pattern without_ultimate(Pattern pattern);

}  // namespace detail
}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/pattern_curve.ipp>
#endif
