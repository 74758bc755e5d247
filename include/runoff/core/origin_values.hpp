#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/axes.hpp>
#include <runoff/core/notes.hpp>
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

  [[nodiscard]] bool empty() const { return values.empty(); }
};

namespace detail {

/// The values in the order of a triangle's origins. They must be positive, or zero where `or_zero`.
inline std::vector<double> for_origins(const OriginValues& given, const Axes& axes,
                                       std::string_view what, bool or_zero = false) {
  const auto expected = given.origins.empty() ? axes.origins() : std::ssize(given.origins);
  if (std::ssize(given.values) != expected) {
    fail<InputError>("there are ", counted(std::ssize(given.values), what), " for ",
                     counted(expected, "origin"), ".");
  }
  std::vector<double> found;
  for (Index i = 0; i < axes.origins(); ++i) {
    const std::string& label = axes.origin_label(i);
    const Index at =
        given.origins.empty()
            ? i
            : std::find(given.origins.begin(), given.origins.end(), label) - given.origins.begin();
    if (at == expected)
      fail<InputError>("there is no ", what, " for origin ", in_quotes(label), ", only for ",
                       listed(given.origins), ".");
    const double value = found.emplace_back(given.values[at]);
    if (!std::isfinite(value) || value < 0 || (value == 0 && !or_zero)) {
      fail<InputError>("the ", what, " of origin ", label, " is ", value, ", but it must be ",
                       or_zero ? "zero or more." : "positive.");
    }
  }
  return found;
}

}  // namespace detail
}  // namespace runoff
