#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/context.hpp>
#include <runoff/core/detail/unicode.hpp>
#include <runoff/core/remarks.hpp>
#include <string>
#include <vector>

namespace runoff {

/// A number for each origin, such as a premium, an exposure or a prior ultimate.
struct OriginValues {
  std::vector<double> values = {};
  /// Their labels, in any order; those that a triangle lacks are ignored. Empty: the triangle's
  /// own.
  std::vector<std::string> origins = {};
  Notes notes = {};
  /// The segment of each value, where one list serves a whole portfolio.
  std::vector<std::string> segments = {};
  Remarks remarks = {};  ///< The notes as data.

  [[nodiscard]] bool empty() const { return values.empty(); }
};

namespace detail {

/// The position of an origin's label among `labels`, or their number. "2021.0" is 2021, and
/// "2021 q1" is 2021Q1.
Index position_of_origin(const std::vector<std::string>& labels, std::string_view label);

void require_premiums(const OriginValues& premiums, std::string_view what);

/// The part of some values that is for the segment of this context.
OriginValues for_segment(const OriginValues& given, const Context& context, std::string_view what);

/// The values' own remarks, and a warning if several segments take the same ones.
Remarks remarks_on(const OriginValues& given, const Context& context, std::string_view what);

/// The values in the order of a triangle's origins. They must be positive, or zero where `or_zero`.
std::vector<double> for_origins(const OriginValues& all, LabelScope scope, std::string_view what,
                                bool or_zero = false);

/// Premiums in the order of the origins, as those of their whole periods. It warns of one that
/// looks to be on the other basis.
std::vector<double> whole_premiums(std::vector<double> premiums, const Axes& axes,
                                   Remarks& remarks);

}  // namespace detail
}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/core/detail/origin_values.ipp>
#endif
