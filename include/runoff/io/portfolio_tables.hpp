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

template <class Result>
std::vector<std::string> names_of(const std::vector<Attempt<Result>>& attempts) {
  std::vector<std::string> names;
  names.reserve(attempts.size());
  for (const auto& one : attempts) names.push_back(one.name);
  return names;
}

/// Adds a column of the reasons, if anything failed.
template <class Result>
Table& add_errors(Table& table, const std::vector<Attempt<Result>>& attempts) {
  if (std::all_of(attempts.begin(), attempts.end(),
                  [](const auto& one) { return one.result.has_value(); }))
    return table;
  return table.add("error", [&](std::size_t k) {
    return k < attempts.size() ? attempts[k].error : std::string();
  });
}

}  // namespace detail

/// A row for each segment's total.
template <std::floating_point Real>
Table to_table(const PortfolioSummary<Real>& summary) {
  std::vector<const Reserve<Real>*> lines;
  for (const auto& one : summary.segments)
    lines.push_back(one.result ? &one.result->total : nullptr);
  lines.push_back(&summary.total);
  auto labels = detail::names_of(summary.segments);
  labels.push_back(summary.total.label);
  Table table = detail::reserve_table("segment", std::move(labels), lines, true);
  return detail::add_errors(table, summary.segments).with_total();
}

template <std::floating_point Real>
Json to_json(const PortfolioSummary<Real>& summary) {
  Json json;
  json["method"] = summary.method;
  json["conventions"] = to_json(summary.conventions);
  set_notes(json, summary.notes);
  for (const auto& [name, result, error] : summary.segments) {
    Json& item = json["segments"].push_back(result ? to_json(*result) : Json());
    item["segment"] = name;
    if (result) continue;
    item["error"] = error;
    set_notes(item, {});
  }
  json["total"] = to_json(to_table(Summary<Real>{.total = summary.total}), 0);
  json["total"]["left_out"] = summary.left_out;
  return json;
}

namespace detail {

/// `notes`, then the segments' under their names. A note that many share is given once.
template <class Result>
Notes with_segments(Notes notes, const std::vector<Attempt<Result>>& segments) {
  std::map<std::string, std::vector<std::string>> who;
  for (const auto& one : segments) {
    if (!one.result) continue;
    for (const auto& note : one.result->notes) who[note].push_back(one.name);
  }
  for (const auto& [note, names] : who) {
    const bool all = names.size() == segments.size() && names.size() > 1;
    notes.push_back(prefixed((all ? "Every segment" : listed(names, ", ", 4)) + ": ", note));
  }
  return notes;
}

}  // namespace detail

/// The portfolio's notes, then the segments' under their names.
template <std::floating_point Real>
Notes all_notes(const PortfolioSummary<Real>& summary) {
  return detail::with_segments(summary.notes, summary.segments);
}

inline Notes all_notes(const Backtest& test) {
  return detail::with_segments(test.notes, test.segments);
}

template <std::floating_point Real>
std::ostream& operator<<(std::ostream& out, const PortfolioSummary<Real>& summary) {
  write_heading(out, summary.method, summary.conventions);
  out << '\n' << to_table(summary);
  write_notes(out, all_notes(summary));
  return out;
}

inline Table to_table(const Backtest& test) {
  Table table("segment", detail::names_of(test.segments));
  const auto add = [&](const char* key, auto figure, NumberStyle style) {
    table.add(
        key,
        [&](std::size_t k) -> std::optional<double> {
          const auto& score = test.segments[k].result;
          if (!score) return std::nullopt;
          return (*score).*figure;
        },
        style);
  };
  add("latest", &BacktestScore::latest, NumberStyle::amount);
  add("estimate", &BacktestScore::estimate, NumberStyle::amount);
  add("se", &BacktestScore::se, NumberStyle::amount);
  add("outcome", &BacktestScore::outcome, NumberStyle::amount);
  add("relative_error", &BacktestScore::relative_error, NumberStyle::percent);
  add("percentile", &BacktestScore::percentile, NumberStyle::general);
  add("reserve_error", &BacktestScore::reserve_error, NumberStyle::percent);
  add("crps", &BacktestScore::crps, NumberStyle::amount);
  return detail::add_errors(table, test.segments);
}

/// Several methods side by side, a row each.
inline Table comparison_table(const std::vector<Backtest>& tests) {
  Table table = Table::of("method", tests, [](const Backtest& test) { return test.method; });
  const auto add = [&](const char* key, auto figure, NumberStyle style) {
    table.add(key, [&](std::size_t k) { return tests[k].*figure; }, style);
  };
  add("diagonals", &Backtest::diagonals, NumberStyle::count);
  table.add(
      "triangles", [&](std::size_t k) { return tests[k].segments.size(); }, NumberStyle::count);
  add("failed", &Backtest::failed, NumberStyle::count);
  add("mape", &Backtest::mape, NumberStyle::percent);
  add("ks", &Backtest::ks, NumberStyle::general);
  add("ks_critical", &Backtest::ks_critical, NumberStyle::general);
  add("reserve_error", &Backtest::reserve_error, NumberStyle::percent);
  add("crps", &Backtest::crps, NumberStyle::percent);
  add("coverage", &Backtest::coverage, NumberStyle::percent);
  add("origin_coverage", &Backtest::origin_coverage, NumberStyle::percent);
  add("next_year_coverage", &Backtest::next_year_coverage, NumberStyle::percent);
  add("above_995", &Backtest::above_995, NumberStyle::percent);
  return table;
}

/// The statistics over all triangles, as one row.
inline Table statistics_table(const Backtest& test) { return comparison_table({test}); }

inline Json to_json(const Backtest& test) {
  Json json = to_json(statistics_table(test), 0);
  set_notes(json, test.notes);
  const Table table = to_table(test);
  for (std::size_t k = 0; k < table.rows(); ++k) {
    const auto& score = test.segments[k].result;
    Json& item = json["segments"].push_back(to_json(table, k));
    if (score) {
      item.erase("error")["conventions"] = to_json(score->conventions);
      item["origin_percentiles"] = score->origin_percentiles;
      item["next_year_percentile"] = score->next_year_percentile;
    }
    set_notes(item, score ? score->notes : Notes{});
  }
  return json;
}

}  // namespace runoff
