#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <numeric>
#include <runoff/core/axes.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/numerics/detail/float_lanes.hpp>
#include <runoff/numerics/detail/picks.hpp>
#include <runoff/numerics/lanes.hpp>
#include <runoff/regression/family.hpp>
#include <runoff/risk/detail/sampling/cell_picks.hpp>
#include <runoff/risk/detail/sampling/models.hpp>
#include <runoff/risk/simulation_options.hpp>
#include <string>
#include <utility>
#include <vector>

/// The two sources of noise in a simulation: a fit's residuals, and the laws of its model.
namespace runoff::detail {

/// Residuals with mean 0, and the variance of each group of lags relative to that of all.
class ResidualPool {
 public:
  ResidualPool() = default;

  /// `groups` has the lag at which each group after the first starts.
  ResidualPool(const std::vector<PoolEntry>& entries, const Axes& axes,
               const std::vector<std::string>& groups)
      : ratio_(axes.lags(), 1), positions_(axes.origins() * axes.lags(), -1) {
    if (entries.empty())
      fail<FitError>(Code::too_little_data,
                     "there are too few cells to leave any residuals to resample.");
    set_ratios(entries, axes, groups);
    for (const auto& [cell, residual] : entries) {
      positions_[(cell.origin * axes.lags()) + cell.lag] = static_cast<int>(cells_.size());
      cells_.push_back(cell);
      values_.push_back(residual / std::sqrt(ratio(cell.lag)));
    }
    // Residuals that do not average zero, as after dropping high ratios, would shift every cell.
    const double mean =
        std::accumulate(values_.begin(), values_.end(), 0.0) / static_cast<double>(values_.size());
    for (double& value : values_) value -= mean;
    if (values_.size() <= most_paired) list_pairs();
  }

  [[nodiscard]] double ratio(Index lag) const {
    return ratio_.empty() ? 1 : ratio_[std::min(lag, std::ssize(ratio_) - 1)];
  }
  [[nodiscard]] const std::vector<Cell>& cells() const { return cells_; }
  [[nodiscard]] const std::vector<double>& values() const { return values_; }
  /// A residual for the cell `target`.
  [[nodiscard]] Lanes draw(const Streams& streams, Cell target) const {
    return streams.picks == nullptr ? draw(streams.shared) : draw_in_step(streams, target);
  }

 private:
  static constexpr std::size_t most_paired = 64;

  void set_ratios(const std::vector<PoolEntry>& entries, const Axes& axes,
                  const std::vector<std::string>& groups) {
    std::vector<Index> starts{0, axes.lags()};
    for (const auto& label : groups) starts.push_back(axes.lag_index(label));
    std::sort(starts.begin(), starts.end());
    starts.erase(std::unique(starts.begin(), starts.end()), starts.end());
    const double all = mean_square(entries, 0, axes.lags());
    for (std::size_t g = 0; starts.size() > 2 && all > 0 && g + 1 < starts.size(); ++g) {
      const double own = mean_square(entries, starts[g], starts[g + 1]);
      if (own == 0)
        fail<FitError>(Code::too_little_data, RemarkPlace{.lag = axes.lag_label(starts[g])},
                       "the variance group from lag ", axes.lag_label(starts[g]),
                       " has no residuals. Start it earlier.");
      std::fill(ratio_.begin() + starts[g], ratio_.begin() + starts[g + 1], own / all);
    }
  }

  /// Lists the residuals so that each ordered pair of them is side by side just once: a de Bruijn
  /// sequence, such as 0 01 02 1 12 2 0 for three. One pick then fills two lanes.
  void list_pairs() {
    for (auto first = values_.begin(); first != values_.end(); ++first) {
      pairs_.push_back(*first);
      for (auto second = first + 1; second != values_.end(); ++second)
        pairs_.insert(pairs_.end(), {*first, *second});
    }
    pairs_.push_back(values_[0]);
  }

  [[nodiscard]] Lanes draw(Stream& stream) const {
    Lanes out;
    if (!pairs_.empty()) {
      for_digits<2, lane_count / 2>(stream, pairs_.size() - 1,
                                    [&out, pool = pairs_.data()](int k, std::uint64_t position) {
                                      std::memcpy(&out[2 * k], &pool[position], 2 * sizeof(double));
                                    });
      return out;
    }
    for_picks(stream, values_.size(),
              [&out, pool = values_.data()](int lane, std::uint64_t position) {
                out[lane] = pool[position];
              });
    return out;
  }

