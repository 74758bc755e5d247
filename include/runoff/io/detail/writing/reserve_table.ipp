#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/io/detail/writing/reserve_table.hpp>
#include <utility>

namespace runoff::detail {

RUNOFF_INLINE Table reserve_table(std::string key, const std::vector<ReserveRow>& rows,
                                  const std::optional<ReserveRow>& total, ReserveColumns columns,
                                  const Spelling& spelling) {
  using Figures = Reserve<>;
  const auto any_has = [&](std::optional<double> Figures::* figure) {
    const auto has = [&](const ReserveRow& row) { return of_result(figure)(row).has_value(); };
    return std::any_of(rows.begin(), rows.end(), has) || (total && has(*total));
  };
  auto table = total ? TableOf(std::move(key), rows, *total, &ReserveRow::name)
                     : TableOf(std::move(key), rows, &ReserveRow::name);
  if (columns == ReserveColumns::all) {
    table.column("latest", of_result(&Figures::latest));
    table.column("ultimate", of_result(&Figures::ultimate));
  }
  table.column("reserve", of_result(&Figures::reserve));
  if (any_has(&Figures::ibnr)) {
    table.column("case", of_result(&Figures::case_reserves));
    table.column("ibnr", of_result(&Figures::ibnr));
  }
  if (any_has(&Figures::ibnyr)) {
    table.column("rbns", of_result(&Figures::rbns));
    table.column("ibnyr", of_result(&Figures::ibnyr));
  }
  table.column("se", of_result(&Figures::se));
  table.column("process_se", of_result(&Figures::process_se));
  table.column("parameter_se", of_result(&Figures::parameter_se));
  if (any_has(&Figures::unexpired)) table.column("unexpired", of_result(&Figures::unexpired));
  add_errors(table, rows, spelling);
  return table;
}

}  // namespace runoff::detail
