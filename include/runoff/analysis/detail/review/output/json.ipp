#pragma once

#include <runoff/analysis/detail/review/output/currencies.ipp>
#include <runoff/analysis/detail/review/output/remarks.ipp>
#include <runoff/analysis/detail/review/output/tables.ipp>
#include <runoff/analysis/detail/review/saved/saved_accounts.ipp>
#include <runoff/analysis/detail/review/saved/saved_writing.ipp>
#include <runoff/io/results.hpp>

/// A review's JSON.
namespace runoff {
namespace detail {

inline void set_movement(Json& json, const Movement& row) {
  set_figures(json["movement"], row, movement_columns());
  set_figures(json["movement"], row, payment_columns());
  set_figures(json["movement"], row, incurred_columns());
  if (has_early_close(row)) set_figures(json["movement"], row, true_up_columns());
}

inline void set_total(Json& json, const ReviewRow& row, const std::vector<std::string>& methods,
                      const std::vector<double>& levels) {
  set_figures(json, row, reserve_columns(row.selected));
  set_figures(json["ultimates"], row, ultimate_columns(methods));
  set_figures(json["quantiles"], row, range_columns(levels));
  if (row.capital != nullptr) set_figures(json, row, capital_columns());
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

inline void set_origins(Json& origins, const LineReview& line) {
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
  }
}

inline Json line_json(const LineReview& line, const SavedReview::Line& saved) {
  Json json = to_json(line.selected);
  set_review_remarks(json, remarks_of(line.selected), line.accepted);
  json["segment"] = line.name;
  json["range_basis"] = line.range_basis;
  if (find_named(line.selected.conventions, "discounted") != nullptr) {  // It has its own curve.
    json["discount"]["rates"] = line.discount.rates;
    json["discount"]["timing"] = line.discount.timing;
  }
  set_origins(json["origins"], line);
  json["methods"] = Json::array();
  for (const MethodResult& method : line.methods) json["methods"].push_back(method_json(method));
  set_saved_line(json, saved);
  return json;
}

inline Json group_json(const GroupReview& group, const BookReview& review) {
  Json json;
  json["group"] = group.name;
  json["lines"] = group.lines;
  Json& total = json["total"] = total_to_json(to_table(Summary<>{.total = group.total}));
  set_total(total, row_of_group(group, review), method_names(review), review.quantiles);
  if (!group.movement.empty()) set_movement(total, group.movement.back());
  if (review.expenses)
    set_figures(total, group.expenses.value_or(ExpenseProvision{}), expense_columns());
  set_group_cessions(total, group, review.quantiles);
  return json;
}

}  // namespace detail

RUNOFF_INLINE Json to_json(const BookReview& review) {
  using namespace detail;
  Json json;
  json["format"] = saved_review_format;
  json["method"] = "review";
  json["version"] = review.saved.version;
  json["provenance"] = provenance_json(review.provenance);
  json["title"] = review.title;
  json["valuation"] = review.valuation ? Json(to_string(*review.valuation)) : Json();
  json["attention"] = attention_json(review.attention);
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
  set_early_close(json, review);
  set_parts(json, review);
  json["total"]["left_out"] = review.left_out;
  if (!review.movement.empty()) set_changes(json, review.changes);
  json["cash_flow"] = to_json(total_cash_flow(review));
  if (review.risk.margin) json["capital"] = to_json(to_table(*review.risk.margin));
  set_cessions(json, review);
  if (review.saved.cessions) set_saved_cessions(json, *review.saved.cessions);
  set_expenses(json, review);
  for (const GroupReview& group : review.groups)
    json["groups"].push_back(group_json(group, review));
  set_currency(json, review);
  set_allocation(json, review);
  set_accounts(json, review);
  if (review.saved.accounts) ifrs17::set_carried(json, *review.saved.accounts);
  set_what_if(json, review);
  json["judgements"] = to_json(judgement_table(review.judgements));
  return json;
}

}  // namespace runoff
