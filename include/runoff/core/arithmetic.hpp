#pragma once

#include <concepts>
#include <optional>
#include <runoff/core/detail/cellwise.hpp>
#include <runoff/core/triangle.hpp>
#include <type_traits>

/// Cell-by-cell arithmetic. A cell that is unknown in either triangle is unknown in the result.
namespace runoff {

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
  if (divisor == 0)
    detail::fail<OptionError>(Code::out_of_range, "a triangle cannot be divided by zero.");
  return detail::combined<Basis>(triangle, triangle,
                                 [&](Real x, Real /*same*/) { return x / divisor; });
}

}  // namespace runoff
