#pragma once

#include <runoff/analysis/detail/review_file/entry.ipp>
#include <runoff/analysis/detail/review_file/toml_document.ipp>
#include <runoff/analysis/methods.hpp>
#include <runoff/analysis/review_edit.hpp>

/// Where in a review file an edit belongs.
namespace runoff::detail::review_file {

/// Whether the reader takes two keys for the same.
inline bool is_key(const std::string& written, const std::string& key) {
  return find_choice({key}, written).has_value();
}

inline bool is_any_key(const std::string& written, const Words& keys) {
  return find_choice(keys, written).has_value();
}

/// The name of the scenario that an edit is in, if any.
inline std::optional<std::string> scenario_of(const ReviewEdit& edit) {
  if (edit.table.size() < 2 || !is_key(edit.table[0], "scenarios")) return std::nullopt;
  return edit.table[1];
}

/// Text as it is, and any other value as TOML writes it.
inline std::string plain_words(const Json& value) {
  if (value.is_null()) return "";
  return is_words(value) ? value.words() : toml_value(value);
}

/// A table's keys may be in any order.
inline bool is_same_value(const Json& a, const Json& b) {
  if (!is_object(a) || !is_object(b)) return plain_words(a) == plain_words(b);
  const Words& keys = a.keys();
  const auto agrees = [&](const std::string& key) {
    return plain_words(a.at(key)) == plain_words(member_of(b, key));
  };
  return keys.size() == b.keys().size() && std::all_of(keys.begin(), keys.end(), agrees);
}

/// The table that an edit changes, in a text that is being edited. Paths are as the file spells
/// them.
class EditTarget {
 public:
  /// Both must outlive it.
  EditTarget(TomlDocument& document, const ReviewFile& file, ReviewEdit edit)
      : document_(&document), file_(&file), edit_(std::move(edit)) {}

  [[nodiscard]] TomlDocument& document() const { return *document_; }
  [[nodiscard]] const Book& book() const { return file_->book; }
  [[nodiscard]] const ReviewEdit& edit() const { return edit_; }
  [[nodiscard]] bool in_scenario() const { return scenario_of(edit_).has_value(); }
  /// Whether it is the table of a line, or of the defaults.
  [[nodiscard]] bool is_line() const { return table() == line_table(); }

  [[nodiscard]] EditTarget for_edit(ReviewEdit edit) const {
    return {*document_, *file_, std::move(edit)};
  }
  /// The same table of another line, or with an empty name, of the defaults.
  [[nodiscard]] EditTarget on_line(const std::string& line) const {
    EditTarget other = *this;
    other.edit_.line = line;
    return other;
  }
  [[nodiscard]] EditTarget at_origins(const std::string& origins) const {
    EditTarget other = *this;
    other.edit_.origins = origins;
    return other;
  }
  /// What a scenario's table is laid over.
  [[nodiscard]] EditTarget outside_scenario() const {
    EditTarget other = *this;
    if (in_scenario()) other.edit_.table = own_tables();
    return other;
  }

  [[nodiscard]] KeyPath line_table() const {
    return edit_.line.empty() ? spelled(root(), {"defaults"})
                              : spelled(root(), {"lines", edit_.line});
  }

  [[nodiscard]] KeyPath table() const {
    if (!edit_.method.empty()) return spelled(line_table(), {"methods", edit_.method});
    if (!edit_.origins.empty()) return spelled(line_table(), {"origins", edit_.origins});
    if (!edit_.line.empty()) return spelled(line_table(), own_tables());
    const bool is_top = is_any_key(edit_.key, top_keys());
    return edit_.table.empty() && !is_top ? line_table() : spelled(root(), own_tables());
  }

  [[nodiscard]] KeyPath path(const std::string& key) const {
    const KeyPath parent = table();
    const bool is_name = edit_.method.empty() && edit_.origins.empty() && holds_names(edit_.table);
    return is_name ? with_key(parent, key) : spelled(parent, {key});
  }
  [[nodiscard]] Json at(const std::string& key) const { return document_->at(path(key)); }
  [[nodiscard]] bool has(const std::string& key) const { return document_->has(path(key)); }
  [[nodiscard]] bool exists() const { return document_->has(table()); }

  /// A scenario is written under one header, with dotted keys.
  [[nodiscard]] NewTable new_table() const {
    if (in_scenario()) return {2};
    return {table().size(), edit_.line.empty() ? KeyPath{} : spelled({}, {"defaults"})};
  }

  void set(const KeyPath& where, const Json& value) const {
    document_->set(where, value, new_table());
  }
  void remove(const KeyPath& where) const {
    document_->remove(where, matters_when_empty() ? table().size() : 0);
  }

  /// The description of the edit's key, if it is an option of a method. Otherwise null.
  [[nodiscard]] const OptionSpec* option() const {
    if (edit_.method.empty()) return nullptr;
    const Catalogue& catalogue =
        file_->plan.catalogue ? *file_->plan.catalogue : standard_catalogue();
    const std::string wanted = method_name();
    for (const MethodEntry& method : catalogue.methods) {
      if (!is_key(wanted, method.name)) continue;
      if (const auto found = find_choice(names_in(method.options), edit_.key))
        return &method.options[*found];
    }
    return nullptr;
  }

