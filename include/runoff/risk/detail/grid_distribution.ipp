#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/detail/inline.hpp>
#include <runoff/risk/grid_distribution.hpp>

namespace runoff {

RUNOFF_INLINE GridDistribution::GridDistribution(double at_zero, double start, double step,
                                                 const Eigen::ArrayXd& chances, GridError error)
    : at_zero_(at_zero), start_(start), step_(step), error_(error) {
  const auto centre = [&](Index k) { return amount_at(static_cast<double>(k) + 0.5); };
  double sum = 0;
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

RUNOFF_INLINE double GridDistribution::exceedance(double amount) const {
  detail::check_amount(amount);
  if (amount < 0) return 1;
  const std::size_t last = below_.size() - 1;
  const double at = std::clamp((amount - start_) / step_, 0.0, static_cast<double>(last));
  const auto bin = static_cast<std::size_t>(at);
  const double part = at - static_cast<double>(bin);
  const double below = std::lerp(below_[bin], below_[std::min(bin + 1, last)], part);
  return std::max(0.0, 1 - at_zero_ - below);
}

RUNOFF_INLINE double GridDistribution::quantile(double probability) const {
  detail::check_probability(probability, false);
  const double wanted = std::min(probability - at_zero_, below_.back());
  if (wanted <= 0) return 0;
  const auto edge = std::lower_bound(below_.begin(), below_.end(), wanted);
  const double overshoot = (*edge - wanted) / (*edge - *(edge - 1));
  return std::max(0.0, amount_at(static_cast<double>(edge - below_.begin()) - overshoot));
}

RUNOFF_INLINE double GridDistribution::tail_value_at_risk(double probability) const {
  const double edge = quantile(probability);
  double excess = 0;
  for (std::size_t k = 1; k < below_.size(); ++k) {
    const double centre = amount_at(static_cast<double>(k) - 0.5);
    excess += (below_[k] - below_[k - 1]) * std::max(0.0, centre - edge);
  }
  return edge + (excess / (1 - probability));
}

}  // namespace runoff
