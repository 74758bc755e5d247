#pragma once

#include <concepts>
#include <optional>
#include <runoff/core/reshape.hpp>
#include <runoff/estimators/book_fit.hpp>
#include <runoff/estimators/portfolio_fit.hpp>
#include <runoff/estimators/project.hpp>
#include <runoff/risk/approximations.hpp>
#include <runoff/risk/simulate.hpp>
#include <runoff/validation/backtest_result.hpp>
#include <runoff/validation/detail/cuts.hpp>
#include <runoff/validation/detail/scoring.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

struct BacktestOptions {
  /// How far to cut back. Empty: to the last origin's first valuation, or one diagonal if that is
  /// the latest.
  std::optional<Index> diagonals = std::nullopt;
  /// If set, a forecast is scored on draws, in place of a log-normal with the analytic moments.
  std::optional<SimulationOptions> simulation = std::nullopt;
  std::optional<int> threads = std::nullopt;  ///< Empty: one for each core.
  Progress progress = {};
};

namespace detail {

/// `Data` is a Portfolio or a Book.
template <class E, class Data>
Backtest run_backtest(const E& estimator, const Data& whole, const BacktestOptions& options) {
  const Index diagonals = diagonals_to_cut(whole, options.diagonals);
  const Execution quietly{options.threads};
  const auto name = [&](Index k) { return whole[k].name; };
  const auto cut_one = [&](Index k) { return earlier_part(whole[k], diagonals); };
  const auto cuts = attempt_each(whole.size(), name, quietly, cut_one);
  require_any(cuts);

  std::vector<decltype(cut_one(0))> earlier;
  std::vector<Index> place;
  for (const auto& cut : cuts) {
    place.push_back(std::ssize(earlier));
    if (cut.result) earlier.push_back(*cut.result);
  }
  const auto fits = project(estimator, Data(std::move(earlier), whole.remarks()),
                            Execution{options.threads, options.progress});
  std::string method;
  for (const auto& one : fits.segments) {
    if (one.result) method = method_of(*one.result);
  }

  auto scores = attempt_each(whole.size(), name, quietly, [&](Index k) {
    if (!cuts[k].result) throw FitError(cuts[k].reason());
    const auto& fit = fits.segments[place[k]].value();
    return score(fit, outcomes_of(whole[k], fit.forecast().axes().measure()), options.simulation);
  });
  Backtest test = backtest_of(std::move(method), diagonals, std::move(scores));
  Remarks remarks = remarks_of(fits);
  remarks.merge(test.remarks);
  set_remarks(test, std::move(remarks));
  return test;
}

}  // namespace detail

/// Cuts every segment back to one earlier valuation, refits, and compares with what happened.
/// It takes any estimator that `project` does.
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
