#include <runoff/estimators/collective.hpp>
#include <runoff/io/diagnostic_tables.hpp>
#include <runoff/io/experience_tables.hpp>
#include <runoff/io/text.hpp>
#include <runoff/risk/compound.hpp>
#include <runoff/risk/expenses.hpp>

#include "actions.hpp"

namespace command {
namespace {

Output analytic_output(const AnyFit& whole, const Settings& settings) {
  const AnyFit plain = as_asked(whole, settings);
  const Discount& discount = settings.discount;
  const AnyFit fit = discount.rates.empty() ? plain : AnyFit(discounted(plain, discount));
  const auto result = summary(fit);
  Table table = to_table(result);
  if (settings.one_year) add_one_year(table, one_year_view(plain, 1));
  Output output = Output::of(result, table);
  const auto laws =
      settings.approximation || settings.fft ? decltype(laws_of(fit))() : laws_of(fit);
  if (!laws.empty()) add_quantiles(output.tables[0].table, output.json, laws, settings.quantiles);
  if (settings.run_off) {
    const Table years = to_table(one_year_view(plain));
    output.add("run_off", years);
    output.json["run_off"].push_back(to_json(years, years.rows() - 1));
  }
  if (!discount.rates.empty() && (settings.one_year || settings.run_off))
    output.note("The one-year errors are not discounted.");
  if (settings.cash_flow) add_cash_flow(output, cash_flow(fit));
  if (settings.wants_measures && !laws.empty()) {
    add_risk(output, laws.back().value(), settings);
  } else if (settings.wants_measures && !settings.fft) {
    auto law = ApproximationLaw::log_normal;
    if (settings.approximation == "gamma") law = ApproximationLaw::gamma;
    if (settings.approximation == "normal") law = ApproximationLaw::normal;
    const Approximation distribution(result.total, law);
    add_risk(output, distribution, settings);
    for (const auto& note : distribution.notes()) output.note(note);
  }
  if (settings.risk_margin) add_margin(output, risk_margin(plain, settings.margin), settings);
  return output;
}

void add_fft(Output& output, const CollectiveFit<AnyFit, AnyFit>& fit, const Settings& settings) {
  const CompoundDistribution found = compound_distribution(fit);
  auto labels = fit.forecast().axes().labels().origins;
  labels.emplace_back("total");
  const auto law = [&](std::size_t k) -> const GridDistribution& {
    return k < found.origins.size() ? found.origins[k] : found.total;
  };
  std::vector<std::optional<AnyDistribution>> laws;
  for (std::size_t k = 0; k < labels.size(); ++k) laws.emplace_back(law(k));
  Table table("origin", labels);
  add_quantiles(table, output.json, laws, settings.quantiles);
  table.add(
      "amount_error", [&](std::size_t k) { return law(k).error().amount; }, NumberStyle::general);
  table.add(
      "probability_error", [&](std::size_t k) { return law(k).error().probability; },
      NumberStyle::general);
  output.tables.push_back({"process risk only, by FFT", table.with_total()});
  output.json["fft"]["amount_error"] = found.total.error().amount;
  output.json["fft"]["probability_error"] = found.total.error().probability;
  add_risk(output, found.total, settings);
  for (const auto& note : found.notes) output.note(note);
}

void add_details(Output& output, const AnyFit& fit, const std::string& prefix) {
  if (fit.details().empty())
    output.note("The method " + fit.method() + " has no details beyond its conventions.");
  for (const auto& [key, table] : fit.details()) output.add(prefix + key, table);
}

void add_diagnostics(Output& output, const AnyFit& fit, const AnyEstimator& method,
                     const Experience& experience) {
  for (const auto& [key, table] : fit.tests()) output.add(key, table);
  try {
    output.add("actual_against_expected", to_table(actual_against_expected(method, experience)));
  } catch (const Error& error) {
    output.note(std::string("There is no actual against expected, as one period earlier: ") +
                error.what());
  }
  output.add("residuals", to_table(fit.standardised_residuals()));
}

void add_expenses(Output& output, const AnyFit& fit, const Experience& experience,
                  const Settings& settings) {
  std::optional<double> ratio = settings.expense_ratio;
  if (settings.expenses_file) {
    const auto basis = settings.expense_basis == "paid" ? ExpenseBasis::paid : ExpenseBasis::kittel;
    const auto periods =
        expense_periods(experience, read_origin_values(settings, *settings.expenses_file), basis);
    Table table = Table::of("period", periods, [](const ExpensePeriod& one) { return one.label; });
    table.add("expenses", [&](std::size_t k) { return periods[k].expenses; })
        .add("paid", [&](std::size_t k) { return periods[k].paid; });
    if (basis == ExpenseBasis::kittel)
      table.add("incurred", [&](std::size_t k) { return periods[k].incurred; });
    output.add("expense_ratios",
               table
                   .add(
                       "ratio", [&](std::size_t k) { return periods[k].ratio(basis); },
                       NumberStyle::percent)
                   .with_total());
    output.note(
        "The claims of a calendar period are those in the triangle, so an early period may lack "
        "older origins.");
    ratio = ratio.value_or(periods.back().ratio(basis));
  }
  if (ratio && !settings.discount.rates.empty())
    output.note("The reserve for expenses is not discounted.");
  if (ratio)
    output.add_figure("expense_reserve", expense_reserve(*ratio, total(as_asked(fit, settings))));
}

CollectiveFit<AnyFit, AnyFit> fit_collective(const Settings& settings) {
  const Collective model{
      estimator_of(settings, {}, 0),
      estimator_of(settings, {}, 1),
      {settings.weight_by_counts ? SeverityOf::one_claim : SeverityOf::cell_average}};
  const auto increments_in = [&](const std::string& file) {
    const Experience experience = book_in(file, settings)[0].experience;
    return on_basis<Incremental>(experience.as_given(experience.measure()));
  };
  if (!settings.claims.empty() &&
      (settings.read.claim || settings.read.reported || settings.read.closed))
    return model.fit(book_in(settings.claims, settings)[0].experience);
  if (!settings.claims.empty()) {
    const auto claims =
        from_file(settings.claims, settings, Contents::claims,
                  [](std::istream& in, const ReadOptions& read) { return read_claims(in, read); });
    return model.fit(claims.counts, claims.amounts);
  }
  const auto counts = increments_in(settings.counts);
  if (!settings.amounts.empty()) return model.fit(counts, increments_in(settings.amounts));
  return model.fit(counts, from_file(settings.severities, settings, Contents::claims,
                                     [](std::istream& in, const ReadOptions& read) {
                                       return read_triangle<Average>(in, read);
                                     }));
}

}  // namespace

std::vector<std::optional<AnyDistribution>> laws_of(const AnyFit& fit) {
  const Forecast<>& forecast = fit.forecast();
  const auto total = fit.distribution(forecast.total_weights());
  if (!total) return {};
  std::vector<std::optional<AnyDistribution>> laws;
  for (Index i = 0; i < forecast.origins(); ++i)
    laws.push_back(fit.distribution(forecast.origin_weights(i)));
  laws.push_back(total);
  return laws;
}

void add_quantiles(Table& table, Json& json,
                   const std::vector<std::optional<AnyDistribution>>& laws,
                   const std::vector<double>& levels) {
  for (const double level : levels) {
    table.add(format_number(100 * level, 10) + "%", [&](std::size_t k) {
      const auto& law = laws[k];
      const auto quantile = law ? std::optional(law->quantile(level)) : std::nullopt;
      (k + 1 < laws.size() ? json["origins"].at(k)
                           : json["total"])["quantiles"][format_number(level)] = quantile;
      return quantile;
    });
  }
}

Output reserve(const Settings& settings) {
  const AnyEstimator method = estimator_of(settings, progress("fitting"));
  const Experience experience = experience_of(settings);
  const AnyFit fit = method.fit(experience);
  Output output = analytic_output(fit, settings);
  if (settings.square) {
    const AnyFit shown = as_asked(fit, settings);
    output.add("square", square_table(experience.triangle(fit.forecast().axes().measure()),
                                      shown.forecast()));
  }
  add_expenses(output, fit, experience, settings);
  for (const auto& [key, table] : fit.selection()) output.add(key, table);
  if (settings.details) add_details(output, fit, "");
  if (settings.diagnostics) add_diagnostics(output, fit, method, experience);
  return output;
}

Output collective(const Settings& settings) {
  const auto fit = fit_collective(settings);
  Output output =
      settings.simulated
          ? output_of(simulate(as_asked(AnyFit(fit), settings), simulation_options(settings)),
                      settings)
          : analytic_output(AnyFit(fit), settings);
  if (settings.fft) add_fft(output, fit, settings);
  if (settings.details) {
    add_details(output, fit.frequency(), "frequency_");
    add_details(output, fit.severity(), "severity_");
  }
  return output;
}

}  // namespace command
