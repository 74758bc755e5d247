#include <runoff/analysis/review_keys.hpp>

#include "../options.hpp"

namespace workbench {
namespace {

/// Those that are not a scenario's own three.
Json changed_keys(const Json& file, const std::string& scenario) {
  Json keys = file.at(file.keys().at(find_choice(file.keys(), "scenarios").value())).at(scenario);
  for (const char* own : {"inflation", "rate-shift", "reason"}) {
    if (const auto found = find_choice(keys.keys(), own))
      keys.erase(std::string(keys.keys()[*found]));
  }
  return keys;
}

/// What a scenario may change in a line, beside its methods.
Json line_keys_json() {
  std::vector<OptionSpec> options{{.name = "weights",
                                   .kind = OptionKind::origin_values,
                                   .form = "METHOD=WEIGHT, ...",
                                   .help = "For the origins that have none of their own"}};
  for (const OptionSpec& option : specs_of<LinePlan>()) options.push_back(option);
  Json all = Json::array();
  for (const OptionSpec& option : options) all.push_back(described_option(option, {}, {}));
  return all;
}

Table effects_by_line(const ScenarioResult& scenario) {
  using Row = ScenarioFigures;
  const auto net = [](const Row& row) {
    return row.net ? std::optional(row.net->change.reserve) : std::nullopt;
  };
  return TableOf("line", scenario.lines, scenario.total, &Row::name)
      .column("reserve", [](const Row& row) { return row.selected.total.reserve; })
      .column("reserve_change", [](const Row& row) { return row.change.reserve; })
      .column("net_change", net)
      .column("value_change", [](const Row& row) { return row.change.present_value; })
      .column("capital_change", [](const Row& row) { return row.change.capital; });
}

/// Of one line, or if `line` is empty of the total.
Table sensitivities_of(const BookReview& review, std::optional<std::size_t> line) {
  const auto effect = [&](const Sensitivity& one) {
    return line ? one.lines.at(*line) : one.total;
  };
  return TableOf("subject", review.sensitivities, &Sensitivity::subject)
      .column("change", &Sensitivity::change)
      .column("reserve", [&](const Sensitivity& one) { return effect(one).reserve; })
      .column("value", [&](const Sensitivity& one) { return effect(one).present_value; });
}

}  // namespace

/// Each scenario as the file has it.
Json scenarios_view(Draft& draft, const Query& /*query*/) {
  const auto state = draft.state();
  const Json file = review_keys(state->text);
  Json json;
  json["line_options"] = line_keys_json();
  json["scenarios"] = Json::array();
  for (const Scenario& scenario : state->file->plan.scenarios) {
    Json& one = json["scenarios"].push_back(Json::object());
    one["name"] = scenario.name;
    one["rates"]["inflation"] = scenario.inflation;
    one["rates"]["rate-shift"] = scenario.rate_shift;
    one["reason"] = scenario.reason;
    one["keys"] = changed_keys(file, scenario.name);
  }
  return json;
}

/// A table for each scenario, and the sensitivities of the total and then of each line. They wait
/// for the whole review.
Json scenario_figures_view(Draft& draft, const Query& /*query*/) {
  const auto review = draft.whole();
  NamedTables scenarios;
  for (const ScenarioResult& one : review->scenarios)
    scenarios.push_back({one.name, effects_by_line(one)});
  NamedTables sensitivities{{"", sensitivities_of(*review, std::nullopt)}};
  for (std::size_t k = 0; k < review->lines.size() && review->lines.size() > 1; ++k)
    sensitivities.push_back({review->lines[k].name, sensitivities_of(*review, k)});
  Json json;
  json["scenarios"] = tables_json(scenarios);
  json["sensitivities"] = tables_json(sensitivities);
  return json;
}

}  // namespace workbench
