#pragma once

#include <algorithm>
#include <concepts>
#include <optional>
#include <runoff/core/triangle.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace runoff::detail {

/// Refuses triangles whose labels or valuations differ, and says where.
inline void require_same_axes(const Axes& a, const Axes& b) {
  const auto compare = [](const std::vector<std::string>& x, const std::vector<std::string>& y,
                          std::string_view what) {
    const auto [in_x, in_y] = std::mismatch(x.begin(), x.end(), y.begin(), y.end());
    if (in_x == x.end() && in_y == y.end()) return;
    fail<InputError>(Code::mismatched_data, "the triangles do not match: one has ", what, " ",
                     in_quotes(in_x == x.end() ? *in_y : *in_x), " where the other has ",
                     in_x == x.end() || in_y == y.end() ? "none" : in_quotes(*in_y), ".");
  };
  compare(a.labels().origins, b.labels().origins, "origin");
  compare(a.labels().lags, b.labels().lags, "lag");
  for (Index i = 0; i < a.origins(); ++i) {
    if (std::min(a.age(i), a.lags()) == std::min(b.age(i), b.lags())) continue;
    fail<InputError>(Code::mismatched_data,
                     "the triangles do not match: ", at_cell(a, i, std::min(a.age(i), b.age(i))),
                     " is past in one and future in the other.");
  }
}

template <AnyBasis Result, AnyBasis A, AnyBasis B, std::floating_point Real, class Operation>
Triangle<Result, Real> combined(const Triangle<A, Real>& a, const Triangle<B, Real>& b,
                                const Operation& operation) {
  require_same_axes(a.axes(), b.axes());
  Remarks remarks = a.remarks();
  remarks.merge(b.remarks());
  const auto cell = [&](Index i, Index j) -> std::optional<Real> {
    if (!a.observed(i, j) || !b.observed(i, j)) return std::nullopt;
    return operation(a.at(i, j), b.at(i, j));
  };
  return {a, cell, std::move(remarks)};
}

}  // namespace runoff::detail
