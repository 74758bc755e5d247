#pragma once

#include <algorithm>
#include <optional>
#include <runoff/core/experience.hpp>
#include <string>
#include <vector>

/// Among increments, an origin without claims has no rows. So a segment starts at its first claim,
/// though its premiums may start earlier.
namespace runoff::detail {

/// The origins that have a premium and are before an experience's first, oldest first.
inline std::vector<std::string> earlier_with_premium(const Experience& one,
                                                     const OriginValues& all) {
  const std::string& first = one.axes().origin_label(0);
  std::vector<std::string> found;
  for (std::size_t k = 0; k < std::min(all.origins.size(), all.values.size()); ++k) {
    const bool is_own = all.segments.empty() || all.segments[k] == one.context().segment;
    // Dated labels of one length sort by time.
    const bool is_earlier = all.origins[k].size() == first.size() && all.origins[k] < first;
    if (is_own && is_earlier && all.values[k] > 0) found.push_back(all.origins[k]);
  }
  std::sort(found.begin(), found.end());
  return found;
}

/// `own`, with the origins of `whole` from row `from` on put before its first.
inline Axes starting_earlier(const Axes& own, const Axes& whole, Index from) {
  const Index end = whole.origin_index(own.origin_label(0));
  const auto prepend = [&](auto& list, const auto& longer) {
    list.insert(list.begin(), longer.begin() + from, longer.begin() + end);
  };
  Labels labels = own.labels();
  std::vector<Index> ages = own.ages();
  prepend(labels.origins, whole.labels().origins);
  prepend(ages, whole.ages());
  if (const auto& time = whole.timeline(); time && labels.timeline)
    prepend(labels.timeline->origin_starts, time->origin_starts);
  return {std::move(labels), std::move(ages)};
}

/// On axes that may start earlier, with zeros there, and with one more remark.
inline Experience with_leading_zeros(const Experience& one, const Axes& axes,
                                     const Remark& remark) {
  const Index added = axes.origins() - one.axes().origins();
  return one.mapped([&]<AdditiveBasis Basis>(const Triangle<Basis>& own) {
    const auto cell = [&](Index i, Index j) -> std::optional<double> {
      if (i < added) return 0.0;
      return own(i - added, j);
    };
    Remarks remarks = own.remarks();
    remarks.add(remark);
    return Triangle<Basis>(axes.with_measure(own.axes().measure()), cell, std::move(remarks));
  });
}

/// In a listing that covers the origins of `whole`, those with a premium count as free of claims.
inline Experience counting_claim_free(const Experience& one, const OriginValues& premiums,
                                      const Axes& whole) {
  const std::vector<std::string>& covered = whole.labels().origins;
  std::vector<std::string> origins = earlier_with_premium(one, premiums);
  std::erase_if(origins, [&](const std::string& label) {
    return position_of_origin(covered, label) == std::ssize(covered);
  });
  if (origins.empty()) return one;
  const Axes axes = starting_earlier(one.axes(), whole, position_of_origin(covered, origins[0]));
  const Message words = message_of("Origin ", at_origins(origins),
                                   " has a premium and no claims, and counts as zero.");
  return with_leading_zeros(one, axes, {Code::claim_free_origins, words});
}

/// Warns of premiums for origins from `since` on that are before an experience's first.
inline Experience doubting_earlier_premiums(const Experience& one, const OriginValues& premiums,
                                            const std::string& since) {
  std::vector<std::string> origins = earlier_with_premium(one, premiums);
  std::erase_if(origins, [&](const std::string& label) { return label < since; });
  if (origins.empty()) return one;
  const Message words = message_of(
      "Origin ", at_origins(origins),
      " has a premium but is before the first claim, and is left out. If it was free of claims, "
      "loss ratios are too high: add a row of zero for it. Otherwise remove its premium.");
  return with_leading_zeros(one, one.axes(), {Code::premiums_before_claims, words});
}

}  // namespace runoff::detail
