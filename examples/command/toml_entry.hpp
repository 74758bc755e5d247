#pragma once

#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <runoff/analysis/options.hpp>
#include <runoff/io/text.hpp>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "settings.hpp"

namespace command {

/// A value in a TOML file, with its key and its line. Each accessor refuses another type.
class Entry {
 public:
  Entry(const toml::node& node, std::string key, std::string file)
      : node_(&node), key_(std::move(key)), file_(std::move(file)) {}

  [[nodiscard]] const std::string& key() const { return key_; }
  /// "review.toml, line 12".
  [[nodiscard]] std::string place() const {
    return file_ + ", line " + std::to_string(node_->source().begin.line);
  }
  [[noreturn]] void refuse(const std::string& why) const {
    throw runoff::InputError(place() + ": " + why);
  }

  /// What `work()` returns. Its complaints about options are placed here.
  template <class Work>
  auto placing(const Work& work) const {  // NOLINT(modernize-use-nodiscard)
    try {
      return work();
    } catch (const runoff::OptionError& error) {
      std::string words = error.what();
      for (auto at = words.find("--"); at != std::string::npos; at = words.find("--", at))
        words.erase(at, 2);
      refuse(words.find("cannot be given with") == std::string::npos
                 ? words
                 : words + " To remove a default's, set it to false.");
    }
  }

  [[nodiscard]] bool is_table() const { return node_->is_table(); }
  [[nodiscard]] bool is_text() const { return node_->is_string(); }
  [[nodiscard]] bool is_flag() const { return node_->is_boolean(); }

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

  [[nodiscard]] std::int64_t whole() const {
    if (!node_->is_integer() || node_->ref<std::int64_t>() < 0)
      refuse_type("a whole number of zero or more");
    return node_->ref<std::int64_t>();
  }

  /// Text, or a number or a date as it would be typed.
  [[nodiscard]] std::string words() const {
    if (is_text()) return node_->ref<std::string>();
    if (node_->is_number()) return runoff::format_number(number());
    if (!node_->is_date()) refuse_type("text in quotes");
    std::ostringstream date;
    date << node_->ref<toml::date>();
    return date.str();
  }

  /// The position of its words among some choices.
  [[nodiscard]] std::size_t one_of(const Words& choices) const {
    return position(key_, words(), choices);
  }

  /// The same for any name that was given here.
  [[nodiscard]] std::size_t position(const std::string& what, const std::string& name,
                                     const Words& known) const {  // NOLINT(modernize-use-nodiscard)
    const auto found = runoff::find_choice(known, name);
    if (!found) refuse(runoff::unknown_name(what, name, known));
    return *found;
  }

  /// A single value is a list of one.
  [[nodiscard]] std::vector<Entry> list() const {
    if (!node_->is_array()) return {*this};
    std::vector<Entry> items;
    for (const toml::node& item : *node_->as_array()) items.emplace_back(item, key_, file_);
    return items;
  }

  [[nodiscard]] Words word_list() const {
    Words all;
    for (const Entry& item : list()) all.push_back(item.words());
    return all;
  }

  [[nodiscard]] std::vector<double> numbers() const {
    std::vector<double> all;
    for (const Entry& item : list()) all.push_back(item.number());
    return all;
  }

  /// Those of a table, in the order of the file.
  [[nodiscard]] std::vector<Entry> members() const {
    if (!is_table()) refuse_type("a table");
    std::multimap<toml::source_position, Entry> sorted;
    for (const auto& [key, node] : *node_->as_table())
      sorted.emplace(node.source().begin, Entry(node, std::string(key.str()), file_));
    std::vector<Entry> all;
    for (const auto& one : sorted) all.push_back(one.second);
    return all;
  }

  /// The same, each under the one of `keys` that it spells. Any other is refused.
  [[nodiscard]] std::vector<Entry> members(const Words& keys) const {
    std::vector<Entry> all = members();
    for (auto one = all.begin(); one != all.end(); ++one) {
      const auto found = runoff::find_choice(keys, one->key_);
      if (!found) {
        std::string all_keys;
        for (std::size_t k = 0; k < keys.size() && keys.size() < 9; ++k)
          all_keys.append(k == 0 ? " This table takes " : ", ").append(keys[k]);
        const bool general =
            runoff::find_choice({"title", "valuation", "elapsed", "last-review"}, one->key_)
                .has_value();
        one->refuse(general
                        ? "'" + one->key_ + "' belongs at the top of the file, before any table."
                        : runoff::unknown_name("key", one->key_, keys) + all_keys +
                              (all_keys.empty() ? "" : "."));
      }
      one->key_ = keys[*found];
      if (std::any_of(all.begin(), one,
                      [&](const Entry& other) { return other.key_ == one->key_; }))
        one->refuse("'" + one->key_ + "' is given twice.");
    }
    return all;
  }

  /// As it would be typed, for the record of judgement.
  [[nodiscard]] std::string shown() const {  // NOLINT(misc-no-recursion)
    if (is_flag()) return flag() ? "true" : "false";
    if (!is_table() && !node_->is_array()) return words();
    std::string all;
    for (const Entry& part : is_table() ? members() : list())
      all.append(all.empty() ? "" : ", ")
          .append(is_table() ? part.key_ + ": " : "")
          .append(part.shown());
    return all;
  }

 private:
  [[noreturn]] void refuse_type(const std::string& wanted) const {
    refuse("'" + key_ + "' must be " + wanted + ".");
  }

  const toml::node* node_;
  std::string key_;
  std::string file_;
};

/// A table that may have only some keys.
class Section {
 public:
  Section(const Entry& table, const Words& keys) : members_(table.members(keys)) {}

  [[nodiscard]] std::optional<Entry> find(std::string_view key) const {
    const auto found = std::find_if(members_.begin(), members_.end(),
                                    [&](const Entry& one) { return one.key() == key; });
    return found == members_.end() ? std::nullopt : std::optional(*found);
  }

  [[nodiscard]] std::optional<double> number(std::string_view key) const {
    const auto entry = find(key);
    return entry ? std::optional(entry->number()) : std::nullopt;
  }

  [[nodiscard]] std::string reason() const {
    const auto entry = find("reason");
    return entry ? entry->words() : "";
  }

  [[nodiscard]] const std::vector<Entry>& members() const { return members_; }

 private:
  std::vector<Entry> members_;
};

}  // namespace command
