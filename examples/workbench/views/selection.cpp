// A line's methods side by side, with the choice for each origin, the last review's and the replay.
#include <runoff/analysis/selection_sheet.hpp>
#include <runoff/io/remarks.hpp>

#include "../view.hpp"

namespace workbench {
namespace {

Json ultimate_json(const UltimateFigures& figures) {
  Json json;
  json["ultimate"] = figures.ultimate;
  json["reserve"] = figures.reserve;
  json["ibnr"] = figures.ibnr;
  json["loss_ratio"] = figures.loss_ratio;
  return json;
}

Json sheet_row_json(const SelectionRow& row) {
  Json json;
  json["label"] = row.label;
  json["premium"] = row.premium;
  json["paid"] = ultimate_json(row.paid);
  json["incurred"] = ultimate_json(row.incurred);
  json["selected"] = ultimate_json(row.selected);
  Json& methods = json["methods"] = Json::array();
  for (const UltimateFigures& one : row.methods) methods.push_back(ultimate_json(one));
  return json;
}

/// As a key of the file and its value. Null for a pattern alone.
Json choice_json(const Selection& selection) {
  Json json;
  const auto take = [&](const char* key, Json value) {
    if (value.is_null()) return;
    json["key"] = key;
    json["value"] = std::move(value);
  };
  Json weights;
  for (const auto& [name, weight] : selection.weights) {
    if (weight != 0) weights[name] = weight;
  }
  take("weights", weights);
  take("ultimate", selection.ultimate);
  take("ibnr", selection.ibnr);
  take("loss-ratio", selection.loss_ratio);
  return json;
}

Json sheet_origins_json(const SelectionSheet& sheet, const QuickLine& line) {
  Json origins = Json::array();
  for (std::size_t i = 0; i < sheet.origins.size(); ++i) {
    const Selection& selection = line.choices.selections.at(sheet.origins[i].label);
    Json& json = origins.push_back(sheet_row_json(sheet.origins[i]));
    json["choice"] = choice_json(selection);
    json["basis"] = line.bases.at(i);
    json["reason"] = selection.reason;
    json["source"] = selection.source;
  }
  return origins;
}

Json own_entries_json(const std::vector<Selection>& own, const Axes& axes) {
  Json entries = Json::array();
  for (const Selection& selection : own) {
    const Json choice = choice_json(selection);
    if (choice.is_null()) continue;
    const std::vector<Index> rows = origins_selected(axes, selection.origins);
    Json& json = entries.push_back({});
    json["origins"] = selection.origins;
    json["first"] = rows.front();
    json["last"] = rows.back();
    json["choice"] = choice;
    json["reason"] = selection.reason;
    json["has_pattern"] = !selection.pattern.empty();
  }
  return entries;
}

Json sheet_method_json(const MethodChoice& choice, const MethodResult& result,
                       const ReviewPlan& plan) {
  const MethodEntry& entry = find_method(*plan.catalogue, choice.recipe.value().method);
  Json json;
  json["name"] = choice.name;
  json["model"] = entry.name;
  json["summary"] = entry.summary;
  json["measure"] = name_of(choice.measure);
  json["error"] = result.error;
  json["warnings"] = to_json(result.summary ? result.summary->remarks.warnings() : Remarks{});
  json["has_prior"] = find_option(entry.options, "loss-ratios") != nullptr;
  json["is_default"] =
      std::ranges::count(plan.defaults.methods, choice.name, &MethodChoice::name) > 0;
  return json;
}

/// A method's own are shown with it.
Remarks remarks_on_selection(const QuickLine& line) {
  Remarks remarks;
  for (const Remark& remark : line.selected.remarks) {
    if (remark.where.method.empty()) remarks.merge({remark});
  }
  return remarks;
}

}  // namespace

Json selection_view(Draft& draft, const Query& query) {
  const auto state = draft.state();
  const ReviewPlan& plan = state->file->plan;
  const QuickLine& line = state->quick->at(query.at("line"));
  const SelectionSheet sheet = selection_sheet(line);
  const auto own = plan.lines.find(line.name);

  Json json;
  json["origins"] = sheet_origins_json(sheet, line);
  json["total"] = sheet_row_json(sheet.total);
  json["entries"] = own == plan.lines.end()
                        ? Json::array()
                        : own_entries_json(own->second.selections, line.experience.axes());
  Json& methods = json["methods"] = Json::array();
  for (std::size_t k = 0; k < line.methods.size(); ++k)
    methods.push_back(sheet_method_json(line.choices.methods[k], line.methods[k], plan));
  json["inherits_entries"] = std::ranges::any_of(
      plan.defaults.selections, [](const Selection& one) { return !one.origins.empty(); });
  json["has_last"] =
      plan.last && std::ranges::count(plan.last->lines, line.name, &SavedReview::Line::name) > 0;
  json["closes_early"] = line.early_close.has_value();
  json["holds_ultimates"] = line.choices.hold == Hold::ultimates;
  json["remarks"] = to_json(remarks_on_selection(line));
  return json;
}

/// By origin, then in total. It waits for the whole review.
Json last_ultimates_view(Draft& draft, const Query& query) {
  const auto whole = draft.whole();
  const auto last = last_ultimates(line_named(*whole, query.at("line")));
  Json rows = Json::array();
  if (!last) return rows;
  const auto add = [&](const LastUltimate& one) {
    rows.push_back(ultimate_json(one.figures))["revision"] = one.revision;
  };
  for (const LastUltimate& one : last->origins) add(one);
  add(last->total);
  return rows;
}

/// Of one line. A change to the review stops it.
Json replay_view(Draft& draft, const Query& query) {
  const auto state = draft.state();
  const Execution execution{.threads = 1, .progress = [&](double /*done*/) {
                              return draft.state()->revision == state->revision;
                            }};
  const int dates = query.whole_number("dates").value_or(8);
  const Replay replay = replay_line(*state->quick, query.at("line"), dates, execution);
  Json json;
  json["revision"] = state->revision;
  json["tables"] = tables_json(tables_of(replay));
  json["remarks"] = to_json(replay.remarks.spelled(as_key));
  return json;
}

}  // namespace workbench
