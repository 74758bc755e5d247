#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <runoff/analysis/detail/review_file/toml_spans.ipp>
#include <runoff/analysis/detail/review_file/toml_words.ipp>
#include <string>
#include <vector>

/// Changes one key in TOML text, and keeps its comments, order and spacing.
namespace runoff::detail::review_file {

inline std::string newline_of(const std::string& contents) {
  return contents.find("\r\n") == std::string::npos ? "\n" : "\r\n";
}

inline std::string spliced(std::string contents, TextSpan span, const std::string& words) {
  return contents.replace(span.begin, span.end - span.begin, words);
}

/// For a key whose table is not yet in the file.
struct NewTable {
  std::size_t depth = 0;  ///< How many of its keys go in the header.
  KeyPath follows = {};   ///< The tables to put it after, if none shares a key. Empty: all.
};

/// The text that follows from a change, with the values that it must then hold.
class TomlChange {
 public:
  TomlChange(const std::string& contents, KeyPath path)
      : text_(contents), path_(std::move(path)), spans_(contents) {}

  [[nodiscard]] std::string with(const std::string& value, const NewTable& table) const {
    if (const ValueSpan* old = spans_.find(path_))
      return checked({spliced(text_, old->span, value)}, value);
    if (const ValueSpan* parent = spans_.inline_parent(path_))
      return checked({added_inline(*parent, value)}, value);
    // TOML lets a table be added to in one place only, which depends on how it was begun. The
    // nearest to the file's own style is tried first.
    std::vector<std::string> ways;
    const ValueSpan* sibling = dotted_sibling();
    if (sibling != nullptr && shared_keys(sibling->path, path_) > keys_in_headers(path_))
      ways.push_back(added_after(*sibling, value));
    for (std::size_t depth = path_.size(); depth-- > 0;) {
      if (const SectionSpan* section = spans_.section_of(first_keys(path_, depth))) {
        ways.push_back(added_under(*section, value));
      } else if (depth == table.depth) {
        ways.push_back(added_table(table, value));
      }
    }
    if (path_.size() > 1) ways.push_back(added_table({path_.size() - 1, table.follows}, value));
    return checked(ways, value);
  }

  /// With one more item at the end of the array. It is written so that `without` undoes it.
  [[nodiscard]] std::string with_item(const std::string& item, bool on_own_line) const {
    const TextSpan array = spans_.find(path_)->span;
    const std::size_t close = array.end - 1;
    const std::optional<TextSpan> last = last_item();
    const std::string outer = spans_.indent(array.begin);
    const bool has_lines = last && last->begin >= spans_.line_end(array.begin);
    const std::string inner = has_lines ? spans_.indent(last->begin) : outer + "  ";
    if (spans_.starts_line(close)) {
      const bool has_commas = !last || spans_.next_token(last->end) != close;
      const std::string line = inner + item + (has_commas ? "," : "");
      const std::string longer = added_line(spans_.line_start(close), line);
      return has_commas ? longer : spliced(longer, {last->end, last->end}, ",");
    }
    const std::string gap = on_own_line ? newline() + inner : " ";
    if (last) return spliced(text_, {last->end, last->end}, "," + gap + item);
    if (!on_own_line) return spliced(text_, array, "[" + item + "]");
    return spliced(text_, array, text("[", gap, item, ",", newline(), outer, "]"));
  }

  [[nodiscard]] std::string without() const {
    const std::vector<TextSpan> parts = spans_.parts_of(path_);
    if (parts.empty()) return text_;
    std::string rest = spliced(text_, parts.back(), "");
    if (const auto comma = spans_.spare_comma(path_)) rest.erase(*comma, 1);
    // The commas in an inline table change as its keys go.
    for (std::size_t left = parts.size() - 1; left > 0; --left)
      rest = spliced(rest, TomlSpans(rest).parts_of(path_).back(), "");
    return rest;
  }

 private:
  [[nodiscard]] std::string newline() const { return newline_of(text_); }

  [[nodiscard]] std::optional<TextSpan> last_item() const {
    std::optional<TextSpan> last;
    for (const ValueSpan& value : spans_.values()) {
      if (value.path.size() == path_.size() + 1 && begins_with(value.path, path_))
        last = value.span;
    }
    return last;
  }

  /// The most keys of a path that any header begins with.
  [[nodiscard]] std::size_t keys_in_headers(const KeyPath& path) const {
    std::size_t most = 0;
    for (const SectionSpan& one : spans_.sections())
      most = std::max(most, shared_keys(one.table, path));
    return most;
  }

