#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <runoff/core/attempt.hpp>
#include <runoff/core/summary.hpp>
#include <runoff/core/table.hpp>
#include <string>
#include <vector>

namespace runoff::detail {

/// A line of results under its name, or the reason that it has none.
using ReserveRow = Attempt<Reserve<>>;

enum class ReserveColumns { all, future_only };

Table reserve_table(std::string key, const std::vector<ReserveRow>& rows,
                    const std::optional<ReserveRow>& total,
                    ReserveColumns columns = ReserveColumns::all, const Spelling& spelling = {});

template <std::floating_point Real>
ReserveRow reserve_row(const std::string& name, const Reserve<Real>& line) {
  const auto cast = [](const std::optional<Real>& figure) -> std::optional<double> {
    if (!figure) return std::nullopt;
    return static_cast<double>(*figure);
  };
  return {name, Reserve<>{line.label, cast(line.latest), cast(line.ultimate),
                          static_cast<double>(line.reserve), cast(line.se), cast(line.process_se),
                          cast(line.parameter_se), cast(line.case_reserves), cast(line.ibnr),
                          cast(line.rbns), cast(line.ibnyr), cast(line.unexpired)}};
}

template <std::floating_point Real>
Table reserve_table(const std::string& key, const std::vector<Reserve<Real>>& parts,
                    const Reserve<Real>& total, ReserveColumns columns = ReserveColumns::all) {
  std::vector<ReserveRow> rows;
  rows.reserve(parts.size());
  for (const auto& line : parts) rows.push_back(reserve_row(line.label, line));
  return reserve_table(key, rows, reserve_row(total.label, total), columns);
}

/// For a column of attempts: a figure of the result, where there is one.
template <class Result, class Figure>
auto of_result(Figure Result::* figure) {
  return [figure](const Attempt<Result>& one) -> std::optional<double> {
    if (!one.result) return std::nullopt;
    return std::invoke(figure, *one.result);
  };
}

/// Adds a column of the reasons, if any of the rows failed.
template <class Result>
void add_errors(TableOf<Attempt<Result>>& table, const std::vector<Attempt<Result>>& rows,
                const Spelling& spelling) {
  const auto succeeded = [](const Attempt<Result>& one) { return one.result.has_value(); };
  if (std::all_of(rows.begin(), rows.end(), succeeded)) return;
  table.column("error", [&](const Attempt<Result>& one) {
    Remark reason = one.reason();
    reason.respell(spelling);
    return reason.text;
  });
}

}  // namespace runoff::detail

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/writing/reserve_table.ipp>
#endif
