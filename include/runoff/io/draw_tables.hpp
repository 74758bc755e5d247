#pragma once

#include <ostream>
#include <runoff/io/results.hpp>
#include <runoff/risk/draws.hpp>
#include <string>
#include <vector>

/// Simulated results as tables, JSON and CSV.
namespace runoff {

namespace detail {

inline Table moments_table(const QuantileSummary& summary) {
  return reserve_table(summary.by_segment ? "segment" : "origin", summary.moments.origins,
                       summary.moments.total, true);
}

}  // namespace detail

inline Table to_table(const QuantileSummary& summary) {
  Table table = detail::moments_table(summary);
  for (std::size_t q = 0; q < summary.probabilities.size(); ++q) {
    table.add(detail::text(100 * summary.probabilities[q], "%"), [&](std::size_t k) {
      return k < summary.origins.size() ? summary.origins[k][q] : summary.total[q];
    });
  }
  return table;
}

/// The summary's JSON, each line having `quantiles` keyed by probability.
inline Json to_json(const QuantileSummary& summary) {
  const Table table = detail::moments_table(summary);
  Json json = to_json(summary.moments, table);
  const auto add = [&](Json& line, const std::vector<double>& quantiles) {
    for (std::size_t q = 0; q < quantiles.size(); ++q)
      line["quantiles"][detail::exact(summary.probabilities[q])] = quantiles[q];
  };
  for (std::size_t i = 0; i < summary.origins.size(); ++i)
    add(json[table.columns()[0].key + "s"].at(i), summary.origins[i]);
  for (std::size_t k = 0; k < summary.segment_notes.size(); ++k)
    set_notes(json["segments"].at(k), summary.segment_notes[k]);
  add(json["total"], summary.total);
  if (summary.by_segment) json["total"]["left_out"] = summary.left_out;
  json["replicates"] = summary.replicates;
  json["degenerate"] = summary.degenerate;
  return json;
}

/// A row for each replicate: its number, the total, then the origins and periods that were kept.
inline void write_csv(std::ostream& out, const Draws& draws) {
  std::string line = "replicate,total";
  for (Index i = 0; i < draws.origins(); ++i)
    line += "," + detail::csv_text((draws.by_segment() ? "segment " : "origin ") +
                                   draws.origin_labels()[i]);
  for (Index k = 0; k < draws.periods(); ++k)
    line += "," + detail::csv_text("period " + draws.period_labels()[k]);
  out << line << '\n';
  std::vector<const double*> columns{draws.total().values().data()};
  for (Index i = 0; i < draws.origins(); ++i) columns.push_back(draws.origin(i).values().data());
  for (Index k = 1; k <= draws.periods(); ++k) columns.push_back(draws.period(k).values().data());
  for (Index row = 0; row < draws.replicates(); ++row) {
    line = detail::text(draws.first_replicate() + row);
    for (const double* column : columns) line.append(",").append(detail::exact(column[row]));
    out << line << '\n';
  }
}

}  // namespace runoff
