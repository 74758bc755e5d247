#pragma once

#include <runoff/analysis/detail/review/steps/origin_names.ipp>
#include <runoff/analysis/detail/review_file/edits/lists.ipp>

/// Edits of weights and of what is set by hand, which must leave every other origin as it was.
namespace runoff::detail::review_file {

/// An origin takes one of these.
inline Words ultimate_keys() { return {"weights", "ultimate", "ibnr", "loss-ratio"}; }

inline bool is_selection(const EditTarget& target) {
  const ReviewEdit& edit = target.edit();
  if (edit.origins.empty()) return target.is_line() && is_key(edit.key, "weights");
  return is_any_key(edit.key, ultimate_keys()) || is_key(edit.key, "pattern");
}

/// One method's name is all the weight on it.
inline Json weights_table(const Json& weights) {
  if (!is_words(weights)) return is_object(weights) ? weights : Json::object();
  Json table;
  table[weights.words()] = 1;
  return table;
}

/// An entry of `origins`, and those of a line's that it covers.
struct Cover {
  std::string name = {};
  Json choice = {};  ///< Its keys of the kind in hand, and its reason.
  std::vector<Index> rows = {};

  [[nodiscard]] bool meets(const std::vector<Index>& others) const {
    return std::find_first_of(rows.begin(), rows.end(), others.begin(), others.end()) != rows.end();
  }
};

/// The narrowest that covers an origin, or null.
inline const Cover* holder_of(const std::vector<Cover>& covers, Index row) {
  const Cover* best = nullptr;
  for (const Cover& one : covers) {
    if (is_among(one.rows, row) && (best == nullptr || one.rows.size() < best->rows.size()))
      best = &one;
  }
  return best;
}

class SelectionEdit {
 public:
  explicit SelectionEdit(EditTarget target)
      : target_(std::move(target)),
        edit_(target_.edit()),
        rivals_(is_key(edit_.key, "pattern") ? Words{"pattern"} : ultimate_keys()) {}

  void apply() const {
    if (edit_.action == EditAction::remove) return remove();
    const Json value = edit_.action == EditAction::set ? edit_.value : changed_weights();
    if (edit_.origins.empty()) {
      set_for_all(value);
    } else {
      set_for_some(value);
    }
  }

 private:
  /// Null for a scenario, which may have other data, and for defaults over unlike periods.
  [[nodiscard]] const Experience* data() const {
    const Book& book = target_.book();
    if (target_.in_scenario()) return nullptr;
    if (!edit_.line.empty()) return &book.at(edit_.line).experience;
    return book.is_aligned() ? &book[0].experience : nullptr;
  }

  [[nodiscard]] std::vector<Index> rows_of(const std::string& origins) const {
    if (data() == nullptr) return {};
    return origins_named_in_part({data()->axes(), data()->context()}, origins);
  }

  /// Of this line, or of the defaults.
  [[nodiscard]] std::vector<Cover> covers_of(const std::string& line) const {
    const EditTarget owner = target_.on_line(line).at_origins("");
    std::vector<Cover> covers;
    for (const std::string& name : target_.document().keys(owner.path("origins"))) {
      const EditTarget entry = owner.at_origins(name);
      Json choice;
      for (const std::string& key : rivals_) {
        if (entry.has(key)) choice[key] = entry.at(key);
      }
      if (choice.is_null()) continue;
      if (entry.has("reason")) choice["reason"] = entry.at("reason");
      covers.push_back({name, choice, rows_of(name)});
    }
    return covers;
  }

  void copy(const Cover& cover, const std::string& name) const {
    const EditTarget entry = target_.at_origins(name);
    for (const std::string& key : cover.choice.keys()) {
      if (!entry.has(key)) entry.set(entry.path(key), cover.choice.at(key));
    }
  }

  void copy_by_label(const Cover& cover, const std::vector<Index>& rows) const {
    for (const Index i : rows) copy(cover, data()->axes().origin_label(i));
  }

  /// An entry with nothing left to say goes, even if it has comments.
  static void clear(const EditTarget& entry, const Words& keys) {
    for (const std::string& key : keys) entry.remove(entry.path(key));
    entry.remove_idle_reason();
    if (entry.document().keys(entry.table()).empty()) entry.remove(entry.table());
  }

  /// Those in force for the edit's first origin, with the edit's items added or dropped.
  [[nodiscard]] Json changed_weights() const {
    Json weights = weights_table(weights_in_force());
    for (const ListItem& item : items_given(edit_.value, true)) {
      if (edit_.action == EditAction::add) {
        weights[item.name] = item.value;
      } else {
        weights.erase(item.name);
      }
    }
    return weights;
  }

  [[nodiscard]] Json weights_in_force() const {
    if (target_.has("weights")) return target_.at("weights");
    const auto rows = edit_.origins.empty() ? std::vector<Index>{} : rows_of(edit_.origins);
    for (const std::string& line : {edit_.line, std::string()}) {
      const std::vector<Cover> covers = covers_of(line);
      if (const Cover* holder = rows.empty() ? nullptr : holder_of(covers, rows[0]))
        return member_of(holder->choice, "weights");
      const EditTarget owner = target_.outside_scenario().on_line(line).at_origins("");
      if (owner.has("weights")) return owner.at("weights");
    }
    return {};
  }

