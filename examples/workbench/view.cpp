#include "view.hpp"

#include <charconv>

namespace workbench {
namespace {

Json column_json(const Table::Column& column) {
  Json json;
  json["key"] = column.key;
  json["heading"] = column.heading();
  json["style"] = column.style ? Json(style_name(*column.style)) : Json();
  json["values"] = column.style ? Json(column.numbers) : Json(column.words);
  return json;
}

}  // namespace

const char* style_name(NumberStyle style) {
  switch (style) {
    case NumberStyle::amount: return "amount";
    case NumberStyle::factor: return "factor";
    case NumberStyle::percent: return "percent";
    case NumberStyle::count: return "count";
    case NumberStyle::general: break;
  }
  return "general";
}

std::string Query::get(std::string_view name) const {
  const auto found = parameters_.find(name);
  return found == parameters_.end() ? std::string() : found->second;
}

std::string Query::at(std::string_view name) const {
  std::string value = get(name);
  if (value.empty())
    throw OptionError(Remark(Code::missing_option, message_of("this view needs '", name, "'.")));
  return value;
}

std::optional<int> Query::whole_number(std::string_view name) const {
  const std::string digits = get(name);
  if (digits.empty()) return std::nullopt;
  int number = 0;
  const char* const end = digits.data() + digits.size();
  const auto read = std::from_chars(digits.data(), end, number);
  if (read.ec == std::errc() && read.ptr == end) return number;
  throw OptionError(
      Remark(Code::malformed_option, message_of("'", name, "' must be a whole number.")));
}

const LineReview& line_named(const BookReview& review, std::string_view name) {
  for (const LineReview& line : review.lines) {
    if (line.name == name) return line;
  }
  throw OptionError(Remark(Code::unknown_name, message_of("the review has no line '", name, "'.")));
}

Json table_json(const Table& table) {
  Json columns = Json::array();
  for (const Table::Column& column : table.columns()) columns.push_back(column_json(column));
  Json json;
  json["total"] = table.has_total();
  json["columns"] = std::move(columns);
  return json;
}

Json tables_json(const NamedTables& tables) {
  Json all = Json::array();
  for (const auto& [name, table] : tables) {
    Json json = table_json(table);
    json["name"] = name;
    all.push_back(std::move(json));
  }
  return all;
}

}  // namespace workbench
