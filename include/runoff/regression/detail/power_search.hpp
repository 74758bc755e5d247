#pragma once

#include <algorithm>
#include <boost/math/interpolators/cardinal_cubic_b_spline.hpp>
#include <cmath>
#include <map>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/numerics/detail/parallel_for.hpp>
#include <runoff/numerics/detail/solvers.hpp>
#include <runoff/numerics/detail/tweedie_series.hpp>
#include <runoff/regression/power_profile.hpp>
#include <utility>
#include <vector>

namespace runoff::detail {

/// The likelihood is exp(-deviance / 2 dispersion) times a factor for each positive response, so
/// the zeros and the means enter through the deviance alone.
template <Deferred = double>
class PowerProfile {
 public:
  static constexpr double least = 1.01;
  static constexpr double most = 1.99;

  /// `deviance_at(power)` fits the model and returns its deviance.
  PowerProfile(const Observations& data, Function deviance_at, Progress progress = {})
      : deviance_at_(std::move(deviance_at)), progress_(std::move(progress)) {
    for (Index k = 0; k < data.response.size(); ++k) {
      if (data.response[k] > 0)
        positives_.emplace_back(std::log(data.response[k]), std::log(data.weight(k)));
    }
  }

  /// The best dispersion at one power, and the log-likelihood there.
  std::pair<double, double> at(double power) {
    if (const auto known = seen_.find(power); known != seen_.end()) return known->second;
    report(progress_, std::min(0.95, static_cast<double>(seen_.size()) / 22));
    const double deviance = deviance_at_(power);
    // The deviance has the units of w y^(2 - power). An exact fit leaves only rounding in it.
    double scale = -HUGE_VAL;
    for (const auto& [log_y, log_weight] : positives_)
      scale = std::max(scale, log_weight + ((2 - power) * log_y));
    if (positives_.empty() || !(deviance > 1e-14 * std::exp(scale)))
      fail<FitError>(Code::no_estimate,
                     "the power cannot be estimated from a model that fits exactly. Give it.");
    const TweedieSeries series(power, 64);
    // The saddlepoint approximation has deviance / n as its dispersion, which sets the scale.
    const double guess = std::log(deviance / static_cast<double>(positives_.size()));
    const auto search = [&](double from, double to) {
      const Function terms = log_terms(series, power, guess + from, guess + to);
      return maximum(
          [&](double shift) {
            return terms(guess + shift) - (deviance / 2 * std::exp(-guess - shift));
          },
          from, to, 18);
    };
    auto best = search(-2.5, 0.5);
    if (best.first < -2.49 || best.first > 0.49) best = search(-12, 6);
    seen_[power] = {std::exp(guess + best.first), best.second};
    return seen_[power];
  }

  PowerEstimate estimate() {
    const auto profile = [&](double power) { return at(power).second; };
    PowerEstimate found{.power = maximum(profile, least, most, 16).first};
    for (const double end : {least, most}) {
      if (std::abs(found.power - end) > 1e-3) continue;
      found.power = end;
      found.at_boundary = true;
    }
    std::tie(found.dispersion, found.log_likelihood) = at(found.power);
    // The root of twice the fall in log-likelihood is nearly straight in the power, so this ends
    // quickly.
    const auto excess = [&](double power) {
      return std::sqrt(2 * std::max(0.0, found.log_likelihood - profile(power))) - 1.959964;
    };
    const auto limit = [&](double end) {
      Bound outside{end, 0};  // The nearest power seen that lies beyond the interval.
      for (const auto& one : seen_) {
        const bool nearer = (one.first - found.power) * (outside.at - one.first) > 0;
        if (nearer && excess(one.first) > 0) outside.at = one.first;
      }
      outside.value = excess(outside.at);
      return outside.value <= 0 ? end
                                : root(excess, {found.power, excess(found.power)}, outside, 1e-4);
    };
    found.lower = limit(least);
    found.upper = limit(most);
    // Near a power of 1 the likelihood can rise again. The interval then takes in that end as well.
    for (const double end : {least, most}) {
      if (profile(end) <= found.log_likelihood) continue;
      found.power = end;
      found.lower = std::min(end, found.lower);
      found.upper = std::max(end, found.upper);
      found.at_boundary = true;
      std::tie(found.dispersion, found.log_likelihood) = at(end);
    }
    report(progress_, 1);
    return found;
  }

 private:
  /// The sum of the positive responses' log densities at their own means, as a function of the log
  /// of the dispersion, between these two.
  ///
  /// But for -log y, each is one smooth function of log(w y^(2 - power) / dispersion), whose bends
  /// are power - 1 wide or more. With many responses, that is interpolated from a table.
  [[nodiscard]] Function log_terms(const TweedieSeries& series, double power, double from,
                                   double to) const {
    std::vector<double> sizes;
    double logs = 0;
    for (const auto& [log_y, log_weight] : positives_) {
      sizes.push_back(log_weight + ((2 - power) * log_y));
      logs += log_y;
    }
    const auto sum_of = [&](const auto& term) {
      return Function([=](double log_dispersion) {
        double sum = -logs;
        for (const double size : sizes) sum += term(size - log_dispersion);
        return sum;
      });
    };
    const auto exactly = [&series](double x) { return series.log_density_at_mean(0, -x); };
    const auto [least_size, most_size] = std::minmax_element(sizes.begin(), sizes.end());
    const double step = (power - 1) / 32;
    const double first = *least_size - to - (8 * step);
    const double nodes = 16 + ((*most_size - from - first) / step);
    if (sizes.size() < 1000 || nodes > 5 * static_cast<double>(sizes.size()))
      return sum_of(exactly);
    std::vector<double> table;
    for (int k = 0; k < nodes; ++k) table.push_back(exactly(first + (k * step)));
    return sum_of(boost::math::interpolators::cardinal_cubic_b_spline<double>(
        table.data(), table.size(), first, step));
  }

  Function deviance_at_;
  Progress progress_;
  std::vector<std::pair<double, double>> positives_;
  std::map<double, std::pair<double, double>> seen_;
};

inline Conventions describe(const PowerEstimate& estimate) {
  return {{"power's 95% interval", text(std::round(1e3 * estimate.lower) / 1e3, " to ",
                                        std::round(1e3 * estimate.upper) / 1e3)},
          {"maximum-likelihood dispersion", text(estimate.dispersion)}};
}

inline Remarks remarks_on(const PowerEstimate& estimate) {
  Remarks remarks;
  if (estimate.at_boundary) {
    remarks.add(Code::power_at_boundary, "The likelihood is greatest at the boundary, a power of ",
                estimate.power, ". The ", estimate.power < 1.5 ? "over-dispersed Poisson" : "gamma",
                " model may do as well.");
  }
  if (estimate.upper - estimate.lower > 0.5)
    remarks.add(Code::vague_power,
                "The likelihood is nearly flat, so the data say little about the power.");
  return remarks;
}

}  // namespace runoff::detail
