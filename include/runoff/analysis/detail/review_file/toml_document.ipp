#pragma once

#include <cmath>
#include <runoff/analysis/detail/review_file/toml_edit.ipp>
#include <runoff/core/detail/lists.hpp>
#include <runoff/io/json.hpp>
#include <sstream>

/// TOML text that is read and changed by value. Null stands for a key that is not there.
namespace runoff::detail::review_file {

inline bool is_object(const Json& value) { return value.kind() == Json::Kind::object; }
inline bool is_array(const Json& value) { return value.kind() == Json::Kind::list; }
inline bool is_words(const Json& value) { return value.kind() == Json::Kind::words; }
inline bool is_false(const Json& value) {
  return value.kind() == Json::Kind::flag && !value.flag();
}

inline Json member_of(const Json& table, std::string_view key) {
  const Json* member = table.find(key);
  return member != nullptr ? *member : Json();
}

// NOLINTBEGIN(misc-no-recursion): a value is a tree.

/// Members are in the order of the file, and a date is text.
inline Json json_of(const toml::node& node) {
  if (const auto* table = node.as_table()) {
    std::multimap<toml::source_position, std::string_view> keys;
    for (const auto& [key, member] : *table) keys.emplace(member.source().begin, key.str());
    Json object = Json::object();
    for (const auto& one : keys) object[one.second] = json_of(*table->get(one.second));
    return object;
  }
  if (const auto* items = node.as_array()) {
    Json list = Json::array();
    for (const toml::node& item : *items) list.push_back(json_of(item));
    return list;
  }
  if (const auto words = node.value_exact<std::string>()) return *words;
  if (const auto flag = node.value_exact<bool>()) return *flag;
  if (const auto whole = node.value_exact<std::int64_t>()) return *whole;
  if (const auto real = node.value_exact<double>(); real && std::isfinite(*real)) return *real;
  std::ostringstream words;
  words << toml::node_view<const toml::node>(node);
  return words.str();
}

/// On one line.
inline std::string toml_value(const Json& value) {
  if (value.is_null()) fail<OptionError>(Code::missing_option, "the edit needs a value.");
  std::vector<std::string> parts;
  if (is_array(value)) {
    for (const Json& item : value.list()) parts.push_back(toml_value(item));
    return "[" + joined(parts) + "]";
  }
  if (is_object(value)) {
    for (const std::string& key : value.keys())
      parts.push_back(toml_key(key) + " = " + toml_value(value.at(key)));
    return parts.empty() ? "{}" : "{ " + joined(parts) + " }";
  }
  std::ostringstream words;
  words << value;
  const bool is_whole = words.str().find_first_not_of("-0123456789") == std::string::npos;
  const bool overflows = is_whole && std::abs(value.number()) > 9.2e18;
  return overflows ? words.str() + ".0" : words.str();
}

class TomlDocument {
 public:
  /// Throws unless the text is TOML.
  explicit TomlDocument(const std::string& contents)
      : is_open_(!contents.empty() && contents.back() != '\n') {
    std::ignore = TomlSpans(contents);
    take(is_open_ ? contents + newline_of(contents) : contents);
  }

  /// It ends with a newline only if it did at first.
  [[nodiscard]] std::string contents() const {
    if (!is_open_ || !text_.ends_with('\n')) return text_;
    return text_.substr(0, text_.size() - (text_.ends_with("\r\n") ? 2 : 1));
  }

  [[nodiscard]] Json at(const KeyPath& path) const {
    const Json* value = find(path);
    return value != nullptr ? *value : Json();
  }
  [[nodiscard]] bool has(const KeyPath& path) const { return find(path) != nullptr; }
  [[nodiscard]] std::vector<std::string> keys(const KeyPath& table) const {
    const Json* value = find(table);
    return value != nullptr ? value->keys() : std::vector<std::string>{};
  }

