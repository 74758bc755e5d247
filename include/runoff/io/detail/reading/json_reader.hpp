#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>
#include <runoff/core/detail/plain_number.hpp>
#include <runoff/core/detail/unicode.hpp>
#include <runoff/core/error.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace runoff::detail {

// NOLINTBEGIN(misc-no-recursion): a document is a tree, and its depth is limited.

/// A value in a JSON document that was read. Each accessor refuses another kind, naming the line.
struct JsonValue {
  enum class Kind { null, flag, number, words, list, object };

  Kind kind = Kind::null;
  int line = 1;
  double figure = 0;
  std::string characters = {};
  std::vector<std::string> keys = {};
  std::vector<JsonValue> values = {};

  /// Null if there is no such member.
  [[nodiscard]] const JsonValue* find(std::string_view key) const {
    const auto at = std::find(keys.begin(), keys.end(), key);
    return at == keys.end() ? nullptr : &values[at - keys.begin()];
  }

  [[nodiscard]] const JsonValue& at(std::string_view key) const {
    if (const JsonValue* member = find(key)) return *member;
    fail<InputError>("line ", line, ": ", in_quotes(key), " is missing.");
  }

  [[nodiscard]] double number() const { return of(Kind::number, "a number").figure; }
  [[nodiscard]] const std::string& words() const { return of(Kind::words, "text").characters; }
  [[nodiscard]] const std::vector<JsonValue>& list() const {
    return of(Kind::list, "a list").values;
  }

 private:
  [[nodiscard]] const JsonValue& of(Kind wanted, std::string_view name) const {
    if (kind != wanted) fail<InputError>("line ", line, ": ", name, " was expected.");
    return *this;
  }
};

class JsonReader {
  using Value = JsonValue;
  using Kind = typename Value::Kind;

 public:
  static Value read(std::string_view document) {
    JsonReader reader(document);
    reader.take("\xEF\xBB\xBF");
    Value whole = reader.value(0);
    reader.skip_blanks();
    if (!reader.rest_.empty()) reader.refuse();
    return whole;
  }

 private:
  explicit JsonReader(std::string_view document) : rest_(document) {}

  [[noreturn]] void refuse() const {
    if (rest_.empty()) fail<InputError>("the JSON ends too soon, on line ", line_, ".");
    fail<InputError>("line ", line_, " is not JSON, at ",
                     in_quotes(rest_.substr(0, rest_.find('\n'))), ".");
  }

  void skip_blanks() {
    for (; rest_.find_first_of(" \t\r\n") == 0; rest_.remove_prefix(1))
      line_ += rest_[0] == '\n' ? 1 : 0;
  }

  bool take(std::string_view mark) {
    skip_blanks();
    if (!rest_.starts_with(mark)) return false;
    rest_.remove_prefix(mark.size());
    return true;
  }

  Value value(int depth) {
    skip_blanks();
    if (depth > 64) fail<InputError>("line ", line_, ": the JSON nests deeper than 64.");
    if (take("null")) return {Kind::null, line_};
    if (take("true")) return {Kind::flag, line_, 1};
    if (take("false")) return {Kind::flag, line_};
    if (take("[")) return members({Kind::list, line_}, "]", depth);
    if (take("{")) return members({Kind::object, line_}, "}", depth);
    if (rest_.starts_with('"')) return {Kind::words, line_, 0, words()};
    const std::string_view digits = rest_.substr(0, rest_.find_first_not_of("0123456789+-.eE"));
    const auto number = plain_number(digits);
    if (!number) refuse();
    rest_.remove_prefix(digits.size());
    return {Kind::number, line_, *number};
  }

  Value members(Value all, std::string_view end, int depth) {
    while (!take(end)) {
      if (!all.values.empty() && !take(",")) refuse();
      if (all.kind == Kind::object) {
        all.keys.push_back(words());
        if (!take(":")) refuse();
      }
      all.values.push_back(value(depth + 1));
    }
    return all;
  }

  std::string words() {
    if (!take("\"")) refuse();
    std::string out;
    for (char c = next(); c != '"'; c = next()) {
      if (c != '\\') {
        out += c;
      } else if (const char mark = next(); mark != 'u') {
        const auto at = std::string_view("bfnrt").find(mark);
        out += at == std::string_view::npos ? mark : "\b\f\n\r\t"[at];
      } else {
        char32_t code = code_unit();
        if (code >= 0xD800 && code < 0xDC00 && take("\\u"))
          code = 0x10000 + ((code - 0xD800) << 10U) + (code_unit() & 0x3FFU);
        append_utf8(out, code);
      }
    }
    return out;
  }

  char next() {
    if (rest_.empty() || rest_[0] == '\n') refuse();
    return std::exchange(rest_, rest_.substr(1))[0];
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

}  // namespace runoff::detail
