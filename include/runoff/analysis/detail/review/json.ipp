#pragma once

#include <cmath>
#include <iterator>
#include <runoff/analysis/detail/review/tables.ipp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/io/detail/reading/files.hpp>
#include <runoff/io/detail/reading/json_reader.hpp>
#include <runoff/io/periods.hpp>
#include <runoff/io/results.hpp>
#include <set>
#include <string>

/// A review's JSON: written whole, and read back as far as the next review needs it.
namespace runoff {

namespace detail {

inline Json movement_json(const Movement& row) {
  Json json;
  for (const auto& [key, figure] : movement_columns) json[key] = row.*figure;
  return json;
}

/// Adds to the total of a line, or in the row after the last, of the review.
inline void add_total_figures(Json& json, const BookReview& review, std::size_t row) {
  const bool whole = row == review.lines.size();
  const ReserveRisk& risk = risk_of(review, row);
  json["premium"] = premium_of(review, row);
  json["loss_ratio"] =
      loss_ratio(whole ? review.total : review.lines[row].selected.total, premium_of(review, row));
  json["ultimates"] = Json::object();
  for (const auto& method : method_names(review))
    json["ultimates"][method] = ultimate_by(review, method, row);
  json["quantiles"] = Json::object();
  const auto quantiles = risk.range.quantiles(review.quantiles);
  for (std::size_t k = 0; k < quantiles.size(); ++k)
    json["quantiles"][exact(review.quantiles[k])] = quantiles[k];
  const auto& capital = whole ? review.allocation.total : review.allocation.lines[row];
  json["capital_alone"] = capital.alone;
  json["capital_allocated"] = capital.allocated;
  json["diversification"] = capital.alone - capital.allocated;
  json["present_value"] = risk.present_value;
  json["risk_adjustment"] = risk.risk_adjustment;
  json["booked_margin"] = risk.booked_margin;
  json["booked_confidence"] = risk.booked_confidence;
  json["risk_margin"] = risk.margin ? Json(risk.margin->margin) : Json();
  if (!review.movement.empty())
    json["movement"] = movement_json(whole ? review.movement.back() : review.movement[row]);
}

inline Json line_json(const LineReview& line, const SavedReview::Line& saved) {
  Json json = to_json(line.selected);
  json["segment"] = line.name;
  json["lag_months"] = saved.lag_months;
  json["range_basis"] = line.range_basis;
  for (std::size_t i = 0; i < saved.origins.size(); ++i) {
    Json& origin = json["origins"].at(i);
    origin["premium"] = premium_of(line, i);
    origin["loss_ratio"] = loss_ratio(line.selected.origins[i], premium_of(line, i));
    origin["basis"] = line.bases[i];
    origin["ultimates"] = Json::object();
    origin["weights"] = Json::object();
    for (const MethodResult& one : line.methods) {
      origin["ultimates"][one.name] = ultimate_by(line, one.name, i);
      origin["weights"][one.name] = one.weights[i];
    }
    // The origins that are gone come first in a movement, and its total last.
    if (!line.movement.empty())
      origin["movement"] =
          movement_json(line.movement[line.movement.size() - 1 - saved.origins.size() + i]);
    origin["age_months"] = saved.origins[i].age_months;
    origin["elapsed"] = saved.origins[i].elapsed;
    origin["payments"] = saved.origins[i].payments;
  }
  json["methods"] = Json::array();
  for (const MethodResult& one : line.methods) {
    Json& method = json["methods"].push_back(one.summary ? to_json(*one.summary) : Json());
    method.erase("origins")["name"] = one.name;
    method["measure"] = name_of(one.measure);
    if (!one.summary) method["error"] = one.error;
    for (const auto& [key, table] : one.fit ? one.fit->details() : NamedTables{}) {
      if (key.ends_with("factors")) method[key] = to_json(table);
    }
  }
  return json;
}

RUNOFF_INLINE int months_in(const JsonValue& value, int least) {
  const double months = value.number();
  if (!(months >= least && months < 1e6 && months == std::floor(months)))
    fail<InputError>("line ", value.line, ": ", months, " is not a number of months.");
  return static_cast<int>(months);
}

inline SavedReview::Line saved_line(const JsonValue& segment) {
  SavedReview::Line line{segment.at("segment").words(), months_in(segment.at("lag_months"), 1)};
  std::set<std::string> seen;
  for (const auto& row : segment.at("origins").list()) {
    SavedReview::Origin origin{
        row.at("origin").words(), months_in(row.at("age_months"), -limits::periods),
        row.at("elapsed").number(), row.at("latest").number(), row.at("ultimate").number()};
    for (const auto& payment : row.at("payments").list())
      origin.payments.push_back(payment.number());
    if (const auto* open = row.find("case");
        open != nullptr && open->kind == JsonValue::Kind::number)
      origin.case_reserves = open->figure;
    const double gap = origin.ultimate - origin.paid - row.at("reserve").number();
    if (!(origin.elapsed > 0 && origin.elapsed <= 1) || !seen.insert(origin.label).second ||
        !(std::abs(gap) <= 1e-9 * (std::abs(origin.ultimate) + std::abs(origin.paid))))
      fail<InputError>("line ", row.line, ": the figures of origin ", in_quotes(origin.label),
                       " do not agree. Was the file edited?");
    line.origins.push_back(std::move(origin));
  }
  return line;
}

}  // namespace detail

RUNOFF_INLINE Json to_json(const BookReview& review) {
  Json json;
  json["format"] = saved_review_format;
  json["method"] = "review";
  json["title"] = review.title;
  json["valuation"] = review.valuation ? Json(to_string(*review.valuation)) : Json();
  json["conventions"] = to_json(review.conventions);
  set_notes(json, review.notes);
  for (std::size_t k = 0; k < review.lines.size(); ++k) {
    Json& segment =
        json["segments"].push_back(detail::line_json(review.lines[k], review.saved.lines[k]));
    detail::add_total_figures(segment["total"], review, k);
  }
  json["total"] = to_json(to_table(Summary<>{.total = review.total}), 0);
  detail::add_total_figures(json["total"], review, review.lines.size());
  json["total"]["left_out"] = review.left_out;
  json["cash_flow"] = to_json(detail::total_cash_flow(review));
  if (review.risk.margin) json["capital"] = to_json(to_table(*review.risk.margin));
  json["judgements"] = to_json(detail::judgement_table(review.judgements));
  return json;
}

RUNOFF_INLINE SavedReview read_saved_review(std::istream& in) {
  using namespace detail;
  const auto json = JsonReader::read(std::string(std::istreambuf_iterator<char>(in), {}));
  const auto* method = json.find("method");
  if (method == nullptr || method->characters != "review" || json.find("format") == nullptr)
    fail<InputError>("this is not the JSON that a review wrote.");
  if (const double format = json.at("format").number(); format != saved_review_format)
    fail<InputError>("it is in format ", format, ", and this runoff reads format ",
                     saved_review_format, ". Use a later one.");
  SavedReview saved;
  if (const auto period = parse_period(json.at("valuation").characters))
    saved.valuation = period->start;
  std::set<std::string> seen;
  for (const auto& segment : json.at("segments").list()) {
    if (!seen.insert(saved.lines.emplace_back(saved_line(segment)).name).second)
      fail<InputError>("line ", segment.line, ": ", in_quotes(saved.lines.back().name),
                       " appears twice.");
  }
  return saved;
}

RUNOFF_INLINE SavedReview read_saved_review(const std::filesystem::path& path) {
  return detail::read_file(path, [](std::istream& in) { return read_saved_review(in); });
}

}  // namespace runoff
