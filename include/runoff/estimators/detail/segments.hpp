#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <variant>

#include <runoff/core/attempt.hpp>
#include <runoff/core/book.hpp>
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
Remarks remarks_on_separate_fits(const Portfolio<Basis, Real>& portfolio) {
  std::vector<std::string> shorter;
  for (const auto& segment : portfolio) {
    const auto& own = segment.triangle.axes().labels().lags;
    if (own.size() < portfolio.lags().size())
      shorter.push_back(text(in_quotes(segment.name), " to lag ", own.back()));
  }
  Remarks remarks = portfolio.remarks();
  if (!shorter.empty()) {
    remarks.add(Code::short_segment,
                "A segment is projected only as far as its own data go: ", listed(shorter),
                ", against ", portfolio.lags().back(),
                " for the longest. Credibility projects all to the end.");
  }
  return remarks;
}
Remarks remarks_on_separate_fits(const Book& book);

template <AdditiveBasis Basis>
Portfolio<Basis> portfolio_on_basis(const Book& book) {
  std::vector<Segment<Basis>> segments;
  const auto convert = [&](const auto& portfolio) {
    for (const auto& [name, triangle, premiums] : portfolio)
      segments.push_back({name, on_basis<Basis>(triangle), premiums});
  };
  std::visit(convert, book.to_forecast());
  return Portfolio<Basis>(std::move(segments), book.remarks());
}

/// Segment k's triangle, for an estimator that is fitted to each segment in turn.
template <AnyBasis Basis, std::floating_point Real>
Triangle<Basis, Real> sharing_options(const Portfolio<Basis, Real>& portfolio, Index k) {
  Context context = portfolio[k].triangle.context();
  context.shares_options = portfolio.size() > 1;
  return portfolio[k].triangle.with_context(std::move(context));
}

/// The same of a book, with the segment's premiums marked as its own.
Experience sharing_options(const Book& book, Index k);

/// A segment's premiums, marked as its own.
OriginValues own_premiums(OriginValues premiums, const std::string& segment);

struct WarnedSegment {
  std::string name;
  double size = 0;
};

void point_to_warnings(Remarks& remarks, std::vector<WarnedSegment> segments);

/// Carries the segments' warnings up to their total: a lone segment's own, or else their names.
template <class Result>
void warn_of_segments(Remarks& remarks, const std::vector<Attempt<Result>>& attempts) {
  std::vector<WarnedSegment> warned;
  for (const auto& [name, result, error] : attempts) {
    if (!result || !remarks_of(*result).has_warning()) continue;
    warned.push_back({name});
    if constexpr (requires { result->total.reserve; })
      warned.back().size = static_cast<double>(std::abs(result->total.reserve));
  }
  if (warned.empty()) return;
  if (attempts.size() == 1) return remarks.merge(remarks_of(attempts[0].value()).warnings());
  point_to_warnings(remarks, std::move(warned));
}

/// Refuses a run in which nothing worked.
template <class Result>
void require_any(const std::vector<Attempt<Result>>& attempts) {
  if (std::any_of(attempts.begin(), attempts.end(),
                  [](const auto& one) { return one.result.has_value(); }))
    return;
  const Attempt<Result>& first = attempts.at(0);
  fail<FitError>(Code::no_result, "no segment could be fitted. For ", in_quotes(first.name),
                 RemarkPlace{.segment = first.name}, ": ", first.reason());
}

}  // namespace runoff::detail

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/segments.ipp>
#endif
