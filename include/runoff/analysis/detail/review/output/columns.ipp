#pragma once

#include <functional>
#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/detail/review/common.ipp>
#include <runoff/core/table.hpp>
#include <runoff/io/json.hpp>

/// The rows of a review's output, and each column, described once for its tables and its JSON.
namespace runoff::detail {

/// An origin, a line or a total.
struct ReviewRow {
  std::string label = {};
  Reserve<> selected = {};
  std::optional<double> premium = std::nullopt;
  std::map<std::string, std::optional<double>> ultimates = {};  ///< By method.
  std::string basis = {};                     ///< Of an origin's ultimate, or of a line's range.
  const ReserveRisk* risk = nullptr;          ///< Null for an origin.
  const Allocation::Line* capital = nullptr;  ///< The same.
};

template <class Row>
struct RowsAndTotal {
  std::string key;  ///< The heading of the labels.
  std::vector<Row> parts;
  Row total;
};

inline ReviewRow total_row(const LineReview& line) {
  ReviewRow row{"total", line.selected.total};
  if (!line.premiums.empty())
    row.premium = std::accumulate(line.premiums.begin(), line.premiums.end(), 0.0);
  for (const MethodResult& method : line.methods) {
    if (method.summary) row.ultimates[method.name] = method.summary->total.ultimate;
  }
  return row;
}

inline RowsAndTotal<ReviewRow> rows_of(const LineReview& line) {
  RowsAndTotal<ReviewRow> rows{"origin", {}, total_row(line)};
  for (std::size_t i = 0; i < line.selected.origins.size(); ++i) {
    const Reserve<>& selected = line.selected.origins[i];
    ReviewRow row{.label = selected.label, .selected = selected, .basis = line.bases.at(i)};
    if (!line.premiums.empty()) row.premium = line.premiums[i];
    for (const MethodResult& method : line.methods) {
      if (method.summary) row.ultimates[method.name] = method.summary->origins[i].ultimate;
    }
    rows.parts.push_back(std::move(row));
  }
  return rows;
}

/// Of any line, in the order that they first appear.
inline std::vector<std::string> method_names(const BookReview& review) {
  std::vector<std::string> names;
  for (const LineReview& line : review.lines) {
    for (const MethodResult& one : line.methods) {
      if (!is_among(names, one.name)) names.push_back(one.name);
    }
  }
  return names;
}

/// The total has a premium, or a method's ultimate, only if every line has.
inline RowsAndTotal<ReviewRow> rows_of(const BookReview& review) {
  ReviewRow total{"total", review.total, 0, {}, "", &review.risk, &review.allocation.total};
  for (const auto& method : method_names(review)) total.ultimates[method] = 0;
  std::vector<ReviewRow> lines;
  for (std::size_t k = 0; k < review.lines.size(); ++k) {
    const LineReview& line = review.lines[k];
    ReviewRow& row = lines.emplace_back(total_row(line));
    row.label = line.name;
    row.basis = line.range_basis;
    row.risk = &line.risk;
    row.capital = &review.allocation.lines.at(k);
    total.premium = plus(total.premium, row.premium);
    for (auto& [method, sum] : total.ultimates) sum = plus(sum, row.ultimates[method]);
  }
  return {"line", std::move(lines), std::move(total)};
}

template <class Row>
struct ReviewColumn {
  std::string heading;
  /// In JSON. Empty if it is not written, or if any summary has it.
  std::optional<std::string> key;
  std::function<std::optional<double>(const Row&)> figure;
  std::optional<NumberStyle> style = std::nullopt;  ///< Empty: an amount.
};

template <class Row>
void set_figures(Json& json, const Row& row, const std::vector<ReviewColumn<Row>>& columns) {
  if (json.is_null()) json = Json::object();
  for (const auto& column : columns) {
    if (column.key) json[*column.key] = column.figure(row);
  }
}

template <class Row>
TableOf<Row> review_table(const RowsAndTotal<Row>& rows,
                          const std::vector<ReviewColumn<Row>>& columns, NumberStyle amounts) {
  TableOf<Row> table(rows.key, rows.parts, rows.total, &Row::label);
  for (const auto& column : columns)
    table.column(column.heading, column.figure, column.style.value_or(amounts));
  return table;
}

using ReviewColumns = std::vector<ReviewColumn<ReviewRow>>;
using MovementColumns = std::vector<ReviewColumn<Movement>>;

inline std::optional<double> loss_ratio(const Reserve<>& line, std::optional<double> premium) {
  if (!line.ultimate || !premium || *premium <= 0) return std::nullopt;
  return *line.ultimate / *premium;
}

template <class Figure>
ReviewColumn<ReviewRow> selected_column(const char* heading, Figure Reserve<>::* figure) {
  return {heading, {}, [figure](const ReviewRow& row) { return row.selected.*figure; }};
}

template <class Figure>
ReviewColumn<ReviewRow> risk_column(const char* name, Figure ReserveRisk::* figure) {
  return {name, name, [figure](const ReviewRow& row) { return row.risk->*figure; }};
}

inline ReviewColumns reserve_columns(const Reserve<>& figures) {
  const auto ratio = [](const ReviewRow& row) { return loss_ratio(row.selected, row.premium); };
  ReviewColumns columns{selected_column("paid", &Reserve<>::latest),
                        selected_column("case", &Reserve<>::case_reserves),
                        selected_column("IBNR", &Reserve<>::ibnr),
                        selected_column("reserve", &Reserve<>::reserve),
                        selected_column("ultimate", &Reserve<>::ultimate),
                        {"premium", "premium", &ReviewRow::premium},
                        {"loss_ratio", "loss_ratio", ratio, NumberStyle::percent},
                        selected_column("se", &Reserve<>::se)};
  if (figures.unexpired) columns.push_back(selected_column("unexpired", &Reserve<>::unexpired));
  return columns;
}

inline ReviewColumns ultimate_columns(const std::vector<std::string>& methods) {
  ReviewColumns columns;
  for (const std::string& method : methods) {
    const auto ultimate = [method](const ReviewRow& row) {
      return row.ultimates.contains(method) ? row.ultimates.at(method) : std::nullopt;
    };
    columns.push_back({method, method, ultimate});
  }
  columns.push_back(selected_column("selected", &Reserve<>::ultimate));
  return columns;
}

inline ReviewColumns range_columns(const std::vector<double>& levels) {
  ReviewColumns columns{selected_column("reserve", &Reserve<>::reserve),
                        selected_column("se", &Reserve<>::se)};
  for (const double level : levels) {
    const auto quantile = [level](const ReviewRow& row) { return row.risk->range.quantile(level); };
    columns.push_back({text(100 * level, "%"), exact(level), quantile});
  }
  return columns;
}

inline ReviewColumns capital_columns() {
  const auto alone = [](const ReviewRow& row) { return row.capital->alone; };
  const auto allocated = [](const ReviewRow& row) { return row.capital->allocated; };
  const auto saved = [=](const ReviewRow& row) { return alone(row) - allocated(row); };
  return {{"alone", "capital_alone", alone},
          {"allocated", "capital_allocated", allocated},
          {"diversification", "diversification", saved}};
}

inline ReviewColumns margin_columns() {
  const auto confidence = [](const ReviewRow& row) { return row.risk->booked_confidence; };
  const auto margin = [](const ReviewRow& row) {
    return row.risk->margin ? std::optional(row.risk->margin->margin) : std::nullopt;
  };
  return {selected_column("reserve", &Reserve<>::reserve),
          risk_column("present_value", &ReserveRisk::present_value),
          risk_column("risk_adjustment", &ReserveRisk::risk_adjustment),
          risk_column("booked_margin", &ReserveRisk::booked_margin),
          {"its_confidence", "booked_confidence", confidence, NumberStyle::percent},
          {"risk_margin", "risk_margin", margin},
          risk_column("one_year_se", &ReserveRisk::one_year_se)};
}

inline ReviewColumn<Movement> movement_column(const char* name, double Movement::* figure) {
  return {name, name, figure};
}

inline MovementColumns movement_columns() {
  return {movement_column("opening", &Movement::opening),
          movement_column("paid", &Movement::paid),
          movement_column("actual_against_expected", &Movement::actual_against_expected),
          movement_column("changed_assumptions", &Movement::changed_assumptions),
          movement_column("new_exposure", &Movement::new_exposure),
          movement_column("closing", &Movement::closing)};
}

/// Only where a change of exchange rates has moved some row.
inline MovementColumns with_exchange(MovementColumns columns, const std::vector<Movement>& rows) {
  if (std::any_of(rows.begin(), rows.end(), [](const Movement& row) { return row.exchange != 0; }))
    columns.push_back(movement_column("exchange", &Movement::exchange));
  return columns;
}

inline MovementColumns payment_columns() {
  const auto more = [](const Movement& row) { return row.actual_payments - row.expected_payments; };
  return {movement_column("expected_payments", &Movement::expected_payments),
          movement_column("actual_payments", &Movement::actual_payments),
          {"difference", {}, more},
          {"expected_on_new_exposure", "expected_payments_on_new_exposure",
           &Movement::expected_payments_on_new_exposure}};
}

inline MovementColumns incurred_columns() {
  const auto more = [](const Movement& row) -> std::optional<double> {
    if (!row.actual_incurred || !row.expected_incurred) return std::nullopt;
    return *row.actual_incurred - *row.expected_incurred;
  };
  return {{"expected_incurred", "expected_incurred", &Movement::expected_incurred},
          {"actual_incurred", "actual_incurred", &Movement::actual_incurred},
          {"difference", {}, more},
          {"expected_on_new_exposure", "expected_incurred_on_new_exposure",
           &Movement::expected_incurred_on_new_exposure}};
}

}  // namespace runoff::detail
