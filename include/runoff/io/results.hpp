#pragma once

#include <ostream>
#include <runoff/core/summary.hpp>
#include <runoff/io/table.hpp>
#include <string>
#include <utility>
#include <vector>

/// Summaries and cash flows as tables, text and JSON.
namespace runoff {

namespace detail {

/// A null line is a row without figures.
template <std::floating_point Real>
Table reserve_table(std::string key, std::vector<std::string> labels,
                    const std::vector<const Reserve<Real>*>& lines, bool to_date) {
  Table table(std::move(key), std::move(labels));
  const auto add = [&](const char* name, auto figure) {
    table.add(name, [&](std::size_t k) {
      return lines[k] ? std::optional<Real>(lines[k]->*figure) : std::nullopt;
    });
  };
  if (to_date) {
    add("latest", &Reserve<Real>::latest);
    add("ultimate", &Reserve<Real>::ultimate);
  }
  add("reserve", &Reserve<Real>::reserve);
  add("se", &Reserve<Real>::se);
  add("process_se", &Reserve<Real>::process_se);
  add("parameter_se", &Reserve<Real>::parameter_se);
  return table;
}

template <std::floating_point Real>
Table reserve_table(std::string key, const std::vector<Reserve<Real>>& parts,
                    const Reserve<Real>& total, bool to_date) {
  std::vector<std::string> labels;
  std::vector<const Reserve<Real>*> lines;
  for (std::size_t k = 0; k <= parts.size(); ++k)
    labels.push_back(lines.emplace_back(k < parts.size() ? &parts[k] : &total)->label);
  return reserve_table(std::move(key), std::move(labels), lines, to_date).with_total();
}

}  // namespace detail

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
  json["notes"] = summary.notes;
  json[table.columns()[0].key + "s"] = to_json(table);
  json["total"] = to_json(table, table.rows() - 1);
  return json;
}

template <std::floating_point Real>
Json to_json(const Summary<Real>& summary) {
  return to_json(summary, to_table(summary));
}

namespace detail {

/// The method, then each convention on a line of its own.
inline void write_heading(std::ostream& out, const std::string& method,
                          const Conventions& conventions) {
  out << "method: " << detail::printable(method) << '\n';
  for (const auto& convention : conventions)
    out << "  " << detail::printable(convention.name) << ": " << detail::printable(convention.value)
        << '\n';
}

}  // namespace detail

/// Each on a line of its own.
inline void write_notes(std::ostream& out, const Notes& notes) {
  for (const auto& note : notes) out << "note: " << detail::printable(note) << '\n';
}

template <std::floating_point Real>
std::ostream& operator<<(std::ostream& out, const Summary<Real>& summary) {
  detail::write_heading(out, summary.method, summary.conventions);
  out << '\n' << to_table(summary);
  write_notes(out, summary.notes);
  return out;
}

template <std::floating_point Real>
std::ostream& operator<<(std::ostream& out, const CashFlow<Real>& flow) {
  return out << to_table(flow);
}

}  // namespace runoff
