#pragma once

#include <concepts>
#include <optional>
#include <ostream>
#include <runoff/core/detail/format.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace runoff {

namespace detail {
class JsonParser;
}  // namespace detail

// NOLINTBEGIN(misc-no-recursion): a document is a tree.

/// A JSON document, to be written or as it was read. Numbers keep full precision, and members keep
/// their order.
class Json {
 public:
  enum class Kind { null, flag, number, words, list, object };

  Json() = default;  ///< null
  Json(std::string_view words) : kind_(Kind::words), text_(words) {}
  Json(const std::string& words) : Json(std::string_view(words)) {}
  Json(const char* words) : Json(std::string_view(words)) {}
  template <std::floating_point Real>
  Json(Real number)
      : kind_(Kind::number), number_(static_cast<double>(number)), text_(detail::exact(number_)) {}
  template <std::integral Whole>
  Json(Whole number)
      : kind_(std::same_as<Whole, bool> ? Kind::flag : Kind::number),
        number_(static_cast<double>(number)),
        text_(std::to_string(number)) {}
  template <class T>
  Json(const std::optional<T>& value) : Json(value ? Json(*value) : Json()) {}
  template <class T>
  Json(const std::vector<T>& values) : kind_(Kind::list), items_(values.begin(), values.end()) {}

  static Json array();
  static Json object();

  /// The member of this name, which is added if it is not there.
  Json& operator[](std::string_view key);
  /// Removes a member, if it is there.
  Json& erase(std::string_view key);
  Json& at(std::size_t index) { return items_.at(index); }
  Json& push_back(Json item);

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] bool is_null() const { return kind_ == Kind::null; }
  /// Where the value began in the text that was read. 1 if it was not read.
  [[nodiscard]] int line() const { return line_; }
  /// The names of an object's members.
  [[nodiscard]] const std::vector<std::string>& keys() const { return keys_; }
  /// Null if there is no such member.
  [[nodiscard]] const Json* find(std::string_view key) const;

  /// Each of these throws an InputError that names the line, if the member is missing or the value
  /// is of another kind.
  [[nodiscard]] const Json& at(std::string_view key) const;
  [[nodiscard]] bool flag() const;
  [[nodiscard]] double number() const;
  [[nodiscard]] const std::string& words() const;
  [[nodiscard]] const std::vector<Json>& list() const;

  friend std::ostream& operator<<(std::ostream& out, const Json& json) {
    std::string text;
    json.write(text, 0);
    return out << text;
  }

 private:
  friend class detail::JsonParser;

  void require(Kind wanted, std::string_view name) const;
  void write(std::string& out, std::size_t indent) const;
  void write_items(std::string& out, std::size_t indent, char open, char close) const;

  Kind kind_ = Kind::null;
  int line_ = 1;
  double number_ = 0;
  std::string text_;  ///< Words, or a number's digits, which may be more than a double holds.
  std::vector<std::string> keys_;
  std::vector<Json> items_;
};

// NOLINTEND(misc-no-recursion)

/// Throws an InputError that names the line if the text is not JSON, or nests deeper than 64.
Json read_json(std::string_view document);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/reading/json_reader.ipp>
#include <runoff/io/detail/writing/json.ipp>
#endif
