#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <optional>
#include <runoff/core/matrix.hpp>
#include <runoff/estimators/chain_ladder.hpp>
#include <runoff/io/detail/drawing/svg.hpp>
#include <string>
#include <vector>

namespace runoff {

namespace detail {

inline constexpr double page_width = 900;

struct Tile {
  std::string words;
  std::string tip;
  double heat = 0;  ///< From -1, orange, through white to 1, blue.
  bool struck = false;
};

inline std::string heat_colour(double heat) {
  const std::array<double, 3> full =
      heat < 0 ? std::array<double, 3>{240, 160, 80} : std::array<double, 3>{110, 170, 220};
  const auto channel = [&](std::size_t k) {
    return std::lround(247 + ((full.at(k) - 247) * std::min(1.0, std::abs(heat))));
  };
  return text("rgb(", channel(0), ",", channel(1), ",", channel(2), ")");
}

/// Tiles show their figures where there is room, and always have them as tooltips.
inline std::string heat_map(const std::vector<std::string>& rows,
                            const std::vector<std::string>& columns,
                            const std::function<std::optional<Tile>(Index, Index)>& tile,
                            std::string_view description) {
  const auto widest = [](const std::vector<std::string>& labels) {
    double width = 0;
    for (const auto& label : labels) width = std::max(width, text_width(shortened(label)));
    return width;
  };
  const double left = widest(rows) + 10;
  const double heading = widest(columns) + 6;
  const double width =
      std::min(110.0, (page_width - left - (heading / 2)) /
                          static_cast<double>(std::max<std::size_t>(1, columns.size())));
  const double height = std::clamp(520 / static_cast<double>(rows.size()), 2.0, 24.0);
  const bool roomy = width >= 40 && height >= 13;
  Svg svg(left + (width * static_cast<double>(columns.size())) + (heading / 2),
          28 + (height * static_cast<double>(rows.size())), description);
  const auto corner = [&](Index i, Index j) {
    return Point{left + (width * static_cast<double>(j)), 20 + (height * static_cast<double>(i))};
  };
  for (Index j = 0; j < std::ssize(columns); j += static_cast<Index>(std::ceil(heading / width)))
    svg.label({corner(0, j).x + (width / 2), 9}, shortened(columns[j]));
  for (Index i = 0; i < std::ssize(rows); ++i) {
    if (i % static_cast<Index>(std::ceil(13 / height)) == 0)
      svg.label({left - 6, corner(i, 0).y + (height / 2)}, shortened(rows[i]), "end");
    for (Index j = 0; j < std::ssize(columns); ++j) {
      const auto one = tile(i, j);
      if (!one) continue;
      const Point at = corner(i, j);
      const double gap = height > 6 ? 1 : 0;
      svg.rect(at, width - gap, height - gap, heat_colour(one->heat), one->tip);
      if (roomy && 0.9 * text_width(one->words) < width)
        svg.label({at.x + width - 4, at.y + (height / 2)}, one->words, "end", colour::ink);
      if (one->struck) svg.line({{at.x, at.y + height - 1}, {at.x + width - 1, at.y}}, colour::ink);
    }
  }
  return svg.str();
}

}  // namespace detail

/// A triangle's cells as SVG, darker where they are larger, and orange where they are negative.
template <AnyBasis Basis, std::floating_point Real>
std::string plot_triangle(const Triangle<Basis, Real>& triangle) {
  const Axes& axes = triangle.axes();
  const auto largest = static_cast<double>(to_matrix(triangle, 0).cwiseAbs().maxCoeff());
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
