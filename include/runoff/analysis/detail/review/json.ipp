#pragma once

#include <iterator>
#include <runoff/analysis/detail/review/remarks.ipp>
#include <runoff/analysis/detail/review/tables.ipp>
#include <runoff/io/detail/reading/files.hpp>
#include <runoff/io/periods.hpp>
#include <runoff/io/results.hpp>
#include <set>

/// A review's JSON: written whole, and read back as far as the next review needs it.
namespace runoff {
namespace detail {

template <class Row>
void set_figures(Json& json, const Row& row, const std::vector<ReviewColumn<Row>>& columns) {
  if (json.is_null()) json = Json::object();
  for (const auto& column : columns) {
    if (column.key) json[*column.key] = column.figure(row);
  }
}

inline void set_movement(Json& json, const Movement& row) {
  set_figures(json["movement"], row, movement_columns());
  set_figures(json["movement"], row, payment_columns());
}

inline void set_total(Json& json, const ReviewRow& row, const std::vector<std::string>& methods,
                      const std::vector<double>& levels) {
  set_figures(json, row, reserve_columns(row.selected));
  set_figures(json["ultimates"], row, ultimate_columns(methods));
  set_figures(json["quantiles"], row, range_columns(levels));
  set_figures(json, row, capital_columns());
  set_figures(json, row, margin_columns());
}

/// Each accepted warning gains `accepted`, which is the reason.
inline void set_review_remarks(Json& json, const Remarks& remarks,
                               const std::vector<Acceptance>& accepted) {
  set_remarks(json, remarks);
  for (std::size_t k = 0; k < remarks.size(); ++k) {
    if (const Acceptance* one = acceptance_for(remarks[k], accepted))
      json["remarks"].at(k)["accepted"] = one->reason;
  }
}

inline Json method_json(const MethodResult& method) {
  Json json = method.summary ? to_json(*method.summary) : Json();
  json.erase("origins");
  json["name"] = method.name;
  json["measure"] = name_of(method.measure);
  if (!method.summary) set_refusal(json, refusal_of(method));
  if (!method.fit) return json;
  for (const auto& [key, table] : method.fit->details()) {
    if (key.ends_with("factors")) json[key] = to_json(table);
  }
  return json;
}

inline void set_origins(Json& origins, const LineReview& line, const SavedReview::Line& saved) {
  const std::vector<ReviewRow> rows = rows_of(line).parts;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    Json& origin = origins.at(i);
    set_figures(origin, rows[i], reserve_columns(rows[i].selected));
    origin["basis"] = rows[i].basis;
    set_figures(origin["ultimates"], rows[i], ultimate_columns(names_in(line.methods)));
    origin["weights"] = Json::object();
    for (const MethodResult& one : line.methods) origin["weights"][one.name] = one.weights[i];
    if (!line.movement.empty()) {
      // The origins that are gone come first in a movement, and its total last.
      const std::size_t gone = line.movement.size() - 1 - rows.size();
      set_movement(origin, line.movement[gone + i]);
    }
    origin["age_months"] = saved.origins.at(i).age_months;
    origin["elapsed"] = saved.origins[i].elapsed;
    origin["payments"] = saved.origins[i].payments;
  }
}

inline Json line_json(const LineReview& line, const SavedReview::Line& saved) {
  Json json = to_json(line.selected);
  set_review_remarks(json, remarks_of(line.selected), line.accepted);
  json["segment"] = line.name;
  json["lag_months"] = saved.lag_months;
  json["range_basis"] = line.range_basis;
  set_origins(json["origins"], line, saved);
  json["methods"] = Json::array();
  for (const MethodResult& method : line.methods) json["methods"].push_back(method_json(method));
  return json;
}

inline int months_in(const Json& value, int least) {
  const double months = value.number();
  if (months >= least && months < 1e6 && months == std::floor(months))
    return static_cast<int>(months);
  fail<InputError>(Code::malformed_file, "line ", value.line(), RemarkPlace{.line = value.line()},
                   ": ", months, " is not a number of months.");
}

inline SavedReview::Origin read_saved_origin(const Json& row) {
  SavedReview::Origin origin{.label = row.at("origin").words(),
                             .age_months = months_in(row.at("age_months"), -limits::periods),
                             .elapsed = row.at("elapsed").number(),
                             .paid = row.at("latest").number(),
                             .ultimate = row.at("ultimate").number()};
  for (const Json& payment : row.at("payments").list()) origin.payments.push_back(payment.number());
  const Json* open = row.find("case");
  if (open != nullptr && open->kind() == Json::Kind::number) origin.case_reserves = open->number();
  return origin;
}

inline bool figures_agree(const SavedReview::Origin& origin, double reserve) {
  const double gap = origin.ultimate - origin.paid - reserve;
  const double size = std::abs(origin.ultimate) + std::abs(origin.paid);
  return origin.elapsed > 0 && origin.elapsed <= 1 && std::abs(gap) <= 1e-9 * size;
}

inline SavedReview::Line read_saved_line(const Json& segment) {
  SavedReview::Line line{segment.at("segment").words(), months_in(segment.at("lag_months"), 1)};
  std::set<std::string> seen;
  for (const Json& row : segment.at("origins").list()) {
    const SavedReview::Origin& origin = line.origins.emplace_back(read_saved_origin(row));
    const bool is_new = seen.insert(origin.label).second;
    if (is_new && figures_agree(origin, row.at("reserve").number())) continue;
    const RemarkPlace place{.segment = line.name, .origin = origin.label, .line = row.line()};
    fail<InputError>(Code::malformed_file, place, "line ", row.line(), ": the figures of origin ",
                     in_quotes(origin.label), " do not agree. Was the file edited?");
  }
  return line;
}

inline void check_saved_format(const Json& json) {
  const Json* method = json.find("method");
  const bool is_named = method != nullptr && method->kind() == Json::Kind::words;
  if (!is_named || method->words() != "review" || json.find("format") == nullptr)
    fail<InputError>(Code::malformed_file, "this is not the JSON that a review wrote.");
  const double format = json.at("format").number();
  if (format == saved_review_format) return;
  fail<InputError>(Code::malformed_file, "it is in format ", format,
                   ", and this runoff reads format ", saved_review_format, ". Use a later one.");
}

}  // namespace detail

