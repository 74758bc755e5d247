#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <functional>
#include <numbers>
#include <runoff/risk/sample.hpp>
#include <unsupported/Eigen/FFT>
#include <utility>
#include <vector>

namespace runoff {

/// The true chance of at most x lies within `probability` of the computed one at some amount within
/// `amount` of x.
struct GridError {
  double amount = 0;
  double probability = 0;
};

/// A distribution of zero or more: a mass at zero, and the rest in equal bins.
class GridDistribution {
 public:
  /// All at zero.
  GridDistribution() = default;

  /// Bin k starts at `start + k * step`, and `chances` has the chance of each.
  GridDistribution(double at_zero, double start, double step, const Eigen::ArrayXd& chances,
                   GridError error)
      : at_zero_(at_zero), start_(start), step_(step), error_(error) {
    double sum = 0;
    for (const double chance : chances)
      below_.push_back(std::clamp(sum += chance, below_.back(), 1 - at_zero));
    const Eigen::ArrayXd centres =
        start + step * (Eigen::ArrayXd::LinSpaced(chances.size(), 0,
                                                  static_cast<double>(chances.size() - 1)) +
                        0.5);
    mean_ = (chances * centres).sum();
    deviation_ = std::sqrt(
        std::max(0.0, (chances * (centres - mean_).square()).sum() + (at_zero * mean_ * mean_)));
  }

  [[nodiscard]] double mean() const { return mean_; }
  [[nodiscard]] double deviation() const { return deviation_; }
  [[nodiscard]] double chance_of_zero() const { return at_zero_; }
  [[nodiscard]] const GridError& error() const { return error_; }

  [[nodiscard]] double exceedance(double amount) const {
    if (!(amount >= 0)) return 1;
    const double at =
        std::clamp((amount - start_) / step_, 0.0, static_cast<double>(below_.size() - 1));
    const auto bin = static_cast<std::size_t>(at);
    return std::max(0.0, 1 - at_zero_ -
                             std::lerp(below_[bin], below_[std::min(bin + 1, below_.size() - 1)],
                                       at - static_cast<double>(bin)));
  }

  [[nodiscard]] double quantile(double probability) const {
    detail::check_probability(probability, false);
    const double wanted = std::min(probability - at_zero_, below_.back());
    if (wanted <= 0) return 0;
    const auto end = std::lower_bound(below_.begin(), below_.end(), wanted);
    return std::max(0.0, start_ + (step_ * (static_cast<double>(end - below_.begin()) -
                                            ((*end - wanted) / (*end - *(end - 1))))));
  }

  [[nodiscard]] double tail_value_at_risk(double probability) const {
    const double edge = quantile(probability);
    double excess = 0;
    for (std::size_t k = 1; k < below_.size(); ++k)
      excess += (below_[k] - below_[k - 1]) *
                std::max(0.0, start_ + (step_ * (static_cast<double>(k) - 0.5)) - edge);
    return edge + (excess / (1 - probability));
  }

 private:
  double at_zero_ = 1;
  double start_ = 0;
  double step_ = 1;
  std::vector<double> below_ = {0};  ///< The chance in the bins before each edge.
  double mean_ = 0;
  double deviation_ = 0;
  GridError error_;
};

namespace detail {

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
inline GridDistribution invert_on(const Transformed& law, double low, double high, Index points,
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
    const double window = std::exp(-std::pow(blur * t, 2) / 2) *
                          (k == 0 ? 1 : std::sin(t * step / 2) / (t * step / 2));
    if ((std::exp(bound) - law.at_zero) * window < 1e-16) break;
    spectrum[k] =
        window * (std::exp(value + Complex(0, t * centre)) - std::polar(law.at_zero, t * centre));
  }
  Eigen::ArrayXd chances(points);
  Eigen::FFT<double>().inv(chances.data(), spectrum.data(), points);

  // Whatever wraps round from above lowers the mean by at least the width of the grid.
  const double mean =
      (chances * (centre + step * Eigen::ArrayXd::LinSpaced(points, 0, count - 1))).sum();
  const double wrapped = std::abs(law.mean - mean) / (count * step);
  return {law.at_zero,
          centre - (step / 2),
          step,
          chances,
          {step + (6.5 * blur), wrapped + (2 * below_low) + 1e-10}};
}

/// Starts the grid where Chernoff's bound leaves under 1e-13 below it, and widens it until next to
/// nothing wraps round.
inline GridDistribution invert(const Transformed& law, Index points) {
  if (law.mean == 0) return {};
  double low = 0;
  for (const double reach : {4.0, 8.0, 16.0}) {
    const double s = reach / law.deviation;
    low = std::max(low, (std::log(1e-13) - law.log_laplace(s).first.real()) / s);
  }
  for (int widening = 0; widening < 40; ++widening) {
    auto found = invert_on(law, low, law.mean + std::ldexp(9 * law.deviation, widening), points,
                           low > 0 ? 1e-13 : 0);
    if (found.error().probability < 1e-8) return found;
  }
  fail<FitError>("the distribution's tail is too long for a grid. Simulate it instead.");
}

}  // namespace detail
}  // namespace runoff
