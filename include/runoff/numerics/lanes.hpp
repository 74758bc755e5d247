#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <runoff/numerics/detail/for_lanes.hpp>
#include <runoff/numerics/stream.hpp>

namespace runoff {

/// The number of replicates in a block, which are drawn side by side from one Stream.
inline constexpr int lane_count = 64;

/// One quantity in each replicate of a block. Arithmetic with numbers and with other Lanes works
/// lane by lane.
///
/// It is not a fixed-size Eigen array, whose every expression takes long to compile, and whose
/// alignment depends on the processor.
class alignas(64) Lanes {
 public:
  Lanes() = default;  ///< Leaves the values unset.
  explicit Lanes(double all) { values_.fill(all); }

  /// Lane k is `value(k)`. The lanes may be worked out in any order.
  template <std::invocable<int> Value>
  [[gnu::always_inline]] static Lanes of(const Value& value) {
    Lanes out;
    detail::for_lanes(lane_count, [&](int k) { out[k] = value(k); });
    return out;
  }

  double& operator[](int lane) { return values_[lane]; }
  const double& operator[](int lane) const { return values_[lane]; }

  Lanes& operator+=(const Lanes& more) {
    detail::for_lanes(lane_count, [&](int k) { values_[k] += more[k]; });
    return *this;
  }

  /// Adds `factor` times `more`.
  void add(double factor, const Lanes& more) {
    detail::for_lanes(lane_count, [&](int k) { values_[k] += factor * more[k]; });
  }

  [[nodiscard]] Lanes abs() const {
    return of([&](int k) { return std::abs(values_[k]); });
  }
  [[nodiscard]] Lanes at_least(double floor) const {
    return of([&](int k) { return values_[k] < floor ? floor : values_[k]; });
  }
  [[nodiscard]] Lanes at_most(double cap) const {
    return of([&](int k) { return cap < values_[k] ? cap : values_[k]; });
  }

  [[nodiscard]] Lanes sqrt() const;
  [[nodiscard]] Lanes exp() const;
  [[nodiscard]] Lanes log() const;

  friend Lanes operator+(const Lanes& a, const Lanes& b) {
    return of([&](int k) { return a[k] + b[k]; });
  }
  friend Lanes operator+(const Lanes& a, double b) {
    return of([&](int k) { return a[k] + b; });
  }
  friend Lanes operator+(double a, const Lanes& b) {
    return of([&](int k) { return a + b[k]; });
  }
  friend Lanes operator-(const Lanes& a, const Lanes& b) {
    return of([&](int k) { return a[k] - b[k]; });
  }
  friend Lanes operator-(const Lanes& a, double b) {
    return of([&](int k) { return a[k] - b; });
  }
  friend Lanes operator-(double a, const Lanes& b) {
    return of([&](int k) { return a - b[k]; });
  }
  friend Lanes operator*(const Lanes& a, const Lanes& b) {
    return of([&](int k) { return a[k] * b[k]; });
  }
  friend Lanes operator*(const Lanes& a, double b) {
    return of([&](int k) { return a[k] * b; });
  }
  friend Lanes operator*(double a, const Lanes& b) {
    return of([&](int k) { return a * b[k]; });
  }
  friend Lanes operator/(const Lanes& a, const Lanes& b) {
    return of([&](int k) { return a[k] / b[k]; });
  }
  friend Lanes operator/(const Lanes& a, double b) {
    return of([&](int k) { return a[k] / b; });
  }
  friend Lanes operator/(double a, const Lanes& b) {
    return of([&](int k) { return a / b[k]; });
  }

 private:
  std::array<double, lane_count> values_;
};

/// Standard normals.
Lanes draw_normals(Stream& stream);

/// Gammas with scale 1, for shapes of zero or more. Lanes of shape zero give 0, and cost little
/// when they are the most.
Lanes draw_gammas(Stream& stream, const Lanes& shape);

Lanes draw_poissons(Stream& stream, const Lanes& mean);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/numerics/detail/lanes.ipp>
#endif
