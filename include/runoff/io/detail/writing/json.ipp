#pragma once

#include <algorithm>
#include <runoff/core/detail/inline.hpp>
#include <runoff/io/json.hpp>
#include <utility>

namespace runoff {
namespace detail {

inline std::string json_string(std::string_view words) {
  const auto escape = [](char32_t c) {
    if (c == U'"' || c == U'\\') return std::string{'\\', static_cast<char>(c)};
    return is_control(c) ? hex_escape(c) : std::string();
  };
  return text("\"", escaped(words, escape), "\"");
}

}  // namespace detail

RUNOFF_INLINE Json Json::array() { return {std::vector<Json>{}}; }

RUNOFF_INLINE Json Json::object() {
  Json empty;
  empty.kind_ = Kind::object;
  return empty;
}

RUNOFF_INLINE Json& Json::operator[](std::string_view key) {
  kind_ = Kind::object;
  const std::size_t place = std::find(keys_.begin(), keys_.end(), key) - keys_.begin();
  if (place == keys_.size()) {
    keys_.emplace_back(key);
    items_.emplace_back();
  }
  return items_.at(place);
}

RUNOFF_INLINE Json& Json::erase(std::string_view key) {
  const auto found = std::find(keys_.begin(), keys_.end(), key);
  if (found == keys_.end()) return *this;
  items_.erase(items_.begin() + (found - keys_.begin()));
  keys_.erase(found);
  return *this;
}

RUNOFF_INLINE Json& Json::push_back(Json item) {
  kind_ = Kind::list;
  return items_.emplace_back(std::move(item));
}

RUNOFF_INLINE const Json* Json::find(std::string_view key) const {
  const auto found = std::find(keys_.begin(), keys_.end(), key);
  return found == keys_.end() ? nullptr : &items_[found - keys_.begin()];
}

RUNOFF_INLINE const Json& Json::at(std::string_view key) const {
  if (const Json* member = find(key)) return *member;
  detail::fail<InputError>(Code::malformed_file, RemarkPlace{.line = line_}, "line ", line_, ": ",
                           detail::in_quotes(key), " is missing.");
}

RUNOFF_INLINE void Json::require(Kind wanted, std::string_view name) const {
  if (kind_ == wanted) return;
  detail::fail<InputError>(Code::malformed_file, RemarkPlace{.line = line_}, "line ", line_, ": ",
                           name, " was expected.");
}

RUNOFF_INLINE bool Json::flag() const {
  require(Kind::flag, "true or false");
  return number_ != 0;
}

RUNOFF_INLINE double Json::number() const {
  require(Kind::number, "a number");
  return number_;
}

RUNOFF_INLINE const std::string& Json::words() const {
  require(Kind::words, "text");
  return text_;
}

RUNOFF_INLINE const std::vector<Json>& Json::list() const {
  require(Kind::list, "a list");
  return items_;
}

// NOLINTBEGIN(misc-no-recursion): a document is a tree.

RUNOFF_INLINE void Json::write(std::string& out, std::size_t indent) const {
  switch (kind_) {
    case Kind::null: out += "null"; break;
    case Kind::flag: out += flag() ? "true" : "false"; break;
    case Kind::number: out += text_; break;
    case Kind::words: out += detail::json_string(text_); break;
    case Kind::list: write_items(out, indent, '[', ']'); break;
    case Kind::object: write_items(out, indent, '{', '}'); break;
  }
}

RUNOFF_INLINE void Json::write_items(std::string& out, std::size_t indent, char open,
                                     char close) const {
  out += open;
  for (std::size_t k = 0; k < items_.size(); ++k) {
    if (k > 0) out += ',';
    out.append("\n").append(indent + 2, ' ');
    if (k < keys_.size()) out.append(detail::json_string(keys_[k])).append(": ");
    items_[k].write(out, indent + 2);
  }
  if (!items_.empty()) out.append("\n").append(indent, ' ');
  out += close;
}

// NOLINTEND(misc-no-recursion)

}  // namespace runoff
