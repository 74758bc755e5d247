#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <runoff/core/matrix.hpp>
#include <runoff/estimators/chain_ladder.hpp>
#include <runoff/io/detail/drawing/heat_map.hpp>
#include <string>
#include <vector>

namespace runoff {

namespace detail {

/// A negative amount stands out, however small it is.
inline double heat_of_amount(double value, double largest) {
  if (value == 0) return 0;
  return value > 0 ? value / largest : std::min(value / largest, -0.5);
}

/// A step's factor, and the deviation of its link ratios from that.
struct UsualRatio {
  double factor = 0;
  double deviation = 0;

  /// Full colour is at two deviations.
  [[nodiscard]] double heat(double ratio) const {
    return deviation > 1e-12 ? (ratio - factor) / (2 * deviation) : 0;
  }
};

template <std::floating_point Real>
UsualRatio usual_ratio(const LinkRatios<Real>& ratios, Index j) {
  const auto step = average_step(ratios, j);
  double squares = 0;
  ratios.for_each(j, [&](Index i, Real /*from*/, Real /*to*/) {
    const Real gap = ratios(i, j).value_or(step.factor) - step.factor;
    squares += std::pow(static_cast<double>(gap), 2);
  });
  const auto degrees_of_freedom = static_cast<double>(std::max<Index>(1, step.ratios - 1));
  return {static_cast<double>(step.factor), std::sqrt(squares / degrees_of_freedom)};
}

template <AnyBasis Basis, std::floating_point Real>
HeatMap triangle_map(const Triangle<Basis, Real>& triangle) {
  const Axes& axes = triangle.axes();
  double largest = 0;
  for (const auto [i, j] : triangle.cells())
    largest = std::max(largest, std::abs(static_cast<double>(triangle.at(i, j))));
  const auto tile = [=](Index i, Index j) -> std::optional<Tile> {
    if (!axes.past(i, j)) return std::nullopt;
    if (!triangle.observed(i, j)) return Tile{"?", axes.cell_name(i, j) + ": unknown"};
    const auto value = static_cast<double>(triangle.at(i, j));
    const std::string full = grouped(value, largest >= 1000 ? 0 : 2);
    const std::string words = largest < 1e10 ? full : compact(value, 4);
    return Tile{words, text(axes.cell_name(i, j), ": ", full), heat_of_amount(value, largest)};
  };
  return {axes.labels().origins, axes.labels().lags, tile, "The triangle"};
}

template <std::floating_point Real>
HeatMap link_ratio_map(const LinkRatios<Real>& ratios) {
  const Axes& axes = ratios.triangle().axes();
  std::vector<std::string> steps;
  std::vector<UsualRatio> usual;
  for (Index j = 0; j < ratios.steps(); ++j) {
    steps.push_back(ratios.step_label(j));
    usual.push_back(usual_ratio(ratios, j));
  }
  const auto tile = [=](Index i, Index j) -> std::optional<Tile> {
    const auto ratio =
        static_cast<double>(ratios(i, j).value_or(std::numeric_limits<Real>::infinity()));
    if (!std::isfinite(ratio)) return std::nullopt;
    const std::string words = grouped(ratio, 3);
    return Tile{words, text("origin ", axes.origin_label(i), ", ", steps[j], ": ", words),
                usual[j].heat(ratio), !ratios.used(i, j)};
  };
  return {axes.labels().origins, steps, tile, "The link ratios"};
}

}  // namespace detail

/// A triangle's cells as SVG, darker where they are larger, and orange where they are negative.
template <AnyBasis Basis, std::floating_point Real>
std::string plot_triangle(const Triangle<Basis, Real>& triangle) {
  return detail::triangle_map(triangle).picture();
}

/// Link ratios as SVG: blue above their step's average and orange below, at full colour from two
/// deviations. Those that do not count are struck through.
template <std::floating_point Real>
std::string plot_link_ratios(const LinkRatios<Real>& ratios) {
  return detail::link_ratio_map(ratios).picture();
}

}  // namespace runoff
