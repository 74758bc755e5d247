#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <functional>
#include <numbers>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/risk/grid_distribution.hpp>
#include <utility>
#include <vector>

// After runoff's own inclusion of Eigen, which silences a false warning.
#include <unsupported/Eigen/FFT>

namespace runoff::detail {

using Complex = std::complex<double>;

/// A variable of zero or more, known by its transform.
struct Transformed {
  /// log E exp(-s X), and a bound on its real part that falls as s moves up the imaginary axis.
  std::function<std::pair<Complex, double>(Complex)> log_laplace;
  double at_zero = 0;
  double mean = 0;
  double deviation = 0;
};

/// One inverse FFT of the characteristic function gives the chance of each bin. No claim is rounded
/// to the grid, so the error does not grow with their number. A function that has not died away at
/// the grid's highest frequency is multiplied by a narrow normal's, which blurs the result by a few
/// bins.
template <Deferred Real = double>
GridDistribution invert_on(const Transformed& law, double low, double high, Index points,
                           double below_low) {
  const auto count = static_cast<double>(points);
  const auto rest = [&](double t) {
    return std::exp(law.log_laplace({0, t}).second) - law.at_zero;
  };
  const bool blurred = rest(std::numbers::pi * count / (high - low) / 1.05) > 1e-14;
  const double margin = 24;  // Bins of padding at each end, for the blur to spread into.
  const double step = (high - low) / (count - (2 * margin));
  const double blur = blurred ? 2.6 * step : 0;
  const double centre = low - (margin * step);
  std::vector<Complex> spectrum(points, 0);
  for (Index k = 0; k < points / 2; ++k) {
    const double t = 2 * std::numbers::pi * static_cast<double>(k) / (count * step);
    const auto [value, bound] = law.log_laplace({0, t});
    const double bin = k == 0 ? 1 : std::sin(t * step / 2) / (t * step / 2);
    const double window = std::exp(-std::pow(blur * t, 2) / 2) * bin;
    if ((std::exp(bound) - law.at_zero) * window < 1e-16) break;
    spectrum[k] =
        window * (std::exp(value + Complex(0, t * centre)) - std::polar(law.at_zero, t * centre));
  }
  Eigen::ArrayXd chances(points);
  Eigen::FFT<Real>().inv(chances.data(), spectrum.data(), points);

  // Whatever wraps round from above lowers the mean by at least the width of the grid.
  double mean = 0;
  for (Index k = 0; k < points; ++k)
    mean += chances[k] * (centre + (step * static_cast<double>(k)));
  const double wrapped = std::abs(law.mean - mean) / (count * step);
  return {law.at_zero,
          centre - (step / 2),
          step,
          chances,
          {step + (6.5 * blur), wrapped + (2 * below_low) + 1e-10}};
}

/// Starts the grid where Chernoff's bound leaves under 1e-13 below it, and widens it until next to
/// nothing wraps round.
template <Deferred Real = double>
GridDistribution invert(const Transformed& law, Index points) {
  if (law.mean == 0) return {};
  double low = 0;
  for (const double reach : {4.0, 8.0, 16.0}) {
    const double s = reach / law.deviation;
    low = std::max(low, (std::log(1e-13) - law.log_laplace(s).first.real()) / s);
  }
  for (int widening = 0; widening < 40; ++widening) {
    const double high = law.mean + std::ldexp(9 * law.deviation, widening);
    GridDistribution found = invert_on(law, low, high, points, low > 0 ? 1e-13 : 0);
    if (found.error().probability < 1e-8) return found;
  }
  fail<FitError>(Code::no_estimate,
                 "the distribution's tail is too long for a grid. Simulate it instead.");
}

}  // namespace runoff::detail
