#pragma once

#include <map>
#include <runoff/core/detail/inline.hpp>
#include <runoff/estimators/detail/segments.hpp>

namespace runoff::detail {

RUNOFF_INLINE Remarks remarks_on_separate_fits(const Book& book) {
  return std::visit([](const auto& own) { return remarks_on_separate_fits(own); },
                    book.to_forecast());
}

RUNOFF_INLINE OriginValues own_premiums(OriginValues premiums, const std::string& segment) {
  if (premiums.segments.empty()) premiums.segments.assign(premiums.values.size(), segment);
  return premiums;
}

RUNOFF_INLINE Experience sharing_options(const Book& book, Index k) {
  const auto& [name, experience] = book[k];
  Context context = experience.context();
  context.shares_options = book.size() > 1;
  Experience shared = experience.with_context(std::move(context));
  if (shared.premiums().empty()) return shared;
  return shared.with_premiums(own_premiums(shared.premiums(), name));
}

RUNOFF_INLINE void point_to_warnings(Remarks& remarks, std::vector<WarnedSegment> segments) {
  // Only the first few are named, so those are the ones that matter most to the total.
  std::multimap<double, std::string, std::greater<>> by_size;
  for (WarnedSegment& one : segments) by_size.emplace(one.size, std::move(one.name));
  std::vector<std::string> names;
  for (auto& [size, name] : by_size) names.push_back(std::move(name));
  remarks.add(Code::segment_warnings, "There are warnings on ",
              counted(std::ssize(names), "segment"), ": ", listed(names), ".");
}

}  // namespace runoff::detail
