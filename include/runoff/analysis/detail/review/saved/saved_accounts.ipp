#pragma once

#include <algorithm>
#include <runoff/analysis/detail/review/saved/saved_values.ipp>
#include <runoff/analysis/saved_review.hpp>
#include <sstream>
#include <tuple>

/// What a review's JSON carries for the next one's accounts, written and read. Payments, present
/// values and risk adjustments are read from where the results have them anyway.
namespace runoff::detail::ifrs17 {

/// One list for each member.
inline Json history_json(const BookedHistory& history) {
  Json json;
  for (const char* key : {"year", "valuation", "ultimate"}) json[key] = Json::array();
  const bool has_given = std::any_of(history.begin(), history.end(),
                                     [](const auto& one) { return one.given.has_value(); });
  for (const BookedUltimate& one : history) {
    json["year"].push_back(to_string(one.year));
    json["valuation"].push_back(to_string(one.valuation));
    json["ultimate"].push_back(one.ultimate);
    if (has_given) json["given"].push_back(one.given);
  }
  return json;
}

inline void set_carried_line(Json& segment, const SavedAccounts::Line& line) {
  for (std::size_t i = 0; i < segment["origins"].list().size(); ++i) {
    Json& origin = segment["origins"].at(i);
    const std::vector<double>& lost = line.origins.at(origin["origin"].words()).defaulted;
    if (!lost.empty()) origin["ceded"]["defaulted"] = lost;
  }
  Json& json = segment["carried"];
  if (line.curve) {
    json["discount"]["rates"] = line.curve->rates;
    json["discount"]["timing"] = line.curve->timing;
  }
  json["booked"] = history_json(line.booked);
  if (!line.net_booked.empty()) json["net_booked"] = history_json(line.net_booked);
}

/// `json` is the rest of the review's.
inline void set_carried(Json& json, const SavedAccounts& saved) {
  for (std::size_t k = 0; k < json["segments"].list().size(); ++k) {
    Json& segment = json["segments"].at(k);
    set_carried_line(segment, saved.lines.at(segment["segment"].words()));
  }
  Json& carried = json["carried"];
  if (saved.date) carried["date"] = to_string(*saved.date);
  carried["confidence"] = saved.confidence;
  for (const auto& [name, group] : saved.groups) {
    Json& own = carried["groups"][name];
    own["lines"] = group.lines;
    own["risk_adjustment"] = group.risk_adjustment.gross;
    own["ceded"]["risk_adjustment"] = group.risk_adjustment.ceded;
  }
}

/// As `to_string` writes it, in any year.
inline Month read_carried_month(const Json& json) {
  std::istringstream words(json.words());
  int year = 0;
  int month = 0;
  char dash = 0;
  words >> year >> dash >> month;
  const bool is_read = !words.fail() && words.eof() && dash == '-';
  if (!is_read || month < 1 || month > 12 || year < -9999 || year > 9999)
    refuse_saved(json, in_quotes(json.words()), " is not a month, such as 2025-12.");
  return {year, month};
}

inline BookedHistory read_history(const Json& carried, std::string_view key) {
  BookedHistory history;
  const Json* json = member_of(carried, key);
  if (json == nullptr) return history;
  const std::vector<Json>& years = json->at("year").list();
  const auto column = [&](const char* name) -> const std::vector<Json>& {
    std::ignore = json->at(name).list();
    return list_at(*json, name, years.size());
  };
  const std::vector<Json>& dates = column("valuation");
  const std::vector<Json>& ultimates = column("ultimate");
  const std::vector<Json>& given = list_at(*json, "given", years.size());
  for (std::size_t k = 0; k < years.size(); ++k) {
    history.push_back(
        {read_carried_month(years[k]), read_carried_month(dates[k]), ultimates[k].number()});
    if (!given.empty() && !given[k].is_null()) history.back().given = given[k].number();
  }
  return history;
}

inline std::vector<double> amounts_at(const Json& json, std::string_view key) {
  std::vector<double> amounts;
  for (const Json& item : list_at(json, key)) amounts.push_back(item.number());
  return amounts;
}

inline SavedAccounts::Margins read_margins(const Json& total) {
  const Json* ceded = member_of(total, "ceded");
  return {total.at("risk_adjustment").number(),
          ceded == nullptr ? 0 : ceded->at("risk_adjustment").number()};
}

inline Discount read_carried_curve(const Json& json) {
  Discount curve{amounts_at(json, "rates"), json.at("timing").number()};
  const auto checked = attempt("", [&] { return PaymentStream{}.value_on(curve); });
  if (!checked.result) refuse_saved(json, checked.reason());
  return curve;
}

inline SavedAccounts::Line read_carried_line(const Json& segment) {
  SavedAccounts::Line line{.present_value = segment.at("total").at("present_value").number(),
                           .risk_adjustment = read_margins(segment.at("total"))};
  for (const Json& row : segment.at("origins").list()) {
    SavedAccounts::Origin& origin = line.origins[row.at("origin").words()];
    origin.gross = amounts_at(row, "payments");
    if (const Json* ceded = member_of(row, "ceded")) {
      origin.ceded = amounts_at(*ceded, "payments");
      origin.defaulted = amounts_at(*ceded, "defaulted");
    }
  }
  const Json* carried = member_of(segment, "carried");
  if (carried == nullptr) return line;
  if (const Json* curve = member_of(*carried, "discount")) line.curve = read_carried_curve(*curve);
  line.booked = read_history(*carried, "booked");
  line.net_booked = read_history(*carried, "net_booked");
  return line;
}

inline bool has_present_value(const Json& json) {
  const Json* total = member_of(json, "total");
  return total != nullptr && member_of(*total, "present_value") != nullptr;
}

/// Empty if the results have no present values.
inline std::optional<SavedAccounts> read_carried(const Json& json) {
  const std::vector<Json>& segments = json.at("segments").list();
  if (!has_present_value(json) || !std::all_of(segments.begin(), segments.end(), has_present_value))
    return std::nullopt;
  SavedAccounts saved{.risk_adjustment = read_margins(json.at("total"))};
  for (const Json& segment : segments)
    saved.lines[segment.at("segment").words()] = read_carried_line(segment);
  const Json* carried = member_of(json, "carried");
  if (carried == nullptr) return saved;
  saved.confidence = number_at(*carried, "confidence");
  if (const Json* date = member_of(*carried, "date")) saved.date = read_carried_month(*date);
  if (const Json* groups = member_of(*carried, "groups")) {
    for (const std::string& name : groups->keys())
      saved.groups[name] = {words_in(groups->at(name), "lines"), read_margins(groups->at(name))};
  }
  return saved;
}

}  // namespace runoff::detail::ifrs17
