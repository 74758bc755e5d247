#pragma once

#include <optional>
#include <runoff/core/triangle.hpp>
#include <variant>

namespace runoff {

/// Running totals. From an unknown increment onwards they are unknown.
template <AdditiveBasis Basis, std::floating_point Real>
Triangle<Cumulative, Real> cumulative(const Triangle<Basis, Real>& triangle) {
  if constexpr (std::same_as<Basis, Cumulative>) {
    return triangle;
  } else {
    std::optional<Real> total;
    const auto cell = [&](Index i, Index j) {
      if (j == 0) total = 0;
      if (!triangle.observed(i, j)) total.reset();
      if (total) *total += triangle.at(i, j);
      return total;
    };
    return {triangle, cell, triangle.remarks()};
  }
}

/// Movements. One beside an unknown total is unknown.
template <AdditiveBasis Basis, std::floating_point Real>
Triangle<Incremental, Real> incremental(const Triangle<Basis, Real>& triangle) {
  if constexpr (std::same_as<Basis, Incremental>) {
    return triangle;
  } else {
    const auto cell = [&](Index i, Index j) -> std::optional<Real> {
      if (j == 0) return triangle(i, j);
      if (!triangle.observed(i, j) || !triangle.observed(i, j - 1)) return std::nullopt;
      return triangle.at(i, j) - triangle.at(i, j - 1);
    };
    return {triangle, cell, triangle.remarks()};
  }
}

/// The same triangle in another floating type.
template <std::floating_point To, AnyBasis Basis, std::floating_point From>
Triangle<Basis, To> cast(const Triangle<Basis, From>& triangle) {
  const auto cell = [&](Index i, Index j) -> std::optional<To> {
    if (!triangle.observed(i, j)) return std::nullopt;
    return static_cast<To>(triangle.at(i, j));
  };
  return {triangle, cell, triangle.remarks()};
}

/// An origin's total at its latest lag. Empty if an increment before that is unknown.
template <AdditiveBasis Basis, std::floating_point Real>
std::optional<Real> latest(const Triangle<Basis, Real>& triangle, Index origin) {
  const Index last = triangle.latest_lag(origin);
  if constexpr (std::same_as<Basis, Cumulative>) {
    return last < 0 ? Real{0} : triangle.at(origin, last);
  } else {
    Real total = 0;
    for (Index j = 0; j <= last; ++j) {
      if (!triangle.observed(origin, j)) return std::nullopt;
      total += triangle.at(origin, j);
    }
    return total;
  }
}

/// `cumulative` or `incremental`, as `To` says.
template <AdditiveBasis To, AdditiveBasis From, std::floating_point Real>
Triangle<To, Real> on_basis(const Triangle<From, Real>& triangle) {
  if constexpr (std::same_as<To, Cumulative>) {
    return cumulative(triangle);
  } else {
    return incremental(triangle);
  }
}

/// A triangle of amounts or counts, on the basis that it was given in. These take one as they take
/// either basis, and so do a Forecast and `project`.
using AdditiveTriangle = std::variant<Triangle<Cumulative>, Triangle<Incremental>>;

template <AdditiveBasis To>
Triangle<To> on_basis(const AdditiveTriangle& triangle) {
  return std::visit([](const auto& own) { return on_basis<To>(own); }, triangle);
}

inline Triangle<Cumulative> cumulative(const AdditiveTriangle& triangle) {
  return on_basis<Cumulative>(triangle);
}

inline Triangle<Incremental> incremental(const AdditiveTriangle& triangle) {
  return on_basis<Incremental>(triangle);
}

inline std::optional<double> latest(const AdditiveTriangle& triangle, Index origin) {
  return std::visit([&](const auto& own) { return latest(own, origin); }, triangle);
}

}  // namespace runoff
