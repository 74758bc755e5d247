#pragma once

#include <runoff/analysis/detail/review_file/toml_text.ipp>
#include <runoff/analysis/review_keys.hpp>

namespace runoff {
namespace detail::review_file {

inline Json node_as_json(const toml::node& node) {  // NOLINT(misc-no-recursion)
  if (const auto* table = node.as_table()) {
    std::multimap<toml::source_position, std::string_view> in_order;
    for (const auto& [key, member] : *table) in_order.emplace(member.source().begin, key.str());
    Json json = Json::object();
    for (const auto& [place, key] : in_order) json[key] = node_as_json(table->at(key));
    return json;
  }
  if (const auto* list = node.as_array()) {
    Json json = Json::array();
    for (const toml::node& item : *list) json.push_back(node_as_json(item));
    return json;
  }
  if (const auto* flag = node.as_boolean()) return flag->get();
  if (const auto* whole = node.as_integer()) return whole->get();
  if (const auto* number = node.as_floating_point()) return number->get();
  return Entry(node, "", "").words();
}

}  // namespace detail::review_file

Json review_keys(const std::string& text) {
  using namespace detail::review_file;
  return node_as_json(parse_toml(text, "the review file"));
}

}  // namespace runoff
