#pragma once

#include <runoff/analysis/detail/review/output/columns.ipp>
#include <runoff/io/json.hpp>

/// A review's accounts under IFRS 17, as tables and as JSON.
namespace runoff::detail::ifrs17 {

struct RollRow {
  std::string label = {};
  RollForward roll = {};
};

/// `outflow` is the name of `paid`. Without an opening, only the closing balance has a figure.
inline std::vector<ReviewColumn<RollRow>> roll_columns(const char* outflow, bool has_opening) {
  const auto column = [&](const char* name, double RollForward::* figure) {
    const bool is_known = has_opening || figure == &RollForward::closing;
    const auto amount = [=](const RollRow& row) {
      return is_known ? std::optional(row.roll.*figure) : std::nullopt;
    };
    return ReviewColumn<RollRow>{name, name, amount};
  };
  return {column("opening", &RollForward::opening),
          column("current_service", &RollForward::current_service),
          column("past_service", &RollForward::past_service),
          column(outflow, &RollForward::paid),
          column("interest", &RollForward::interest),
          column("rate_change", &RollForward::rate_change),
          column("exchange", &RollForward::exchange),
          column("closing", &RollForward::closing)};
}

/// One of the balances that are rolled forward.
struct Balance {
  const char* name;
  const char* outflow;
  std::optional<RollForward> (*in)(const IncurredClaims&);
  bool is_diversified = false;
};

inline std::vector<Balance> balances() {
  using Claims = const IncurredClaims&;
  return {{"present_value", "paid", [](Claims own) { return std::optional(own.present_value); }},
          {"risk_adjustment", "release",
           [](Claims own) { return std::optional(own.risk_adjustment); }, true},
          {"expenses", "paid", [](Claims own) { return own.expenses; }},
          {"non_performance", "paid", [](Claims own) { return own.non_performance; }}};
}

inline std::optional<RollForward> roll_in(const Accounts& accounts, const Balance& balance,
                                          bool is_ceded) {
  if (!is_ceded) return balance.in(accounts.gross);
  return accounts.ceded ? balance.in(*accounts.ceded) : std::nullopt;
}

inline std::string balance_name(const Balance& balance, bool is_ceded) {
  return text("ifrs17_", is_ceded ? "ceded_" : "", balance.name);
}

/// Today's, and then those that have gone.
inline std::vector<const Accounts*> accounts_by_line(const BookReview& review) {
  std::vector<const Accounts*> lines;
  for (const LineReview& line : review.lines) lines.push_back(&line.accounts.value());
  for (const Accounts& gone : review.gone_accounts) lines.push_back(&gone);
  return lines;
}

inline std::vector<RollRow> roll_rows(const std::vector<const Accounts*>& parts,
                                      const Balance& balance, bool is_ceded) {
  std::vector<RollRow> rows;
  for (const Accounts* part : parts)
    rows.push_back({part->name, roll_in(*part, balance, is_ceded).value_or(RollForward{})});
  return rows;
}

/// The total less the lines.
inline RollRow diversification_row(const std::vector<RollRow>& lines, RollForward total) {
  for (const RollRow& line : lines) total.add(line.roll, -1);
  return {"diversification", total};
}

inline void add_balance_tables(NamedTables& tables, const BookReview& review,
                               const Balance& balance, bool is_ceded, NumberStyle amounts) {
  const Accounts& whole = review.accounts.value();
  const auto total = roll_in(whole, balance, is_ceded);
  if (!total) return;
  const auto columns = roll_columns(balance.outflow, whole.has_opening);
  RowsAndTotal<RollRow> rows{
      "line", roll_rows(accounts_by_line(review), balance, is_ceded), {"total", *total}};
  if (balance.is_diversified && rows.parts.size() > 1)
    rows.parts.push_back(diversification_row(rows.parts, *total));
  tables.push_back({balance_name(balance, is_ceded), review_table(rows, columns, amounts)});
  if (review.groups.empty()) return;
  std::vector<const Accounts*> parts;
  for (const GroupReview& group : review.groups) parts.push_back(&group.accounts.value());
  const std::vector<RollRow> groups = roll_rows(parts, balance, is_ceded);
  TableOf<RollRow> table("group", groups, &RollRow::label);
  for (const auto& column : columns) table.column(column.heading, column.figure, amounts);
  tables.push_back({"group_" + balance_name(balance, is_ceded), table});
}

/// A column for each year of origin, as the table is printed in accounts.
inline Table development_table(const ClaimsDevelopment& table, NumberStyle amounts) {
  const std::size_t ages = table.years.empty() ? 0 : table.years[0].estimates.size();
  std::vector<std::string> labels;
  for (std::size_t later = 0; later < ages; ++later)
    labels.push_back(later == 0 ? "in the year of origin" : counted(later, "year") + " later");
  labels.insert(labels.end(), {"ultimate", "paid", "unpaid"});
  Table shown("estimate", labels);
  const auto add = [&](const DevelopmentYear& year) {
    std::vector<std::optional<double>> figures = year.estimates;
    figures.resize(ages);
    figures.insert(figures.end(), {year.ultimate, year.paid, year.ultimate - year.paid});
    shown.add(year.label, [&](std::size_t k) { return figures[k]; }, amounts);
  };
  DevelopmentYear total{"total"};
  for (const DevelopmentYear& year : table.years) {
    add(year);
    total.ultimate += year.ultimate;
    total.paid += year.paid;
  }
  add(total);
  return shown.with_total().with_blanks();
}

inline std::vector<std::pair<std::string, double>> reconciliation(const ClaimsDevelopment& table) {
  return {{"unpaid", table.unpaid()},
          {"earlier_years", table.earlier_years},
          {"expenses", table.expenses},
          {"discounting", table.discounting},
          {"reinsurers_default", table.reinsurers_default},
          {"risk_adjustment", table.risk_adjustment},
          {"balance", table.balance()}};
}

inline Table reconciliation_table(const Accounts& accounts, NumberStyle amounts) {
  std::vector<std::string> labels;
  for (const auto& item : reconciliation(accounts.development)) {
    std::string& label = labels.emplace_back(item.first);
    std::replace(label.begin(), label.end(), '_', ' ');
  }
  Table shown("item", labels);
  const auto add = [&](const char* key, const ClaimsDevelopment& table) {
    const auto items = reconciliation(table);
    shown.add(key, [&](std::size_t k) { return items[k].second; }, amounts);
  };
  add("gross", accounts.development);
  if (accounts.net_development) add("net", *accounts.net_development);
  return shown.with_total();
}

inline Table confidence_table(const Accounts& accounts) {
  const std::vector<std::optional<double>> levels{accounts.opening_confidence, accounts.confidence};
  return Table("balance", {"opening", "closing"})
      .add("confidence", [&](std::size_t k) { return levels[k]; }, NumberStyle::percent);
}

inline Table carried_curve_table(const std::vector<double>& rates) {
  std::vector<std::string> terms;
  for (std::size_t k = 0; k < rates.size(); ++k) terms.push_back(text(k + 1));
  return Table("years", terms)
      .add("rate", [&](std::size_t k) { return rates[k]; }, NumberStyle::factor);
}

/// Those that a line has as well as the total.
inline void add_development_tables(NamedTables& tables, const Accounts& accounts,
                                   NumberStyle amounts) {
  if (!accounts.carried_curve.empty())
    tables.push_back({"ifrs17_carried_curve", carried_curve_table(accounts.carried_curve)});
  tables.push_back({"ifrs17_development", development_table(accounts.development, amounts)});
  if (const auto& net = accounts.net_development)
    tables.push_back({"ifrs17_net_development", development_table(*net, amounts)});
  tables.push_back({"ifrs17_reconciliation", reconciliation_table(accounts, amounts)});
}

inline Json development_json(const ClaimsDevelopment& table) {
  Json json;
  Json& years = json["years"] = Json::array();
  for (const DevelopmentYear& year : table.years) {
    Json& own = years.push_back(Json::object());
    own["year"] = year.label;
    own["estimates"] = year.estimates;
    own["ultimate"] = year.ultimate;
    own["paid"] = year.paid;
    own["unpaid"] = year.ultimate - year.paid;
  }
  for (const auto& [key, amount] : reconciliation(table)) json[key] = amount;
  return json;
}

inline Json balances_json(const Accounts& accounts, bool is_ceded) {
  Json json;
  for (const Balance& balance : balances()) {
    if (const auto roll = roll_in(accounts, balance, is_ceded))
      set_figures(json[balance.name], RollRow{"", *roll},
                  roll_columns(balance.outflow, accounts.has_opening));
  }
  return json;
}

/// `total` is that of a line, a group or the review.
inline void set_total_accounts(Json& total, const Accounts& accounts) {
  Json gross = balances_json(accounts, false);
  gross["confidence"] = accounts.confidence;
  gross["opening_confidence"] = accounts.opening_confidence;
  gross["carried_curve"] = accounts.carried_curve.empty() ? Json() : Json(accounts.carried_curve);
  gross["development"] = development_json(accounts.development);
  total["ifrs17"] = std::move(gross);
  if (accounts.ceded) total["ceded"]["ifrs17"] = balances_json(accounts, true);
  if (accounts.net_development)
    total["net"]["ifrs17"]["development"] = development_json(*accounts.net_development);
}

}  // namespace runoff::detail::ifrs17

