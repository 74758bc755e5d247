#pragma once

#include <array>
#include <functional>
#include <optional>
#include <runoff/core/types.hpp>
#include <runoff/io/detail/drawing/svg.hpp>
#include <span>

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

/// Tiles that always show their figures. A map that is too large for a page is cut into blocks.
struct HeatMap {
  std::vector<std::string> rows;
  std::vector<std::string> columns;
  std::function<std::optional<Tile>(Index, Index)> tile;
  std::string description;

  [[nodiscard]] std::vector<Svg> blocks() const {
    const double left = widest(rows) + 10;
    const double width = tile_width();
    const auto across = std::max<Index>(1, static_cast<Index>((page_width - left) / width));
    std::vector<Svg> all;
    for (Index first = 0; first < std::ssize(columns); first += across) {
      const Index end = std::min(first + across, std::ssize(columns));
      const std::vector<Index> filled = rows_with_tiles(first, end);
      for (std::size_t top = 0; top < filled.size(); top += most_rows) {
        const std::size_t count = std::min(most_rows, filled.size() - top);
        all.push_back(block(std::span(filled).subspan(top, count), first, end, left, width));
      }
    }
    return all;
  }

  /// The blocks in one picture, each under the last.
  [[nodiscard]] std::string picture() const {
    const auto parts = blocks();
    double width = 1;
    double height = 0;
    for (const auto& part : parts) {
      width = std::max(width, part.width());
      height += part.height();
    }
    Svg svg(width, std::max(height, 1.0), description);
    double top = 0;
    for (const auto& part : parts) {
      svg.place(part, {0, top});
      top += part.height();
    }
    return svg.str();
  }

 private:
  static constexpr std::size_t most_rows = 60;

  static double widest(const std::vector<std::string>& labels) {
    double width = 0;
    for (const auto& label : labels) width = std::max(width, text_width(shortened(label)));
    return width;
  }

  [[nodiscard]] double tile_width() const {
    double width = std::max(44.0, widest(columns) + 4);
    for (Index i = 0; i < std::ssize(rows); ++i) {
      for (Index j = 0; j < std::ssize(columns); ++j)
        width = std::max(width, text_width(tile(i, j).value_or(Tile{}).words) + 4);
    }
    return width;
  }

  /// In the columns from `first` up to `end`.
  [[nodiscard]] std::vector<Index> rows_with_tiles(Index first, Index end) const {
    std::vector<Index> filled;
    for (Index i = 0; i < std::ssize(rows); ++i) {
      Index j = first;
      while (j < end && !tile(i, j)) ++j;
      if (j < end) filled.push_back(i);
    }
    return filled;
  }

  [[nodiscard]] Svg block(std::span<const Index> shown, Index first, Index end, double left,
                          double width) const {
    const double height = rows.size() > 20 ? 16 : 22;
    const auto x = [&](Index j) { return left + (width * static_cast<double>(j - first)); };
    Svg svg(x(end) + 2, 30 + (height * static_cast<double>(shown.size())), description);
    for (Index j = first; j < end; ++j)
      svg.label({x(j) + width - 4, 9}, shortened(columns[j]), "end");
    double y = 20;
    for (const Index i : shown) {
      svg.label({left - 6, y + (height / 2)}, shortened(rows[i]), "end");
      for (Index j = first; j < end; ++j) {
        const auto one = tile(i, j);
        if (!one) continue;
        svg.rect({x(j), y}, width - 1, height - 1, heat_colour(one->heat), one->tip);
        svg.label({x(j) + width - 4, y + (height / 2)}, one->words, "end", colour::ink);
        if (one->struck) svg.line({{x(j), y + height - 1}, {x(j) + width - 1, y}}, colour::ink);
      }
      y += height;
    }
    return svg;
  }
};

}  // namespace runoff::detail
