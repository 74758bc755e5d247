// What several subcommands add to their output.
#include <runoff/io/text.hpp>

#include "actions.hpp"

namespace command {

Output Output::of(const Summary<>& summary, const Table& table) {
  return {.method = summary.method,
          .conventions = summary.conventions,
          .remarks = remarks_of(summary),
          .tables = {{"", table}},
          .json = to_json(summary, table, as_flag)};
}

void Output::add(const Remarks& more) {
  for (const Remark& one : more) remarks.add(one);
  add_remarks(json, more.spelled(spelling));
}

void Output::add(const std::string& key, const Table& table) {
  json[key] = to_json(table);
  tables.push_back({key, table});
}

void Output::add_figure(const std::string& key, double value, NumberStyle style) {
  json[key] = value;
  Table table("figure", {key});
  table.add("value", [&](std::size_t /*row*/) { return value; }, style);
  tables.push_back({"", table});
}

void Output::accept_segments(const Remarks& theirs, const Settings& settings) {
  const Remarks own = theirs.without(Code::segment_warnings);
  if (own.has_warning() && unaccepted(own, settings.accepted).empty())
    accepted.push_back({Code::segment_warnings});
}

void Output::write_workbook(std::ostream& out) const {
  Conventions stated = conventions;
  if (!method.empty()) stated.insert(stated.begin(), {"method", method});
  NamedTables all = tables;
  all.insert(all.end(), workbook_only.begin(), workbook_only.end());
  save_workbook(out, all, stated, remarks.spelled(spelling));
}

void add_margin(Output& output, const RiskMargin& margin, const Settings& settings) {
  output.remark(Code::reserve_risk_only,
                "The risk margin covers reserve risk only, unless you give a capital that covers "
                "premium, operational and counterparty risk too.");
  const bool undiscounted = settings.margin.capital_basis == CapitalBasis::undiscounted;
  if (undiscounted && !settings.discount.rates.empty()) {
    output.remark(
        Code::not_discounted,
        "The risk margin's capital rests on the undiscounted reserve; its cost is discounted.");
  }
  output.add(margin.remarks.other_than(output.remarks));
  output.add("capital", to_table(margin));
  output.add_figure("risk_margin", margin.margin);
}

void add_margin(Output& output, const AnyPortfolioFit& fits, const Settings& settings) {
  if (!settings.risk_margin) return;
  const bool independent = !settings.dependent() && !fits.between;
  if (independent && !settings.margin.capital && fits.segments.size() > 1) {
    output.remark(Code::margin_without_dependence,
                  "The risk margin takes the segments as independent. Give ",
                  mention("correlation"), " otherwise.");
  }
  const auto margin = risk_margin<AnyFit>(fits, settings.margin, dependence_of(settings));
  add_margin(output, margin, settings);
}

void add_cash_flow(Output& output, const CashFlow<>& flow) {
  output.add("cash_flow", to_table(flow));
  for (const auto& [name, value] : output.conventions) {
    if (name != "measure") continue;
    output.tables.back().name = "movement of " + value;
    output.remark(Code::movements_not_payments, "The figures by period are movements of the ",
                  value, " triangle, not payments.");
  }
}

Laws laws_of(const AnyFit& fit) {
  const Forecast<>& forecast = fit.forecast();
  Laws laws{.origins = {}, .total = fit.distribution(forecast.total_weights())};
  if (!laws.total) return laws;
  for (Index i = 0; i < forecast.origins(); ++i)
    laws.origins.push_back(fit.distribution(forecast.origin_weights(i)));
  return laws;
}

void add_quantiles(Table& table, Json& json, const Laws& laws, const std::vector<double>& levels) {
  using Law = std::optional<AnyDistribution>;
  for (const double level : levels) {
    const auto quantile = [&](const Law& law) {
      return law ? std::optional(law->quantile(level)) : std::nullopt;
    };
    const Table added = TableOf("", laws.origins, laws.total, [](const Law& /*law*/) {
                          return "";
                        }).column(format_number(100 * level, 10) + "%", quantile);
    table.add_columns(added);
    const auto& figures = added.columns().back().numbers;
    for (std::size_t row = 0; row < added.rows(); ++row) {
      Json& line = added.is_total(row) ? json["total"] : json["origins"].at(row);
      line["quantiles"][format_number(level)] = figures[row];
    }
  }
}

Output show_codes(const Settings& /*settings*/) {
  Output output{.tables = {{"", code_table()}}};
  output.json["codes"] = to_json(code_table());
  return output;
}

}  // namespace command
