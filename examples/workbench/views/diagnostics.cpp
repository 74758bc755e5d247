#include <algorithm>
#include <cmath>
#include <runoff/analysis/line_diagnostics.hpp>
#include <runoff/analysis/review_output.hpp>
#include <runoff/io/diagnostic_tables.hpp>

#include "../triangles.hpp"

namespace workbench {
namespace {

/// The one of this name, or else the first.
const MethodResult& method_or_first(const QuickLine& line, const std::string& name) {
  const auto found = std::ranges::find(line.methods, name, &MethodResult::name);
  if (found != line.methods.end()) return *found;
  if (!line.methods.empty()) return line.methods.front();
  throw OptionError(Remark(Code::missing_option, message_of("This line has no methods.")));
}

Json findings_json(const std::vector<Finding>& findings) {
  Json all = Json::array();
  for (const Finding& one : findings) {
    Json& json = all.push_back(Json::object());
    json["question"] = one.question;
    json["answer"] = one.answer;
    json["p_value"] = one.p_value;
    json["doubtful"] = one.is_doubtful();
    json["origin"] = one.origin;
    json["lag"] = one.lag;
    json["diagonal"] = one.diagonal;
  }
  return all;
}

/// From the largest.
Json residuals_json(Residuals residuals) {
  std::ranges::sort(residuals.cells, {},
                    [](const CellResidual& one) { return -std::abs(one.residual); });
  const Axes& axes = residuals.axes;
  Json all = Json::array();
  for (const CellResidual& one : residuals.cells) {
    Json& json = all.push_back(Json::object());
    json["origin"] = axes.origin_label(one.cell.origin);
    json["lag"] = axes.lag_label(one.cell.lag);
    json["diagonal"] = axes.calendar_label(axes.calendar(one.cell.origin, one.cell.lag));
    json["residual"] = one.residual;
  }
  return all;
}

Json residual_means_json(const std::vector<ResidualGroup>& groups) {
  Json all = Json::array();
  for (const ResidualGroup& one : groups) {
    Json& json = all.push_back(Json::object());
    json["label"] = one.label;
    json["mean"] = one.count > 0 ? Json(one.mean) : Json();
  }
  return all;
}

std::string note_on_residuals(const MethodDiagnostics& found) {
  if (!found.residuals.result) return "There are none: " + found.residuals.error;
  if (found.residuals.result->cells.empty()) return "There are too few link ratios for any.";
  if (!found.are_borrowed) return "In deviations.";
  return "In deviations. This method has none, so they are of Mack's model with the same options.";
}

Json practice_json(const Experience& data) {
  Json all = Json::array();
  for (const PracticeRatio& one : practice_ratios(data)) {
    Json& json = all.push_back(Json::object());
    json["name"] = one.name;
    json["meaning"] = one.meaning;
    json["values"] = triangle_json(one.values, one.style);
    json["departures"] = past_cells_json(one.departures);
    json["lags_above"] = one.lags_above;
    json["lags_below"] = one.lags_below;
  }
  return all;
}

}  // namespace

/// The tests, residuals and latest diagonal of a line's `method`, and the line's practice ratios.
Json diagnostics_view(Draft& draft, const Query& query) {
  const auto state = draft.state();
  const QuickLine& line = state->quick->at(query.at("line"));
  const MethodResult& method = method_or_first(line, query.get("method"));
  const MethodDiagnostics found = diagnose(*state->quick, line.name, method.name);
  const Residuals residuals = found.residuals.result.value_or(Residuals{line.experience.axes()});
  const ResidualGroups groups = group_residuals(residuals);
  const auto& latest = found.latest_diagonal.result;
  Json json;
  json["method"] = method.name;
  json["measure"] = name_of(method.measure);
  json["error"] = method.error;
  json["capped"] = line.parts != nullptr;
  json["lags"] = line.experience.axes().labels().lags;
  json["findings"] = findings_json(found.findings);
  json["residuals"] = residuals_json(residuals);
  json["residuals_note"] = note_on_residuals(found);
  json["groups"]["origin"] = residual_means_json(groups.origins);
  json["groups"]["lag"] = residual_means_json(groups.lags);
  json["groups"]["diagonal"] = residual_means_json(groups.diagonals);
  json["latest_diagonal"] = latest ? table_json(to_table(*latest)) : Json();
  json["latest_diagonal_note"] = "It could not be forecast: " + found.latest_diagonal.error;
  json["ratios"] = practice_json(line.parts ? line.parts->capped : line.experience);
  return json;
}

/// A line's tables of actual against what the last review expected. They wait for the whole review.
Json expected_view(Draft& draft, const Query& query) {
  const auto state = draft.state();
  if (!state->file->plan.last) return Json::array();
  NamedTables tables = tables_of(line_named(*draft.whole(*state), query.at("line")));
  std::erase_if(tables,
                [](const NamedTable& one) { return !one.name.ends_with("_against_expected"); });
  return tables_json(tables);
}

}  // namespace workbench
