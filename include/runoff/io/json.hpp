#pragma once

#include <algorithm>
#include <concepts>
#include <optional>
#include <ostream>
#include <runoff/core/detail/format.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace runoff {

// NOLINTBEGIN(misc-no-recursion): a document is a tree.

/// A JSON document to be written. Numbers keep full precision, and members keep their order.
class Json {
 public:
  Json() = default;  ///< null
  Json(std::string_view words) : literal_(string_literal(words)) {}
  Json(const std::string& words) : Json(std::string_view(words)) {}
  Json(const char* words) : Json(std::string_view(words)) {}
  template <std::floating_point Real>
  Json(Real number) : literal_(detail::exact(static_cast<double>(number))) {}
  template <std::integral Whole>
  Json(Whole number) {
    if constexpr (std::same_as<Whole, bool>) {
      literal_ = number ? "true" : "false";
    } else {
      literal_ = std::to_string(number);
    }
  }
  template <class T>
  Json(const std::optional<T>& value) : Json(value ? Json(*value) : Json()) {}
  template <class T>
  Json(const std::vector<T>& values) : brackets_("[]"), items_(values.begin(), values.end()) {}

  static Json array() { return {std::vector<Json>{}}; }
  static Json object() {
    Json empty;
    empty.brackets_ = "{}";
    return empty;
  }

  /// The member of this name, which is added if it is not there.
  Json& operator[](std::string_view key) {
    brackets_ = "{}";
    const auto at =
        static_cast<std::size_t>(std::find(keys_.begin(), keys_.end(), key) - keys_.begin());
    if (at == keys_.size()) {
      keys_.emplace_back(key);
      items_.emplace_back();
    }
    return items_.at(at);
  }

  /// Removes a member, if it is there.
  Json& erase(std::string_view key) {
    const auto at = std::find(keys_.begin(), keys_.end(), key);
    if (at == keys_.end()) return *this;
    items_.erase(items_.begin() + (at - keys_.begin()));
    keys_.erase(at);
    return *this;
  }

  Json& at(std::size_t index) { return items_.at(index); }

  Json& push_back(Json item) {
    brackets_ = "[]";
    return items_.emplace_back(std::move(item));
  }

  friend std::ostream& operator<<(std::ostream& out, const Json& json) {
    std::string words;
    json.write(words, 0);
    return out << words;
  }

 private:
  static std::string string_literal(std::string_view words) {
    const auto escape = [](char32_t c) {
      if (c == U'"' || c == U'\\') return std::string{'\\', static_cast<char>(c)};
      return detail::is_control(c) ? detail::hex_escape(c) : std::string();
    };
    return detail::text("\"", detail::escaped(words, escape), "\"");
  }

  void write(std::string& out, std::size_t indent) const {
    if (brackets_.empty()) {
      out += literal_;
      return;
    }
    out += brackets_[0];
    for (std::size_t k = 0; k < items_.size(); ++k) {
      out.append(k > 0 ? ",\n" : "\n").append(indent + 2, ' ');
      if (k < keys_.size()) out.append(string_literal(keys_[k])).append(": ");
      items_[k].write(out, indent + 2);
    }
    if (!items_.empty()) out.append("\n").append(indent, ' ');
    out += brackets_[1];
  }

  std::string literal_ = "null";
  std::string_view brackets_;
  std::vector<std::string> keys_;
  std::vector<Json> items_;
};

// NOLINTEND(misc-no-recursion)

}  // namespace runoff
