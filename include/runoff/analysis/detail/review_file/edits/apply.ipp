#pragma once

#include <runoff/analysis/detail/review_file/edits/methods.ipp>

namespace runoff {
namespace detail::review_file {

inline bool is_acceptance(const ReviewEdit& edit) {
  return !edit.table.empty() && is_key(edit.table.back(), "accept") &&
         edit.table.size() == (scenario_of(edit) ? 3 : 1);
}

/// A line, a method or some origins may be named in the path, and must inherit all the same.
inline void move_path_to_fields(ReviewEdit& edit) {
  Words& keys = edit.table;
  const std::size_t first = scenario_of(edit) ? 2 : 0;
  const auto take = [&](std::size_t at, const char* key, std::string& field) {
    if (!field.empty() || keys.size() < at + 2 || !is_key(keys[at], key)) return false;
    field = keys[at + 1];
    keys.erase(keys.begin() + static_cast<std::ptrdiff_t>(first),
               keys.begin() + static_cast<std::ptrdiff_t>(at + 2));
    return true;
  };
  take(first, "lines", edit.line);
  const bool is_default =
      edit.line.empty() && keys.size() > first && is_key(keys[first], "defaults");
  const std::size_t at = is_default ? first + 1 : first;
  if (keys.size() == at + 2 && !take(at, "methods", edit.method)) take(at, "origins", edit.origins);
}

/// `accept` may also be edited as a list of codes. A code's value is its reason.
inline ReviewEdit in_one_form(ReviewEdit edit) {
  move_path_to_fields(edit);
  const bool is_item = edit.action == EditAction::add || edit.action == EditAction::drop;
  if (is_item && is_key(edit.key, "accept")) {
    edit.table.emplace_back("accept");
    edit.key = plain_words(std::exchange(edit.value, Json()));
    edit.action = edit.action == EditAction::add ? EditAction::set : EditAction::remove;
  }
  if (is_acceptance(edit) && !edit.key.empty() && !edit.reason.empty()) edit.value = edit.reason;
  return edit;
}

inline void check_edit(const ReviewEdit& edit) {
  const bool has_table = edit.table.size() > (scenario_of(edit) ? 2 : 0);
  const std::array places{has_table, !edit.method.empty(), !edit.origins.empty()};
  if (std::count(places.begin(), places.end(), true) > 1) {
    fail<OptionError>(Code::conflicting_options,
                      "an edit is of a method, of some origins or of another table, not of two.");
  }
  if (edit.table.size() > 8)
    fail<OptionError>(Code::out_of_range, "no table of a review file lies so deep.");
  const bool names_table = !edit.line.empty() || !edit.table.empty() || is_among(places, true);
  if (edit.key.empty() && (edit.action != EditAction::remove || !names_table)) {
    const bool has_keys = is_object(edit.value) || edit.value.is_null();
    if (edit.action != EditAction::set || !has_keys || edit.value.find("") != nullptr)
      fail<OptionError>(Code::missing_option, "the edit needs a key.");
  }
  if (is_acceptance(edit) && edit.action == EditAction::set && plain_words(edit.value).empty())
    fail<OptionError>(Code::missing_option, "give the reason for accepting ", edit.key, ".");
}

inline bool is_option(const ReviewEdit& edit) {
  return !edit.method.empty() && !is_any_key(edit.key, {"method", "measure", "reason"});
}

inline void set_option(const EditTarget& target) {
  const ReviewEdit& edit = target.edit();
  const KeyPath path = target.path(edit.key);
  if (!edit.reason.empty()) return target.set(path, wrapped(edit.value, edit.reason));
  const Json old = target.at(edit.key);
  if (!is_wrapped(old) || !is_same_value(unwrapped(old), edit.value)) target.set(path, edit.value);
}

/// The defaults' table that this one of a line takes the place of, whole. Otherwise null.
inline Json replaced_table(const EditTarget& target) {
  const ReviewEdit& edit = target.edit();
  if (edit.line.empty() || edit.table.empty()) return {};
  if (!is_any_key(edit.table[0], {"large", "expenses", "ceded", "events"})) return {};
  const Words keys = first_keys(edit.table, is_key(edit.table[0], "events") ? 2 : 1);
  return target.document().at(target.spelled(target.on_line("").line_table(), keys));
}

/// A line that changes one key of such a table keeps the others. A number is an expense ratio.
inline void keep_replaced_table(const EditTarget& target) {
  ReviewEdit outer = target.edit();
  if (outer.table.empty() || target.in_scenario()) return;
  const Json usual = replaced_table(target);
  if (!usual.is_null()) outer.table.resize(is_key(outer.table[0], "events") ? 2 : 1);
  const EditTarget whole = target.for_edit(outer);
  const Json own = target.document().at(whole.table());
  if (is_object(own)) return;
  Json start = own.is_null() || is_false(own) ? usual : own;
  if (start.kind() == Json::Kind::number && is_key(outer.table.back(), "expenses")) {
    const Json ratio = std::exchange(start, Json());
    start["ratio"] = ratio;
  }
  // The defaults' reason was for their figures.
  start.erase("reason");
  if (!start.keys().empty()) whole.set(whole.table(), start);
}

inline void set_key(const EditTarget& target) {
  const ReviewEdit& edit = target.edit();
  if (is_option(edit)) return set_option(target);
  const bool is_table = target.is_line() && is_object(edit.value);
  if (Json old = target.at(edit.key); is_table && is_object(old) && edit.reason.empty()) {
    old.erase("reason");
    if (is_same_value(old, edit.value)) return;
  }
  if (is_table) {
    target.set(target.path(edit.key), edit.value);
    ReviewEdit inner{.line = edit.line, .table = edit.table};
    if (edit.line.empty()) inner.table = target.table();
    inner.table.push_back(edit.key);
    target.for_edit(inner).add_reason(edit.reason);
  } else {
    target.set_value(edit.value);
    if (!is_key(edit.key, "reason")) target.add_reason(edit.reason);
  }
}

inline void remove_key(const EditTarget& target) {
  const ReviewEdit& edit = target.edit();
  if (!target.has(edit.key)) return;
  target.remove(target.path(edit.key));
  if (edit.method.empty()) target.remove_idle_reason();
}

inline void change_key(const EditTarget& target) {
  const ReviewEdit& edit = target.edit();
  const bool is_item = edit.action == EditAction::add || edit.action == EditAction::drop;
  if (edit.action != EditAction::remove) keep_replaced_table(target);
  if (is_selection(target) && (!is_item || is_key(edit.key, "weights"))) {
    SelectionEdit(target).apply();
  } else if (is_item) {
    ListEdit(target).apply();
  } else if (edit.action == EditAction::set) {
    set_key(target);
  } else {
    remove_key(target);
  }
}

inline void set_table(const EditTarget& target) {
  const ReviewEdit& edit = target.edit();
  for (const std::string& key : edit.value.keys()) {
    ReviewEdit one = edit;
    one.key = key;
    one.value = edit.value.at(key);
    one.reason.clear();
    change_key(target.for_edit(one));
  }
  if (!target.exists() && !target.is_inherited()) {
    if (edit.method.empty()) target.set(target.table(), Json::object());
    if (!edit.method.empty()) target.set(target.path("method"), edit.method);
  }
  target.add_reason(edit.reason);
}

inline bool removes_method(const ReviewEdit& edit) {
  return !edit.method.empty() && edit.key.empty() && edit.action == EditAction::remove;
}

inline void apply_edit(const EditTarget& target) {
  const ReviewEdit& edit = target.edit();
  check_edit(edit);
  if (removes_method(edit)) return remove_method(target);
  const bool may_add = edit.action == EditAction::set || edit.action == EditAction::add;
  if (!edit.method.empty() && may_add) keep_lone_methods(target);
  if (!edit.key.empty()) return change_key(target);
  if (edit.action == EditAction::set) return set_table(target);
  target.document().remove(target.table());
}

}  // namespace detail::review_file

std::string edited_review(const std::string& text, const std::vector<ReviewEdit>& edits,
                          const ReviewFile& file) {
  using namespace detail::review_file;
  TomlDocument document(text);
  std::vector<EditTarget> removed;
  for (const ReviewEdit& edit : edits) {
    const EditTarget target(document, file, in_one_form(edit));
    apply_edit(target);
    if (removes_method(target.edit())) removed.push_back(target);
  }
  for (const EditTarget& method : removed) remove_weights_of(method);
  return document.contents();
}

}  // namespace runoff
