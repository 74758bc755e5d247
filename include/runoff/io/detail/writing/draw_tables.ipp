#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/io/draw_tables.hpp>

namespace runoff {
namespace detail {

/// What a line of simulated results is.
inline std::string line_kind(bool by_segment) { return by_segment ? "segment" : "origin"; }

inline Table moments_table(const QuantileSummary& summary) {
  return reserve_table(line_kind(summary.by_segment), summary.moments.origins,
                       summary.moments.total);
}

}  // namespace detail

RUNOFF_INLINE Table to_table(const QuantileSummary& summary) {
  using Quantiles = std::vector<double>;
  TableOf quantiles("", summary.origins, summary.total,
                    [](const Quantiles& /*line*/) { return ""; });
  for (std::size_t q = 0; q < summary.probabilities.size(); ++q) {
    quantiles.column(detail::text(100 * summary.probabilities[q], "%"),
                     [&](const Quantiles& line) { return line[q]; });
  }
  return detail::moments_table(summary).add_columns(quantiles);
}

RUNOFF_INLINE Json to_json(const QuantileSummary& summary, const Spelling& spelling) {
  Json json = to_json(summary.moments, detail::moments_table(summary), spelling);
  const auto add_quantiles = [&](Json& line, const std::vector<double>& quantiles) {
    for (std::size_t q = 0; q < quantiles.size(); ++q)
      line["quantiles"][detail::exact(summary.probabilities[q])] = quantiles[q];
  };
  Json& lines = json[detail::line_kind(summary.by_segment) + "s"];
  for (std::size_t i = 0; i < summary.origins.size(); ++i)
    add_quantiles(lines.at(i), summary.origins[i]);
  for (std::size_t k = 0; k < summary.segment_notes.size(); ++k) {
    const Remarks known =
        k < summary.segment_remarks.size() ? summary.segment_remarks[k] : Remarks();
    set_remarks(lines.at(k), detail::matched_to(summary.segment_notes[k], known).spelled(spelling));
  }
  add_quantiles(json["total"], summary.total);
  if (summary.by_segment) json["total"]["left_out"] = summary.left_out;
  json["replicates"] = summary.replicates;
  json["degenerate"] = summary.degenerate;
  return json;
}

RUNOFF_INLINE void write_csv(std::ostream& out, const Draws& draws) {
  std::string line = "replicate";
  std::vector<const double*> columns;
  const auto add_column = [&](const std::string& heading, const Sample& sample) {
    line += "," + detail::csv_text(heading);
    columns.push_back(sample.values().data());
  };
  add_column("total", draws.total());
  for (Index i = 0; i < draws.origins(); ++i)
    add_column(detail::line_kind(draws.by_segment()) + " " + draws.origin_labels()[i],
               draws.origin(i));
  for (Index k = 0; k < draws.periods(); ++k)
    add_column("period " + draws.period_labels()[k], draws.period(k + 1));
  out << line << '\n';
  for (Index row = 0; row < draws.replicates(); ++row) {
    line = detail::text(draws.first_replicate() + row);
    for (const double* column : columns) line.append(",").append(detail::exact(column[row]));
    out << line << '\n';
  }
}

}  // namespace runoff
