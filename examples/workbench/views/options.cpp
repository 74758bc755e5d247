#include <cmath>
#include <runoff/analysis/option_list.hpp>
#include <sstream>

#include "../view.hpp"

namespace workbench {
namespace {

/// An option's value in the shape that a review file gives it.
struct OptionAsWritten {
  template <class Plain>
  Json operator()(const Plain& value) const {
    return value;
  }

  Json operator()(const std::vector<CellLabel>& cells) const {
    Json list = Json::array();
    for (const CellLabel& cell : cells) list.push_back(cell.origin + ":" + cell.lag);
    return list;
  }

  Json operator()(const std::vector<SelectedFactor>& factors) const {
    Json table = Json::object();
    for (const SelectedFactor& one : factors) table[one.lag] = one.factor;
    return table;
  }

  Json operator()(const OriginValues& given) const {
    if (!given.segments.empty()) return from_file;
    if (given.origins.size() != given.values.size()) return given.values;
    Json table = Json::object();
    for (std::size_t k = 0; k < given.values.size(); ++k) {
      if (std::isfinite(given.values[k])) table[given.origins[k]] = given.values[k];
    }
    return table;
  }

  Json operator()(const Pattern& /*pattern*/) const { return from_file; }
  Json operator()(const std::shared_ptr<const Book>& /*book*/) const { return from_file; }

  static constexpr const char* from_file = "(from a file)";
};

Json option_as_written(const std::optional<OptionValue>& value) {
  return value ? std::visit(OptionAsWritten{}, *value) : Json();
}

const char* option_kind_name(OptionKind kind) {
  switch (kind) {
    case OptionKind::flag: return "flag";
    case OptionKind::whole: return "whole";
    case OptionKind::number: return "number";
    case OptionKind::word: return "word";
    case OptionKind::numbers: return "numbers";
    case OptionKind::words: return "words";
    case OptionKind::cells: return "cells";
    case OptionKind::factors: return "factors";
    case OptionKind::origin_values: return "origin_values";
    case OptionKind::pattern: return "pattern";
    case OptionKind::book: return "book";
    case OptionKind::link_ratios: break;
  }
  return "link_ratios";
}

bool is_same_json(const Json& a, const Json& b) {
  std::ostringstream first;
  std::ostringstream second;
  first << a;
  second << b;
  return first.str() == second.str();
}

/// `inherited` is what would hold if the table in hand said nothing. An option that a line has
/// turned off is its own, with no value.
Json described_option(const OptionSpec& option, const Json& value, const Json& inherited) {
  Json json;
  json["name"] = option.name;
  json["kind"] = option_kind_name(option.kind);
  json["form"] = option.form;
  json["choices"] = option.choices;
  json["help"] = option.help;
  json["group"] = option.group;
  json["required"] = option.required;
  json["default"] = option_as_written(option.default_value);
  json["value"] = value;
  json["source"] = value.is_null() ? "default" : "inherited";
  if (!is_same_json(value, inherited)) json["source"] = "own";
  return json;
}

/// Null if it is not given.
Json value_in_recipe(OptionSpec option, const OptionValues& given) {
  const auto found = given.find(option.name);
  if (found == given.end()) return {};
  option.needs.clear();
  const OptionValues typed = check_given({option}, {*found});
  return typed.empty() ? Json() : option_as_written(typed.begin()->second);
}

/// Null if there is no such method, or if it was not made from the catalogue.
const MethodRecipe* recipe_among(const std::vector<MethodChoice>& methods, std::string_view name) {
  for (const MethodChoice& method : methods) {
    if (method.name == name && method.recipe) return &*method.recipe;
  }
  return nullptr;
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
  for (const OptionSpec& option : entry.options) {
    const Json inherited = inherits ? value_in_recipe(option, usual->options) : Json();
    options.push_back(
        described_option(option, value_in_recipe(option, recipe->options), inherited));
  }
  return json;
}

/// A description gives each member's value as its default. Null if that is the usual one.
Json value_in_member(const OptionSpec& held, const OptionSpec& usual) {
  const Json value = option_as_written(held.default_value);
  return is_same_json(value, option_as_written(usual.default_value)) ? Json() : value;
}

/// The options that `describe(value, list)` gives, with what `held` has for them, or else `outer`.
template <std::default_initializable Value, std::invocable<Value&, OptionList&> Describe>
Json options_of_members(const Describe& describe, const Value& held, const Value& outer = {}) {
  const auto specs = [&](Value value) {
    OptionList list;
    describe(value, list);
    return list.specs();
  };
  const std::vector<OptionSpec> usual = specs({});
  const std::vector<OptionSpec> own = specs(held);
  const std::vector<OptionSpec> above = specs(outer);
  Json options = Json::array();
  for (std::size_t k = 0; k < usual.size(); ++k) {
    const Json value = value_in_member(own[k], usual[k]);
    const Json inherited = value_in_member(above[k], usual[k]);
    options.push_back(described_option(usual[k], value.is_null() ? inherited : value, inherited));
  }
  return options;
}

Json options_of_plan(const ReviewPlan& plan, const std::string& line) {
  const auto plain = [](auto& value, OptionList& list) { value.describe(list); };
  const auto simulation = [](ReviewPlan& all, OptionList& list) { all.describe_simulation(list); };
  const auto adjustment = [](ReviewPlan& all, OptionList& list) {
    all.describe_risk_adjustment(list);
  };
  const auto own = plan.lines.find(line);
  Json json;
  json["options"] =
      line.empty() ? options_of_members(plain, plan.defaults)
                   : options_of_members(plain, own == plan.lines.end() ? LinePlan{} : own->second,
                                        plan.defaults);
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

}  // namespace workbench
