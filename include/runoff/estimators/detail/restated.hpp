#pragma once

#include <optional>
#include <runoff/core/experience.hpp>

namespace runoff::detail {

/// A triangle of the same shape, with the cells `cell(origin, lag)` and one more remark.
template <std::invocable<Index, Index> Source>
Triangle<Cumulative> restated(const Triangle<Cumulative>& triangle, const Source& cell,
                              const Remark& remark) {
  Remarks remarks = triangle.remarks();
  remarks.add(remark);
  return {triangle, cell, std::move(remarks)};
}

/// An experience with some triangles replaced. Its case reserves follow from paid and incurred.
inline Experience restated(const Experience& experience, ExperienceParts parts) {
  const auto keep = [&](std::optional<AdditiveTriangle>& part, Measure measure) {
    if (!part && experience.has(measure)) part = experience.as_given(measure);
  };
  keep(parts.paid, Measure::paid);
  keep(parts.incurred, Measure::incurred);
  keep(parts.reported, Measure::reported);
  keep(parts.closed, Measure::closed);
  parts.premiums = experience.premiums();
  return Experience(std::move(parts))
      .with_measure(experience.measure())
      .with_group(experience.group())
      .with_context(experience.context());
}

/// How many years before the valuation a past cell was valued.
inline double years_back(const Axes& axes, Index origin, Index lag) {
  return static_cast<double>(-axes.calendar(origin, lag) * axes.lag_months()) / 12;
}

}  // namespace runoff::detail
