#pragma once

#include <concepts>
#include <ostream>
#include <runoff/core/summary.hpp>
#include <runoff/io/detail/reserve_table.hpp>
#include <runoff/io/remarks.hpp>
#include <runoff/io/table.hpp>
#include <string>
#include <utility>

/// Summaries and cash flows as tables, text and JSON.
namespace runoff {

template <std::floating_point Real>
Table to_table(const Reserve<Real>& line) {
  return detail::reserve_table<Real>("line", {line.label}, {&line}, true);
}

template <std::floating_point Real>
Table to_table(const Summary<Real>& summary) {
  return detail::reserve_table("origin", summary.origins, summary.total, true);
}

template <std::floating_point Real>
Table to_table(const CashFlow<Real>& flow) {
  return detail::reserve_table("period", flow.periods, flow.total, false);
}

inline Json to_json(const Conventions& conventions) {
  Json object = Json::object();
  for (const auto& convention : conventions) object[convention.name] = convention.value;
  return object;
}

/// `table` is the summary's own, perhaps with more columns.
template <std::floating_point Real>
Json to_json(const Summary<Real>& summary, const Table& table) {
  Json json;
  json["method"] = summary.method;
  json["conventions"] = to_json(summary.conventions);
  set_remarks(json, remarks_of(summary));
  json[table.columns()[0].key + "s"] = to_json(table);
  json["total"] = to_json(table, table.rows() - 1);
  return json;
}

template <std::floating_point Real>
Json to_json(const Summary<Real>& summary) {
  return to_json(summary, to_table(summary));
}

/// The method, then each convention on a line of its own.
inline void write_heading(std::ostream& out, const std::string& method,
                          const Conventions& conventions) {
  out << "method: " << detail::printable(method) << '\n';
  for (const auto& convention : conventions)
    out << "  " << detail::printable(convention.name) << ": " << detail::printable(convention.value)
        << '\n';
}

template <std::floating_point Real>
std::ostream& operator<<(std::ostream& out, const Summary<Real>& summary) {
  write_heading(out, summary.method, summary.conventions);
  out << '\n' << to_table(summary);
  write_notes(out, summary.notes);
  return out;
}

template <std::floating_point Real>
std::ostream& operator<<(std::ostream& out, const CashFlow<Real>& flow) {
  return out << to_table(flow);
}

}  // namespace runoff
