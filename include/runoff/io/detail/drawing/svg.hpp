#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/detail/format.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

/// The marks and axes that plots are drawn with.
namespace runoff::detail {

/// Text for HTML or SVG, in an element or a quoted attribute.
inline std::string markup_text(std::string_view words) {
  return escaped(words, [](char32_t c) {
    if (c == U'<' || c == U'>' || c == U'&' || c == U'"' || c == U'\'')
      return text("&#", static_cast<int>(c), ";");
    return is_control(c) || c == 0xFFFE || c == 0xFFFF ? hex_escape(c) : std::string();
  });
}

/// Blue and orange stay apart in greyscale and for colour-blind readers.
namespace colour {
inline constexpr const char* ink = "#1f2933";
inline constexpr const char* muted = "#616e7c";
inline constexpr const char* grid = "#e4e7eb";
inline constexpr const char* blue = "#1f66a8";
inline constexpr const char* pale = "#c6dbef";
inline constexpr const char* orange = "#d9730d";
}  // namespace colour

/// "1.25M", "300k", "0.5".
inline std::string compact(double value, int digits = 4) {
  for (const auto& [size, suffix] : {std::pair{1e12, "T"}, {1e9, "B"}, {1e6, "M"}, {1e3, "k"}}) {
    if (std::abs(value) >= size * (size == 1e3 ? 10 : 1))
      return significant(value / size, digits) + suffix;
  }
  return std::abs(value) >= 100 ? grouped(value, 0) : significant(value, digits);
}

/// Cut to so many characters, so that a long label cannot cover its neighbours.
inline std::string shortened(std::string_view words, std::size_t most = 12) {
  constexpr std::string_view ellipsis = "\xE2\x80\xA6";
  std::string_view rest = words;
  for (std::size_t k = 1; k < most && !rest.empty(); ++k) take_utf8(rest);
  return display_width(rest) <= 1 ? std::string(words)
                                  : text(words.substr(0, words.size() - rest.size()), ellipsis);
}

/// A generous width in pixels for text of the usual size.
inline double text_width(std::string_view words) {
  return 7.3 * static_cast<double>(display_width(detail::printable(words)));
}

struct Point {
  double x = 0;
  double y = 0;
};

class Svg {
 public:
  Svg(double width, double height, std::string_view description)
      : width_(width), height_(height), description_(markup_text(description)) {}

  [[nodiscard]] double width() const { return width_; }
  [[nodiscard]] double height() const { return height_; }

  /// Another picture inside this one.
  void place(const Svg& part, Point corner) {
    body_ += text("<g transform=\"translate(", px(corner.x), " ", px(corner.y), ")\">\n",
                  part.body_, "</g>\n");
  }

  void rect(Point corner, double width, double height, std::string_view fill,
            std::string_view tip = {}) {
    body_ += text("<rect", at(corner), R"( width=")", px(width), R"(" height=")", px(height),
                  R"(" fill=")", fill, "\"", close("rect", tip));
  }

  void dot(Point centre, double radius, std::string_view fill, std::string_view tip = {}) {
    body_ += text("<circle", at(centre, "c"), R"( r=")", px(radius), R"(" fill=")", fill,
                  R"(" fill-opacity="0.75")", close("circle", tip));
  }

  void line(const std::vector<Point>& points, std::string_view stroke, double width = 1,
            bool dashed = false) {
    body_ += text("<polyline", through(points), R"( fill="none" stroke=")", stroke,
                  R"(" stroke-width=")", px(width), dashed ? R"(" stroke-dasharray="4 3)" : "",
                  "\"/>\n");
  }

  void area(const std::vector<Point>& points, std::string_view fill) {
    body_ += text("<polygon", through(points), R"( fill=")", fill, "\"/>\n");
  }

  /// `place` is the middle of the text's height. `anchor` is start, middle or end.
  void label(Point place, std::string_view words, std::string_view anchor = "middle",
             std::string_view fill = colour::muted) {
    body_ += text("<text", at({place.x, place.y + 4}), R"( text-anchor=")", anchor, R"(" fill=")",
                  fill, "\">", markup_text(words), "</text>\n");
  }

  [[nodiscard]] std::string str() const {
    return text(
        R"(<svg xmlns="http://www.w3.org/2000/svg" role="img" font-family="sans-serif" font-size="11" viewBox="0 0 )",
        px(width_), " ", px(height_), R"(" width=")", px(width_), R"(" height=")", px(height_),
        R"(" aria-label=")", description_, "\">\n", body_, "</svg>\n");
  }

 private:
  static std::string px(double length) { return significant(std::round(10 * length) / 10, 7); }

  static std::string at(Point place, std::string_view prefix = {}) {
    return text(" ", prefix, "x=\"", px(place.x), "\" ", prefix, "y=\"", px(place.y), "\"");
  }

  static std::string through(const std::vector<Point>& points) {
    std::string out = " points=\"";
    for (const Point& point : points) out += text(px(point.x), ",", px(point.y), " ");
    return out + "\"";
  }

  static std::string close(std::string_view element, std::string_view tip) {
    return tip.empty() ? "/>\n" : text("><title>", markup_text(tip), "</title></", element, ">\n");
  }

  double width_;
  double height_;
  std::string description_;
  std::string body_;
};

