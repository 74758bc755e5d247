#pragma once

#include <algorithm>
#include <concepts>
#include <map>
#include <optional>
#include <ostream>
#include <runoff/estimators/credibility.hpp>
#include <runoff/io/fit_tables.hpp>
#include <runoff/io/results.hpp>
#include <runoff/validation/backtest.hpp>
#include <string>
#include <utility>
#include <vector>

/// Results for several segments, as tables and JSON.
namespace runoff {
namespace detail {

/// The remarks of each segment that has a result, under its name.
using SegmentRemarks = std::vector<Attempt<Remarks>>;

/// `own`, then the segments' under their names. A remark that many share is given once.
Remarks with_those_of(Remarks own, const SegmentRemarks& segments);

template <Remarked Whole>
Remarks remarks_with_segments(const Whole& whole) {
  SegmentRemarks segments;
  for (const auto& one : whole.segments) {
    segments.push_back({one.name});
    if (one.result) segments.back().result = remarks_of(*one.result);
  }
  return with_those_of(remarks_of(whole), segments);
}

}  // namespace detail

/// A row for each segment's total.
template <std::floating_point Real>
Table to_table(const PortfolioSummary<Real>& summary, const Spelling& spelling = {}) {
  std::vector<detail::ReserveRow> rows;
  for (const auto& one : summary.segments) {
    rows.push_back(one.result ? detail::reserve_row(one.name, one.result->total)
                              : detail::ReserveRow{one.name, {}, one.error, one.refusal});
  }
  const auto total = detail::reserve_row(summary.total.label, summary.total);
  return detail::reserve_table("segment", rows, total, detail::ReserveColumns::all, spelling);
}

template <std::floating_point Real>
Json to_json(const PortfolioSummary<Real>& summary, const Spelling& spelling = {}) {
  Json json;
  json["method"] = summary.method;
  json["conventions"] = to_json(summary.conventions);
  set_remarks(json, remarks_of(summary).spelled(spelling));
  for (const auto& one : summary.segments) {
    Json& item = json["segments"].push_back(one.result ? to_json(*one.result, spelling) : Json());
    item["segment"] = one.name;
    if (one.result) continue;
    set_refusal(item, one.reason(), spelling);
    set_remarks(item, Remarks());
  }
  json["total"] = total_to_json(to_table(Summary<Real>{.total = summary.total}));
  json["total"]["left_out"] = summary.left_out;
  return json;
}

/// The portfolio's remarks, then the segments' under their names. One that many share is given
/// once.
template <std::floating_point Real>
Remarks all_remarks(const PortfolioSummary<Real>& summary) {
  return detail::remarks_with_segments(summary);
}
Remarks all_remarks(const Backtest& test);

/// The same as plain text.
template <std::floating_point Real>
Notes all_notes(const PortfolioSummary<Real>& summary) {
  return all_remarks(summary).notes();
}
Notes all_notes(const Backtest& test);

template <std::floating_point Real>
std::ostream& operator<<(std::ostream& out, const PortfolioSummary<Real>& summary) {
  write_heading(out, summary.method, summary.conventions);
  out << '\n' << to_table(summary);
  write_remarks(out, all_remarks(summary));
  return out;
}

Table to_table(const Backtest& test, const Spelling& spelling = {});

/// Several methods side by side, a row each.
Table comparison_table(const std::vector<Backtest>& tests);

/// The statistics over all triangles, as one row.
Table statistics_table(const Backtest& test);

Json to_json(const Backtest& test, const Spelling& spelling = {});

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/writing/portfolio_tables.ipp>
#endif
