#pragma once

#include <cmath>
#include <map>
#include <memory>
#include <optional>
#include <runoff/analysis/detail/review_file/toml_library.ipp>
#include <runoff/analysis/options.hpp>
#include <runoff/core/detail/lists.hpp>
#include <runoff/io/text.hpp>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

/// The values and tables of a TOML file, which know their lines.
namespace runoff::detail::review_file {

using Words = std::vector<std::string>;

inline constexpr std::string_view backslash_advice =
    "In double quotes a backslash begins an escape. Put a path in single quotes, as in "
    "'C:\\data\\paid.csv'.";

/// As `no_such`, but it offers only a word that is a slip away, or that is part of the other.
inline std::string no_such_word(std::string_view what, std::string_view name, Words known) {
  const std::string_view start = name.substr(0, 100);
  const std::size_t most = std::max<std::size_t>(2, start.size() / 3);
  std::erase_if(known, [&](const std::string& word) {
    const bool is_part =
        word.find(name) != std::string::npos || name.find(word) != std::string_view::npos;
    return !is_part && edit_distance(start, word.substr(0, 100)) > most;
  });
  return no_such(what, name, known);
}

/// A value, with its key and its line. Each accessor refuses another type.
class Entry {
 public:
  Entry(const toml::node& node, std::string key, std::string file)
      : node_(&node), key_(std::move(key)), file_(std::move(file)) {}

  [[nodiscard]] const std::string& key() const { return key_; }
  /// "data.file".
  [[nodiscard]] std::string key_in_table() const {
    return parent_.empty() ? key_ : text(parent_, ".", key_);
  }
  [[nodiscard]] Entry under(std::string key) const {
    Entry other = *this;
    other.key_ = std::move(key);
    return other;
  }

  /// This list or table, with these in place of its items or members.
  [[nodiscard]] Entry made_of(std::vector<Entry> parts) const {
    Entry other = *this;
    other.parts_ = std::make_shared<const std::vector<Entry>>(std::move(parts));
    return other;
  }

  /// This value as a scenario's change to `base`. A table changes just the keys that it has, but
  /// weights go together. Each value keeps its own line.
  [[nodiscard]] Entry over(const Entry& base) const {
    Entry both = under(base.key_);
    both.parent_ = base.parent_;
    both.is_change_ = true;
    const bool is_a_name = is_among(Words{"lines", "methods", "treaties", "groups"}, base.parent_);
    const bool go_together = base.key_ == "weights" && !is_a_name;
    if (is_table() && base.is_table() && !go_together) both.base_ = base.node_;
    return both;
  }
  [[nodiscard]] bool is_change() const { return is_change_; }
  /// Whether it is a scenario's `false`, which takes out a value that is not a flag. In a method's
  /// table it has its usual meaning.
  [[nodiscard]] bool removes(const Entry& base) const {
    return is_false() && !base.is_flag() && !base.is_option_;
  }

  /// "review.toml, line 12".
  [[nodiscard]] std::string place() const { return text(file_, ", line ", line()); }

  /// The parts are those of `message_of`.
  template <class... Parts>
  [[noreturn]] void refuse(Code code, const Parts&... why) const {
    fail<InputError>(code, RemarkPlace{.line = line()}, place(), ": ", why...);
  }

  /// What `work()` returns. Its complaints about options are placed here, and one that two of them
  /// conflict ends with `on_conflict`.
  template <std::invocable Work>
  auto placing(const Work& work,  // NOLINT(modernize-use-nodiscard)
               std::string_view on_conflict = {}) const {
    try {
      return work();
    } catch (const OptionError& error) {
      const bool conflict = error.code() == Code::conflicting_options;
      refuse(error.code(), error.refusal(), conflict ? on_conflict : "");
    }
  }

  [[nodiscard]] bool is_table() const { return node_->is_table(); }
  [[nodiscard]] bool is_list() const { return node_->is_array(); }
  [[nodiscard]] bool is_text() const { return node_->is_string(); }
  [[nodiscard]] bool is_flag() const { return node_->is_boolean(); }
  [[nodiscard]] bool is_false() const { return is_flag() && !flag(); }

  [[nodiscard]] bool flag() const {
    if (!is_flag()) refuse_type("true or false");
    return node_->ref<bool>();
  }

