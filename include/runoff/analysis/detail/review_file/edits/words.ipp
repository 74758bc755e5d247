#pragma once

#include <runoff/analysis/detail/review_file/edits/apply.ipp>

/// An edit in plain words.
namespace runoff {
namespace detail::review_file {

inline std::string value_words(const Json& value) {  // NOLINT(misc-no-recursion)
  Words parts;
  for (const std::string& key : value.keys())
    parts.push_back(key + " " + value_words(value.at(key)));
  if (is_array(value)) {
    for (const Json& item : value.list()) parts.push_back(value_words(item));
  }
  if (is_object(value) || is_array(value)) return parts.empty() ? "none" : joined(parts);
  const bool is_amount = value.kind() == Json::Kind::number && std::abs(value.number()) >= 10'000;
  return is_amount ? grouped(value.number(), 0) : plain_words(value);
}

/// "2019 onwards" for "2019..".
inline std::string origins_words(const std::string& origins) {
  const std::size_t dots = origins.find("..");
  if (dots == std::string::npos) return origins;
  const std::string first = origins.substr(0, dots);
  const std::string last = origins.substr(dots + 2);
  if (last.empty()) return first.empty() ? "all origins" : first + " onwards";
  return text(first.empty() ? "up" : first, " to ", last);
}

/// "the latest 3 ratios" for "latest=3".
inline std::string step_choice_words(const std::string& choice) {
  const std::size_t mark = choice.find('=');
  if (mark == std::string::npos) return choice;
  const std::string name = choice.substr(0, mark);
  const std::string count = choice.substr(mark + 1);
  const bool is_none = parse_number(count).value_or(0) == 0;
  if (name == "latest") return is_none ? "all the ratios" : text("the latest ", count, " ratios");
  if (name != "drop-high" && name != "drop-low") return text(name, " ", count);
  const std::string end = name.substr(5) + "est";
  return is_none ? "to keep the " + end : text("to leave out the ", count, " ", end);
}

inline std::string key_words(const std::string& key) {
  if (key == "select") return "the typed factors";
  if (key == "at-step") return "the averages chosen for single steps";
  const Words nouns{"weights", "ultimate", "tail",    "pattern",  "reason",
                    "title",   "method",   "measure", "averaging"};
  return is_among(nouns, key) ? "the " + key : key;
}

/// "motor, paid". A table that is added or removed whole is named after it instead.
inline std::string edit_place(const ReviewEdit& edit) {
  const auto scenario = scenario_of(edit);
  const Words tables(edit.table.begin() + (scenario ? 2 : 0), edit.table.end());
  const bool is_in_defaults = !edit.method.empty() || !edit.origins.empty() ||
                              is_acceptance(edit) ||
                              (edit.table.empty() && !is_any_key(edit.key, top_keys()));
  Words parts;
  if (scenario) parts.push_back("scenario " + *scenario);
  if (!edit.line.empty()) parts.push_back(edit.line);
  if (edit.line.empty() && is_in_defaults) parts.emplace_back("all lines");
  if (!edit.method.empty() && !edit.key.empty()) parts.push_back(edit.method);
  if (!edit.origins.empty()) parts.push_back(origins_words(edit.origins));
  if (!tables.empty() && !is_acceptance(edit)) parts.push_back(joined(tables, " "));
  return parts.empty() ? "the review" : joined(parts);
}

inline std::string item_words(const ReviewEdit& edit, const ListItem& item) {
  const bool adds = edit.action == EditAction::add;
  const std::string value = value_words(item.value);
  if (edit.key.starts_with("exclude-"))
    return text(adds ? "left out the " : "put back the ", edit.key.substr(8), " ", value);
  if (edit.key == "select" || edit.key == "select-origin") {
    return adds ? text("selected the factor ", value, " at ", item.name)
                : text("no longer selects the factor at ", item.name);
  }
  if (edit.key == "at-step") {
    const std::size_t colon = value.rfind(':');
    const std::string step = " for the step from " + value.substr(0, colon);
    const std::string choice = colon == std::string::npos ? "the choices" : value.substr(colon + 1);
    return text(adds ? "chose " : "took back ", step_choice_words(choice), step);
  }
  if (item.name.empty())
    return text(adds ? "added " : "took ", value, adds ? " to " : " out of ", edit.key);
  return adds ? text("set ", edit.key, " for ", item.name, " to ", value)
              : text("took ", item.name, " out of ", edit.key);
}

inline std::string list_words(const ReviewEdit& edit) {
  if (edit.value.is_null()) return "changed " + edit.key;
  Words parts;
  for (const ListItem& item : items_given(edit.value, edit.key.starts_with("select")))
    parts.push_back(item_words(edit, item));
  return joined(parts);
}

inline std::string table_words(const ReviewEdit& edit) {
  const bool removes = edit.action == EditAction::remove;
  const bool is_new = edit.value.keys().empty() || edit.value.find("method") != nullptr;
  if (!edit.method.empty()) {
    if (removes || is_new) return text(removes ? "removed" : "added", " the method ", edit.method);
    return text("gave the method ", edit.method, " ", value_words(edit.value));
  }
  if (removes) return edit.table.empty() ? "removed its own choices" : "removed it";
  return edit.value.keys().empty() ? "added it" : "set " + value_words(edit.value);
}

inline std::string change_words(const ReviewEdit& edit) {
  const bool removes = edit.action == EditAction::remove;
  if (edit.key.empty()) return table_words(edit);
  if (is_acceptance(edit))
    return text(removes ? "no longer accepts" : "accepted", " the warning ", edit.key);
  if (edit.action == EditAction::add || edit.action == EditAction::drop) return list_words(edit);
  const std::string name = key_words(edit.key);
  if (removes) return "removed " + name;
  if (is_false(edit.value)) return "turned off " + name;
  if (edit.value.kind() == Json::Kind::flag) return "turned on " + name;
  if (edit.key == "weights" && is_words(edit.value))
    return "put all the weight on " + edit.value.words();
  return text("set ", name, " to ", value_words(edit.value));
}

}  // namespace detail::review_file

std::string edit_in_words(const ReviewEdit& edit) {
  using namespace detail::review_file;
  const ReviewEdit plain = in_one_form(edit);
  return edit_place(plain) + ": " + change_words(plain);
}

}  // namespace runoff