  /// The last of the lines that share most keys with the path, among those that it could follow.
  [[nodiscard]] const ValueSpan* dotted_sibling() const {
    const auto rank = [&](const ValueSpan& one) {
      return std::pair(shared_keys(one.path, path_), one.span.begin);
    };
    const ValueSpan* best = nullptr;
    for (const ValueSpan& value : spans_.values()) {
      if (value.holder || !begins_with(path_, spans_.section_at(value.span.begin).table)) continue;
      if (best == nullptr || rank(value) > rank(*best)) best = &value;
    }
    return best;
  }

  [[nodiscard]] std::string pair_from(std::size_t depth, const std::string& value) const {
    const KeyPath rest(path_.begin() + static_cast<std::ptrdiff_t>(depth), path_.end());
    return dotted_key(rest) + " = " + value;
  }

  /// `at` is the start of a line, or the end of the text.
  [[nodiscard]] std::string added_line(std::size_t at, const std::string& line) const {
    const bool is_open = at > spans_.start() && text_[at - 1] != '\n';
    return spliced(text_, {at, at}, is_open ? newline() + line : line + newline());
  }

  [[nodiscard]] std::string added_after(const ValueSpan& sibling, const std::string& value) const {
    const std::size_t depth = spans_.section_at(sibling.span.begin).table.size();
    return added_line(spans_.line_end(sibling.span.end),
                      spans_.indent(sibling.span.begin) + pair_from(depth, value));
  }

  [[nodiscard]] std::string added_under(const SectionSpan& section,
                                        const std::string& value) const {
    std::string indent;
    for (const ValueSpan& one : spans_.values()) {
      if (!one.holder && spans_.line_end(one.span.end) == section.end)
        indent = spans_.indent(one.span.begin);
    }
    return added_line(section.end, indent + pair_from(section.table.size(), value));
  }

  /// Before the tables that are inside it, or else after those that share most of its keys.
  [[nodiscard]] std::size_t place_for(const KeyPath& table, const KeyPath& follows) const {
    const std::vector<SectionSpan>& sections = spans_.sections();
    const std::size_t shared = keys_in_headers(table);
    const KeyPath family = shared > 0 ? first_keys(table, shared) : follows;
    const auto is_kin = [&](const SectionSpan& one) { return begins_with(one.table, family); };
    const auto first = std::find_if(sections.begin(), sections.end(), is_kin);
    if (first == sections.end()) return sections.back().tail;
    if (shared == table.size() && (first - 1)->end > spans_.start()) return (first - 1)->tail;
    return std::find_if(sections.rbegin(), sections.rend(), is_kin)->tail;
  }

  [[nodiscard]] std::string added_table(const NewTable& table, const std::string& value) const {
    const KeyPath keys = first_keys(path_, table.depth);
    const std::string header = "[" + dotted_key(keys) + "]";
    return added_line(place_for(keys, table.follows),
                      newline() + header + newline() + pair_from(table.depth, value));
  }

  [[nodiscard]] std::string added_inline(const ValueSpan& table, const std::string& value) const {
    const std::size_t at = text_.find_last_not_of(" \t", table.span.end - 2) + 1;
    const std::string pair = pair_from(table.path.size(), value);
    if (at > table.span.begin + 1) return spliced(text_, {at, at}, ", " + pair);
    return spliced(text_, table.span, "{ " + pair + " }");
  }

  /// The first of these texts that has the new value, and every other as it was.
  [[nodiscard]] std::string checked(const std::vector<std::string>& ways,
                                    const std::string& value) const {
    for (const std::string& way : ways) {
      const auto changed = attempt("", [&] { return TomlSpans(way); }).result;
      const ValueSpan* set = changed ? changed->find(path_) : nullptr;
      if (set == nullptr || changed->words(set->span) != value) continue;
      if (changed->values_beside(path_) == spans_.values_beside(path_)) return way;
    }
    fail<OptionError>(Code::malformed_option, in_quotes(dotted_key(path_)), " cannot be set to ",
                      in_quotes(value), ".");
  }

  std::string text_;
  KeyPath path_;
  TomlSpans spans_;
};

/// Without a key, a table or an item of an array, if it is there. A line that goes takes its own
/// comment with it.
inline std::string without_toml_key(const std::string& contents, const KeyPath& path) {
  return TomlChange(contents, path).without();
}

/// With a key set to `value`, which is in TOML. A new key goes after the last one of its table.
/// Throws if the value is malformed, or the path leads through something that is not a table.
inline std::string with_toml_key(const std::string& contents, const KeyPath& path,
                                 const std::string& value,
                                 const std::optional<NewTable>& table = std::nullopt) {
  const std::string cleared =
      TomlSpans(contents).find(path) != nullptr ? contents : without_toml_key(contents, path);
  return TomlChange(cleared, path).with(value, table.value_or(NewTable{path.size() - 1}));
}

}  // namespace runoff::detail::review_file
