#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/weights.hpp>
#include <runoff/risk/sample.hpp>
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
    const auto centre = [&](Index k) { return start + (step * (static_cast<double>(k) + 0.5)); };
    for (Index k = 0; k < chances.size(); ++k) {
      sum += chances[k];
      below_.push_back(std::clamp(sum, below_.back(), 1 - at_zero));
      mean_ += chances[k] * centre(k);
    }
    double variance = at_zero * mean_ * mean_;
    for (Index k = 0; k < chances.size(); ++k)
      variance += chances[k] * std::pow(centre(k) - mean_, 2);
    deviation_ = std::sqrt(detail::not_below_zero(variance));
  }

  [[nodiscard]] double mean() const { return mean_; }
  [[nodiscard]] double deviation() const { return deviation_; }
  [[nodiscard]] double chance_of_zero() const { return at_zero_; }
  [[nodiscard]] const GridError& error() const { return error_; }

  [[nodiscard]] double exceedance(double amount) const {
    detail::check_amount(amount);
    if (amount < 0) return 1;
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

}  // namespace runoff
