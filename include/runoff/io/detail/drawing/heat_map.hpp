#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <optional>
#include <runoff/core/types.hpp>
#include <runoff/io/detail/drawing/svg.hpp>
#include <string>
#include <vector>

namespace runoff::detail {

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
template <Deferred = double>
std::string heat_map(const std::vector<std::string>& rows, const std::vector<std::string>& columns,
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
  Svg<> svg(left + (width * static_cast<double>(columns.size())) + (heading / 2),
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

}  // namespace runoff::detail