  [[nodiscard]] double number() const {
    if (node_->is_integer()) return static_cast<double>(node_->ref<std::int64_t>());
    if (!node_->is_floating_point() || !std::isfinite(node_->ref<double>()))
      refuse_type("a number");
    return node_->ref<double>();
  }

  [[nodiscard]] double probability() const {
    if (!(number() > 0 && number() < 1))
      refuse(Code::out_of_range, "'", key_, "' is a fraction between 0 and 1, such as 0.75.");
    return number();
  }

  [[nodiscard]] std::int64_t whole() const {
    if (!node_->is_integer() || node_->ref<std::int64_t>() < 0)
      refuse_type("a whole number of zero or more");
    return node_->ref<std::int64_t>();
  }

  /// Text, or a number or a date as it would be typed.
  [[nodiscard]] std::string words() const {
    if (is_text()) return node_->ref<std::string>();
    if (node_->is_number()) return format_number(number());
    if (!node_->is_date()) refuse_type("text in quotes");
    std::ostringstream date;
    date << node_->ref<toml::date>();
    return date.str();
  }

  /// The one of some choices that its words spell. A refusal calls it `what`, or by its key.
  [[nodiscard]] std::string one_of(const Words& choices, std::string_view what = {}) const {
    const auto found = find_choice(choices, words());
    if (!found)
      refuse(Code::unknown_name, no_such_word(what.empty() ? key_ : what, words(), choices));
    return choices[*found];
  }

  /// A single value is a list of one.
  [[nodiscard]] std::vector<Entry> list() const {
    if (!node_->is_array()) return {*this};
    if (parts_) return *parts_;
    std::vector<Entry> items;
    for (const toml::node& item : *node_->as_array())
      items.emplace_back(item, key_, file_).parent_ = parent_;
    return items;
  }

  [[nodiscard]] Words word_list() const {
    Words all;
    for (const Entry& item : list()) all.push_back(item.words());
    return all;
  }

  [[nodiscard]] std::vector<double> numbers() const {
    if (is_text()) refuse_type("a number or a list such as [0.4, 0.6], without quotes");
    std::vector<double> all;
    for (const Entry& item : list()) all.push_back(item.number());
    return all;
  }

  /// Those of a table, in the order of the file. What a scenario adds comes last.
  [[nodiscard]] std::vector<Entry> members() const {
    if (!is_table()) refuse_type("a table");
    if (parts_) return *parts_;
    std::vector<Entry> own = members_of(*node_, is_change_);
    if (base_ == nullptr) return own;
    std::vector<Entry> all;
    for (const Entry& member : members_of(*base_, false)) {
      const toml::node* node = node_->as_table()->get(member.key_);
      if (node == nullptr) {
        all.push_back(member);
      } else if (const Entry change(*node, member.key_, file_); !change.removes(member)) {
        all.push_back(change.over(member));
      }
    }
    std::erase_if(own, [&](const Entry& one) { return base_->as_table()->contains(one.key_); });
    all.insert(all.end(), own.begin(), own.end());
    return all;
  }

  /// With every digit and bracket, so that only equal values give equal words.
  [[nodiscard]] std::string in_full() const {  // NOLINT(misc-no-recursion)
    std::ostringstream words;
    if (parts_) {
      for (const Entry& part : *parts_) words << part.key_ << '=' << part.in_full();
      return text(is_table() ? "{" : "[", words.str());
    }
    for (const toml::node* node : {node_, base_}) {
      if (node != nullptr) words << toml::json_formatter{*node} << ';';
    }
    return words.str();
  }

  /// As it would be typed, for the record of judgement.
  [[nodiscard]] std::string shown() const {  // NOLINT(misc-no-recursion)
    if (is_flag()) return flag() ? "true" : "false";
    Words parts;
    if (is_table()) {
      for (const Entry& member : members()) parts.push_back(member.key_ + ": " + member.shown());
    } else if (node_->is_array()) {
      for (const Entry& item : list()) parts.push_back(item.shown());
    } else {
      return words();
    }
    return joined(parts);
  }

