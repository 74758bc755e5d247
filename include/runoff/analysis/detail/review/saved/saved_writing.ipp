#pragma once

#include <runoff/analysis/detail/review/saved/recipes.ipp>
#include <runoff/analysis/detail/review/saved/saved_cessions.ipp>
#include <runoff/analysis/detail/review/saved/saved_data.ipp>
#include <runoff/analysis/saved_review.hpp>
#include <runoff/core/detail/lists.hpp>
#include <runoff/io/json.hpp>

/// The part of a review's JSON that is there for the next review. saved_reading.ipp reads it.
namespace runoff::detail {

/// One list for each member.
inline Json cells_json(const std::vector<SavedReview::Cell>& cells) {
  const auto column = [&](auto member) {
    Json list = Json::array();
    for (const SavedReview::Cell& cell : cells) list.push_back(cell.*member);
    return list;
  };
  Json json;
  json["age_months"] = column(&SavedReview::Cell::age_months);
  for (const SavedMeasure& one : saved_measures) {
    const auto is_known = [&](const SavedReview::Cell& cell) {
      return (cell.*one.figure).has_value();
    };
    if (std::any_of(cells.begin(), cells.end(), is_known))
      json[name_of(one.measure)] = column(one.figure);
  }
  return json;
}

inline Json keys_json(const KeyWords& keys) {
  Json json = Json::object();
  for (const auto& [key, words] : keys) json[key] = words;
  return json;
}

/// Figures by origin and patterns are objects, in which a blank is null. A flag is itself, and all
/// else is words.
inline Json option_json(const OptionValue& value) {
  Json json;
  if (const auto* flag = std::get_if<bool>(&value)) return *flag;
  if (const auto* given = std::get_if<OriginValues>(&value)) {
    json["values"] = Json::array();
    for (const double one : given->values)
      json["values"].push_back(std::isfinite(one) ? Json(one) : Json());
    json["origins"] = given->origins;
    json["segments"] = given->segments;
  } else if (const auto* pattern = std::get_if<Pattern>(&value)) {
    json["developed"] = pattern->developed;
    json["lags"] = pattern->lags;
    json["written"] = pattern->written;
    if (pattern->headed)
      json["headed"] = pattern_forms.at(static_cast<std::size_t>(*pattern->headed));
  } else {
    const std::vector<std::string> items = std::visit(OptionItems{}, value);
    json = items.size() == 1 ? Json(items[0]) : Json(items);
  }
  return json;
}

inline Json recipe_json(const MethodRecipe& recipe) {
  Json json;
  json["method"] = recipe.method;
  json["seed"] = text(recipe.seed);
  Json& options = json["options"] = Json::object();
  for (const auto& [name, value] : recipe.options) options[name] = option_json(value);
  return json;
}

inline void set_saved_origin(Json& json, const SavedReview::Origin& origin) {
  json["age_months"] = origin.age_months;
  json["elapsed"] = origin.elapsed;
  json["payments"] = origin.payments;
  json["exposed"] = origin.exposed;
  if (origin.start) json["start"] = to_string(*origin.start);
  if (origin.given_premium) json["given_premium"] = origin.given_premium;
  if (!origin.keys.empty()) json["keys"] = keys_json(origin.keys);
  json["cells"] = cells_json(origin.cells);
  for (const auto& [currency, part] : origin.currencies) {
    Json& own = json["currencies"][currency] = cells_json(part.cells);
    if (part.premium) own["premium"] = *part.premium;
  }
}

/// `json` has the line's origins and methods already, with their ultimates and weights.
inline void set_saved_line(Json& json, const SavedReview::Line& line) {
  json["lag_months"] = line.lag_months;
  json["origin_months"] = line.origin_months;
  if (line.exposure) json["exposure"] = keys_json(keys_of(*line.exposure));
  json["keys"] = keys_json(line.keys);
  json["lags"] = line.lags;
  for (std::size_t i = 0; i < line.origins.size(); ++i)
    set_saved_origin(json["origins"].at(i), line.origins[i]);
  for (std::size_t k = 0; k < json["methods"].list().size(); ++k) {
    Json& method = json["methods"].at(k);
    const SavedReview::Method* saved = find_named(line.methods, method["name"].words());
    if (saved == nullptr) continue;
    if (saved->recipe) method["recipe"] = recipe_json(*saved->recipe);
    method["priors"] = saved->priors;
    method["pattern"]["age_months"] = saved->ages_months;
    method["pattern"]["developed"] = saved->developed;
  }
}

/// `json` is the whole review's, and has the ceded amounts and the treaties already.
inline void set_saved_cessions(Json& json, const SavedCessions& saved) {
  for (std::size_t t = 0; t < saved.treaties.size(); ++t) {
    Json& terms = json["treaties"].at(t)["terms"] = Json::object();
    for (const auto& [name, value] : terms_of_treaty(saved.treaties[t]))
      terms[name] = option_json(value);
  }
  for (std::size_t k = 0; k < json["segments"].list().size(); ++k) {
    Json& segment = json["segments"].at(k);
    const SavedCessions::Line& line = saved.lines.at(segment["segment"].words());
    segment["ceded_is_stated"] = line.is_stated;
    for (std::size_t i = 0; i < segment["origins"].list().size(); ++i) {
      Json& origin = segment["origins"].at(i);
      const auto ratio = line.origins.at(origin["origin"].words()).ratio;
      if (ratio) origin["ceded"]["selected_ratio"] = *ratio;
    }
  }
}

}  // namespace runoff::detail