/// The extent of an axis, and its ticks.
struct Scale {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  std::vector<std::pair<double, std::string>> ticks = {};

  void cover(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }

  void cover(double centre, double reach) {
    cover(centre - reach);
    cover(centre + reach);
  }

  /// Widened to about `count` ticks at multiples of 1, 2 or 5.
  [[nodiscard]] Scale rounded(int count = 5) const {
    const bool empty = !(low <= high);
    const double from = empty ? 0 : low;
    const double size = empty ? 0 : std::max(std::abs(low), std::abs(high));
    const double least_extent = size > 1e-300 ? size / 100 : 1;
    const double to = high - from > 1e-6 * size ? high : from + least_extent;
    const double rough = (to - from) / count;
    const double unit = std::pow(10, std::floor(std::log10(rough)));
    double step = 10 * unit;
    for (const double multiple : {5, 2, 1}) {
      if (multiple * unit >= rough) step = multiple * unit;
    }
    const double first = std::floor(from / step);
    const auto steps = static_cast<int>(std::ceil(to / step) - first);
    Scale out{first * step, (first + steps) * step};
    for (int k = 0; k <= steps; ++k)
      out.ticks.emplace_back((first + k) * step, compact((first + k) * step, 7));
    return out;
  }

  [[nodiscard]] double widest_tick() const {
    double widest = 0;
    for (const auto& tick : ticks) widest = std::max(widest, text_width(tick.second));
    return widest;
  }

  /// Level k is at k.
  static Scale of_levels(const std::vector<std::string>& labels) {
    Scale out{-0.5, static_cast<double>(labels.size()) - 0.5};
    for (std::size_t k = 0; k < labels.size(); ++k)
      out.ticks.emplace_back(static_cast<double>(k), shortened(labels[k]));
    return out;
  }
};

/// A pair of axes in part of a picture. Calling it turns data into pixels.
class Frame {
 public:
  Frame(Svg& svg, Point corner, double width, double height, Scale x, Scale y,
        std::string_view title)
      : x_(std::move(x)), y_(std::move(y)) {
    const double margin = y_.widest_tick();
    const double widest = x_.widest_tick();
    top_left_ = {corner.x + std::max(margin + 10, widest / 2), corner.y + 26};
    bottom_right_ = {corner.x + width - std::max(10.0, widest / 2), corner.y + height - 24};
    svg.label({corner.x + 2, corner.y + 9}, title, "start", colour::ink);
    draw_grid(svg);
    draw_ticks(svg, width);
  }

  [[nodiscard]] Point operator()(double x, double y) const { return {across(x), down(y)}; }

  /// A bar from zero.
  void bar(Svg& svg, double from, double to, double height, std::string_view fill,
           std::string_view tip = {}) const {
    const Point a = (*this)(from, std::max(0.0, height));
    const Point b = (*this)(to, std::min(0.0, height));
    svg.rect(a, b.x - a.x, b.y - a.y, fill, tip);
  }

 private:
  [[nodiscard]] double across(double x) const {
    return top_left_.x + ((x - x_.low) / (x_.high - x_.low) * (bottom_right_.x - top_left_.x));
  }
  [[nodiscard]] double down(double y) const {
    return bottom_right_.y - ((y - y_.low) / (y_.high - y_.low) * (bottom_right_.y - top_left_.y));
  }

  void draw_grid(Svg& svg) const {
    for (const auto& [value, words] : y_.ticks) {
      const double level = down(value);
      const bool is_zero = value == 0 && words == "0";
      svg.line({{top_left_.x, level}, {bottom_right_.x, level}},
               is_zero ? colour::muted : colour::grid);
      svg.label({top_left_.x - 6, level}, words, "end");
    }
  }

  /// As many as there is room to label.
  void draw_ticks(Svg& svg, double width) const {
    const auto& ticks = x_.ticks;
    const double room = ticks.size() > 1 ? across(ticks[1].first) - across(ticks[0].first) : width;
    const double needed = x_.widest_tick() + 8;
    const auto stride = static_cast<std::size_t>(std::ceil(needed / std::max(room, 0.1)));
    for (std::size_t k = 0; k < ticks.size(); k += stride) {
      const double x = across(ticks[k].first);
      svg.line({{x, bottom_right_.y}, {x, bottom_right_.y + 4}}, colour::muted);
      svg.label({x, bottom_right_.y + 13}, ticks[k].second);
    }
  }

  Scale x_;
  Scale y_;
  Point top_left_;
  Point bottom_right_;
};

}  // namespace runoff::detail
