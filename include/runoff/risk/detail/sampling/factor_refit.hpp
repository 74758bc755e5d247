#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/estimators/detail/cell_model.hpp>
#include <runoff/numerics/detail/float_lanes.hpp>
#include <runoff/numerics/lanes.hpp>
#include <vector>

namespace runoff::detail {

/// Whether any lane that has a solution is still changing by 1 or more.
inline bool any_moving(const Lanes& change, const Lanes& possible) {
  int count = 0;
  for (int k = 0; k < lane_count; ++k)
    count += static_cast<int>(change[k] >= 1) & static_cast<int>(possible[k] >= 0);
  return count > 0;
}

/// Refits origin by lag with a log link and the variance power p, in lanes. The new means are
/// m(i, j) a(i) b(j) for the fitted m. Given the b, the score equation of each a is solved exactly,
/// and the other way round:
///
///     a(i) = sum of w y (m b)^(1 - p)  over  sum of w (m b)^(2 - p)
///
/// The multipliers are near 1 and are needed to five digits, so they are in single precision.
template <Deferred Real>
class FactorRefit {
 public:
  /// Five digits are too few for a fit whose standard errors are under 0.3%.
  static bool suits(const FittedCells& fit) {
    const Regression& regression = fit.regression;
    return fit.model.structure.two_factors() &&
           regression.dispersion.value_or(0) * regression.unscaled_covariance(0, 0) > 1e-5;
  }

  explicit FactorRefit(const FittedCells& fit)
      : power_(static_cast<float>(fit.regression.family.power())),
        relative_(fit.model.data.cells.size()) {
    fitted_.resize(fit.regression.estimates.size());
    for (Index k = 0; k < std::ssize(fitted_); ++k)
      fitted_[k] = std::exp(fit.regression.estimates[k]);
    // The base level of each side comes first.
    for (auto& side : levels_) side.emplace_back();
    std::vector<Index> places(fit.regression.estimates.size(), 0);
    for (Index c = 0; c < std::ssize(relative_); ++c) {
      const auto [i, j] = fit.model.data.cells[c];
      std::array<Index, 2> at{};
      for (std::size_t axis = 0; axis < 2; ++axis) {
        const Index column =
            std::max<Index>(0, fit.model.terms.by_axis.at(axis).dummy[axis == 0 ? i : j]);
        if (column > 0 && places[column] == 0) {
          places[column] = std::ssize(levels_.at(axis));
          levels_.at(axis).emplace_back().column = column;
        }
        at.at(axis) = places[column];
      }
      levels_[0][at[0]].cells.push_back({c, at[1]});
      levels_[1][at[1]].cells.push_back({c, at[0]});
      inverse_means_.push_back(1 / fit.regression.fitted[c]);
    }
    for (auto& side : levels_) {
      for (Level& level : side) share_out(level, fit.regression.information);
    }
  }

  /// `factors` get the exponentials of the coefficients. Returns 0 for each lane that has settled.
  /// Lanes where `possible` is negative are not waited for.
  Lanes run(const std::vector<Lanes>& responses, const Lanes& possible,
            std::vector<Lanes>& factors) {
    for (std::size_t c = 0; c < relative_.size(); ++c) {
      for_lanes(lane_count, [&, scale = inverse_means_[c]](int k) {
        relative_[c][k] = static_cast<float>(scale * responses[c][k]);
      });
    }
    for (auto& side : levels_) {
      for (Level& level : side) {
        level.multiplier = Floats::Ones();
        level.ratio = Floats::Ones();
        level.scaled = Floats::Ones();
      }
    }
    Lanes change(1);
    for (int sweep = 0; sweep < 100 && any_moving(change, possible); ++sweep) {
      for (Level& origin : levels_[0]) solve(origin, levels_[1]);
      Floats most = Floats::Zero();
      for (Level& lag : levels_[1]) {
        const Floats before = lag.multiplier;
        solve(lag, levels_[0]);
        most = most.max((lag.multiplier - before).abs() - (tolerance * before));
      }
      change = Lanes::of([&](int k) { return most[k] > 0 ? 1.0 : 0.0; });
    }
    factors[0] = Lanes(fitted_[0]);
    for (const auto& side : levels_) {
      const Floats& base = side[0].multiplier;
      const Lanes inverse = Lanes::of([&](int k) { return 1.0 / base[k]; });
      for_lanes(lane_count, [&](int k) { factors[0][k] *= base[k]; });
      for (auto level = side.begin() + 1; level != side.end(); ++level) {
        factors[level->column] = Lanes::of([&, fitted = fitted_[level->column]](int k) {
          return fitted * inverse[k] * level->multiplier[k];
        });
      }
    }
    for (const Lanes& one : factors)
      for_lanes(lane_count, [&](int k) { change[k] = one[k] >= 0 ? change[k] + (0 * one[k]) : 1; });
    return change;
  }

 private:
  using Floats = FloatLanes<Real>;

  static constexpr float tolerance = 1e-5F;

  struct Member {
    Index cell;
    Index other;      ///< Its level on the other side.
    float share = 0;  ///< Of the level's information.
  };

  struct alignas(64) Level {
    Floats multiplier = Floats::Ones();
    Floats ratio = Floats::Ones();   ///< Its power 1 - p,
    Floats scaled = Floats::Ones();  ///< and 2 - p.
    Index column = 0;
    std::vector<Member> cells;
  };

  static void share_out(Level& level, const Values& information) {
    double sum = 0;
    for (const Member& one : level.cells) sum += information[one.cell];
    for (Member& one : level.cells) one.share = static_cast<float>(information[one.cell] / sum);
  }

  /// A level's ratio at a new multiplier.
  [[nodiscard]] Floats ratio_at(const Floats& multiplier, const Level& level) const {
    // The cells of a level at zero are zero too, and must stay so when multiplied by its ratio.
    const Floats base = multiplier.max(1e-30F);
    if (power_ == 1.5F) return base.rsqrt();
    const float q = 1 - power_;
    const Floats change = (base / level.multiplier.max(1e-30F)) - 1;
    if (!(change.abs().maxCoeff() < 0.02F)) return raised<Real>(base, q);
    // After the first sweeps the binomial series is as exact as a float.
    const float second = q * (q - 1) / 2;
    const float third = second * (q - 2) / 3;
    return level.ratio * (1 + (change * (q + (change * (second + (change * third))))));
  }

  void solve(Level& level, const std::vector<Level>& others) const {
    Floats above = Floats::Zero();
    for (const auto& [cell, other, share] : level.cells)
      above += share * relative_[cell] * others[other].ratio;
    if (power_ == 2) {
      level.multiplier = above;
      level.ratio = above.inverse();
      return;
    }
    Floats below = Floats::Zero();
    for (const auto& [cell, other, share] : level.cells) below += share * others[other].scaled;
    const Floats multiplier = above / below;
    if (power_ != 1) level.ratio = ratio_at(multiplier, level);
    level.multiplier = multiplier;
    level.scaled = level.multiplier * level.ratio;
  }

  float power_;
  std::array<std::vector<Level>, 2> levels_;  ///< Of the origins, and of the lags.
  std::vector<double> fitted_;                ///< The fit's own factors.
  std::vector<double> inverse_means_;
  std::vector<Floats> relative_;  ///< Each response over its fitted mean.
};

}  // namespace runoff::detail
