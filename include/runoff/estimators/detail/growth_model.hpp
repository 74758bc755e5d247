#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <runoff/core/detail/excluded_movements.hpp>
#include <runoff/core/triangle.hpp>
#include <runoff/estimators/growth_curve.hpp>
#include <utility>
#include <vector>

/// The likelihood of Clark's model; clark.hpp has the formulas. The curve is written as a function
/// of t = omega log x - c, which is linear in its two parameters.
namespace runoff::detail {

/// A figure with its first and second derivatives by omega and c.
struct Jet {
  double value = 0;
  std::array<double, 2> slope = {};
  std::array<double, 3> curvature = {};  ///< By omega twice, by both, and by c twice.

  void add(double weight, const Jet& other) {
    value += weight * other.value;
    for (std::size_t k = 0; k < 2; ++k) slope[k] += weight * other.slope[k];
    for (std::size_t k = 0; k < 3; ++k) curvature[k] += weight * other.curvature[k];
  }

  /// Adds `weight` times the products of a slope's parts to the curvature.
  void bend(double weight, const std::array<double, 2>& by) {
    curvature = {curvature[0] + (weight * by[0] * by[0]), curvature[1] + (weight * by[0] * by[1]),
                 curvature[2] + (weight * by[1] * by[1])};
  }

  void add_log(double weight, const Jet& other) {
    const double logarithm = value + (weight * std::log(other.value));
    add(weight / other.value, other);
    bend(-weight / (other.value * other.value), other.slope);
    value = logarithm;
  }

  [[nodiscard]] bool concave() const {
    return curvature[0] < 0 &&
           curvature[0] * curvature[2] > (1 + 1e-12) * curvature[1] * curvature[1];
  }

  /// Minus the inverse of the curvature, times x.
  [[nodiscard]] std::array<double, 2> solved(const std::array<double, 2>& x) const {
    const double determinant = (curvature[0] * curvature[2]) - (curvature[1] * curvature[1]);
    return {((curvature[1] * x[1]) - (curvature[2] * x[0])) / determinant,
            ((curvature[1] * x[0]) - (curvature[0] * x[1])) / determinant};
  }
};

/// Each level U is an origin's, or under Cape Cod one for all. For a given curve it is the level's
/// amount over its exposure, which leaves two parameters for Newton's method.
class GrowthModel {
 public:
  struct Level {
    double amount = 0;
    Jet exposure = {};  ///< The sum of v times the rise in G.
    [[nodiscard]] double value() const { return amount == 0 ? 0 : amount / exposure.value; }
  };

  std::array<double, 2> parameters = {};
  std::vector<Level> levels;
  Jet likelihood;
  std::optional<double> dispersion;  ///< Empty if there are too few cells.

  /// `premiums` is empty for the LDF form. Where totals are unknown, one increment spans the gap.
  template <AdditiveBasis Basis, std::floating_point Real>
  GrowthModel(const Triangle<Basis, Real>& triangle, std::vector<double> premiums, Curve curve,
              const Exclusions& exclusions)
      : levels(premiums.empty() ? triangle.origins() : 1),
        curve_(curve),
        ages_(triangle.axes()),
        premiums_(std::move(premiums)),
        spans_(triangle.lags()) {
    const ExcludedMovements excluded(exclusions, triangle, ExcludedMovements::Of::increments);
    constexpr bool totals = std::same_as<Basis, Cumulative>;
    for (Index j = 0; j < triangle.lags(); ++j) spans_[j] = {j - 1, j};
    for (Index i = 0; i < triangle.origins(); ++i) {
      for (Index j = 0, before = -1; j <= triangle.latest_lag(i); ++j) {
        if (!triangle.observed(i, j)) continue;
        const Index from = totals ? std::exchange(before, j) : j - 1;
        if (excluded(i, j) || weight(i) == 0) continue;
        auto amount = static_cast<double>(triangle.at(i, j));
        if (totals && from >= 0) amount -= static_cast<double>(triangle.at(i, from));
        add_increment(i, from, j, amount);
      }
    }
    check_levels(triangle.axes());
  }

  [[nodiscard]] const LagAges& ages() const { return ages_; }
  [[nodiscard]] Index level_of(Index origin) const { return premiums_.empty() ? origin : 0; }
  [[nodiscard]] double weight(Index origin) const {
    return premiums_.empty() ? 1 : premiums_[origin];
  }
  /// U, before any truncation.
  [[nodiscard]] double ultimate(Index origin) const {
    return levels[level_of(origin)].value() * weight(origin);
  }

  /// The rise in G at each of a triangle's lags and those of its tail. The last takes all that is
  /// left.
  [[nodiscard]] std::vector<Jet> rises(Index lags, std::optional<double> truncate) const;

  /// 1 - G, which keeps its digits at late ages, at so many months from the start of an origin.
  [[nodiscard]] Jet rest(double months) const;

  /// Newton's method, or Fisher's scoring where the likelihood is not concave, halving any step
  /// that does not gain.
  void estimate();

  void follow(double omega, double theta);

 private:
  struct Span {
    Index from;
    Index to;
    double amount = 0;
    Jet rise = {};
  };
  struct Increment {
    Index origin;
    Index span;
    double amount;
  };

  void add_increment(Index origin, Index from, Index to, double amount);

  void check_levels(const Axes& axes) const;

  /// A level takes up one of its increments, so the curve's two parameters need three lags. With
  /// fewer, a whole family of curves fits equally well.
  void check_lags() const;

  /// The mean age of the payments, each lag counting as if all origins had reached it.
  [[nodiscard]] double typical_age() const;

  void evaluate();

  /// Origins that are fitted as zero do not count.
  void find_dispersion(Index estimated);

  Curve curve_;
  LagAges ages_;
  std::vector<double> premiums_;
  std::vector<Span> spans_;
  std::vector<Increment> cells_;
  Jet information_;  ///< Its curvature is the expected one. It is worked out only where the
                     ///< observed one will not do.
};

}  // namespace runoff::detail

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/growth_model.ipp>
#endif
