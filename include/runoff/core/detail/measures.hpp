#pragma once

#include <cmath>
#include <optional>
#include <runoff/core/arithmetic.hpp>
#include <runoff/core/origin_values.hpp>
#include <runoff/core/triangle.hpp>
#include <vector>

/// How the triangles and premiums of an Experience fit together.
namespace runoff::detail {

inline void require_lined_up(Measure first, const Axes& a, Measure second, const Axes& b) {
  try {
    require_same_axes(a, b);
    if (a.exposure() != b.exposure())
      fail<InputError>(Code::mismatched_data, "their exposures differ. Give both the same ",
                       mention("origins-are"), " and the options that go with it.");
    if (a.valuation() && b.valuation() && a.valuation() != b.valuation())
      fail<InputError>(Code::mismatched_data, "they are valued at ", a.calendar_label(0), " and ",
                       b.calendar_label(0), ".");
  } catch (const InputError& error) {
    fail<InputError>(Code::mismatched_data, name_of(first), " and ", name_of(second),
                     " do not line up, as ", error.refusal());
  }
}

/// Allows each of the three to have been rounded to a whole number.
inline void require_sum(const Triangle<Cumulative>& paid, const Triangle<Cumulative>& case_reserves,
                        const Triangle<Cumulative>& incurred) {
  const auto sum = paid + case_reserves;
  for (const auto [i, j] : sum.cells()) {
    const double given = incurred(i, j).value_or(sum.at(i, j));
    if (std::abs(given - sum.at(i, j)) <= 1.5 + (1e-6 * std::abs(given))) continue;
    fail<InputError>(Code::mismatched_data, "at ", at_cell(sum.axes(), i, j), " incurred is ",
                     given, ", but paid and case reserves come to ", sum.at(i, j),
                     ". Give any two of them.");
  }
}

/// The cells of `values` where each origin of `other` was last observed.
inline std::vector<std::optional<double>> at_latest_lags(const Triangle<Cumulative>& values,
                                                         const Triangle<Cumulative>& other) {
  std::vector<std::optional<double>> found;
  found.reserve(other.origins());
  for (Index i = 0; i < other.origins(); ++i) found.push_back(values(i, other.latest_lag(i)));
  return found;
}

/// Values by origin summed into longer origins. One of those has no value if a part of it has none.
inline OriginValues regrained(const OriginValues& given, LabelScope scope, const Axes& coarse) {
  const Axes& fine = scope.axes;
  if (given.empty()) return given;
  const OriginValues own =
      given.segments.empty() ? given : for_segment(given, scope.context, "premium");
  const Timeline from = fine.timeline().value_or(Timeline{});
  const Timeline to = coarse.timeline().value_or(Timeline{});
  std::vector<std::optional<double>> sums(coarse.origins(), 0);
  for (Index i = 0; i < fine.origins(); ++i) {
    auto& sum = sums.at((from.origin_starts.at(i) - to.origin_starts.at(0)) / to.origin_months);
    const Index at = position_of_origin(own.origins, fine.origin_label(i));
    sum = sum && at < std::ssize(own.origins) ? std::optional(*sum + own.values.at(at))
                                              : std::nullopt;
  }
  OriginValues merged{.notes = given.notes, .remarks = given.remarks};
  for (Index i = 0; i < coarse.origins(); ++i) {
    if (const auto& sum = sums[i]) {
      merged.origins.push_back(coarse.origin_label(i));
      merged.values.push_back(*sum);
    }
  }
  return merged;
}

}  // namespace runoff::detail