namespace runoff::detail {

inline void add_accounts_tables(NamedTables& tables, const BookReview& review,
                                NumberStyle amounts) {
  if (!review.accounts) return;
  for (const bool is_ceded : {false, true}) {
    for (const ifrs17::Balance& balance : ifrs17::balances())
      ifrs17::add_balance_tables(tables, review, balance, is_ceded, amounts);
  }
  tables.push_back({"ifrs17_confidence", ifrs17::confidence_table(*review.accounts)});
  ifrs17::add_development_tables(tables, *review.accounts, amounts);
}

inline void add_accounts_tables(NamedTables& tables, const LineReview& line, NumberStyle amounts) {
  if (line.accounts) ifrs17::add_development_tables(tables, *line.accounts, amounts);
}

/// `json` is the rest of the review's.
inline void set_accounts(Json& json, const BookReview& review) {
  using ifrs17::set_total_accounts;
  if (!review.accounts) return;
  for (std::size_t k = 0; k < review.lines.size(); ++k)
    set_total_accounts(json["segments"].at(k)["total"], review.lines[k].accounts.value());
  for (std::size_t k = 0; k < review.groups.size(); ++k)
    set_total_accounts(json["groups"].at(k)["total"], review.groups[k].accounts.value());
  set_total_accounts(json["total"], *review.accounts);
  for (const Accounts& line : review.gone_accounts) {
    Json& gone = json["gone_segments"].push_back(Json::object());
    gone["segment"] = line.name;
    gone["total"]["ifrs17"] = ifrs17::balances_json(line, false);
    if (line.ceded) gone["total"]["ceded"]["ifrs17"] = ifrs17::balances_json(line, true);
  }
}

}  // namespace runoff::detail