 private:
  [[nodiscard]] std::vector<Entry> members_of(const toml::node& table, bool are_changes) const {
    std::multimap<toml::source_position, Entry> sorted;
    for (const auto& [key, node] : *table.as_table()) {
      Entry member(node, std::string(key.str()), file_);
      member.parent_ = key_;
      member.is_change_ = are_changes;
      member.is_option_ = parent_ == "methods";
      sorted.emplace(node.source().begin, std::move(member));
    }
    std::vector<Entry> all;
    for (const auto& one : sorted) all.push_back(one.second);
    return all;
  }

  [[nodiscard]] Index line() const { return node_->source().begin.line; }

  [[noreturn]] void refuse_type(std::string_view wanted) const {
    refuse(Code::malformed_option, "'", key_, "' must be ", wanted, ".");
  }

  const toml::node* node_;
  std::string key_;
  std::string file_;
  std::string parent_;                ///< The key of the table that it is in.
  const toml::node* base_ = nullptr;  ///< The table that it changes, if any.
  bool is_change_ = false;
  bool is_option_ = false;  ///< Whether it is in a method's table.
  std::shared_ptr<const std::vector<Entry>> parts_;
};

/// The keys that come before any table.
inline const Words& top_keys() {
  static const Words keys{"title", "valuation", "data-to", "elapsed", "last-review"};
  return keys;
}

/// A table that may have only some keys. Each member is under the one of them that it spells.
class Section {
 public:
  Section(const Entry& table, const Words& keys) {
    for (const Entry& member : table.members()) {
      const auto found = find_choice(keys, member.key());
      if (!found) refuse_key(member, keys);
      const std::string& key = keys[*found];
      add(member.under(key));
    }
  }

  [[nodiscard]] const std::vector<Entry>& members() const { return members_; }

  [[nodiscard]] std::optional<Entry> find(std::string_view key) const {
    for (const Entry& member : members_) {
      if (member.key() == key) return member;
    }
    return std::nullopt;
  }

  /// Those of a table inside this one. Empty if it is not there.
  [[nodiscard]] std::vector<Entry> members_of(std::string_view key) const {
    const auto table = find(key);
    return table ? table->members() : std::vector<Entry>{};
  }

  [[nodiscard]] std::optional<double> number(std::string_view key) const {
    const auto entry = find(key);
    return entry ? std::optional(entry->number()) : std::nullopt;
  }

  [[nodiscard]] std::string reason() const {
    const auto entry = find("reason");
    return entry ? entry->words() : "";
  }

 private:
  /// A scenario may spell a key otherwise than the table that it changes.
  void add(const Entry& member) {
    const auto same = std::find_if(members_.begin(), members_.end(),
                                   [&](const Entry& one) { return one.key() == member.key(); });
    if (same == members_.end()) return members_.push_back(member);
    if (same->is_change() || !member.is_change())
      member.refuse(Code::duplicate, "'", member.key(), "' is given twice.");
    if (member.removes(*same)) {
      members_.erase(same);
    } else {
      *same = member.over(*same);
    }
  }

  [[noreturn]] static void refuse_key(const Entry& member, const Words& keys) {
    if (find_choice(top_keys(), member.key())) {
      member.refuse(Code::unknown_name, "'", member.key(),
                    "' belongs at the top of the file, before any table.");
    }
    const bool few = keys.size() <= 8;
    member.refuse(Code::unknown_name, no_such_word("key", member.key(), keys),
                  few ? text(" This table takes ", joined(keys), ".") : "");
  }

  std::vector<Entry> members_;
};

/// The value of an option that is not read from a file, checked for its form.
inline OptionValue plain_value(const Entry& entry, const OptionSpec& option) {
  if (option.kind == OptionKind::flag) return entry.flag();
  if (option.kind == OptionKind::numbers) return entry.numbers();
  if (option.kind == OptionKind::word && !option.choices.empty())
    return entry.one_of(option.choices);
  OptionValue value;
  if (option.kind == OptionKind::factors && entry.is_table()) {
    Words pairs;
    for (const Entry& lag : entry.members())
      pairs.push_back(lag.key() + "=" + format_number(lag.number()));
    value = pairs;
  } else if (is_list(option.kind)) {
    value = entry.word_list();
  } else {
    value = entry.words();
  }
  const OptionSpec alone{option.name, option.kind, option.form, option.choices};
  entry.placing([&] { return check_given({alone}, {{option.name, value}}); });
  return value;
}

}  // namespace runoff::detail::review_file
