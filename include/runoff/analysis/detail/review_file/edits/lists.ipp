#pragma once

#include <runoff/analysis/detail/review_file/edits/target.ipp>
#include <runoff/analysis/detail/review_file/method_tables.ipp>

/// Adds an item to a list, or drops one. A table by lag or by origin is a list too.
namespace runoff::detail::review_file {

/// Whether it is written as { value = ..., reason = "..." }.
inline bool is_wrapped(const Json& written) { return written.find("value") != nullptr; }

inline Json unwrapped(const Json& written) {
  return is_wrapped(written) ? written.at("value") : written;
}

inline std::string reason_in(const Json& written) {
  return is_wrapped(written) ? plain_words(member_of(written, "reason")) : "";
}

inline Json wrapped(const Json& value, const std::string& reason) {
  Json both;
  both["value"] = value;
  if (!reason.empty()) both["reason"] = reason;
  return both;
}

struct ListItem {
  std::string name = {};  ///< A table's key. Empty in a plain list.
  Json value = {};        ///< Null if only its name is known.
  std::string reason = {};
  std::string place = {};  ///< Its key or its position, where it is written.

  [[nodiscard]] std::string words() const {
    if (name.empty()) return plain_words(value);
    return value.is_null() ? name : name + "=" + plain_words(value);
  }
};

/// "24=1.15", or just "24".
inline ListItem named_item(const std::string& words) {
  const std::size_t mark = words.rfind('=');
  if (mark == std::string::npos) return {words};
  const auto number = parse_number(words.substr(mark + 1));
  return {words.substr(0, mark), number ? Json(*number) : Json(words.substr(mark + 1))};
}

/// Those that an edit's value gives: one, a list of them, or the members of an object.
inline std::vector<ListItem> items_given(const Json& value, bool have_names) {
  if (value.is_null()) fail<OptionError>(Code::missing_option, "the edit needs a value.");
  std::vector<ListItem> items;
  for (const std::string& name : value.keys()) items.push_back({name, value.at(name)});
  if (is_object(value)) return items;
  for (const Json& one : is_array(value) ? value.list() : std::vector{value})
    items.push_back(have_names ? named_item(plain_words(one)) : ListItem{"", one});
  return items;
}

class ListEdit {
 public:
  explicit ListEdit(EditTarget target)
      : target_(std::move(target)),
        key_(target_.edit().key),
        option_(target_.option()),
        have_names_(has_named_items()) {}

  void apply() const {
    const ReviewEdit& edit = target_.edit();
    for (ListItem item : items_given(edit.value, have_names_)) {
      if (is_method()) item.reason = edit.reason;
      if (edit.action == EditAction::add) {
        add(item);
      } else {
        drop(item);
      }
    }
    if (!is_method() && target_.has(key_)) target_.add_reason(edit.reason);
  }

 private:
  [[nodiscard]] bool is_method() const { return !target_.edit().method.empty(); }

  [[nodiscard]] bool has_named_items() const {
    if (option_ == nullptr) return is_object(target_.edit().value) || is_object(target_.at(key_));
    const bool is_table = option_->kind == OptionKind::factors ||
                          option_->kind == OptionKind::origin_values ||
                          option_->kind == OptionKind::link_ratios;
    if (!is_table && !is_list(option_->kind))
      fail<OptionError>(Code::not_applicable, in_quotes(key_), " is not a list. Set it instead.");
    return is_table;
  }

  /// What a scenario's table is merged with, key by key. Otherwise null.
  [[nodiscard]] Json merged_with() const {
    const Json base = target_.in_scenario() ? target_.outside_scenario().at(key_) : Json();
    return is_object(unwrapped(base)) ? base : Json();
  }

  [[nodiscard]] KeyPath list_path() const {
    const Json own = target_.at(key_);
    const bool is_inside = is_wrapped(own.is_null() ? merged_with() : own);
    return is_inside ? with_key(target_.path(key_), "value") : target_.path(key_);
  }

  /// Items with the same identity replace each other. A step has one averaging, and one of each
  /// other choice.
  [[nodiscard]] std::string identity(const ListItem& item) const {
    if (have_names_) return item.name;
    std::string words = item.words();
    if (!is_key(key_, "at-step") || words.find(':') == std::string::npos) return words;
    const std::size_t mark = words.rfind('=');
    return words.substr(0, mark != std::string::npos ? mark : words.rfind(':') + 1);
  }

