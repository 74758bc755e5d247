#pragma once

#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/detail/review/output/cessions.ipp>
#include <runoff/io/json.hpp>
#include <runoff/io/results.hpp>
#include <runoff/io/tornado.hpp>

/// The scenarios, the sensitivities and the replay, as tables, JSON and a picture.
namespace runoff::detail {

/// A row of a table, under a scenario, a line or the like.
template <class Figures>
struct RowUnder {
  std::string under;
  const Figures* figures;
};

inline void add_scenario_columns(TableOf<RowUnder<ScenarioFigures>>& table, NumberStyle amounts) {
  using NamedRow = RowUnder<ScenarioFigures>;
  const auto add = [&](const char* key, const auto& figure) {
    table.column(key, [&](const NamedRow& row) { return figure(*row.figures); }, amounts);
  };
  add("reserve", [](const ScenarioFigures& one) { return one.selected.total.reserve; });
  add("reserve_change", [](const ScenarioFigures& one) { return one.change.reserve; });
  add("present_value", [](const ScenarioFigures& one) { return one.present_value; });
  add("value_change", [](const ScenarioFigures& one) { return one.change.present_value; });
  add("capital", [](const ScenarioFigures& one) { return one.capital; });
  add("capital_change", [](const ScenarioFigures& one) { return one.change.capital; });
}

/// If the review or any scenario has a provision for claims handling.
inline void add_scenario_expense_columns(TableOf<RowUnder<ScenarioFigures>>& table,
                                         const BookReview& review, NumberStyle amounts) {
  const auto has_any = [](const ScenarioResult& one) {
    return one.total.others.contains("expense_reserve");
  };
  if (!review.expenses && std::none_of(review.scenarios.begin(), review.scenarios.end(), has_any))
    return;
  for (const char* key : {"expense_reserve", "expense_present_value"}) {
    const auto figure = [&](const RowUnder<ScenarioFigures>& row) {
      const ScenarioFigures::ByKey& others = row.figures->others;
      return others.contains(key) ? others.at(key).value_or(0) : 0;
    };
    table.column(key, figure, amounts);
  }
}

/// Of the scenarios' totals, if any has cessions.
inline void add_net_scenarios(NamedTables& tables, const BookReview& review, NumberStyle amounts) {
  std::vector<ScenarioResult> rows;
  for (const ScenarioResult& one : review.scenarios) {
    if (one.total.net) rows.push_back({.name = one.name, .total = one.total});
  }
  if (rows.empty()) return;
  TableOf table("scenario", rows, &ScenarioResult::name);
  const auto add = [&](const std::string& name,
                       std::optional<ScenarioPart> ScenarioFigures::* part) {
    const auto reserve = [&](const ScenarioResult& one) {
      return (one.total.*part).value().selected.total.reserve;
    };
    const auto change = [&](const ScenarioResult& one) {
      return (one.total.*part).value().change.reserve;
    };
    table.column(name, reserve, amounts).column(name + "_change", change, amounts);
  };
  add("ceded", &ScenarioFigures::ceded);
  add("net", &ScenarioFigures::net);
  tables.push_back({"net_scenarios", table});
}

inline void add_scenario_tables(NamedTables& tables, const BookReview& review,
                                NumberStyle amounts) {
  using NamedRow = RowUnder<ScenarioFigures>;
  if (review.scenarios.empty()) return;
  std::vector<NamedRow> totals;
  std::vector<NamedRow> lines;
  for (const ScenarioResult& one : review.scenarios) {
    totals.push_back({one.name, &one.total});
    for (const ScenarioFigures& line : one.lines) lines.push_back({one.name, &line});
  }
  TableOf in_total("scenario", totals, &NamedRow::under);
  add_scenario_columns(in_total, amounts);
  add_scenario_expense_columns(in_total, review, amounts);
  Table with_reasons = in_total;
  with_reasons.add("reason", [&](std::size_t k) { return review.scenarios[k].reason; });
  tables.push_back({"scenarios", with_reasons});
  if (lines.size() == totals.size()) return;
  TableOf by_line("scenario", lines, &NamedRow::under);
  by_line.column("line", [](const NamedRow& row) { return row.figures->name; });
  add_scenario_columns(by_line, amounts);
  add_scenario_expense_columns(by_line, review, amounts);
  tables.push_back({"scenarios_by_line", by_line});
}

/// Of one line, or if `line` is empty of the total.
inline Table sensitivity_table(const std::vector<Sensitivity>& all, std::optional<std::size_t> line,
                               NumberStyle amounts) {
  const auto effect = [&](const Sensitivity& one) {
    return line ? one.lines.at(*line) : one.total;
  };
  const auto reserve = [&](const Sensitivity& one) { return effect(one).reserve; };
  const auto value = [&](const Sensitivity& one) { return effect(one).present_value; };
  return TableOf("subject", all, &Sensitivity::subject)
      .column("change", &Sensitivity::change)
      .column("reserve_change", reserve, amounts)
      .column("value_change", value, amounts);
}

inline Table sensitivities_by_line(const BookReview& review, NumberStyle amounts) {
  const std::size_t count = review.sensitivities.size();
  std::vector<std::string> names;
  for (const LineReview& line : review.lines) names.insert(names.end(), count, line.name);
  const auto of = [&](std::size_t row) -> const Sensitivity& {
    return review.sensitivities[row % count];
  };
  const auto effect = [&](std::size_t row) { return of(row).lines.at(row / count); };
  return Table("line", names)
      .add("subject", [&](std::size_t row) { return of(row).subject; })
      .add("change", [&](std::size_t row) { return of(row).change; })
      .add(
          "reserve_change", [&](std::size_t row) { return effect(row).reserve; }, amounts)
      .add("value_change", [&](std::size_t row) { return effect(row).present_value; }, amounts);
}

/// One of a replay's lists, for some lines. `when` heads its dates or ages, if it has any.
inline Table revision_table(const std::vector<const LineReplay*>& lines,
                            std::vector<Revisions> LineReplay::* list, const std::string& when,
                            NumberStyle amounts) {
  using NamedRow = RowUnder<Revisions>;
  std::vector<NamedRow> rows;
  for (const LineReplay* line : lines) {
    for (const Revisions& one : line->*list) rows.push_back({line->name, &one});
  }
  TableOf table("line", rows, &NamedRow::under);
  if (!when.empty()) table.column(when, [](const NamedRow& row) { return row.figures->when; });
  const auto count = [](const NamedRow& row) { return row.figures->estimates; };
  table
      .column("method",
              [](const NamedRow& row) { return row.figures->method.value_or("selected"); })
      .column("estimates", count, NumberStyle::count)
      .column("reserve", [](const NamedRow& row) { return row.figures->reserve; }, amounts);
  const auto add_share = [&](const char* key, double Revisions::* figure) {
    const auto share = [&](const NamedRow& row) {
      const Revisions& one = *row.figures;
      return one.reserve > 0 ? std::optional(one.*figure / one.reserve) : std::nullopt;
    };
    table.column(key, share, NumberStyle::percent);
  };
  add_share("bias", &Revisions::revision);
  add_share("size", &Revisions::revision_size);
  add_share("miss", &Revisions::miss);
  add_share("miss_size", &Revisions::miss_size);
  return table;
}

inline NamedTables replay_tables(const Replay& replay, NumberStyle amounts) {
  std::vector<const LineReplay*> lines;
  for (const LineReplay& line : replay.lines) lines.push_back(&line);
  if (lines.size() > 1) lines.push_back(&replay.total);
  return {{"replay", revision_table(lines, &LineReplay::methods, "", amounts)},
          {"replay_by_age", revision_table(lines, &LineReplay::by_age, "year", amounts)},
          {"replay_by_date", revision_table(lines, &LineReplay::by_date, "date", amounts)}};
}

inline void add_what_if_tables(NamedTables& tables, const BookReview& review, NumberStyle amounts) {
  add_scenario_tables(tables, review, amounts);
  add_net_scenarios(tables, review, amounts);
  if (!review.sensitivities.empty()) {
    tables.push_back({"sensitivities", sensitivity_table(review.sensitivities, {}, amounts)});
    if (review.lines.size() > 1)
      tables.push_back({"sensitivities_by_line", sensitivities_by_line(review, amounts)});
  }
  if (!review.replay || review.replay->total.methods.empty()) return;
  for (NamedTable& one : replay_tables(*review.replay, amounts)) {
    if (one.name == "replay_by_age" && review.lines.size() > 1) {
      const LineReplay* total = &review.replay->total;
      tables.push_back({one.name, revision_table({total}, &LineReplay::by_age, "year", amounts)});
      one.name = "replay_by_line_and_age";
    }
    tables.push_back(std::move(one));
  }
}

inline std::string plot_sensitivities(const std::vector<Sensitivity>& all) {
  std::vector<TornadoBar> bars;
  for (std::size_t k = 0; k < all.size(); ++k) {
    const Sensitivity& one = all[k];
    if (k == 0 || all[k - 1].subject != one.subject) {
      const bool has_sign = one.change.starts_with('-');
      const std::string size = has_sign ? "\xC2\xB1" + one.change.substr(1) : one.change;
      bars.push_back({text(one.subject, " ", size)});
    }
    bars.back().changes.push_back(one.total.present_value);
  }
  return plot_tornado(bars, "The change in the present value");
}

inline Json effect_json(const Impact& effect) {
  Json json;
  json["reserve"] = effect.reserve;
  json["present_value"] = effect.present_value;
  if (effect.capital) json["capital"] = *effect.capital;
  return json;
}

inline void set_by_key(Json& json, const ScenarioFigures::ByKey& figures) {
  if (json.is_null()) json = Json::object();
  for (const auto& [key, figure] : figures) json[key] = figure;
}

inline void set_scenario_part(Json& json, const ScenarioPart& part) {
  set_by_key(json, part.others);
  set_by_key(json["quantiles"], part.quantiles);
  json["change"] = effect_json(part.change);
}

inline void set_scenario_origins(Json& origins, const char* name, const ScenarioPart& part) {
  for (std::size_t i = 0; i < part.selected.origins.size(); ++i)
    set_figures(origins.at(i)[name], ReviewRow{.selected = part.selected.origins[i]},
                part_columns());
}

inline void set_scenario_total(Json& json, const ScenarioFigures& figures) {
  json["present_value"] = figures.present_value;
  json["capital_allocated"] = figures.capital;
  set_by_key(json, figures.others);
  set_by_key(json["ultimates"], figures.ultimates);
  set_by_key(json["quantiles"], figures.quantiles);
  json["change"] = effect_json(figures.change);
  if (figures.ceded) set_scenario_part(json["ceded"], *figures.ceded);
  if (figures.net) set_scenario_part(json["net"], *figures.net);
}

inline Json scenario_json(const ScenarioResult& scenario) {
  Json json;
  json["scenario"] = scenario.name;
  json["reason"] = scenario.reason;
  for (const ScenarioFigures& line : scenario.lines) {
    Json& segment = json["segments"].push_back(to_json(line.selected));
    segment["segment"] = line.name;
    set_scenario_total(segment["total"], line);
    if (line.ceded) set_scenario_origins(segment["origins"], "ceded", *line.ceded);
    if (line.net) set_scenario_origins(segment["origins"], "net", *line.net);
  }
  json["total"] = total_to_json(to_table(scenario.total.selected));
  set_scenario_total(json["total"], scenario.total);
  return json;
}

inline Json sensitivity_json(const Sensitivity& one, const BookReview& review) {
  Json json;
  json["subject"] = one.subject;
  json["change"] = one.change;
  for (std::size_t k = 0; k < one.lines.size(); ++k)
    json["segments"].push_back(effect_json(one.lines[k]))["segment"] = review.lines[k].name;
  json["total"] = effect_json(one.total);
  return json;
}

inline void set_what_if(Json& json, const BookReview& review) {
  json["scenarios"] = Json::array();
  for (const ScenarioResult& one : review.scenarios)
    json["scenarios"].push_back(scenario_json(one));
  json["sensitivities"] = Json::array();
  for (const Sensitivity& one : review.sensitivities)
    json["sensitivities"].push_back(sensitivity_json(one, review));
  if (!review.replay) return;
  for (const auto& [name, table] : replay_tables(*review.replay, NumberStyle::amount))
    json[name] = to_json(table);
}

}  // namespace runoff::detail
