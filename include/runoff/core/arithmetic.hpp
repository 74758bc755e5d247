#pragma once

#include <optional>
#include <runoff/core/triangle.hpp>
#include <type_traits>

/// Cell-by-cell arithmetic. A cell that is unknown in either triangle is unknown in the result.
namespace runoff {

namespace detail {

/// Refuses triangles whose labels or valuations differ, and says where.
inline void require_same_axes(const Axes& a, const Axes& b) {
  const auto compare = [](const std::vector<std::string>& x, const std::vector<std::string>& y,
                          std::string_view what) {
    const auto [in_x, in_y] = std::mismatch(x.begin(), x.end(), y.begin(), y.end());
    if (in_x == x.end() && in_y == y.end()) return;
    fail<InputError>("the triangles do not match: one has ", what, " ",
                     in_quotes(in_x == x.end() ? *in_y : *in_x), " where the other has ",
                     in_x == x.end() || in_y == y.end() ? "none" : in_quotes(*in_y), ".");
  };
  compare(a.labels().origins, b.labels().origins, "origin");
  compare(a.labels().lags, b.labels().lags, "lag");
  for (Index i = 0; i < a.origins(); ++i) {
    if (std::min(a.age(i), a.lags()) == std::min(b.age(i), b.lags())) continue;
    fail<InputError>("the triangles do not match: ", a.cell_name(i, std::min(a.age(i), b.age(i))),
                     " is past in one and future in the other.");
  }
}

template <AnyBasis Result, AnyBasis A, AnyBasis B, std::floating_point Real, class Operation>
Triangle<Result, Real> combined(const Triangle<A, Real>& a, const Triangle<B, Real>& b,
                                const Operation& operation) {
  require_same_axes(a.axes(), b.axes());
  Notes notes = a.notes();
  merge(notes, b.notes());
  const auto cell = [&](Index i, Index j) -> std::optional<Real> {
    if (!a.observed(i, j) || !b.observed(i, j)) return std::nullopt;
    return operation(a.at(i, j), b.at(i, j));
  };
  return {a.axes(), cell, std::move(notes)};
}

}  // namespace detail

template <AdditiveBasis Basis, std::floating_point Real>
Triangle<Basis, Real> operator+(const Triangle<Basis, Real>& a, const Triangle<Basis, Real>& b) {
  return detail::combined<Basis>(a, b, [](Real x, Real y) { return x + y; });
}

template <AdditiveBasis Basis, std::floating_point Real>
Triangle<Basis, Real> operator-(const Triangle<Basis, Real>& a, const Triangle<Basis, Real>& b) {
  return detail::combined<Basis>(a, b, [](Real x, Real y) { return x - y; });
}

/// Amounts over counts, or paid over incurred. A cell is unknown where the divisor is zero.
template <AdditiveBasis Basis, std::floating_point Real>
Triangle<Average, Real> operator/(const Triangle<Basis, Real>& a, const Triangle<Basis, Real>& b) {
  return detail::combined<Average>(
      a, b, [](Real x, Real y) { return y == 0 ? std::nullopt : std::optional(x / y); });
}

template <AnyBasis Basis, std::floating_point Real>
Triangle<Basis, Real> operator*(const Triangle<Basis, Real>& triangle,
                                std::type_identity_t<Real> factor) {
  return detail::combined<Basis>(triangle, triangle,
                                 [&](Real x, Real /*same*/) { return x * factor; });
}

template <AnyBasis Basis, std::floating_point Real>
Triangle<Basis, Real> operator*(std::type_identity_t<Real> factor,
                                const Triangle<Basis, Real>& triangle) {
  return triangle * factor;
}

template <AnyBasis Basis, std::floating_point Real>
Triangle<Basis, Real> operator/(const Triangle<Basis, Real>& triangle,
                                std::type_identity_t<Real> divisor) {
  if (divisor == 0) detail::fail<OptionError>("a triangle cannot be divided by zero.");
  return detail::combined<Basis>(triangle, triangle,
                                 [&](Real x, Real /*same*/) { return x / divisor; });
}

}  // namespace runoff
