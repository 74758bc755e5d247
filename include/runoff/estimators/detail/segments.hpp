#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <functional>
#include <map>
#include <runoff/core/attempt.hpp>
#include <runoff/core/portfolio.hpp>
#include <runoff/numerics/detail/parallel_for.hpp>
#include <string>
#include <vector>

namespace runoff::detail {

/// Runs `work(k)` for each of some named items in parallel. A runoff::Error stops only its own
/// item.
template <class Name, class Work>
auto attempt_each(Index count, const Name& name, const Execution& execution, const Work& work) {
  std::vector<Attempt<decltype(work(Index{}))>> attempts(count);
  const auto one = [&](Index k) { attempts[k] = attempt(name(k), [&] { return work(k); }); };
  parallel_for(count, execution, [&] { return Worker(one); });
  return attempts;
}

template <AnyBasis Basis, std::floating_point Real, class Work>
auto attempt_each(const Portfolio<Basis, Real>& portfolio, const Execution& execution,
                  const Work& work) {
  return attempt_each(
      portfolio.size(), [&](Index k) { return portfolio[k].name; }, execution, work);
}

template <AnyBasis Basis, std::floating_point Real>
Notes notes_for_separate_fits(const Portfolio<Basis, Real>& portfolio) {
  std::vector<std::string> shorter;
  for (const auto& segment : portfolio) {
    const auto& own = segment.triangle.axes().labels().lags;
    if (own.size() < portfolio.lags().size())
      shorter.push_back(text(in_quotes(segment.name), " to lag ", own.back()));
  }
  Notes notes = portfolio.notes();
  if (!shorter.empty()) {
    notes.push_back(warning(
        "A segment is projected only as far as its own data go: ", listed(shorter), ", against ",
        portfolio.lags().back(), " for the longest. Credibility projects all to the end."));
  }
  return notes;
}

/// Segment k's triangle, for an estimator that is fitted to each segment in turn.
template <AnyBasis Basis, std::floating_point Real>
Triangle<Basis, Real> sharing_options(const Portfolio<Basis, Real>& portfolio, Index k) {
  Context context = portfolio[k].triangle.context();
  context.shares_options = portfolio.size() > 1;
  return portfolio[k].triangle.with_context(std::move(context));
}

/// A segment's premiums, marked as its own.
inline OriginValues own_premiums(OriginValues premiums, const std::string& segment) {
  if (premiums.segments.empty()) premiums.segments.assign(premiums.values.size(), segment);
  return premiums;
}

/// Carries the segments' warnings up to their total. A result has `notes`.
template <class Result>
void warn_of_segments(Notes& notes, const std::vector<Attempt<Result>>& attempts) {
  std::multimap<double, std::string, std::greater<>> by_size;
  for (const auto& [name, result, error] : attempts) {
    if (!result || std::none_of(result->notes.begin(), result->notes.end(), is_warning)) continue;
    double size = 0;
    if constexpr (requires { result->total.reserve; }) size = std::abs(result->total.reserve);
    by_size.emplace(size, name);
  }
  // Only the first few are named, so those are the ones that matter most to the total.
  std::vector<std::string> warned;
  warned.reserve(by_size.size());
  for (const auto& one : by_size) warned.push_back(one.second);
  if (warned.empty()) return;
  if (const auto& only = attempts[0].result; only && attempts.size() == 1)
    return merge(notes, warnings_in(only->notes));
  notes.push_back(warning("There are warnings on ", counted(std::ssize(warned), "segment"), ": ",
                          listed(warned), "."));
}

/// Refuses a run in which nothing worked.
template <class Result>
void require_any(const std::vector<Attempt<Result>>& attempts) {
  if (std::any_of(attempts.begin(), attempts.end(),
                  [](const auto& one) { return one.result.has_value(); }))
    return;
  fail<FitError>("no segment could be fitted. For ", in_quotes(attempts.at(0).name), ": ",
                 attempts.at(0).error);
}

}  // namespace runoff::detail