  /// A lag alone stands for every choice at that step.
  [[nodiscard]] bool is_named_by(const ListItem& item, const ListItem& wanted) const {
    if (identity(item) == identity(wanted)) return true;
    return is_key(key_, "at-step") && item.words().starts_with(wanted.words() + ":");
  }

  /// Values in the order of the origins, as a table by origin.
  [[nodiscard]] Json by_origin(const Json& values) const {
    const Words origins = KnownLabels(target_.book(), target_.edit().line).origins();
    if (values.list().size() != origins.size()) {
      fail<OptionError>(Code::not_applicable, in_quotes(key_), " has ", values.list().size(),
                        " values for ", origins.size(), " origins. Set them all instead.");
    }
    Json table;
    for (std::size_t i = 0; i < origins.size(); ++i) table[origins[i]] = values.list()[i];
    return table;
  }

  /// As a list or a table, in whatever form it was given.
  [[nodiscard]] Json as_list(const Json& value) const {
    const bool is_filed = option_ != nullptr && is_read_from_file(option_->kind);
    if (value.is_null() || is_false(value)) return have_names_ ? Json::object() : Json::array();
    if (is_object(value)) return value;
    if (is_filed && is_words(value)) {
      fail<OptionError>(Code::not_applicable, in_quotes(key_), " is read from ", value.words(),
                        ". Change it there, or set all its values here.");
    }
    const Json list = is_array(value) ? value : Json(std::vector{value});
    return is_filed ? by_origin(list) : list;
  }

  /// A plain item has the reason of the whole.
  [[nodiscard]] std::vector<ListItem> items_in(const Json& written) const {
    const Json list = as_list(unwrapped(written));
    std::vector<ListItem> items;
    const auto take = [&](ListItem item, const Json& one, const std::string& place) {
      item.reason = reason_in(is_wrapped(one) ? one : written);
      item.place = place;
      items.push_back(std::move(item));
    };
    for (const std::string& name : list.keys())
      take({name, unwrapped(list.at(name))}, list.at(name), name);
    for (std::size_t k = 0; is_array(list) && k < list.list().size(); ++k) {
      const Json value = unwrapped(list.list()[k]);
      take(have_names_ ? named_item(plain_words(value)) : ListItem{"", value}, list.list()[k],
           std::to_string(k));
    }
    return items;
  }

  /// A default may name labels that only other lines have, which a line's own list may not.
  [[nodiscard]] std::vector<ListItem> inherited_items() const {
    std::vector<ListItem> items = items_in(target_.inherited(key_));
    if (option_ == nullptr || items.empty()) return items;
    const KnownLabels labels(target_.book(), target_.edit().line);
    std::string form = option_->form.substr(0, option_->form.find('='));
    if (option_->kind == OptionKind::origin_values && option_->group == "Priors") form = "ORIGIN";
    const toml::table nowhere;
    std::erase_if(items, [&](const ListItem& item) {
      const auto check = [&] {
        labels.check(Entry(nowhere, "", ""), have_names_ ? item.name : item.words(), form);
        return true;
      };
      return !attempt("", check).result;
    });
    return items;
  }

  [[nodiscard]] std::vector<ListItem> own_items() const { return items_in(target_.at(key_)); }

  /// Afterwards the table has the whole list itself, in a form that can be added to.
  void make_own() const {
    if (!merged_with().is_null()) return;
    const Json own = unwrapped(target_.at(key_));
    if (own.is_null()) {
      for (const ListItem& item : inherited_items()) append(item);
    } else if (!is_false(own)) {
      target_.set(list_path(), as_list(own));
    }
  }

  /// It must not take on a reason that was given for the others.
  [[nodiscard]] Json as_written(const Json& value, const std::string& reason) const {
    const bool is_plain = reason.empty() && reason_in(target_.at(key_)).empty();
    return is_plain ? value : wrapped(value, reason);
  }

