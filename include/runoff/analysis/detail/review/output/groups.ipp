#pragma once

#include <runoff/analysis/detail/review/output/cessions.ipp>
#include <runoff/analysis/detail/review/output/expenses.ipp>

/// The groups of a review as rows. They may overlap, so their tables have no total.
namespace runoff::detail {

/// It has a premium, or a method's ultimate, only if each of its lines has.
inline ReviewRow row_of_group(const GroupReview& group, const BookReview& review) {
  ReviewRow sum{group.name, group.total, 0, {}, joined(group.lines), &group.risk};
  for (const std::string& method : method_names(review)) sum.ultimates[method] = 0;
  for (const LineReview& line : review.lines) {
    if (!is_among(group.lines, line.name)) continue;
    ReviewRow row = total_row(line);
    sum.premium = plus(sum.premium, row.premium);
    for (auto& [method, ultimate] : sum.ultimates) ultimate = plus(ultimate, row.ultimates[method]);
  }
  return sum;
}

inline ReviewRow row_of_group(const GroupReview& group, const CessionSide& side) {
  const TotalPart& part = group.cessions.value().*side.of_total;
  return {.label = group.name, .selected = part.total, .risk = &part.risk};
}

template <class Row>
TableOf<Row> group_table(const std::vector<Row>& rows,
                         const std::vector<ReviewColumn<Row>>& columns, NumberStyle amounts) {
  TableOf<Row> table("group", rows, &Row::label);
  for (const auto& column : columns)
    table.column(column.heading, column.figure, column.style.value_or(amounts));
  return table;
}

inline Movement movement_named(const GroupReview& group, const std::vector<Movement>& rows) {
  Movement total = rows.back();
  total.label = group.name;
  return total;
}

inline void add_group_tables(NamedTables& tables, const BookReview& review, const CessionSide& side,
                             NumberStyle amounts) {
  std::vector<ReviewRow> rows;
  std::vector<Movement> movements;
  for (const GroupReview& group : review.groups) {
    rows.push_back(row_of_group(group, side));
    const std::vector<Movement>& own = (group.cessions.value().*side.of_total).movement;
    if (!own.empty()) movements.push_back(movement_named(group, own));
  }
  const auto add = [&](const char* name, const auto& of, const auto& columns) {
    if (!of.empty())
      tables.push_back({text("group_", side.name, name), group_table(of, columns, amounts)});
  };
  add("_reserves", rows, part_columns());
  add("_movement", movements, with_exchange(part_movement_columns(), movements));
  add("_range", rows, range_columns(review.quantiles));
  add("_margins", rows, part_margin_columns());
}

inline void add_group_tables(NamedTables& tables, const BookReview& review, NumberStyle amounts) {
  if (review.groups.empty()) return;
  std::vector<ReviewRow> rows;
  std::vector<Movement> movements;
  std::vector<ExpenseProvision> expenses;
  for (const GroupReview& group : review.groups) {
    rows.push_back(row_of_group(group, review));
    if (!group.movement.empty()) movements.push_back(movement_named(group, group.movement));
    if (group.expenses) expenses.emplace_back(*group.expenses).label = group.name;
  }
  const auto add = [&](const char* name, const auto& of, const auto& columns) {
    if (!of.empty()) tables.push_back({name, group_table(of, columns, amounts)});
  };
  auto reserves = group_table(rows, reserve_columns(review.total), amounts);
  tables.push_back({"groups", reserves.column("lines", &ReviewRow::basis)});
  add("group_movement", movements, with_exchange(movement_columns(), movements));
  add("group_range", rows, range_columns(review.quantiles));
  add("group_margins", rows, margin_columns());
  add("group_expenses", expenses, expense_columns());
  if (!review.cessions) return;
  for (const CessionSide& side : {ceded_side, net_side})
    add_group_tables(tables, review, side, amounts);
}

/// `total` is the group's.
inline void set_group_cessions(Json& total, const GroupReview& group,
                               const std::vector<double>& levels) {
  if (!group.cessions) return;
  for (const CessionSide& side : {ceded_side, net_side}) {
    Json& json = total[side.name];
    set_part_total(json, row_of_group(group, side), levels);
    const std::vector<Movement>& movement = ((*group.cessions).*side.of_total).movement;
    if (!movement.empty()) set_figures(json["movement"], movement.back(), part_movement_columns());
  }
}

}  // namespace runoff::detail
