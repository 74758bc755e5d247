#pragma once

#include <concepts>
#include <ostream>
#include <runoff/core/summary.hpp>
#include <runoff/io/detail/writing/reserve_table.hpp>
#include <runoff/io/remarks.hpp>
#include <runoff/io/table.hpp>
#include <string>
#include <utility>

/// Summaries and cash flows as tables, text and JSON. Here and in the other writers, a `spelling`
/// says how the words of remarks name an option.
namespace runoff {

template <std::floating_point Real>
Table to_table(const Reserve<Real>& line) {
  return detail::reserve_table("line", {detail::reserve_row(line.label, line)}, std::nullopt);
}

template <std::floating_point Real>
Table to_table(const Summary<Real>& summary) {
  return detail::reserve_table("origin", summary.origins, summary.total);
}

template <std::floating_point Real>
Table to_table(const CashFlow<Real>& flow) {
  return detail::reserve_table("period", flow.periods, flow.total,
                               detail::ReserveColumns::future_only);
}

Json to_json(const Conventions& conventions);

/// `table` is the summary's own, perhaps with more columns.
template <std::floating_point Real>
Json to_json(const Summary<Real>& summary, const Table& table, const Spelling& spelling = {}) {
  Json json;
  json["method"] = summary.method;
  json["conventions"] = to_json(summary.conventions);
  set_remarks(json, remarks_of(summary).spelled(spelling));
  json[table.columns()[0].key + "s"] = to_json(table);
  json["total"] = total_to_json(table);
  return json;
}

template <std::floating_point Real>
Json to_json(const Summary<Real>& summary, const Spelling& spelling = {}) {
  return to_json(summary, to_table(summary), spelling);
}

/// The method, then each convention on a line of its own.
void write_heading(std::ostream& out, const std::string& method, const Conventions& conventions);

template <std::floating_point Real>
std::ostream& operator<<(std::ostream& out, const Summary<Real>& summary) {
  write_heading(out, summary.method, summary.conventions);
  out << '\n' << to_table(summary);
  write_remarks(out, remarks_of(summary));
  return out;
}

template <std::floating_point Real>
std::ostream& operator<<(std::ostream& out, const CashFlow<Real>& flow) {
  return out << to_table(flow);
}

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/writing/results.ipp>
#endif