  void append(const ListItem& item) const {
    const KeyPath path = list_path();
    const bool is_listed = is_array(target_.document().at(path));
    if (have_names_ && !is_listed)
      return target_.set(with_key(path, item.name), as_written(item.value, item.reason));
    if (!is_listed) target_.set(path, Json::array());
    const Json value = have_names_ ? Json(item.words()) : item.value;
    target_.document().append(path, as_written(value, item.reason), is_method(),
                              target_.new_table());
  }

  void replace(const ListItem& old, const ListItem& item) const {
    const KeyPath path = with_key(list_path(), old.place);
    const bool is_listed = have_names_ && is_array(target_.document().at(list_path()));
    const Json value = is_listed ? Json(item.words()) : item.value;
    if (!item.reason.empty()) return target_.set(path, wrapped(value, item.reason));
    if (old.words() == item.words()) return;
    const bool is_alone = own_items().size() == 1;
    if (is_alone && is_wrapped(target_.at(key_)))
      target_.remove(with_key(target_.path(key_), "reason"));
    target_.set(path, as_written(value, ""));
  }

  void add(const ListItem& item) const {
    if (item.value.is_null() || item.name.empty() == have_names_) {
      fail<OptionError>(Code::malformed_option, in_quotes(item.words()), " is no item of ",
                        in_quotes(key_), ".");
    }
    make_own();
    const std::vector<ListItem> items = own_items();
    const auto is_same = [&](const ListItem& one) { return identity(one) == identity(item); };
    // Of two for one thing, the later holds.
    const auto old = std::find_if(items.rbegin(), items.rend(), is_same);
    if (old == items.rend()) {
      append(item);
    } else {
      replace(*old, item);
    }
    if (is_as_inherited(false)) target_.remove(target_.path(key_));
  }

  void drop(const ListItem& wanted) const {
    if (const Json base = merged_with(); !base.is_null()) return drop_from_merged(wanted, base);
    const auto goes = [&](const ListItem& one) { return is_named_by(one, wanted); };
    const std::vector<ListItem> inherited = inherited_items();
    const std::vector<ListItem> before = target_.has(key_) ? own_items() : inherited;
    if (std::none_of(before.begin(), before.end(), goes)) return;
    if (std::all_of(before.begin(), before.end(), goes)) {
      if (inherited.empty()) return target_.remove(target_.path(key_));
      target_.set(list_path(), false);
    } else {
      make_own();
      std::vector<ListItem> items = own_items();
      std::reverse(items.begin(), items.end());  // So that the others keep their places.
      for (const ListItem& one : items) {
        if (goes(one)) target_.remove(with_key(list_path(), one.place));
      }
      if (is_as_inherited(true)) return target_.remove(target_.path(key_));
    }
    if (std::any_of(inherited.begin(), inherited.end(), goes)) explain_departure(wanted.reason);
  }

  void drop_from_merged(const ListItem& wanted, const Json& base) const {
    const KeyPath path = with_key(list_path(), wanted.name);
    if (unwrapped(base).find(wanted.name) != nullptr) return target_.set(path, false);
    target_.remove(path);
  }

  /// Why the list lacks an item of the defaults' is the reason of the whole, unless it has one.
  void explain_departure(const std::string& reason) const {
    const Json own = target_.at(key_);
    if (reason.empty() || is_wrapped(own)) return;
    target_.document().enclose(target_.path(key_), "value", target_.new_table());
    target_.set(with_key(target_.path(key_), "reason"), reason);
  }

  /// Whether the table's own list says nothing new. The reason of the whole may be left aside.
  [[nodiscard]] bool is_as_inherited(bool with_whole_reason) const {
    if (!merged_with().is_null()) return false;
    const std::vector<ListItem> own = own_items();
    const std::vector<ListItem> inherited = inherited_items();
    const std::string aside = with_whole_reason ? "" : reason_in(target_.at(key_));
    const auto is_inherited = [&](const ListItem& item) {
      return std::any_of(inherited.begin(), inherited.end(), [&](const ListItem& one) {
        return one.words() == item.words() && is_among(Words{"", aside, one.reason}, item.reason);
      });
    };
    return own.size() == inherited.size() && std::all_of(own.begin(), own.end(), is_inherited);
  }

  EditTarget target_;
  std::string key_;
  const OptionSpec* option_;
  bool have_names_;
};

}  // namespace runoff::detail::review_file
