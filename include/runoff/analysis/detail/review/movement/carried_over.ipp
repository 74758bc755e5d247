#pragma once

#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/detail/review/movement/since_last.ipp>
#include <runoff/core/detail/origin_ranges.hpp>

/// What may have been left as it was when the last review's plan was carried over to this one.
namespace runoff::detail {

/// Whether a treaty covers an origin of a line.
inline bool treaty_reaches(const Treaty& treaty, const BookSegment& line, Index origin) {
  if (!treaty.lines.empty() && !is_among(treaty.lines, line.name)) return false;
  const auto& labels = line.experience.axes().labels().origins;
  const auto ends_of = [&](const std::string& range) {
    return attempt("", [&] { return ends_of_range(labels, range); }).result;
  };
  const auto holds = [&](const std::string& range) {
    auto ends = ends_of(range);
    // A range may begin before this line does.
    if (const auto dots = range.find(".."); !ends && dots != std::string::npos)
      ends = ends_of(range.substr(dots));
    return ends && ends->first <= origin && origin <= ends->second;
  };
  return treaty.origins.empty() || std::any_of(treaty.origins.begin(), treaty.origins.end(), holds);
}

/// The first origin since the last review at which a treaty ends, with none of its type to follow.
inline std::optional<std::string> first_uncovered(const Treaty& treaty, const BookSegment& line,
                                                  const ReviewPlan& plan, const SavedReview& last) {
  const SavedReview::Line* then = find_named(last.lines, line.name);
  if (then == nullptr || then->origins.empty()) return std::nullopt;
  const auto& labels = line.experience.axes().labels().origins;
  const Index latest_then = position_of_origin(labels, then->origins.back().label);
  for (Index i = latest_then + 1; i < std::ssize(labels); ++i) {
    const auto renews = [&](const Treaty& other) {
      return other.type == treaty.type && treaty_reaches(other, line, i);
    };
    if (treaty_reaches(treaty, line, i - 1) &&
        std::none_of(plan.treaties.begin(), plan.treaties.end(), renews))
      return labels[i];
  }
  return std::nullopt;
}

inline Remarks remarks_on_carrying_over(const BookReview& whole, const Book& book,
                                        const ReviewPlan& plan) {
  Remarks remarks;
  if (!plan.last) return remarks;
  const SavedReview& last = *plan.last;
  const std::optional<Month> then = last.projected_to ? last.projected_to : last.valuation;
  if (then && then == whole.valuation) {
    remarks.add(Code::last_review_at_same_date, "The last review is also at ", to_string(*then),
                ", so the movement and any accounts compare two drafts, and cover no time. For a "
                "period's movement, give earlier results as ",
                mention("last-review"), ".");
  }
  for (const Treaty& treaty : plan.treaties) {
    if (treaty.type == TreatyType::adverse_development) continue;
    for (const BookSegment& line : book) {
      if (find_named(whole.lines, line.name) == nullptr) continue;
      const auto origin = first_uncovered(treaty, line, plan, last);
      if (!origin) continue;
      remarks.add(Code::new_origin_not_covered, "Treaty ", in_quotes(treaty.name), " is for ",
                  joined(treaty.origins), ", so it cedes nothing of the new origin ", *origin,
                  " of ", in_quotes(line.name), ". If it was renewed, extend its ",
                  mention("origins"), " or add the new terms.");
    }
  }
  return remarks;
}

}  // namespace runoff::detail