  /// The residual of the cell that all the segments picked. Where this one has none it takes any of
  /// its own, so that each is still as likely as the others.
  [[nodiscard, gnu::noinline]] Lanes draw_in_step(const Streams& streams, Cell target) const {
    Lanes out = draw(streams.own);
    const LanePicks& picks = streams.picks->for_cell(target);
    const Index lags = std::ssize(ratio_);
    for (int lane = 0; lane < lane_count; ++lane) {
      const auto [i, j] = streams.picks->sources[picks[lane]];
      const int position = i >= 0 && j < lags ? positions_[(i * lags) + j] : -1;
      if (position >= 0) out[lane] = values_[position];
    }
    return out;
  }

  /// Of the residuals at lags `from` to before `to`, without those that are zero by construction.
  static double mean_square(const std::vector<PoolEntry>& entries, Index from, Index to) {
    double largest = 0;
    for (const auto& entry : entries) largest = std::max(largest, std::abs(entry.residual));
    double sum = 0;
    double count = 0;
    for (const auto& [cell, residual] : entries) {
      if (cell.lag < from || cell.lag >= to || std::abs(residual) <= 1e-7 * largest) continue;
      sum += residual * residual;
      count += 1;
    }
    return count > 0 ? sum / count : 0;
  }

  std::vector<double> ratio_;
  std::vector<int> positions_;  ///< Of each cell in `cells_`, by origin and lag, or -1.
  std::vector<Cell> cells_;
  std::vector<double> values_;
  std::vector<double> pairs_;  ///< Empty for a large pool.
};

inline Lanes with_sign_of(const Lanes& signs, const Lanes& sizes) {
  return Lanes::of([&](int k) { return std::copysign(sizes[k], signs[k]); });
}

/// Gammas with these moments. A negative mean gives the negative of a gamma.
inline Lanes gamma_noise(Stream& stream, const Lanes& mean, const Lanes& variance) {
  const Lanes shape = Lanes::of([&](int k) {
    return std::max(std::min(mean[k] * mean[k] / std::max(variance[k], 1e-300), 1e32), 1e-300);
  });
  const Lanes gammas = draw_gammas(stream, shape);
  return Lanes::of([&](int k) { return mean[k] * gammas[k] / shape[k]; });
}

/// Noise with variance `dispersion` times the mean, for means of zero or more.
inline Lanes odp_noise(Stream& stream, const Lanes& mean, double dispersion, ProcessLaw law) {
  if (law == ProcessLaw::none || !std::isfinite(1 / dispersion)) return mean;
  const Lanes units = mean * (1 / dispersion);
  return dispersion *
         (law == ProcessLaw::poisson ? draw_poissons(stream, units) : draw_gammas(stream, units));
}

inline Lanes variance_function(const Family& family, const Lanes& mean) {
  return Lanes::of([&](int k) { return family.variance(mean[k]); });
}

/// To five digits or more, for an exponent from 0 to 1. Single precision is much the quicker.
template <Deferred Real>
Lanes rough_power(const Lanes& base, double exponent) {
  const Eigen::Map<const Eigen::Array<Real, lane_count, 1>> values(&base[0]);
  if (!(values.minCoeff() > 1e-15 && values.maxCoeff() < 1e15))
    return (exponent * base.log()).exp();
  FloatLanes<Real> power;
  for_lanes(lane_count, [&](int k) { power[k] = static_cast<float>(base[k]); });
  power = raised<Real>(power, static_cast<float>(exponent));
  return Lanes::of([&](int k) { return static_cast<double>(power[k]); });
}

/// Draws from a family's own law. One that has none is a gamma with its two moments.
template <Deferred Real = double>
Lanes family_noise(Stream& stream, const Family& family, const Lanes& mean, double dispersion,
                   ProcessLaw law) {
  const double p = family.power();
  if (dispersion == 0) return mean;
  if (p == 0) return mean + std::sqrt(dispersion) * draw_normals(stream);
  if (family.is(Family::Kind::negative_binomial)) {
    return odp_noise(stream, gamma_noise(stream, mean, dispersion * (mean * mean) / family.theta()),
                     dispersion, ProcessLaw::poisson);
  }
  if (p == 1)
    return odp_noise(stream, mean, dispersion,
                     family.is(Family::Kind::poisson) ? ProcessLaw::poisson : law);
  if (p == 2 && dispersion > 1e-32)
    return (dispersion * mean) * draw_gammas(stream, Lanes(1 / dispersion));
  if (p >= 2) return gamma_noise(stream, mean, dispersion * variance_function(family, mean));
  // The mean is exact whatever the number of claims, which sets only the variance and the shape.
  const Lanes claims =
      (p == 1.5 ? mean.sqrt() : rough_power<Real>(mean, 2 - p)) * (1 / (dispersion * (2 - p)));
  const double shape = (2 - p) / (p - 1);
  return mean / (shape * claims) * draw_gammas(stream, shape * draw_poissons(stream, claims));
}

}  // namespace runoff::detail
