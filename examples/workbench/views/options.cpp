#include "../options.hpp"

#include <map>
#include <runoff/analysis/selection_sheet.hpp>
#include <runoff/io/numbers.hpp>

namespace workbench {
namespace {

/// Null if there is no such method, or if it was not made from the catalogue.
const MethodRecipe* recipe_among(const std::vector<MethodChoice>& methods, std::string_view name) {
  for (const MethodChoice& method : methods) {
    if (method.name == name && method.recipe) return &*method.recipe;
  }
  return nullptr;
}

/// An option's items as the record has them, each after ", ". A line's own hide the defaults'.
std::string recorded_items(const ReviewPlan& plan, const std::string& line,
                           const std::string& method, const std::string& option) {
  std::map<std::string, std::string> by_line;
  for (const Judgement& one : plan.judgements) {
    if (one.subject == "method " + method && one.choice.starts_with(option + " = "))
      by_line[one.line] += ", " + one.choice.substr(option.size() + 3);
  }
  return by_line[by_line.contains(line) ? line : ""];
}

/// A recipe has `loss-ratio` spread over the origins that `loss-ratios` omits. This parts them.
OptionValues options_as_given(OptionValues options, const ReviewPlan& plan, const std::string& line,
                              const std::string& method) {
  const auto all = option_value<OriginValues>(options, "loss-ratios");
  const std::string rest = recorded_items(plan, line, method, "loss-ratio");
  if (!all || rest.empty() || !parse_number(rest.substr(2))) return options;
  const std::string named = recorded_items(plan, line, method, "loss-ratios");
  OriginValues some;
  for (std::size_t k = 0; k < all->origins.size(); ++k) {
    if (named.find(", " + all->origins[k] + ":") == std::string::npos) continue;
    some.origins.push_back(all->origins[k]);
    some.values.push_back(all->values.at(k));
  }
  if (some.origins.empty()) return options;
  options["loss-ratios"] = some;
  options["loss-ratio"] = rest.substr(2);
  return options;
}

Json options_of_method(const DraftState& state, const std::string& line, const std::string& name) {
  const ReviewPlan& plan = state.file->plan;
  const MethodRecipe* usual = recipe_among(plan.defaults.methods, name);
  const MethodRecipe* recipe =
      line.empty() ? usual : recipe_among(state.quick->at(line).choices.methods, name);
  if (recipe == nullptr)
    throw OptionError(Remark(Code::unknown_name, message_of("there is no method '", name, "'.")));
  const bool inherits = !line.empty() && usual != nullptr && usual->method == recipe->method;
  const MethodEntry& entry = find_method(*plan.catalogue, recipe->method);
  Json json;
  json["method"] = entry.name;
  json["summary"] = entry.summary;
  Json& options = json["options"] = Json::array();
  const OptionValues own = options_as_given(recipe->options, plan, line, name);
  const OptionValues inherited =
      inherits ? options_as_given(usual->options, plan, "", name) : OptionValues{};
  for (const OptionSpec& option : entry.options) {
    options.push_back(
        described_option(option, value_in_recipe(option, own), value_in_recipe(option, inherited)));
  }
  return json;
}

/// A line's own method or cv takes the place of both of the defaults'.
Json options_of_range(const ReviewPlan& plan, const std::string& line) {
  const auto describe = [](RangeChoice& range, HeldOptions& list) { range.describe(list); };
  if (line.empty()) return options_of_members(describe, plan.defaults.range);
  const RangeChoice own = plan.lines.contains(line) ? plan.lines.at(line).range : RangeChoice{};
  const RangeChoice move_alone{.move = plan.defaults.range.move};
  return options_of_members(describe, own, own.method || own.cv ? move_alone : plan.defaults.range);
}

/// Those that it cannot do without. One that takes priors needs them, or else a loss ratio.
Json options_asked(const MethodEntry& method) {
  const bool needs_prior = find_option(method.options, "priors") != nullptr &&
                           find_option(method.options, "blend") == nullptr;
  Json options = Json::array();
  for (const OptionSpec& option : method.options) {
    if (option.required || (needs_prior && option.name == "loss-ratio"))
      options.push_back(described_option(option, {}, {}));
  }
  return options;
}

Json options_of_plan(const ReviewPlan& plan, const std::string& line) {
  const auto plain = [](auto& value, HeldOptions& list) { value.describe(list); };
  const auto simulation = [](ReviewPlan& all, HeldOptions& list) { all.describe_simulation(list); };
  const auto adjustment = [](ReviewPlan& all, HeldOptions& list) {
    all.describe_risk_adjustment(list);
  };
  const auto own = plan.lines.find(line);
  Json json;
  json["options"] =
      line.empty() ? options_of_members(plain, plan.defaults)
                   : options_of_members(plain, own == plan.lines.end() ? LinePlan{} : own->second,
                                        plan.defaults);
  json["tables"]["range"] = options_of_range(plan, line);
  json["tables"]["simulation"] = options_of_members(simulation, plan);
  json["tables"]["risk-adjustment"] = options_of_members(adjustment, plan);
  json["tables"]["attention"] = options_of_members(plain, plan.attention);
  return json;
}

}  // namespace

/// `{options}`: each with its description and the value in force, for a `line` or for the defaults.
/// With `method` they are that method's, beside its catalogue's `method` and `summary`. Without,
/// they are the line's plain keys, and `tables` has those of the whole plan.
Json options_view(Draft& draft, const Query& query) {
  const auto state = draft.state();
  const std::string method = query.get("method");
  return method.empty() ? options_of_plan(state->file->plan, query.get("line"))
                        : options_of_method(*state, query.get("line"), method);
}

/// Each method that may be added to a `line`, with what its data lack and the options to ask for.
Json catalogue_view(Draft& draft, const Query& query) {
  const auto state = draft.state();
  const Experience& experience = state->quick->at(query.at("line")).experience;
  Json entries = Json::array();
  for (const MethodEntry& method : state->file->plan.catalogue->methods) {
    Json& json = entries.push_back({});
    json["name"] = method.name;
    json["summary"] = method.summary;
    json["lacks"] = data_lacking(method, experience);
    json["takes_incurred"] =
        experience.has(Measure::incurred) && !method.data.paid_only && method.data.measures.empty();
    json["asks"] = options_asked(method);
  }
  return entries;
}

}  // namespace workbench
