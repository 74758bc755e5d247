#pragma once

#include <algorithm>
#include <runoff/core/detail/text.hpp>

namespace runoff::detail {

template <class Items, class Item>
bool is_among(const Items& items, const Item& item) {
  return std::find(items.begin(), items.end(), item) != items.end();
}

/// As `listed`, but leaves none out.
inline std::string joined(const std::vector<std::string>& items, std::string_view between = ", ") {
  return listed(items, between, items.size());
}

template <class Named>
std::vector<std::string> names_in(const Named& items) {
  std::vector<std::string> names;
  for (const auto& item : items) names.push_back(item.name);
  return names;
}

/// Null if none has that name.
template <class Named>
auto* find_named(Named& items, std::string_view name) {
  const auto found =
      std::find_if(items.begin(), items.end(), [&](const auto& one) { return one.name == name; });
  return found == items.end() ? nullptr : &*found;
}

}  // namespace runoff::detail
