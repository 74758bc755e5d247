#include "state.hpp"

#include <map>

namespace workbench {

using namespace runoff;

namespace {

Json line_state(const QuickLine& line, const QuickReview& saved) {
  Json json;
  json["name"] = line.name;
  json["reserve"] = line.selected.total.reserve;
  json["net_reserve"] = line.net_reserve;
  json["saved_reserve"] = Json();
  for (const QuickLine& before : saved.lines) {
    if (before.name == line.name) json["saved_reserve"] = before.selected.total.reserve;
  }
  Json& methods = json["methods"] = Json::array();
  for (const MethodResult& method : line.methods) methods.push_back(method.name);
  Json& unfitted = json["unfitted"] = Json::array();
  for (const MethodResult& method : line.methods) {
    if (!method.summary) unfitted.push_back(method.name);
  }
  return json;
}

Json unsaved_lines(const DraftState& state) {
  Json all = Json::array();
  for (const ChangedLine& line : changed_lines(state.saved_text, state.text)) {
    Json& json = all.push_back({});
    json["is_added"] = line.is_added;
    json["number"] = line.number;
    json["text"] = line.text;
    json["table"] = line.table;
  }
  return all;
}

Json lost_json(const DraftChange& change) {
  Json all = Json::array();
  for (const Judgement& one : change.lost) {
    Json& json = all.push_back({});
    json["line"] = one.line;
    json["subject"] = one.subject;
    json["choice"] = one.choice;
    json["reason"] = one.reason;
  }
  return all;
}

Json method_effects_json(const DraftChange& change) {
  Json all = Json::array();
  for (const MethodEffect& one : change.methods) {
    Json& json = all.push_back({});
    json["line"] = one.line;
    json["method"] = one.method;
    json["effect"] = one.effect;
    json["has_weight"] = one.has_weight;
    json["error"] = one.error;
  }
  return all;
}

Json history_json(const DraftState& state) {
  Json all = Json::array();
  for (const DraftChange& change : state.history) {
    Json& json = all.push_back({});
    json["words"] = change.words;
    json["effect"] = change.effect;
    json["reason"] = change.reason;
    json["old_reason"] = change.old_reason;
    json["lost"] = lost_json(change);
    json["methods"] = method_effects_json(change);
  }
  return all;
}

EditAction action_named(const std::string& name) {
  if (name == "set") return EditAction::set;
  if (name == "remove") return EditAction::remove;
  if (name == "add") return EditAction::add;
  if (name == "drop") return EditAction::drop;
  throw OptionError(Remark(Code::unknown_name, {"an edit's action is set, remove, add or drop."}));
}

void read_member(ReviewEdit& edit, const std::string& name, const Json& value) {
  static const std::map<std::string, std::string ReviewEdit::*> words{
      {"line", &ReviewEdit::line},
      {"method", &ReviewEdit::method},
      {"origins", &ReviewEdit::origins},
      {"key", &ReviewEdit::key},
      {"reason", &ReviewEdit::reason}};
  if (words.contains(name)) {
    edit.*words.at(name) = value.words();
  } else if (name == "table") {
    for (const Json& part : value.list()) edit.table.push_back(part.words());
  } else if (name == "action") {
    edit.action = action_named(value.words());
  } else if (name == "value") {
    edit.value = value;
  } else {
    throw OptionError(Remark(Code::unknown_name, message_of("an edit has no '", name, "'.")));
  }
}

}  // namespace

Json state_json(const ReviewDraft& draft) {
  const auto state = draft.state();
  const ReviewPlan& plan = state->file->plan;
  Json json;
  json["revision"] = state->revision;
  json["file"] = draft.path().string();
  json["title"] = plan.title;
  json["currency"] = plan.currencies ? plan.currencies->reporting : std::string();
  json["reserve"] = state->quick->total.reserve;
  json["net_reserve"] = state->quick->net_reserve;
  json["saved_reserve"] = state->saved->total.reserve;
  Json& lines = json["lines"] = Json::array();
  for (const QuickLine& line : state->quick->lines)
    lines.push_back(line_state(line, *state->saved));
  json["can_undo"] = state->can_undo;
  json["can_redo"] = state->can_redo;
  json["changed_on_disk"] = draft.changed_on_disk();
  json["changed_inputs"] = draft.changed_inputs();
  json["whole_is_ready"] = draft.whole_if_ready(*state) != nullptr;
  json["unsaved"] = unsaved_lines(*state);
  json["history"] = history_json(*state);
  return json;
}

std::vector<ReviewEdit> edits_in(const Json& list) {
  std::vector<ReviewEdit> edits;
  for (const Json& json : list.list()) {
    if (json.kind() != Json::Kind::object)
      throw OptionError(Remark(Code::malformed_option, {"an edit must be an object."}));
    ReviewEdit& edit = edits.emplace_back();
    for (const std::string& name : json.keys()) {
      const Json& value = json.at(name);
      if (!value.is_null()) read_member(edit, name, value);
    }
  }
  return edits;
}

}  // namespace workbench
