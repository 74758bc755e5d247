#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <runoff/analysis/detail/review_file/toml_library.ipp>
#include <runoff/core/attempt.hpp>
#include <string>
#include <utility>
#include <vector>

/// Where each value and each header lies in TOML text.
namespace runoff::detail::review_file {

/// From the top of a file. An item of an array has its position, from "0".
using KeyPath = std::vector<std::string>;

inline KeyPath first_keys(KeyPath path, std::size_t count) {
  path.resize(count);
  return path;
}

inline bool begins_with(const KeyPath& path, const KeyPath& start) {
  return path.size() >= start.size() && std::equal(start.begin(), start.end(), path.begin());
}

inline KeyPath with_key(KeyPath path, std::string key) {
  path.push_back(std::move(key));
  return path;
}

inline std::size_t shared_keys(const KeyPath& one, const KeyPath& other) {
  return std::mismatch(one.begin(), one.end(), other.begin(), other.end()).first - one.begin();
}

/// In bytes.
struct TextSpan {
  std::size_t begin = 0;
  std::size_t end = 0;
};

struct ValueSpan {
  KeyPath path = {};
  TextSpan span = {};
  /// The position among the values of the array or the inline table that it is written in.
  std::optional<std::size_t> holder = std::nullopt;
  std::optional<std::string> words = std::nullopt;  ///< Of a string.
};

/// A header with the keys under it, or the keys at the top of the file.
struct SectionSpan {
  KeyPath table = {};
  TextSpan header = {};  ///< Its line, with any blank one before it.
  std::size_t end = 0;   ///< Of the last line with a key, or else of the header.
  std::size_t tail = 0;  ///< After any comments that follow and do not lead into another header.

  [[nodiscard]] bool has_keys() const { return end > header.end; }
};

class TomlSpans {
 public:
  /// Throws unless the text is TOML.
  explicit TomlSpans(std::string contents) : text_(std::move(contents)) {
    line_starts_.push_back(text_.starts_with("\xEF\xBB\xBF") ? 3 : 0);
    for (std::size_t k = 0; k < text_.size(); ++k) {
      if (text_[k] == '\n') line_starts_.push_back(k + 1);
    }
    try {
      take_members(toml::parse(text_), {}, std::nullopt);
    } catch (const toml::parse_error& error) {
      const Index line = error.source().begin.line;
      fail<InputError>(Code::malformed_file, RemarkPlace{.line = line}, "line ", line,
                       " is not TOML. ", error.description(), ".");
    }
    find_sections();
  }

  /// All that could follow an equals sign. A table that has a header or dotted keys is none.
  [[nodiscard]] const std::vector<ValueSpan>& values() const { return values_; }
  /// In order. The first is the top of the file.
  [[nodiscard]] const std::vector<SectionSpan>& sections() const { return sections_; }
  /// After any byte order mark.
  [[nodiscard]] std::size_t start() const { return line_starts_[0]; }
  [[nodiscard]] std::string words(TextSpan span) const {
    return text_.substr(span.begin, span.end - span.begin);
  }

  /// Null if there is none.
  [[nodiscard]] const ValueSpan* find(const KeyPath& path) const {
    const auto found = std::find_if(values_.begin(), values_.end(),
                                    [&](const ValueSpan& one) { return one.path == path; });
    return found == values_.end() ? nullptr : &*found;
  }

  /// The innermost inline table that a path leads through, or null.
  [[nodiscard]] const ValueSpan* inline_parent(KeyPath path) const {
    for (; !path.empty(); path.pop_back()) {
      const ValueSpan* value = find(path);
      if (value != nullptr && text_[value->span.begin] == '{') return value;
    }
    return nullptr;
  }

  /// Null if a table has no header.
  [[nodiscard]] const SectionSpan* section_of(const KeyPath& table) const {
    const auto found = std::find_if(sections_.begin(), sections_.end(),
                                    [&](const SectionSpan& one) { return one.table == table; });
    return found == sections_.end() ? nullptr : &*found;
  }

  [[nodiscard]] const SectionSpan& section_at(std::size_t at) const {
    return sections_[section_index(at)];
  }

  /// The comma before an item that is the last of its array, has none after it, and ends a line.
  [[nodiscard]] std::optional<std::size_t> spare_comma(const KeyPath& path) const {
    const ValueSpan* item = find(path);
    if (item == nullptr || !item->holder) return std::nullopt;
    const std::size_t after = next_token(item->span.end);
    const auto comma = comma_before(*item);
    const bool is_spare = text_[after] == ']' && comma && *comma < whole_entry(*item).begin;
    return is_spare ? comma : std::nullopt;
  }

  /// The pieces of text that give this key, or anything under it, in order.
  [[nodiscard]] std::vector<TextSpan> parts_of(const KeyPath& path) const {
    std::vector<TextSpan> parts;
    for (const ValueSpan& value : values_) {
      const bool goes_with_holder = value.holder && begins_with(values_[*value.holder].path, path);
      if (begins_with(value.path, path) && !goes_with_holder) parts.push_back(whole_entry(value));
    }
    for (const SectionSpan& section : sections_) {
      if (begins_with(section.table, path)) parts.push_back(section.header);
    }
    std::sort(parts.begin(), parts.end(), [](TextSpan a, TextSpan b) { return a.begin < b.begin; });
    return parts;
  }

  /// As they are written, without those that hold this path or lie under it.
  [[nodiscard]] std::map<KeyPath, std::string> values_beside(const KeyPath& path) const {
    std::map<KeyPath, std::string> others;
    for (const ValueSpan& value : values_) {
      if (!begins_with(value.path, path) && !begins_with(path, value.path))
        others[value.path] = words(value.span);
    }
    return others;
  }

