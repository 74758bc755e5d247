#pragma once

#include <optional>
#include <runoff/core/error.hpp>
#include <runoff/io/json.hpp>
#include <string>
#include <string_view>
#include <vector>

/// The members of saved results, any of which older ones may lack.
namespace runoff::detail {

template <class... Parts>
[[noreturn]] void refuse_saved(const Json& value, const Parts&... parts) {
  fail<InputError>(Code::malformed_file, "line ", value.line(), RemarkPlace{.line = value.line()},
                   ": ", parts...);
}

/// Null if it is absent or null.
inline const Json* member_of(const Json& json, std::string_view key) {
  const Json* member = json.find(key);
  return member == nullptr || member->is_null() ? nullptr : member;
}

/// Empty if it is absent.
inline const std::vector<Json>& list_at(const Json& json, std::string_view key) {
  static const std::vector<Json> none;
  const Json* member = member_of(json, key);
  return member == nullptr ? none : member->list();
}

/// The same, but one that is there must have so many items.
inline const std::vector<Json>& list_at(const Json& json, std::string_view key, std::size_t size) {
  const std::vector<Json>& items = list_at(json, key);
  if (member_of(json, key) == nullptr || items.size() == size) return items;
  refuse_saved(json.at(key), in_quotes(key), " has ", items.size(), " figures, not ", size, ".");
}

inline std::optional<double> number_at(const Json& json, std::string_view key) {
  const Json* member = member_of(json, key);
  return member == nullptr ? std::nullopt : std::optional(member->number());
}

inline std::vector<std::string> words_in(const Json& json, std::string_view key) {
  std::vector<std::string> words;
  for (const Json& item : list_at(json, key)) words.push_back(item.words());
  return words;
}

}  // namespace runoff::detail
