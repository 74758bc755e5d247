#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <optional>
#include <runoff/core/reshape.hpp>
#include <runoff/estimators/book_fit.hpp>
#include <runoff/estimators/portfolio_fit.hpp>
#include <runoff/risk/approximations.hpp>
#include <runoff/risk/simulate.hpp>
#include <runoff/validation/backtest_result.hpp>
#include <runoff/validation/detail/scoring.hpp>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

struct BacktestOptions {
  /// How far to cut back. Empty: to the last origin's first valuation, or one diagonal if that is
  /// the latest.
  std::optional<Index> diagonals = std::nullopt;
  /// If set, a full square is scored on draws, in place of a log-normal with the analytic moments.
  std::optional<SimulationOptions> simulation = std::nullopt;
  std::optional<int> threads = std::nullopt;  ///< Empty: one for each core.
  Progress progress = {};
};

namespace detail {

template <AdditiveBasis Basis, std::floating_point Real>
const Axes& axes_of(const Segment<Basis, Real>& segment) {
  return segment.triangle.axes();
}
inline const Axes& axes_of(const BookSegment& segment) { return segment.experience.axes(); }

template <AdditiveBasis Basis, std::floating_point Real>
Segment<Basis, Real> earlier_part(const Segment<Basis, Real>& segment, Index diagonals) {
  OriginValues premiums = segment.premiums;
  if (!premiums.empty() && premiums.origins.empty())
    premiums.origins = segment.triangle.axes().labels().origins;
  return {segment.name, earlier_part(segment.triangle, diagonals), std::move(premiums)};
}
inline BookSegment earlier_part(const BookSegment& segment, Index diagonals) {
  return {segment.name, earlier_part(segment.experience, diagonals)};
}

template <AdditiveBasis Basis, std::floating_point Real>
const Triangle<Basis, Real>& outcomes_of(const Segment<Basis, Real>& segment,
                                         Measure /*forecast*/) {
  return segment.triangle;
}
inline Triangle<Cumulative> outcomes_of(const BookSegment& segment, Measure forecast) {
  return segment.experience.triangle(forecast);
}

/// As `BacktestOptions::diagonals` says. `Data` is a Portfolio or a Book.
template <class Data>
Index diagonals_to_cut(const Data& portfolio, std::optional<Index> given) {
  Index youngest = limits::periods;
  for (const auto& segment : portfolio)
    youngest = std::min(youngest, axes_of(segment).ages().back());
  if (given && *given < 1)
    fail<OptionError>("a backtest must cut back at least 1 diagonal, not ", *given, ".");
  return given.value_or(std::max<Index>(1, youngest - 1));
}

template <class E, class Data>
Backtest run_backtest(const E& estimator, const Data& portfolio, const BacktestOptions& options) {
  Backtest test{.diagonals = diagonals_to_cut(portfolio, options.diagonals)};
  const Execution quietly{options.threads};
  const auto name = [&](Index k) { return portfolio[k].name; };
  const auto cuts = attempt_each(portfolio.size(), name, quietly, [&](Index k) {
    return earlier_part(portfolio[k], test.diagonals);
  });
  require_any(cuts);
  std::vector<std::remove_cvref_t<decltype(portfolio[0])>> earlier;
  std::vector<Index> place;
  for (const auto& cut : cuts) {
    place.push_back(std::ssize(earlier));
    if (cut.result) earlier.push_back(*cut.result);
  }
  const auto fits = fit_portfolio(estimator, Data(std::move(earlier), portfolio.notes()),
                                  {options.threads, options.progress});
  test.segments = attempt_each(portfolio.size(), name, quietly, [&](Index k) {
    if (!cuts[k].result) throw FitError(cuts[k].error);
    const auto& fit = fits.segments[place[k]].value();
    return score(fit, outcomes_of(portfolio[k], fit.forecast().axes().measure()),
                 options.simulation);
  });
  for (const auto& one : fits.segments) {
    if (one.result) test.method = method_of(*one.result);
  }
  test.notes = fits.notes;
  add_statistics(test);
  return test;
}

}  // namespace detail

/// The statistics over any scores, such as some of a backtest's or those of several together.
inline Backtest backtest_of(std::string method, Index diagonals,
                            std::vector<Attempt<BacktestScore>> segments) {
  Backtest test{std::move(method), diagonals, std::move(segments)};
  detail::add_statistics(test);
  return test;
}

/// Several backtests of the same data, each on only the segments that all of them scored. Empty if
/// there are none.
inline std::vector<Backtest> on_common_segments(const std::vector<Backtest>& tests) {
  std::set<std::string> failed;
  for (const Backtest& test : tests) {
    for (const auto& one : test.segments) {
      if (!one.result) failed.insert(one.name);
    }
  }
  std::vector<Backtest> common;
  for (const Backtest& test : tests) {
    auto scores = test.segments;
    std::erase_if(scores, [&](const auto& one) { return failed.contains(one.name); });
    if (scores.empty()) return {};
    common.push_back(backtest_of(test.method, test.diagonals, std::move(scores)));
  }
  return common;
}

/// Cuts every segment back to one earlier valuation, refits, and compares with what happened.
template <class E, AdditiveBasis Basis, std::floating_point Real>
Backtest backtest(const E& estimator, const Portfolio<Basis, Real>& portfolio,
                  const BacktestOptions& options = {}) {
  return detail::run_backtest(estimator, portfolio, options);
}

/// Every measure is cut back, and the fit is scored on the one that it forecasts.
template <class E>
Backtest backtest(const E& estimator, const Book& book, const BacktestOptions& options = {}) {
  return detail::run_backtest(estimator, book, options);
}

template <class E>
Backtest backtest(const E& estimator, const Experience& experience,
                  const BacktestOptions& options = {}) {
  return backtest(estimator, Book({{"all", experience}}), options);
}

template <class E, AdditiveBasis Basis, std::floating_point Real>
Backtest backtest(const E& estimator, const Triangle<Basis, Real>& triangle,
                  const BacktestOptions& options = {}) {
  return backtest(estimator, Portfolio<Basis, Real>({{"all", triangle}}), options);
}

}  // namespace runoff
