#pragma once

#include <runoff/analysis/detail/review/check/inputs.ipp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/io/remarks.hpp>
#include <runoff/io/table.hpp>

/// A check of results in words, tables and JSON.
namespace runoff {
namespace detail {

inline std::string input_state_name(const InputCheck& input) {
  constexpr std::array names{"same", "changed", "missing", "dropped", "added", "unchecked"};
  return names.at(static_cast<std::size_t>(input.state));
}

inline std::string count_and_noun(std::size_t count, std::string_view noun) {
  return text(grouped(static_cast<double>(count), 0), " ", noun, count == 1 ? "" : "s");
}

template <class Item>
std::vector<Item> first_items(const std::vector<Item>& all, std::size_t most) {
  return {all.begin(), all.begin() + static_cast<std::ptrdiff_t>(std::min(most, all.size()))};
}

inline std::string line_or_all(const std::string& line) {
  return line.empty() ? "all lines" : line;
}

inline Table checked_inputs_table(const std::vector<InputCheck>& inputs) {
  return TableOf("input", inputs, &InputCheck::role)
      .column("name", &InputCheck::name)
      .column("state", input_state_name)
      .column("sha1_then", &InputCheck::then)
      .column("sha1_now", &InputCheck::now);
}

/// From the largest change in reserve.
inline Table differing_lines_table(const std::vector<ResultDifference<double>>& figures,
                                   std::size_t most) {
  struct DifferingLine {
    std::string name = {};
    std::size_t figures = 0;
    double change = 0;
  };
  std::map<std::string, DifferingLine> by_name;
  for (const auto& [place, then, now] : figures) {
    DifferingLine& line =
        by_name.try_emplace(place.line, DifferingLine{line_or_all(place.line)}).first->second;
    ++line.figures;
    if (place.origin == "total" && place.key == "reserve")
      line.change = now.value_or(0) - then.value_or(0);
  }
  std::vector<DifferingLine> lines;
  lines.reserve(by_name.size());
  for (const auto& one : by_name) lines.push_back(one.second);
  const auto size = [](const DifferingLine& line) { return std::abs(line.change); };
  lines = first_items(from_largest_size(std::move(lines), size), most);
  return TableOf("line", lines, &DifferingLine::name)
      .column("figures_that_differ", &DifferingLine::figures, NumberStyle::count)
      .column("change_in_reserve", &DifferingLine::change);
}

/// It refers to `rows`.
template <class Value>
TableOf<ResultDifference<Value>> places_table(const std::vector<ResultDifference<Value>>& rows) {
  using Found = ResultDifference<Value>;
  return TableOf("line", rows, [](const Found& one) { return line_or_all(one.place.line); })
      .column("origin", [](const Found& one) { return one.place.origin; })
      .column("key", [](const Found& one) { return one.place.key; });
}

inline Table differing_figures_table(const std::vector<ResultDifference<double>>& rows) {
  using Found = ResultDifference<double>;
  const auto difference = [](const Found& one) {
    return one.then && one.now ? std::optional(*one.now - *one.then) : std::nullopt;
  };
  const auto is_large = [&](const Found& one) {
    return std::abs(difference(one).value_or(0)) > 1e4;
  };
  const bool any_large = std::any_of(rows.begin(), rows.end(), is_large);
  return places_table(rows)
      .column("then", &Found::then)
      .column("now", &Found::now)
      .column("difference", difference, any_large ? NumberStyle::amount : NumberStyle::general);
}

inline Table differing_words_table(const std::vector<ResultDifference<std::string>>& rows) {
  using Found = ResultDifference<std::string>;
  return places_table(rows)
      .column("then", [](const Found& one) { return one.then.value_or(""); })
      .column("now", [](const Found& one) { return one.now.value_or(""); });
}

}  // namespace detail

RUNOFF_INLINE std::string check_verdict(const ReviewCheck& check) {
  using namespace detail;
  const std::string figures = count_and_noun(check.compared, "figure");
  std::size_t same = 0;
  std::vector<std::string> parts;
  for (const InputCheck& input : check.inputs) {
    if (input.state == InputState::same) ++same;
    if (input_differs(input))
      parts.push_back(input.role == "triangles" ? "the triangles" : input.name);
  }
  if (!check.differs())
    return text("Nothing differs in ", same > 0 ? "the inputs or in " : "", figures, ".");
  if (check.then && version_differs(check))
    parts.push_back(text("the version (", check.then->version, ", now ", check.now.version, ")"));
  if (!check.figures.empty())
    parts.push_back(text(grouped(static_cast<double>(check.figures.size()), 0), " of ", figures));
  if (!check.words.empty()) parts.push_back(count_and_noun(check.words.size(), "wording"));
  return text("What differs: ", joined(parts), ".", check.ran ? "" : " The review does not run.");
}

RUNOFF_INLINE NamedTables check_tables(const ReviewCheck& check, std::size_t most) {
  using namespace detail;
  NamedTables tables{{"inputs", checked_inputs_table(check.inputs)}};
  if (!check.figures.empty()) {
    tables.push_back({"lines", differing_lines_table(check.figures, most)});
    tables.push_back({"figures", differing_figures_table(first_items(check.figures, most))});
  }
  if (!check.words.empty())
    tables.push_back({"words", differing_words_table(first_items(check.words, most))});
  return tables;
}

RUNOFF_INLINE Json check_json(const ReviewCheck& check, std::size_t most) {
  Json json;
  json["method"] = "check";
  json["differs"] = check.differs();
  json["verdict"] = check_verdict(check);
  json["review_file"] = check.review_file.empty() ? Json() : Json(check.review_file);
  json["ran"] = check.ran;
  json["version_then"] = check.then ? Json(check.then->version) : Json();
  json["version_now"] = check.now.version;
  json["figures_compared"] = check.compared;
  json["figures_that_differ"] = check.figures.size();
  json["words_that_differ"] = check.words.size();
  for (const char* key : {"inputs", "lines", "figures", "words"}) json[key] = Json::array();
  for (const auto& [name, table] : check_tables(check, most)) json[name] = to_json(table);
  set_remarks(json, check.remarks);
  return json;
}

}  // namespace runoff
