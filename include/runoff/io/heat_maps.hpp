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

/// A triangle's cells as SVG, darker where they are larger, and orange where they are negative.
template <AnyBasis Basis, std::floating_point Real>
std::string plot_triangle(const Triangle<Basis, Real>& triangle) {
  const Axes& axes = triangle.axes();
  double largest = 0;
  for (const auto [i, j] : triangle.cells())
    largest = std::max(largest, std::abs(static_cast<double>(triangle.at(i, j))));
  const auto tile = [&](Index i, Index j) -> std::optional<detail::Tile> {
    if (!axes.past(i, j)) return std::nullopt;
    if (!triangle.observed(i, j)) return detail::Tile{"?", axes.cell_name(i, j) + ": unknown"};
    const auto value = static_cast<double>(triangle.at(i, j));
    const std::string full = detail::grouped(value, largest >= 1000 ? 0 : 2);
    const bool fits =
        detail::text_width(detail::grouped(largest, 0)) < 870 / static_cast<double>(axes.lags());
    return detail::Tile{
        fits ? full : detail::compact(value, 3), detail::text(axes.cell_name(i, j), ": ", full),
        value == 0
            ? 0
            : std::copysign(std::max(std::abs(value) / largest, value < 0 ? 0.5 : 0.0), value)};
  };
  return detail::heat_map(axes.labels().origins, axes.labels().lags, tile, "The triangle");
}

/// Link ratios as SVG: blue above their step's average and orange below, at full colour from two
/// deviations. Those that do not count are struck through.
template <std::floating_point Real>
std::string plot_link_ratios(const LinkRatios<Real>& ratios) {
  const Axes& axes = ratios.triangle().axes();
  std::vector<std::string> steps;
  std::vector<std::array<double, 2>> usual;
  for (Index j = 0; j < ratios.steps(); ++j) {
    const DevelopmentStep<Real> step = detail::average_step(ratios, j);
    double squares = 0;
    ratios.for_each(j, [&](Index i, Real /*from*/, Real /*to*/) {
      squares += std::pow(static_cast<double>(ratios(i, j).value_or(step.factor) - step.factor), 2);
    });
    steps.push_back(ratios.step_label(j));
    usual.push_back(
        {static_cast<double>(step.factor),
         std::sqrt(squares / static_cast<double>(std::max<Index>(1, step.ratios - 1)))});
  }
  const auto tile = [&](Index i, Index j) -> std::optional<detail::Tile> {
    const auto ratio =
        static_cast<double>(ratios(i, j).value_or(std::numeric_limits<Real>::infinity()));
    if (!std::isfinite(ratio)) return std::nullopt;
    const std::string words = detail::grouped(ratio, 3);
    return detail::Tile{
        words, detail::text("origin ", axes.origin_label(i), ", ", steps[j], ": ", words),
        usual[j][1] > 1e-12 ? (ratio - usual[j][0]) / (2 * usual[j][1]) : 0, !ratios.used(i, j)};
  };
  std::vector<std::string> origins = axes.labels().origins;
  while (origins.size() > 1 && ratios.triangle().latest_lag(std::ssize(origins) - 1) < 1)
    origins.pop_back();
  return detail::heat_map(origins, steps, tile, "The link ratios");
}

}  // namespace runoff
