#pragma once

#include <runoff/analysis/detail/review/common_periods.ipp>
#include <runoff/analysis/detail/review/output/columns.ipp>
#include <runoff/analysis/detail/review/steps/early_close.ipp>
#include <runoff/io/json.hpp>

/// The ceded and the net figures of a review, as rows and columns and as JSON.
namespace runoff::detail {

/// Ceded, or net.
struct CessionSide {
  const char* name;
  LinePart LineCessions::* of_line;
  TotalPart TotalCessions::* of_total;

  [[nodiscard]] const LinePart& in(const LineReview& line) const {
    return line.cessions.value().*of_line;
  }
  [[nodiscard]] const TotalPart& in(const BookReview& review) const {
    return review.cessions.value().*of_total;
  }
};

inline constexpr CessionSide ceded_side{"ceded", &LineCessions::ceded, &TotalCessions::ceded};
inline constexpr CessionSide net_side{"net", &LineCessions::net, &TotalCessions::net};

inline RowsAndTotal<ReviewRow> rows_of(const LineReview& line, const CessionSide& side) {
  const LinePart& part = side.in(line);
  RowsAndTotal<ReviewRow> rows{"origin", {}, {"total", part.selected.total}};
  for (const Reserve<>& origin : part.selected.origins)
    rows.parts.push_back({origin.label, origin});
  return rows;
}

inline RowsAndTotal<ReviewRow> rows_of(const BookReview& review, const CessionSide& side) {
  const TotalPart& whole = side.in(review);
  RowsAndTotal<ReviewRow> rows{
      "line", {}, {.label = "total", .selected = whole.total, .risk = &whole.risk}};
  for (const LineReview& line : review.lines) {
    const LinePart& part = side.in(line);
    rows.parts.push_back({.label = line.name, .selected = part.selected.total, .risk = &part.risk});
  }
  return rows;
}

inline ReviewColumns part_columns() {
  const auto column = [](const char* heading, const char* key, auto figure) {
    ReviewColumn<ReviewRow> own = selected_column(heading, figure);
    own.key = key;
    return own;
  };
  return {column("paid", "latest", &Reserve<>::latest),
          column("case", "case", &Reserve<>::case_reserves),
          column("IBNR", "ibnr", &Reserve<>::ibnr),
          column("reserve", "reserve", &Reserve<>::reserve),
          column("ultimate", "ultimate", &Reserve<>::ultimate),
          column("se", "se", &Reserve<>::se)};
}

/// A booked margin is gross.
inline ReviewColumns part_margin_columns() {
  ReviewColumns columns = margin_columns();
  std::erase_if(columns,
                [](const auto& one) { return one.key.value_or("").starts_with("booked"); });
  return columns;
}

inline MovementColumns part_movement_columns() {
  MovementColumns columns = movement_columns();
  columns.push_back({"of_which_treaties", "changed_treaties", &Movement::changed_treaties});
  return columns;
}

inline Table gross_to_net_table(const RowsAndTotal<ReviewRow>& gross,
                                const RowsAndTotal<ReviewRow>& ceded, NumberStyle amounts) {
  const auto reserve = [](const RowsAndTotal<ReviewRow>& rows, std::size_t k) {
    return (k < rows.parts.size() ? rows.parts[k] : rows.total).selected.reserve;
  };
  Table table = TableOf(gross.key, gross.parts, gross.total, &ReviewRow::label);
  table.add("gross", [&](std::size_t k) { return reserve(gross, k); }, amounts);
  table.add("ceded", [&](std::size_t k) { return reserve(ceded, k); }, amounts);
  table.add("net", [&](std::size_t k) { return reserve(gross, k) - reserve(ceded, k); }, amounts);
  return table;
}

inline Table treaty_table(const std::vector<TreatyShare>& treaties, NumberStyle amounts) {
  return TableOf("treaty", treaties, &TreatyShare::name)
      .column("type", &TreatyShare::type)
      .column("latest", &TreatyShare::paid, amounts)
      .column("case", &TreatyShare::case_reserves, amounts)
      .column("reserve", &TreatyShare::reserve, amounts)
      .column("se", &TreatyShare::se, amounts)
      .column("reinstatement_premiums", &TreatyShare::reinstatement_premiums, amounts)
      .column("expected_default", &TreatyShare::expected_default, amounts)
      .column("chance_used_up", &TreatyShare::chance_used_up, NumberStyle::percent);
}

/// The payments of all the lines, by future period.
inline Table net_cash_flow(const BookReview& review, NumberStyle amounts) {
  struct PeriodRow {
    std::string label;
    double ceded = 0;
    double net = 0;
  };
  std::vector<PeriodRow> periods;
  const CommonPeriods common(review);
  for (const LineReview& line : review.lines) {
    common.add(periods, &PeriodRow::ceded, ceded_side.in(line).payments);
    common.add(periods, &PeriodRow::net, net_side.in(line).payments);
  }
  const PeriodRow total{"total", ceded_side.in(review).total.reserve,
                        net_side.in(review).total.reserve};
  return TableOf("period", periods, total, &PeriodRow::label)
      .column(
          "gross", [](const PeriodRow& row) { return row.ceded + row.net; }, amounts)
      .column("ceded", &PeriodRow::ceded, amounts)
      .column("net", &PeriodRow::net, amounts);
}

inline void add_part_movement(NamedTables& tables, const CessionSide& side, const std::string& key,
                              const std::vector<Movement>& movement, NumberStyle amounts) {
  if (movement.empty()) return;
  const RowsAndTotal<Movement> rows{key, {movement.begin(), movement.end() - 1}, movement.back()};
  tables.push_back({text(side.name, "_movement"),
                    review_table(rows, with_exchange(part_movement_columns(), movement), amounts)});
}

inline void add_cession_tables(NamedTables& tables, const BookReview& review, NumberStyle amounts) {
  if (!review.cessions) return;
  tables.push_back(
      {"gross_to_net", gross_to_net_table(rows_of(review), rows_of(review, ceded_side), amounts)});
  if (!review.cessions->treaties.empty())
    tables.push_back({"treaties", treaty_table(review.cessions->treaties, amounts)});
  for (const CessionSide& side : {ceded_side, net_side}) {
    const auto rows = rows_of(review, side);
    const auto add = [&](const char* name, const ReviewColumns& columns) {
      tables.push_back({text(side.name, name), review_table(rows, columns, amounts)});
    };
    add("_reserves", part_columns());
    add_part_movement(tables, side, rows.key, side.in(review).movement, amounts);
    add("_range", range_columns(review.quantiles));
    add("_margins", part_margin_columns());
  }
  tables.push_back({"net_cash_flow", net_cash_flow(review, amounts)});
}

inline void add_cession_tables(NamedTables& tables, const LineReview& line, NumberStyle amounts) {
  if (!line.cessions) return;
  tables.push_back(
      {"gross_to_net", gross_to_net_table(rows_of(line), rows_of(line, ceded_side), amounts)});
  for (const CessionSide& side : {ceded_side, net_side}) {
    tables.push_back(
        {text(side.name, "_reserves"), review_table(rows_of(line, side), part_columns(), amounts)});
    add_part_movement(tables, side, "origin", side.in(line).movement, amounts);
  }
}

inline void set_part_total(Json& json, const ReviewRow& row, const std::vector<double>& levels) {
  set_figures(json, row, part_columns());
  set_figures(json["quantiles"], row, range_columns(levels));
  set_figures(json, row, part_margin_columns());
}

inline void set_part_origins(Json& origins, const LineReview& line, const CessionSide& side) {
  const LinePart& part = side.in(line);
  const std::vector<ReviewRow> rows = rows_of(line, side).parts;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    Json& json = origins.at(i)[side.name];
    set_figures(json, rows[i], part_columns());
    std::vector<double> payments = payments_by_period(part.payments, static_cast<Index>(i));
    while (!payments.empty() && payments.back() == 0) payments.pop_back();
    json["payments"] = payments;
    if (part.movement.empty()) continue;
    const std::size_t gone = part.movement.size() - 1 - rows.size();
    set_figures(json["movement"], part.movement[gone + i], part_movement_columns());
  }
}

/// `json` is the rest of the review's.
inline void set_cessions(Json& json, const BookReview& review) {
  if (!review.cessions) return;
  for (const CessionSide& side : {ceded_side, net_side}) {
    const auto rows = rows_of(review, side);
    const std::vector<Movement>& movement = side.in(review).movement;
    for (std::size_t k = 0; k < review.lines.size(); ++k) {
      Json& segment = json["segments"].at(k);
      set_part_origins(segment["origins"], review.lines[k], side);
      Json& total = segment["total"][side.name];
      set_part_total(total, rows.parts[k], review.quantiles);
      if (!movement.empty()) set_figures(total["movement"], movement[k], part_movement_columns());
    }
    Json& total = json["total"][side.name];
    set_part_total(total, rows.total, review.quantiles);
    if (!movement.empty()) set_figures(total["movement"], movement.back(), part_movement_columns());
  }
  json["treaties"] = to_json(treaty_table(review.cessions->treaties, NumberStyle::amount));
  json["net_cash_flow"] = to_json(net_cash_flow(review, NumberStyle::amount));
}

}  // namespace runoff::detail
