#pragma once

// TRANSITIONAL: this whole file. Use `read_json` and `Json`, in io/json.hpp.

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>
#include <runoff/core/detail/plain_number.hpp>
#include <runoff/core/detail/unicode.hpp>
#include <runoff/core/error.hpp>
#include <runoff/io/json.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace runoff::detail {

// NOLINTBEGIN(misc-no-recursion): a document is a tree, and its depth is limited.

/// A value in a JSON document that was read. Each accessor refuses another kind, naming the line.
struct JsonValue {
  using Kind = Json::Kind;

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

struct JsonReader {
  static JsonValue read(std::string_view document) { return of(read_json(document)); }

  static JsonValue of(const Json& json) {
    JsonValue value{json.kind(), json.line(), 0, {}, json.keys()};
    if (value.kind == Json::Kind::flag) value.figure = json.flag();
    if (value.kind == Json::Kind::number) value.figure = json.number();
    if (value.kind == Json::Kind::words) value.characters = json.words();
    if (value.kind == Json::Kind::list) {
      for (const Json& item : json.list()) value.values.push_back(of(item));
    }
    for (const auto& key : json.keys()) value.values.push_back(of(json.at(key)));
    return value;
  }
};

// NOLINTEND(misc-no-recursion)

}  // namespace runoff::detail
