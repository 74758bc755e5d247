#pragma once

#include <functional>
#include <optional>
#include <runoff/core/attempt.hpp>
#include <runoff/io/table.hpp>
#include <runoff/validation/break_search.hpp>
#include <runoff/validation/diagnostics.hpp>
#include <runoff/validation/mack_tests.hpp>
#include <string>
#include <vector>

namespace runoff {

Table to_table(const Residuals& residuals);

/// What `actual_against_expected` returns.
Table to_table(const std::vector<ActualAndExpected>& lines);

Table to_table(const BreakSearch& search);

namespace detail {

Table rank_test_rows(const std::optional<RankTest>& calendar,
                     const std::optional<RankTest>& correlation);

}  // namespace detail

/// Mack's two tests of a set of link ratios.
template <std::floating_point Real>
Table rank_test_table(const LinkRatios<Real>& ratios) {
  return detail::rank_test_rows(calendar_year_test(ratios), factor_correlation_test(ratios));
}

/// The deviance, dispersion and information criteria of a GLM or log-normal fit, as one row.
template <Fit F>
  requires requires(const F& fit) { information_criteria(fit); }
Table statistics_table(const F& fit) {
  Table table("method", {fit.method()});
  const auto add = [&](const char* key, std::optional<double> figure) {
    table.add(key, [&](std::size_t /*row*/) { return figure; }, NumberStyle::general);
  };
  const auto criteria = information_criteria(fit);
  const auto goodness = detail::attempt("", [&] { return goodness_of_fit(fit).p_value; });
  add("deviance", fit.deviance());
  add("degrees_of_freedom", static_cast<double>(fit.degrees_of_freedom()));
  add("dispersion", fit.dispersion());
  add("p_value", goodness.result);
  add("aic", criteria ? std::optional(criteria->aic) : std::nullopt);
  add("bic", criteria ? std::optional(criteria->bic) : std::nullopt);
  add("iterations", fit.convergence().iterations);
  return table;
}

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/writing/diagnostic_tables.ipp>
#endif