  /// Only the parts that differ are written again. A `false` on the way to it becomes a table.
  void set(const KeyPath& path, const Json& value, const NewTable& table) {
    const Json old = at(path);
    const KeyPath parent = first_keys(path, path.size() - 1);
    if (!old.is_null() && toml_value(old) == toml_value(value)) return;
    if (is_object(old) && !value.keys().empty()) {
      set_members(path, value, table);
    } else if (is_array(old) && is_array(value) && old.list().size() == value.list().size() &&
               is_inline(path)) {
      for (std::size_t k = 0; k < value.list().size(); ++k)
        set(with_key(path, std::to_string(k)), value.list()[k], table);
    } else if (leads_through_false(parent)) {
      Json holder;
      holder[path.back()] = value;
      set(parent, holder, table);
    } else {
      write(path, toml_value(value), table);
    }
  }

  /// The array must be there.
  void append(const KeyPath& path, const Json& item, bool on_own_line, const NewTable& table) {
    if (!is_inline(path)) write(path, toml_value(at(path)), table);
    take(TomlChange(text_, path).with_item(toml_value(item), on_own_line));
  }

  /// Makes a value the one member of an inline table, and keeps how it is written.
  void enclose(const KeyPath& path, const std::string& key, const NewTable& table) {
    const TomlSpans spans(text_);
    const ValueSpan* value = spans.find(path);
    const std::string words = value != nullptr ? spans.words(value->span) : toml_value(at(path));
    write(path, text("{ ", toml_key(key), " = ", words, " }"), table);
  }

  /// A table that is left empty goes too, and so does a header that has lost its last key, unless
  /// it has comments. The table of the first `kept` keys stays.
  void remove(const KeyPath& path, std::size_t kept = 0) {
    if (!has(path)) return;
    const TomlSpans before(text_);
    take(without_toml_key(text_, path));
    for (std::size_t depth = path.size() - 1; depth > kept; --depth) {
      const KeyPath table = first_keys(path, depth);
      const SectionSpan* section = before.section_of(table);
      const bool is_empty = is_object(at(table)) && keys(table).empty();
      if (section != nullptr && (is_empty || section->has_keys())) remove_bare_header(table);
      if (section == nullptr && is_empty) take(without_toml_key(text_, table));
    }
    const KeyPath table = first_keys(path, kept);
    if (kept > 0 && keys(table).empty() && before.section_of(table) == nullptr)
      write(table, "{}", {});
  }

 private:
  void take(std::string contents) {
    text_ = std::move(contents);
    values_ = json_of(toml::parse(text_));
  }

  void write(const KeyPath& path, const std::string& value, NewTable table) {
    table.depth = std::min(table.depth, path.size() - 1);
    take(with_toml_key(text_, path, value, table));
  }

  [[nodiscard]] const Json* find(const KeyPath& path) const {
    const Json* value = &values_;
    for (const std::string& key : path) {
      value = is_array(*value) ? find_item(*value, key) : value->find(key);
      if (value == nullptr) break;
    }
    return value;
  }

  static const Json* find_item(const Json& array, const std::string& position) {
    for (std::size_t k = 0; k < array.list().size(); ++k) {
      if (std::to_string(k) == position) return &array.list()[k];
    }
    return nullptr;
  }

  [[nodiscard]] bool is_inline(const KeyPath& path) const {
    return TomlSpans(text_).find(path) != nullptr;
  }

  [[nodiscard]] bool leads_through_false(KeyPath path) const {
    while (!has(path)) path.pop_back();
    return is_false(*find(path));
  }

  void set_members(const KeyPath& path, const Json& value, const NewTable& table) {
    for (const std::string& key : value.keys()) set(with_key(path, key), value.at(key), table);
    for (const std::string& key : keys(path)) {
      if (value.find(key) == nullptr) take(without_toml_key(text_, with_key(path, key)));
    }
  }

  void remove_bare_header(const KeyPath& table) {
    const TomlSpans spans(text_);
    const SectionSpan* section = spans.section_of(table);
    if (section == nullptr || section->tail > section->header.end) return;
    if (!has_comment(spans.words(section->header))) take(spliced(text_, section->header, ""));
  }

  /// A # may also be in a quoted key, but only a comment can take one more bracket.
  static bool has_comment(std::string header) {
    if (header.find('#') == std::string::npos) return false;
    header.erase(header.find_last_not_of("\r\n") + 1);
    return attempt("", [&] { return TomlSpans(header + "]"); }).result.has_value();
  }

  bool is_open_;
  std::string text_;  ///< It ends with a newline.
  Json values_;
};

// NOLINTEND(misc-no-recursion)

}  // namespace runoff::detail::review_file
