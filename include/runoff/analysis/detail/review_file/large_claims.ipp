#pragma once

#include <runoff/analysis/detail/review/parts/keys.ipp>
#include <runoff/analysis/detail/review_file/file_data.ipp>
#include <runoff/analysis/option_list.hpp>

/// The claims that the keys `large` and `data.event` need, one by one.
namespace runoff::detail::review_file {

/// The lowest threshold of any origin, by line.
using Thresholds = std::map<std::string, double>;

inline void lower_to(Thresholds& lowest, const BookSegment& line, const LargeChoice& large) {
  const auto options = attempt("", [&] { return check_given(large_options(), large.options); });
  if (!options.result) return;
  const Axes& axes = line.experience.axes();
  const int latest = origin_year(axes, axes.origins() - 1);
  const int base_year = option_value<int>(*options.result, "base-year").value_or(latest);
  const double growth = 1 + option_value<double>(*options.result, "index").value_or(0);
  for (const int year : {origin_year(axes, 0), latest}) {
    double amount = large.threshold.value_or(0);
    if (growth > 0) amount *= std::pow(growth, year - base_year);
    if (!(amount > 0 && std::isfinite(amount))) continue;  // The review refuses a bad one.
    double& least = lowest.emplace(line.name, amount).first->second;
    least = std::min(least, amount);
  }
}

inline Thresholds todays_thresholds(const Book& book, const ReviewPlan& plan) {
  Thresholds lowest;
  for (const BookSegment& line : book) {
    const auto own = plan.lines.find(line.name);
    const bool is_own = own != plan.lines.end() && own->second.large;
    if (const auto& large = is_own ? own->second.large : plan.defaults.large)
      lower_to(lowest, line, *large);
  }
  return lowest;
}

/// The movement splits the claims as the last review did, too.
inline Thresholds with_last_thresholds(Thresholds lowest, const Book& book,
                                       const SavedReview& last) {
  for (const SavedReview::Line& then : last.lines) {
    LineChoices choices;
    set_parts_from_keys(choices, then.keys);
    if (const BookSegment* line = book.find(then.name)) lower_to(lowest, *line, choices.large);
  }
  return lowest;
}

/// Those of the part's lines, under their names.
inline ClaimsBySegment claims_over(const DataPart& part, const DataSource& source,
                                   const Thresholds& lowest) {
  ClaimSelection selection;
  for (const auto& [line, amount] : lowest)
    selection.by_segment[part.segments.at(line)] = Layer::excess(amount);
  const ClaimsBySegment all = read_claim_book(source, selection).claims;
  ClaimsBySegment own;
  for (const auto& [line, segment] : part.segments) {
    if (all.contains(segment)) own.emplace(line, all.at(segment));
  }
  return own;
}

inline Attempt<ClaimsBySegment> claims_over(const DataPart& part, const KeyedSource& source,
                                            const Thresholds& lowest, Folder& folder) {
  Words key{"claims", source.keys};
  for (const auto& [line, segment] : part.segments)
    key.insert(key.end(), {line, segment, lowest.contains(line) ? exact(lowest.at(line)) : ""});
  return folder.once(
      key, [&] { return attempt("", [&] { return claims_over(part, source, lowest); }); });
}

/// The plan has its lines and any last review.
inline void read_large_claims(const DataPart& part, const Book& book, Folder& folder,
                              ReviewPlan& plan) {
  const auto is_other = [&](const auto& one) { return !part.segments.contains(one.first); };
  const KeyedSource& source = part.source;
  Thresholds lowest = todays_thresholds(book, plan);
  std::erase_if(lowest, is_other);
  if (source.read.layer != Layer{}) {
    if (lowest.empty()) return;
    part.table.refuse(
        Code::conflicting_options,
        "'large' splits whole claims, so it cannot go with 'capped-at' or 'excess-of'.");
  }
  const bool are_needed = !lowest.empty() || source.read.event;
  if (plan.last) lowest = with_last_thresholds(std::move(lowest), book, *plan.last);
  std::erase_if(lowest, is_other);
  if (!are_needed && lowest.empty()) return;
  const auto claims = claims_over(part, source, lowest, folder);
  if (!claims.result && !are_needed) return;
  if (!claims.result) {
    part.table.refuse(claims.reason().code,
                      "'large' and 'event' need the claims one by one: ", claims.reason());
  }
  plan.claims.insert(claims.result->begin(), claims.result->end());
  if (!plan.last || plan.earlier_data.empty()) return;
  for (const Month date : dates_between_lags(part, book, *plan.last)) {
    if (const auto then = claims_over(part, source_at(date, source), lowest, folder).result)
      plan.earlier_claims.push_back(*then);
  }
}

}  // namespace runoff::detail::review_file
