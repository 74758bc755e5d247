#include "options.hpp"

#include <cmath>
#include <sstream>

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

}  // namespace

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

Json value_in_recipe(OptionSpec option, const OptionValues& given) {
  const auto found = given.find(option.name);
  if (found == given.end()) return {};
  option.needs.clear();
  const OptionValues typed = check_given({option}, {*found});
  return typed.empty() ? Json() : option_as_written(typed.begin()->second);
}

Json value_in_member(const OptionSpec& held, const OptionSpec& usual) {
  const Json value = option_as_written(held.default_value);
  return is_same_json(value, option_as_written(usual.default_value)) ? Json() : value;
}

}  // namespace workbench
