#include <algorithm>
#include <runoff/analysis/claim_movements.hpp>
#include <runoff/analysis/review_output.hpp>
#include <runoff/io/remarks.hpp>
#include <runoff/io/results.hpp>

#include "../view.hpp"

namespace workbench {
namespace {

Json book_row(const std::string& name, const Reserve<>& total, std::optional<double> net) {
  Json json;
  json["name"] = name;
  json["paid"] = total.latest;
  json["case_reserves"] = total.case_reserves;
  json["ibnr"] = total.ibnr;
  json["reserve"] = total.reserve;
  json["ultimate"] = total.ultimate;
  json["net"] = net;
  return json;
}

void add_acceptances(Json& list, const std::string& line, const std::vector<Acceptance>& accepted) {
  for (const Acceptance& one : accepted) {
    Json& json = list.push_back({});
    json["line"] = line;
    json["code"] = name_of(one.code);
    json["reason"] = one.reason;
  }
}

/// Of a group or the whole book.
std::optional<double> net_of_part(const std::optional<TotalCessions>& cessions) {
  return cessions ? std::optional(cessions->net.total.reserve) : std::nullopt;
}

/// The same, with the range and the last row of the movement.
Json with_risk(Json row, const Reserve<>& total, const ReserveRisk& risk,
               const std::vector<Movement>& movement) {
  row["se"] = total.se;
  row["range"] = risk.range.quantiles({0.005, 0.05, 0.25, 0.75, 0.95, 0.995});
  if (movement.empty()) return row;
  row["opening"] = movement.back().opening;
  row["movement"] = movement.back().closing - movement.back().opening;
  return row;
}

/// A remark on the whole review is not listed again for each line.
Json whole_line_row(const LineReview& line, const Remarks& of_whole) {
  const Reserve<>& total = line.selected.total;
  std::optional<double> net;
  if (line.cessions) net = line.cessions->net.selected.total.reserve;
  Json row = with_risk(book_row(line.name, total, net), total, line.risk, line.movement);
  row["remarks"] = to_json(remarks_of(line.selected).other_than(of_whole));
  return row;
}

/// A GroupReview or a BookReview.
template <class Part>
  requires requires(const Part& part) { part.total.reserve; }
Json whole_part_row(const std::string& name, const Part& part) {
  const Json row = book_row(name, part.total, net_of_part(part.cessions));
  return with_risk(row, part.total, part.risk, part.movement);
}

Json attention_row(const Attention& row) {
  Json json;
  json["line"] = row.line;
  json["origin"] = row.origin;
  json["claim"] = row.claim;
  json["cause"] = name_of(row.cause);
  json["measure"] = row.measure ? name_of(*row.measure) : "reserve";
  json["amount"] = row.amount;
  json["why"] = row.why;
  return json;
}

bool has_consensus(const QuickLine& line) {
  const auto is_consensus = [](const MethodChoice& method) {
    return method.recipe && method.recipe->method == "consensus";
  };
  return std::any_of(line.choices.methods.begin(), line.choices.methods.end(), is_consensus);
}

}  // namespace

/// What decides which views are shown.
Json outline_view(Draft& draft, const Query& /*query*/) {
  const auto state = draft.state();
  const std::vector<QuickLine>& lines = state->quick->lines;
  Json json;
  json["lines"] = lines.size();
  json["bridge"] = Json::array();
  json["large"] = Json::array();
  for (const QuickLine& line : lines) {
    if (has_consensus(line)) json["bridge"].push_back(line.name);
    const bool has_claims = is_listing(state->file->sources.at(line.name).data);
    if (has_claims || !state->file->plan.treaties.empty()) json["large"].push_back(line.name);
  }
  return json;
}

/// The book's quick figures. A book of one line also has its `origins`.
Json book_view(Draft& draft, const Query& /*query*/) {
  const auto state = draft.state();
  const QuickReview& quick = *state->quick;
  const ReviewPlan& plan = state->file->plan;
  Json json;
  json["lines"] = Json::array();
  for (const QuickLine& line : quick.lines)
    json["lines"].push_back(book_row(line.name, line.selected.total, line.net_reserve));
  json["total"] = book_row("Total", quick.total, quick.net_reserve);
  json["left_out"] = quick.left_out;
  json["has_last"] = plan.last.has_value();
  json["has_treaties"] = !plan.treaties.empty();
  if (quick.lines.size() == 1) json["origins"] = table_json(to_table(quick.lines[0].selected));

  json["groups"] = Json::array();
  for (const GroupChoice& group : plan.groups) {
    Json& row = json["groups"].push_back({});
    row["name"] = group.name;
    row["lines"] = group.lines;
  }
  Json& accepted = json["accepted"] = Json::array();
  for (const auto& [name, line] : plan.lines) add_acceptances(accepted, name, line.accepted);
  add_acceptances(accepted, "", plan.accepted);
  return json;
}

/// Those that wait for the whole review.
Json book_whole_view(Draft& draft, const Query& /*query*/) {
  const auto review = draft.whole();
  Json json;
  for (const char* key : {"lines", "groups", "attention"}) json[key] = Json::array();
  const Remarks remarks = remarks_of(*review).without(Code::segment_warnings);
  for (const LineReview& line : review->lines)
    json["lines"].push_back(whole_line_row(line, remarks));
  for (const GroupReview& group : review->groups)
    json["groups"].push_back(whole_part_row(group.name, group));
  for (const Attention& row : review->attention) json["attention"].push_back(attention_row(row));
  json["total"] = whole_part_row("Total", *review);
  json["remarks"] = to_json(remarks);
  json["tables"] = tables_json(tables_of(*review));
  return json;
}

}  // namespace workbench