  [[nodiscard]] std::size_t line_start(std::size_t at) const {
    return *(std::upper_bound(line_starts_.begin(), line_starts_.end(), at) - 1);
  }

  /// After its newline.
  [[nodiscard]] std::size_t line_end(std::size_t at) const {
    const auto next = std::upper_bound(line_starts_.begin(), line_starts_.end(), at);
    return next == line_starts_.end() ? text_.size() : *next;
  }

  /// The first byte that is neither white space nor in a comment.
  [[nodiscard]] std::size_t next_token(std::size_t at) const {
    at = text_.find_first_not_of(" \t\r\n", at);
    while (text_[at] == '#') at = text_.find_first_not_of(" \t\r\n", line_end(at));
    return at;
  }

  /// The spaces and tabs that begin the line.
  [[nodiscard]] std::string indent(std::size_t at) const {
    const std::size_t begin = line_start(at);
    return text_.substr(begin, text_.find_first_not_of(" \t", begin) - begin);
  }

  [[nodiscard]] bool starts_line(std::size_t at) const {
    return text_.find_first_not_of(" \t", line_start(at)) == at;
  }

 private:
  /// The parser counts columns in characters.
  [[nodiscard]] std::size_t offset(const toml::source_position& position) const {
    if (position.line > line_starts_.size()) return text_.size();
    std::size_t at = line_starts_[position.line - 1];
    const auto continues = [&] { return (static_cast<unsigned char>(text_[at]) & 0xC0U) == 0x80U; };
    for (std::size_t column = 1; column < position.column && at < text_.size(); ++column) {
      ++at;
      while (at < text_.size() && continues()) ++at;
    }
    return at;
  }

  /// Of the line that starts here. A blank one, and the end of the text, give a newline.
  [[nodiscard]] char first_letter(std::size_t line) const {
    const std::size_t at = text_.find_first_not_of(" \t\r", line);
    return at == std::string::npos ? '\n' : text_[at];
  }

  [[nodiscard]] std::size_t section_index(std::size_t at) const {
    const auto is_before = [&](const SectionSpan& one) { return one.header.begin <= at; };
    return std::partition_point(sections_.begin(), sections_.end(), is_before) - sections_.begin() -
           1;
  }

  void find_sections() {
    sections_.push_back({{}, {start(), start()}, start()});
    for (const auto& [at, table] : headers_) {
      std::size_t begin = line_start(at);
      if (begin > start() && first_letter(line_start(begin - 1)) == '\n')
        begin = line_start(begin - 1);
      sections_.push_back({table, {begin, line_end(at)}, line_end(at)});
    }
    for (const ValueSpan& value : values_) {
      SectionSpan& section = sections_[section_index(value.span.begin)];
      section.end = std::max(section.end, line_end(value.span.end));
    }
    for (SectionSpan& section : sections_) {
      std::size_t after = section.end;
      while (first_letter(after) == '#') after = line_end(after);
      section.tail = first_letter(after) == '\n' ? after : section.end;
    }
  }

  [[nodiscard]] std::optional<std::size_t> comma_before(const ValueSpan& value) const {
    std::optional<std::size_t> comma;
    for (const ValueSpan& other : values_) {
      if (other.holder == value.holder && other.span.end <= value.span.begin)
        comma = std::max(comma.value_or(0), next_token(other.span.end));
    }
    return comma;
  }

  /// A value with its key, and with its line or its comma.
  [[nodiscard]] TextSpan whole_entry(const ValueSpan& value) const {
    if (!value.holder) return {line_start(value.span.begin), line_end(value.span.end)};
    const TextSpan holder = values_[*value.holder].span;
    const auto comma = comma_before(value);
    const std::size_t begin = next_token(comma.value_or(holder.begin) + 1);
    const std::size_t after = next_token(value.span.end);
    const bool has_comma = text_[after] == ',';
    const std::size_t end = has_comma ? text_.find_first_not_of(" \t", after + 1) : value.span.end;
    if (starts_line(begin) && next_token(end) >= line_end(end))
      return {line_start(begin), line_end(end)};
    const bool is_last = next_token(end) + 1 == holder.end;
    const bool follows_comma = comma && text_.find_first_not_of(" \t\r\n", *comma + 1) == begin;
    if (is_last && follows_comma) return {*comma, value.span.end};
    return {begin, end};
  }

  // NOLINTBEGIN(misc-no-recursion)
  void take_members(const toml::node& node, KeyPath path, std::optional<std::size_t> holder) {
    path.emplace_back();
    if (const auto* table = node.as_table()) {
      for (const auto& [key, member] : *table) {
        path.back() = key.str();
        take(member, path, holder);
      }
    } else if (const auto* items = node.as_array()) {
      for (std::size_t k = 0; k < items->size(); ++k) {
        path.back() = std::to_string(k);
        take((*items)[k], path, holder);
      }
    }
  }

  void take(const toml::node& node, const KeyPath& path, std::optional<std::size_t> holder) {
    const TextSpan span{offset(node.source().begin), offset(node.source().end)};
    const bool is_header = !holder && starts_line(span.begin) && text_[span.begin] == '[';
    // The tables that a header leads through share its place, and come before its own.
    if (is_header) headers_[span.begin] = path;
    if (!is_header && (!node.is_table() || text_[span.begin] == '{')) {
      values_.push_back({path, span, holder, node.value_exact<std::string>()});
      holder = values_.size() - 1;
    }
    take_members(node, path, holder);
  }
  // NOLINTEND(misc-no-recursion)

  std::string text_;
  std::vector<std::size_t> line_starts_;
  std::vector<ValueSpan> values_;
  std::map<std::size_t, KeyPath> headers_;  ///< By where they begin.
  std::vector<SectionSpan> sections_;
};

}  // namespace runoff::detail::review_file
