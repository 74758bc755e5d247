#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/core/axes.hpp>
#include <runoff/core/detail/unicode.hpp>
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
  /// The segment of each value, where one list serves a whole portfolio.
  std::vector<std::string> segments = {};

  [[nodiscard]] bool empty() const { return values.empty(); }
};

namespace detail {

/// The position of an origin's label among `labels`, or their number. "2021.0" is 2021, and
/// "2021 q1" is 2021Q1.
inline Index position_of_origin(const std::vector<std::string>& labels, std::string_view label) {
  const auto key = [](std::string_view words) {
    if (words.ends_with(".0") || words.ends_with(",0")) words.remove_suffix(2);
    return folded(words);
  };
  auto found = std::find(labels.begin(), labels.end(), label);
  if (const std::string wanted = found == labels.end() ? key(label) : ""; !wanted.empty())
    found = std::find_if(labels.begin(), labels.end(),
                         [&](const auto& one) { return key(one) == wanted; });
  return found - labels.begin();
}

inline void require_premiums(const OriginValues& premiums, std::string_view what) {
  if (premiums.empty()) fail<OptionError>(what, " needs premiums. Give --premium or --premiums.");
}

/// The part of some values that is for the segment whose triangle has these axes.
inline OriginValues for_segment(const OriginValues& given, const Axes& axes,
                                std::string_view what) {
  if (given.segments.size() != given.values.size() ||
      (!given.origins.empty() && given.origins.size() != given.values.size()))
    fail<InputError>("each ", what, " by segment needs one segment and one origin.");
  const Context* context = context_of(axes);
  if (context == nullptr || !context->segment)
    fail<InputError>("each ", what, " is for a segment, but the triangle is not one.");
  OriginValues own;
  for (std::size_t k = 0; k < given.values.size(); ++k) {
    if (given.segments[k] != *context->segment) continue;
    own.values.push_back(given.values[k]);
    if (!given.origins.empty()) own.origins.push_back(given.origins[k]);
  }
  if (own.empty())
    fail<InputError>("there is no ", what, " for segment ", in_quotes(*context->segment), ".");
  return own;
}

/// The values' own notes, and a warning if several segments take the same ones.
inline Notes notes_on(const OriginValues& given, const Axes& axes, std::string_view what) {
  Notes notes = given.notes;
  const Context* context = context_of(axes);
  if (given.segments.empty() && context != nullptr && context->shares_options) {
    notes.push_back(warning("All the segments have the same ", what,
                            "s. Give their file a column of segments, headed as in the data."));
  }
  return notes;
}

/// The values in the order of a triangle's origins. They must be positive, or zero where `or_zero`.
inline std::vector<double> for_origins(const OriginValues& all, const Axes& axes,
                                       std::string_view what, bool or_zero = false) {
  const OriginValues given = all.segments.empty() ? all : for_segment(all, axes, what);
  const auto expected = given.origins.empty() ? axes.origins() : std::ssize(given.origins);
  if (std::ssize(given.values) != expected) {
    fail<InputError>("there are ", counted(std::ssize(given.values), what), " for ",
                     counted(expected, "origin"), ".");
  }
  std::vector<double> found;
  for (Index i = 0; i < axes.origins(); ++i) {
    const std::string& label = axes.origin_label(i);
    const Index at = given.origins.empty() ? i : position_of_origin(given.origins, label);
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