  void set_for_all(const Json& weights) const {
    const bool is_new = !target_.has("weights");
    target_.set_value(weights);
    if (is_new) {
      target_.add_reason(edit_.reason);
      if (!edit_.line.empty() && data() != nullptr) keep_default_origins();
    } else if (!edit_.reason.empty()) {
      target_.set(target_.path("reason"), edit_.reason);
    }
  }

  /// A line's plain weights hide the defaults' entries for some origins, so it takes those over.
  void keep_default_origins() const {
    const std::vector<Cover> own = covers_of(edit_.line);
    const std::vector<Cover> defaults = covers_of("");
    for (const Cover& cover : defaults) {
      std::vector<Index> held = cover.rows;
      std::erase_if(held, [&](Index i) {
        return holder_of(own, i) != nullptr || holder_of(defaults, i) != &cover;
      });
      const auto meets = [&](const Cover& one) { return one.meets(cover.rows); };
      const auto named = attempt("", [&] { return origins_named(data()->axes(), cover.name); });
      if (!held.empty() && named.result && std::none_of(own.begin(), own.end(), meets)) {
        copy(cover, cover.name);
      } else {
        copy_by_label(cover, held);
      }
    }
  }

  /// Undoes that, where the defaults' entry would hold again.
  void release_default_origins() const {
    const std::vector<Cover> defaults = covers_of("");
    const auto is_copy = [&](const Cover& cover) {
      const Cover* same = find_named(defaults, cover.name);
      return same != nullptr && toml_value(same->choice) == toml_value(cover.choice);
    };
    const std::vector<Cover> own = covers_of(edit_.line);
    for (const Cover& cover : own) {
      const auto would_hold = [&](const Cover& one) {
        return !is_copy(one) && one.meets(cover.rows) && one.rows.size() > cover.rows.size();
      };
      if (is_copy(cover) && std::none_of(own.begin(), own.end(), would_hold))
        clear(target_.at_origins(cover.name), rivals_);
    }
  }

  /// The entry to change, which may name the same origins otherwise, as "latest" does. An amount
  /// needs the label, and a rule that moves on keeps its own name.
  [[nodiscard]] EditTarget entry_to_change() const {
    const std::vector<Index> rows = rows_of(edit_.origins);
    const std::vector<Cover> covers = covers_of(edit_.line);
    const bool needs_name =
        is_any_key(edit_.key, {"ultimate", "ibnr"}) || origins_move_on(edit_.origins);
    if (needs_name || rows.empty() || find_named(covers, edit_.origins) != nullptr) return target_;
    for (const Cover& cover : covers) {
      if (cover.rows == rows) return target_.at_origins(cover.name);
    }
    return target_;
  }

  /// An entry that would tie with the named one gives way, and keeps its other origins by label.
  void break_ties(const std::string& name) const {
    const std::vector<Index> rows = rows_of(name);
    const std::vector<Cover> covers = covers_of(edit_.line);
    for (const Cover& cover : covers) {
      if (cover.name == name || cover.rows.size() != rows.size() || !cover.meets(rows)) continue;
      std::vector<Index> rest = cover.rows;
      std::erase_if(rest, [&](Index i) {
        return is_among(rows, i) || holder_of(covers, i)->rows.size() < cover.rows.size();
      });
      copy_by_label(cover, rest);
      clear(target_.at_origins(cover.name), rivals_);
    }
  }

  void set_for_some(const Json& value) const {
    const EditTarget entry = entry_to_change();
    entry.set_value(value);
    for (const std::string& rival : rivals_) {
      if (is_key(edit_.key, rival)) continue;
      // Its reason was for another kind of choice.
      if (entry.has(rival) && !entry.has("pattern")) entry.remove(entry.path("reason"));
      entry.remove(entry.path(rival));
      if (entry.in_scenario() && entry.outside_scenario().has(rival))
        entry.set(entry.path(rival), false);
    }
    if (entry.has("pattern") && entry.document().keys(entry.table()).size() > 2) {
      entry.add_reason(edit_.reason);
    } else if (!edit_.reason.empty()) {
      entry.set(entry.path("reason"), edit_.reason);
    }
    break_ties(entry.edit().origins);
  }

  void remove() const {
    if (!edit_.origins.empty()) {
      const EditTarget entry = entry_to_change();
      if (entry.has(edit_.key)) clear(entry, {edit_.key});
    } else if (target_.has("weights")) {
      target_.remove(target_.path("weights"));
      target_.remove_idle_reason();
      if (!edit_.line.empty() && data() != nullptr) release_default_origins();
    }
  }

  EditTarget target_;
  ReviewEdit edit_;
  Words rivals_;  ///< The keys of which only one may hold for an origin.
};

}  // namespace runoff::detail::review_file
