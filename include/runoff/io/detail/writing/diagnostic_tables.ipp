#pragma once

#include <array>
#include <runoff/core/detail/inline.hpp>
#include <runoff/io/detail/writing/reserve_table.hpp>
#include <runoff/io/diagnostic_tables.hpp>

namespace runoff {

RUNOFF_INLINE Table to_table(const Residuals& residuals) {
  const Axes& axes = residuals.axes;
  const auto origin = [&](const CellResidual& one) { return axes.origin_label(one.cell.origin); };
  const auto lag = [&](const CellResidual& one) { return axes.lag_label(one.cell.lag); };
  const auto calendar = [&](const CellResidual& one) {
    return axes.calendar_label(axes.calendar(one.cell.origin, one.cell.lag));
  };
  return TableOf("origin", residuals.cells, origin)
      .column("lag", lag)
      .column("calendar", calendar)
      .column("fitted", &CellResidual::fitted)
      .column("residual", &CellResidual::residual, NumberStyle::factor);
}

RUNOFF_INLINE Table to_table(const std::vector<ActualAndExpected>& lines) {
  using Line = ActualAndExpected;
  const auto z = [](const Line& line) {
    const double se = line.se.value_or(0);
    return se > 0 ? std::optional((line.actual - line.expected) / se) : std::nullopt;
  };
  Table table = TableOf("origin", lines, &Line::label)
                    .column("actual", &Line::actual)
                    .column("expected", &Line::expected)
                    .column("se", &Line::se)
                    .column("z", z, NumberStyle::factor);
  return table.with_total();
}

RUNOFF_INLINE Table to_table(const BreakSearch& search) {
  const auto action = [](const SearchStep& step) {
    constexpr std::array names{"added", "moved", "removed", "rejected"};
    return names.at(static_cast<std::size_t>(step.action));
  };
  return TableOf("action", search.steps, action)
      .column("axis", &SearchStep::axis)
      .column("break", &SearchStep::label)
      .column("deviance", &SearchStep::deviance, NumberStyle::general)
      .column("p_value", &SearchStep::p_value, NumberStyle::general);
}

RUNOFF_INLINE Table detail::rank_test_rows(const std::optional<RankTest>& calendar,
                                           const std::optional<RankTest>& correlation) {
  using Row = Attempt<RankTest>;
  const std::vector<Row> tests{{"calendar-year effect", calendar},
                               {"factor correlation", correlation}};
  return TableOf("test", tests, &Row::name)
      .column("statistic", of_result(&RankTest::statistic), NumberStyle::factor)
      .column("expected", of_result(&RankTest::expected), NumberStyle::factor)
      .column("z", of_result(&RankTest::z), NumberStyle::factor)
      .column("p_value", of_result(&RankTest::p_value), NumberStyle::factor);
}

}  // namespace runoff
