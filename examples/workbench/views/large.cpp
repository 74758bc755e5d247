#include <runoff/analysis/claim_movements.hpp>
#include <runoff/analysis/review_output.hpp>

#include "../options.hpp"

namespace workbench {
namespace {

Json value_in_large(const OptionSpec& option, const LargeChoice& large) {
  return option.name == "threshold" ? Json(large.threshold)
                                    : value_in_recipe(option, large.options);
}

Json events_json(const QuickLine& line) {
  Json events = Json::array();
  if (!line.parts) return events;
  const auto describe = [](EventChoice& event, HeldOptions& list) { event.describe(list); };
  for (const EventReserve& event : line.parts->events) {
    const auto chosen = line.choices.events.find(event.name);
    const bool is_chosen = chosen != line.choices.events.end();
    Json& json = events.push_back(Json::object());
    json["name"] = event.name;
    json["options"] = options_of_members(describe, is_chosen ? chosen->second : EventChoice{});
  }
  return events;
}

/// A line's rows of the book's table "parts", labelled by their parts.
Table parts_of(const Table& book, const std::string& line) {
  std::vector<std::size_t> rows;
  for (std::size_t k = 0; k < book.rows(); ++k) {
    if (book.columns()[0].words[k] == line) rows.push_back(k);
  }
  Table own = Table::of("part", rows, [&](std::size_t k) { return book.columns()[1].words[k]; });
  for (const Table::Column& column : book.columns()) {
    if (column.style) own.add(column.key, [&](std::size_t k) { return column.numbers[rows[k]]; });
  }
  return own;
}

}  // namespace

/// The options of a line's large claims and of its events.
Json large_view(Draft& draft, const Query& query) {
  const auto state = draft.state();
  const QuickLine& line = state->quick->at(query.at("line"));
  const ReviewPlan& plan = state->file->plan;
  const LargeChoice usual = plan.defaults.large.value_or(LargeChoice{});
  const auto own = plan.lines.find(line.name);
  const LargeChoice large = own == plan.lines.end() ? usual : own->second.large.value_or(usual);
  Json json;
  json["listing"] = is_listing(state->file->sources.at(line.name).data);
  json["defaults_cap"] = usual.threshold.has_value();
  json["options"] = Json::array();
  for (const OptionSpec& option : large_options()) {
    json["options"].push_back(
        described_option(option, value_in_large(option, large), value_in_large(option, usual)));
  }
  json["events"] = events_json(line);
  return json;
}

/// The tables of a line's parts and cessions. They wait for the whole review.
Json large_figures_view(Draft& draft, const Query& query) {
  const auto review = draft.whole();
  const LineReview& line = line_named(*review, query.at("line"));
  NamedTables tables;
  for (const auto& [name, table] : tables_of(*review)) {
    if (name == "parts" && line.parts) tables.push_back({name, parts_of(table, line.name)});
    if (name == "treaties") tables.push_back({name, table});
  }
  for (const auto& [name, table] : tables_of(line)) {
    if (name == "parts") tables.push_back({"parts_by_origin", table});
    if (name == "gross_to_net" || name.starts_with("excess_")) tables.push_back({name, table});
  }
  return tables_json(tables);
}

}  // namespace workbench
