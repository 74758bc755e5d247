#include "actions.hpp"

namespace command {
namespace {

Output analytic_output(const AnyFit& fit, const Settings& settings) {
  const auto result = summary(fit);
  Output output = Output::of(result, to_table(result));
  if (settings.cash_flow) output.add("cash_flow", to_table(cash_flow(fit)));
  return output;
}

void add_details(Output& output, const AnyFit& fit, const std::string& prefix) {
  for (const auto& [key, table] : fit.details()) output.add(prefix + key, table);
}

void add_diagnostics(Output& output, const AnyFit& fit,
                     const Attempt<std::vector<ActualAndExpected>>& latest_diagonal) {
  for (const auto& [key, table] : fit.tests()) output.add(key, table);
  if (latest_diagonal.result) {
    output.add("actual_against_expected", to_table(*latest_diagonal.result));
  } else {
    output.note("There is no actual against expected, as one period earlier: " +
                latest_diagonal.error);
  }
  output.add("residuals", to_table(standardised_residuals(fit)));
}

CollectiveFit<AnyFit, AnyFit> fit_collective(const Settings& settings) {
  const auto method = [&](const std::string& name) {
    MethodSettings chosen = settings.method;
    chosen.name = name;
    return Method(chosen);
  };
  const Collective model{
      method(settings.frequency),
      method(settings.severity),
      {settings.weight_by_counts ? SeverityOf::one_claim : SeverityOf::cell_average}};
  if (!settings.claims.empty()) {
    const auto claims = with_file(settings.claims,
                                  [&](std::istream& in) { return read_claims(in, settings.read); });
    return model.fit(claims.counts, claims.amounts);
  }
  const auto increments_in = [&](const std::string& file) {
    return with_triangle(file, settings,
                         [](const auto& triangle) { return incremental(triangle); });
  };
  const auto counts = increments_in(settings.counts);
  if (!settings.amounts.empty()) return model.fit(counts, increments_in(settings.amounts));
  return model.fit(counts, triangle_in<Average>(settings.severities, settings));
}

}  // namespace

Output reserve(const Settings& settings) {
  const Method method(settings.method, settings.read.dialect);
  return with_triangle(settings.file, settings, [&](const auto& triangle) {
    const AnyFit fit = method.fit(triangle);
    Output output = analytic_output(fit, settings);
    if (const auto& search = fit.search()) output.add("break_search", to_table(*search));
    if (settings.details) add_details(output, fit, "");
    if (settings.diagnostics)
      add_diagnostics(output, fit, detail::attempt("", [&] {
                        return actual_against_expected(method, triangle);
                      }));
    return output;
  });
}

Output collective(const Settings& settings) {
  const auto fit = fit_collective(settings);
  Output output = analytic_output(AnyFit(fit), settings);
  if (settings.details) {
    add_details(output, fit.frequency(), "frequency_");
    add_details(output, fit.severity(), "severity_");
  }
  return output;
}

}  // namespace command
