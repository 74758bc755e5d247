#pragma once

#include <algorithm>
#include <concepts>
#include <functional>
#include <optional>
#include <runoff/core/attempt.hpp>
#include <runoff/core/portfolio.hpp>
#include <runoff/core/remarks.hpp>
#include <runoff/core/summary.hpp>
#include <runoff/estimators/detail/segments.hpp>
#include <runoff/numerics/parallel.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

/// A fit for each segment that could be fitted.
template <Fit F>
struct PortfolioFit {
  using Real = RealOf<F>;
  /// Given one weighted sum for each segment, twice the sum of the covariances between them.
  using Covariance = std::function<std::optional<Variance<Real>>(
      const PortfolioFit&, const std::vector<Weights<Real>>&)>;

  std::vector<Attempt<F>> segments = {};
  Notes notes = {};
  Covariance between = {};  ///< Empty: the segments are independent.
  Remarks remarks = {};     ///< The notes as data.
};

template <std::floating_point Real = double>
struct PortfolioSummary {
  std::string method = {};
  std::vector<Attempt<Summary<Real>>> segments = {};
  Reserve<Real> total = {};  ///< Of the segments that have a result.
  std::vector<std::string> left_out = {};
  Conventions conventions = {};
  Notes notes = {};
  Remarks remarks = {};  ///< The notes as data.

  /// Those on the total, one of which names the segments that have their own.
  [[nodiscard]] Notes warnings() const { return warnings_in(notes); }
};

/// An estimator that needs all the segments at once.
template <class E, class Data>
concept JointEstimator =
    requires(const E& estimator, const Data& portfolio, const Execution& execution) {
      estimator.fit(portfolio, execution).segments;
    };

/// Runs any estimator over a portfolio. One with `fit(triangle, premiums)` is given each segment's
/// premiums.
template <class E, AnyBasis Basis, std::floating_point Real>
  requires Estimator<E, Triangle<Basis, Real>> || JointEstimator<E, Portfolio<Basis, Real>>
auto fit_portfolio(const E& estimator, const Portfolio<Basis, Real>& portfolio,
                   const Execution& execution = {}) {
  if constexpr (JointEstimator<E, Portfolio<Basis, Real>>) {
    return estimator.fit(portfolio, execution);
  } else {
    const auto fit = [&](Index k) {
      const auto& segment = portfolio[k];
      if constexpr (Estimator<E, Triangle<Basis, Real>, OriginValues>) {
        if (!segment.premiums.empty())
          return estimator.fit(detail::sharing_options(portfolio, k),
                               detail::own_premiums(segment.premiums, segment.name));
      }
      return estimator.fit(detail::sharing_options(portfolio, k));
    };
    return PortfolioFit<FitOf<E, Triangle<Basis, Real>>>{
        detail::attempt_each(portfolio, execution, fit),
        detail::notes_for_separate_fits(portfolio)};
  }
}

namespace detail {

/// Each fit replaced by `change(fit, segment)`, keeping any covariance between them. A changed fit
/// has `in_whole(sum)`, which gives a sum of its cells as one of the first fit's.
template <Fit F, std::invocable<F, Index> Change>
auto changed_fits(const PortfolioFit<F>& all, const Change& change) {
  using Changed = std::invoke_result_t<Change, F, Index>;
  PortfolioFit<Changed> parts{.notes = all.notes};
  for (Index k = 0; k < std::ssize(all.segments); ++k)
    parts.segments.push_back(
        attempt(all.segments[k].name, [&] { return change(all.segments[k].value(), k); }));
  if (!all.between) return parts;
  parts.between = [all](const PortfolioFit<Changed>& fits, std::vector<Weights<RealOf<F>>> sums) {
    for (std::size_t k = 0; k < sums.size(); ++k) {
      if (const auto& fit = fits.segments[k].result) sums[k] = fit->in_whole(sums[k]);
    }
    return all.between(all, sums);
  };
  return parts;
}

}  // namespace detail

/// Each segment's summary, and their total with its joint error.
template <Fit F>
PortfolioSummary<RealOf<F>> summary(const PortfolioFit<F>& fit, const Execution& execution = {}) {
  using Real = RealOf<F>;
  const auto& fits = fit.segments;
  PortfolioSummary<Real> all{.total = {.label = "total", .rbns = 0, .ibnyr = 0},
                             .notes = fit.notes};
  all.segments = detail::attempt_each(
      std::ssize(fits), [&](Index k) { return fits[k].name; }, execution,
      [&](Index k) { return summary(fits[k].value()); });
  detail::require_any(all.segments);

  std::optional<Real> latest = 0;
  std::optional<Real> case_reserves = 0;
  Variance<Real> variance;
  std::vector<Weights<Real>> sums(fit.between ? fits.size() : 0);
  std::vector<std::string> without_error;
  bool any_error = false;
  for (std::size_t k = 0; k < fits.size(); ++k) {
    const auto& one = all.segments[k].result;
    if (!one) {
      all.left_out.push_back(fits[k].name);
      continue;
    }
    if (all.method.empty()) all.conventions = one->conventions;
    if (all.method.empty()) all.method = one->method;
    std::erase_if(all.conventions, [&](const Convention& shared) {
      return std::find(one->conventions.begin(), one->conventions.end(), shared) ==
             one->conventions.end();
    });
    all.total.reserve += one->total.reserve;
    latest = detail::plus(latest, one->total.latest);
    all.total.rbns = detail::plus(all.total.rbns, one->total.rbns);
    all.total.ibnyr = detail::plus(all.total.ibnyr, one->total.ibnyr);
    case_reserves = detail::plus(case_reserves, one->total.case_reserves);
    any_error = any_error || one->total.se;
    if (!one->total.se) without_error.push_back(fits[k].name);
    variance.process += one->total.process_se.value_or(0) * one->total.process_se.value_or(0);
    variance.parameter += one->total.parameter_se.value_or(0) * one->total.parameter_se.value_or(0);
    if (fit.between) sums[k] = fits[k].value().forecast().total_weights();
  }
  detail::set_latest(all.total, latest);
  detail::set_split(all.total, case_reserves, Measure::paid);
  const auto between = fit.between ? fit.between(fit, sums) : Variance<Real>{};
  if (without_error.empty() && between) {
    detail::set_errors(
        all.total, {variance.process + between->process, variance.parameter + between->parameter});
    all.conventions.push_back({"total's error", fit.between
                                                    ? "with the covariances between segments"
                                                    : "for independent segments"});
  } else if (any_error) {
    all.notes.push_back(detail::text("The total has no error estimate, as there is none for ",
                                     detail::listed(without_error), "."));
  }
  if (!all.left_out.empty()) {
    all.notes.push_back(detail::warning("The total leaves out ",
                                        detail::counted(std::ssize(all.left_out), "segment"),
                                        " that could not be fitted: ", detail::listed(all.left_out),
                                        ". Use another method for what is missing."));
  }
  detail::warn_of_segments(all.notes, all.segments);
  return all;
}

}  // namespace runoff
