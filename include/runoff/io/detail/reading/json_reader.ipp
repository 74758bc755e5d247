#pragma once

#include <charconv>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/plain_number.hpp>
#include <runoff/core/detail/unicode.hpp>
#include <runoff/io/json.hpp>

namespace runoff {
namespace detail {

// NOLINTBEGIN(misc-no-recursion): a document is a tree, and its depth is limited.

/// Recursive descent through RFC 8259's grammar.
class JsonParser {
 public:
  explicit JsonParser(std::string_view document) : rest_(document) {}

  Json document() {
    take("\xEF\xBB\xBF");  // A byte-order mark.
    Json whole = value(0);
    skip_blanks();
    if (!rest_.empty()) refuse();
    return whole;
  }

 private:
  [[noreturn]] void refuse() const {
    const RemarkPlace here{.line = line_};
    if (rest_.empty())
      fail<InputError>(Code::malformed_file, here, "the JSON ends too soon, on line ", line_, ".");
    fail<InputError>(Code::malformed_file, here, "line ", line_, " is not JSON, at ",
                     in_quotes(rest_.substr(0, rest_.find('\n'))), ".");
  }

  void skip_blanks() {
    while (!rest_.empty() && std::string_view(" \t\r\n").find(rest_[0]) != std::string_view::npos) {
      if (rest_[0] == '\n') ++line_;
      rest_.remove_prefix(1);
    }
  }

  bool take(std::string_view mark) {
    skip_blanks();
    if (!rest_.starts_with(mark)) return false;
    rest_.remove_prefix(mark.size());
    return true;
  }

  Json value(int depth) {
    skip_blanks();
    if (depth > 64) {
      fail<InputError>(Code::over_limit, RemarkPlace{.line = line_}, "line ", line_,
                       ": the JSON nests deeper than 64.");
    }
    const int first_line = line_;
    Json found = unplaced_value(depth);
    found.line_ = first_line;
    return found;
  }

  Json unplaced_value(int depth) {
    if (take("null")) return {};
    if (take("true")) return true;
    if (take("false")) return false;
    if (take("[")) return items(Json::array(), "]", depth);
    if (take("{")) return items(Json::object(), "}", depth);
    if (rest_.starts_with('"')) return words();
    return number();
  }

  Json items(Json all, std::string_view end, int depth) {
    while (!take(end)) {
      if (!all.items_.empty() && !take(",")) refuse();
      if (all.kind() == Json::Kind::object) {
        all.keys_.push_back(words());
        if (!take(":")) refuse();
      }
      all.items_.push_back(value(depth + 1));
    }
    return all;
  }

  double number() {
    const std::string_view digits = rest_.substr(0, rest_.find_first_not_of("0123456789+-.eE"));
    const auto found = plain_number(digits);
    if (!found) refuse();
    rest_.remove_prefix(digits.size());
    return *found;
  }

  std::string words() {
    if (!take("\"")) refuse();
    std::string out;
    for (char c = next(); c != '"'; c = next()) {
      if (c == '\\') {
        append_escaped(out);
      } else {
        out += c;
      }
    }
    return out;
  }

  /// The character after a backslash.
  void append_escaped(std::string& out) {
    switch (const char mark = next()) {
      case 'b': out += '\b'; break;
      case 'f': out += '\f'; break;
      case 'n': out += '\n'; break;
      case 'r': out += '\r'; break;
      case 't': out += '\t'; break;
      case 'u': append_utf8(out, code_point()); break;
      default: out += mark;
    }
  }

  char next() {
    if (rest_.empty() || rest_[0] == '\n') refuse();
    const char first = rest_[0];
    rest_.remove_prefix(1);
    return first;
  }

  /// One unit of UTF-16, or a surrogate pair.
  char32_t code_point() {
    const char32_t first = code_unit();
    const bool paired = first >= 0xD800 && first < 0xDC00 && take("\\u");
    if (!paired) return first;
    return 0x10000 + ((first - 0xD800) << 10U) + (code_unit() & 0x3FFU);
  }

  char32_t code_unit() {
    unsigned code = 0;
    const char* const first = rest_.data();
    if (rest_.size() < 4 || std::from_chars(first, first + 4, code, 16).ptr != first + 4) refuse();
    rest_.remove_prefix(4);
    return code;
  }

  std::string_view rest_;
  int line_ = 1;
};

// NOLINTEND(misc-no-recursion)

}  // namespace detail

RUNOFF_INLINE Json read_json(std::string_view document) {
  return detail::JsonParser(document).document();
}

}  // namespace runoff