  /// What the table would have for a key if it did not give it. Null if nothing.
  [[nodiscard]] Json inherited(const std::string& key) const {
    for (const EditTarget& layer : layers_below()) {
      const bool is_default = layer.edit_.line != edit_.line;
      if (is_default && !edit_.method.empty() && !is_key(method_name(), on_line("").method_name()))
        break;
      if (layer.has(key)) return layer.at(key);
    }
    return {};
  }

  /// Whether the defaults, or the file under a scenario, have a table of this name.
  [[nodiscard]] bool is_inherited() const {
    const std::vector<EditTarget> layers = layers_below();
    return std::any_of(layers.begin(), layers.end(), [](const auto& one) { return one.exists(); });
  }

  /// `reason` is the table's for all its keys, so a new one joins any that is there.
  void add_reason(const std::string& reason) const {
    const std::string old = plain_words(at("reason"));
    if (old.find(reason) != std::string::npos || !takes_reason()) return;
    set(path("reason"), old.empty() ? reason : old + " " + reason);
  }

  /// Takes out a reason that no key is left for.
  void remove_idle_reason() const {
    if (reason_is_only_for({})) remove(path("reason"));
  }

  /// Gives the edit's key a value. If the table's reason was for the old one alone, the edit's
  /// takes its place. A scenario's own reason is for the scenario.
  void set_value(const Json& value) const {
    const Json old = at(edit_.key);
    set(path(edit_.key), value);
    const bool is_scenario = in_scenario() && table() == root();
    if (old.is_null() || is_same_value(old, value) || is_key(edit_.key, "reason")) return;
    if (is_scenario || !has("reason") || !reason_is_only_for({edit_.key})) return;
    if (edit_.reason.empty()) return remove(path("reason"));
    set(path("reason"), edit_.reason);
  }

  /// `keys` after `from`, each as the file has it. A name of the user's own must match exactly.
  [[nodiscard]] KeyPath spelled(KeyPath from, const Words& keys) const {
    Words passed;
    for (const std::string& key : keys) {
      const Words written = document_->keys(from);
      const auto found = holds_names(passed) ? std::nullopt : find_choice(written, key);
      from.push_back(found ? written[*found] : key);
      passed.push_back(key);
    }
    return from;
  }

 private:
  /// Whether the table's reason can be for no key but these. Of a line, some tables have their own.
  [[nodiscard]] bool reason_is_only_for(Words known) const {
    known.emplace_back("reason");
    if (is_line()) {
      known.insert(known.end(), {"methods", "origins", "range", "large", "events", "ceded",
                                 "discount", "expenses", "data", "accept"});
    }
    const Words keys = document_->keys(table());
    const auto is_known = [&](const std::string& key) { return is_any_key(key, known); };
    return takes_reason() && std::all_of(keys.begin(), keys.end(), is_known);
  }

  /// Whether the table at the end of these keys has names for its own.
  static bool holds_names(const Words& keys) {
    const Words holders{"lines",  "methods", "origins", "scenarios", "treaties",
                        "groups", "events",  "weights", "rates"};
    bool holds = false;
    for (const std::string& key : keys) holds = !holds && is_any_key(key, holders);
    return holds;
  }

  [[nodiscard]] KeyPath root() const {
    return in_scenario() ? spelled({}, first_keys(edit_.table, 2)) : KeyPath{};
  }

  [[nodiscard]] Words own_tables() const {
    return {edit_.table.begin() + (in_scenario() ? 2 : 0), edit_.table.end()};
  }

  /// The nearest first.
  [[nodiscard]] std::vector<EditTarget> layers_below() const {
    std::vector<EditTarget> layers;
    if (in_scenario()) layers.push_back(outside_scenario());
    if (edit_.line.empty() || !own_tables().empty()) return layers;
    if (in_scenario()) layers.push_back(on_line(""));
    layers.push_back(outside_scenario().on_line(""));
    return layers;
  }

  /// In the catalogue.
  [[nodiscard]] std::string method_name() const {
    if (has("method")) return plain_words(at("method"));
    for (const EditTarget& layer : layers_below()) {
      if (layer.has("method")) return plain_words(layer.at("method"));
    }
    return edit_.method;
  }

  /// An empty table still names a method, or asks for the accounts.
  [[nodiscard]] bool matters_when_empty() const {
    if (!edit_.method.empty()) return !is_inherited();
    return edit_.line.empty() && edit_.table.size() == 1 && is_key(edit_.table[0], "ifrs17");
  }

  [[nodiscard]] bool takes_reason() const {
    if (!edit_.method.empty() || !edit_.origins.empty()) return true;
    if (edit_.table.empty()) return !table().empty();
    if (holds_names(edit_.table)) return false;
    const bool is_named = holds_names(first_keys(edit_.table, edit_.table.size() - 1));
    if (is_named) return !is_key(edit_.table[0], "ifrs17");
    return !is_any_key(edit_.table.back(),
                       {"data", "accept", "curve", "booked-history", "net-booked-history"});
  }

  TomlDocument* document_;
  const ReviewFile* file_;
  ReviewEdit edit_;
};

}  // namespace runoff::detail::review_file
