#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <runoff/numerics/stream.hpp>

/// The rejection methods behind normal and gamma draws.
namespace runoff::detail {

/// The top 52 bits as a number strictly between 0 and 1.
inline double open_unit(std::uint64_t bits) {
  return std::bit_cast<double>((bits >> 12U) | 0x3FF0000000000000U) - (1 - 0x1p-53);
}

/// Layers of equal area under the normal density (Marsaglia and Tsang 2000). A word's lowest 10
/// bits pick a layer and its highest 42 a point in it, which leaves 12 spare.
struct Ziggurat {
  static constexpr std::size_t layers = 1024;
  static constexpr std::uint64_t spare_bits = 0x3FFC00;
  static constexpr double tail_start = 4.038849846109505;  ///< At which the top layer just closes.

  std::array<double, layers + 1> edge{};
  std::array<double, layers + 1> height{};

  Ziggurat() {
    const auto density = [](double x) { return std::exp(-x * x / 2); };
    const double area =
        (tail_start * density(tail_start)) +
        (std::sqrt(std::numbers::pi / 2) * std::erfc(tail_start / std::numbers::sqrt2));
    edge[0] = area / density(tail_start);
    edge[1] = tail_start;
    for (std::size_t k = 2; k < layers; ++k) {
      edge[k] = std::sqrt(-2 * std::log((area / edge[k - 1]) + density(edge[k - 1])));
    }
    for (std::size_t k = 0; k <= layers; ++k) height[k] = density(edge[k]);
  }

  static const Ziggurat& get() {
    static const Ziggurat tables;
    return tables;
  }

  /// Uniform between -1 and 1.
  static double place(std::uint64_t bits) {
    return std::bit_cast<double>((bits >> 22U << 10U) | 0x4000000000000200U) - 3;
  }

  /// The spare bits as the start of a uniform: one of 0, 1/4096, 2/4096, ...
  static double spare(std::uint64_t bits) {
    return std::bit_cast<double>(((bits & spare_bits) << 30U) | 0x3FF0000000000000U) - 1;
  }

  /// Half the width of the layer, and of the one above. A point within that is under the density.
  [[nodiscard]] double width(std::uint64_t bits) const { return edge[bits % layers]; }
  [[nodiscard]] double safe_width(std::uint64_t bits) const { return edge[(bits % layers) + 1]; }

  /// A normal draw that starts from these bits.
  double finish(Stream& stream, std::uint64_t bits) const {
    for (;; bits = stream()) {
      const double x = place(bits) * width(bits);
      if (std::abs(x) < safe_width(bits)) return x;
      const std::size_t layer = bits % layers;
      if (layer == 0) return std::copysign(tail(stream), x);
      const double y = height[layer] + (open_unit(stream()) * (height[layer + 1] - height[layer]));
      if (y < std::exp(-x * x / 2)) return x;
    }
  }

  static double tail(Stream& stream) {
    for (;;) {
      const double beyond = -std::log(open_unit(stream())) / tail_start;
      if (-2 * std::log(open_unit(stream())) > beyond * beyond) return tail_start + beyond;
    }
  }
};

/// Marsaglia and Tsang (2000) propose d (1 + t)³ for a gamma of shape d + 1/3, t being normal with
/// variance 1/(9d). The log of its acceptance chance is 3d (log(1 + t) - t + t²/2 - t³/3).
inline bool gamma_accepts(double d, double t, double uniform) {
  return t > -1 && std::log(uniform) < 3 * d * (std::log1p(t) - t + (t * t * (0.5 - (t / 3))));
}

/// Positive when the proposal is accepted for certain. The bracket above is at least
/// -t⁴ / (4 min(1, 1 + t)), a bound that tightens as the shape grows.
inline double gamma_margin(double d, double t, double uniform) {
  return ((1 - uniform) * (1 + ((t - std::abs(t)) / 2))) - (0.75 * d * (t * t) * (t * t));
}

}  // namespace runoff::detail
