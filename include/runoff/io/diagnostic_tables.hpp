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

inline Table to_table(const Residuals& residuals) {
  const auto& cells = residuals.cells;
  const Axes& axes = residuals.axes;
  Table table = Table::of(
      "origin", cells, [&](const CellResidual& one) { return axes.origin_label(one.cell.origin); });
  table.add("lag", [&](std::size_t k) { return axes.lag_label(cells[k].cell.lag); });
  table.add("calendar", [&](std::size_t k) {
    return axes.calendar_label(axes.calendar(cells[k].cell.origin, cells[k].cell.lag));
  });
  table.add("fitted", [&](std::size_t k) { return cells[k].fitted; });
  return table.add(
      "residual", [&](std::size_t k) { return cells[k].residual; }, NumberStyle::factor);
}

inline Table to_table(const std::vector<ActualAndExpected>& lines) {
  Table table = Table::of("origin", lines, [](const auto& line) { return line.label; });
  table.add("actual", [&](std::size_t k) { return lines[k].actual; });
  table.add("expected", [&](std::size_t k) { return lines[k].expected; });
  table.add("se", [&](std::size_t k) { return lines[k].se; });
  const auto z = [&](std::size_t k) {
    const double se = lines[k].se.value_or(0);
    return se > 0 ? std::optional((lines[k].actual - lines[k].expected) / se) : std::nullopt;
  };
  return table.add("z", z, NumberStyle::factor).with_total();
}

inline Table to_table(const BreakSearch& search) {
  const auto& steps = search.steps;
  Table table = Table::of("action", steps, [](const SearchStep& step) {
    return std::array{"added", "moved", "removed", "rejected"}.at(
        static_cast<std::size_t>(step.action));
  });
  table.add("axis", [&](std::size_t k) { return steps[k].axis; });
  table.add("break", [&](std::size_t k) { return steps[k].label; });
  table.add("deviance", [&](std::size_t k) { return steps[k].deviance; }, NumberStyle::general);
  return table.add(
      "p_value", [&](std::size_t k) { return steps[k].p_value; }, NumberStyle::general);
}

/// Mack's two tests of a set of link ratios.
template <std::floating_point Real>
Table rank_test_table(const LinkRatios<Real>& ratios) {
  const std::array tests{calendar_year_test(ratios), factor_correlation_test(ratios)};
  Table table("test", {"calendar-year effect", "factor correlation"});
  const auto add = [&](const char* key, auto figure) {
    table.add(
        key,
        [&](std::size_t k) {
          return tests.at(k) ? std::optional(std::invoke(figure, *tests.at(k))) : std::nullopt;
        },
        NumberStyle::factor);
  };
  add("statistic", &RankTest::statistic);
  add("expected", &RankTest::expected);
  add("z", &RankTest::z);
  add("p_value", &RankTest::p_value);
  return table;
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
