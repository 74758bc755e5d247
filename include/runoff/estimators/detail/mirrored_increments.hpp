#pragma once

#include <runoff/core/conversions.hpp>
#include <runoff/core/exclusions.hpp>

namespace runoff::detail {

Remarks remarks_on_mirrors(const Triangle<Incremental>& increments, const Exclusions& exclusions);

/// A wrong cumulative amount spoils two increments, and a model of increments leaves out only the
/// one that is named. Warns where the next is far out, by about as much the other way.
template <AnyBasis Basis, std::floating_point Real>
Remarks mirrored_increments(const Triangle<Basis, Real>& triangle, const Exclusions& exclusions) {
  if constexpr (AdditiveBasis<Basis>) {
    if (!exclusions.cells.empty() || !exclusions.link_ratios.empty())
      return remarks_on_mirrors(incremental(triangle), exclusions);
  }
  return {};
}

}  // namespace runoff::detail

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/mirrored_increments.ipp>
#endif
