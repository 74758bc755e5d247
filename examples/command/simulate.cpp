#include <runoff/io/draw_tables.hpp>
#include <runoff/io/write.hpp>
#include <sstream>

#include "actions.hpp"

namespace command {

SimulationOptions simulation_options(const Settings& settings) {
  SimulationOptions options = settings.simulation;
  options.keep.cash_flows = settings.cash_flow;
  if (!settings.discount.rates.empty()) options.discount = settings.discount;
  options.progress = progress("simulating");
  return options;
}

Output simulation(const Settings& settings) {
  const SimulationOptions options = simulation_options(settings);
  if (settings.read.segment) {
    const AnyEstimator method = estimator_of(settings);
    const auto fit = [&](const auto& segments) { return method.fit(segments, {options.threads}); };
    return output_of(simulate(with_portfolio(settings, fit), options), settings);
  }
  const AnyEstimator method = estimator_of(settings, progress("fitting"));
  const auto fit = [&](const auto& triangle) { return method.fit(triangle); };
  return output_of(simulate(with_triangle(settings.file, settings, fit), options), settings);
}

Output output_of(const Draws& draws, const Settings& settings) {
  const QuantileSummary result = quantile_summary(draws, settings.quantiles);
  Output output = Output::of(result.moments, to_table(result));
  output.json = to_json(result);
  add_risk(output, draws.total(), settings);
  if (settings.cash_flow) output.add("cash_flow", to_table(cash_flow(draws)));
  if (settings.draws_file) {
    std::ostringstream csv;
    write_csv(csv, draws);
    write_file(*settings.draws_file, csv.str());
  }
  return output;
}

}  // namespace command