RUNOFF_INLINE Json to_json(const BookReview& review) {
  using namespace detail;
  Json json;
  json["format"] = saved_review_format;
  json["method"] = "review";
  json["title"] = review.title;
  json["valuation"] = review.valuation ? Json(to_string(*review.valuation)) : Json();
  json["conventions"] = to_json(review.conventions);
  set_review_remarks(json, remarks_of(review), review.accepted);
  const auto rows = rows_of(review);
  const auto methods = method_names(review);
  for (std::size_t k = 0; k < review.lines.size(); ++k) {
    Json& segment = json["segments"].push_back(line_json(review.lines[k], review.saved.lines[k]));
    set_total(segment["total"], rows.parts[k], methods, review.quantiles);
    if (!review.movement.empty()) set_movement(segment["total"], review.movement[k]);
  }
  json["total"] = total_to_json(to_table(Summary<>{.total = review.total}));
  set_total(json["total"], rows.total, methods, review.quantiles);
  if (!review.movement.empty()) set_movement(json["total"], review.movement.back());
  json["total"]["left_out"] = review.left_out;
  json["cash_flow"] = to_json(total_cash_flow(review));
  if (review.risk.margin) json["capital"] = to_json(to_table(*review.risk.margin));
  json["judgements"] = to_json(judgement_table(review.judgements));
  return json;
}

RUNOFF_INLINE SavedReview read_saved_review(std::istream& in) {
  using namespace detail;
  const Json json = read_json(std::string(std::istreambuf_iterator<char>(in), {}));
  check_saved_format(json);
  SavedReview saved;
  if (const Json& valuation = json.at("valuation"); valuation.kind() == Json::Kind::words) {
    if (const auto period = parse_period(valuation.words())) saved.valuation = period->start;
  }
  std::set<std::string> seen;
  for (const Json& segment : json.at("segments").list()) {
    const std::string& name = saved.lines.emplace_back(read_saved_line(segment)).name;
    if (seen.insert(name).second) continue;
    fail<InputError>(Code::duplicate, RemarkPlace{.segment = name, .line = segment.line()}, "line ",
                     segment.line(), ": ", in_quotes(name), " appears twice.");
  }
  return saved;
}

RUNOFF_INLINE SavedReview read_saved_review(const std::filesystem::path& path) {
  return detail::read_file(path, [](std::istream& in) { return read_saved_review(in); });
}

}  // namespace runoff
