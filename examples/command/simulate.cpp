#include <algorithm>
#include <sstream>

#include "actions.hpp"

namespace command {

Output simulation(const Settings& settings) {
  SimulationOptions options = settings.simulation;
  options.keep.cash_flows = settings.cash_flow;
  options.progress = progress("simulating");
  const Draws draws = simulate(fit_file(settings), options);

  auto probabilities = settings.quantiles;
  std::sort(probabilities.begin(), probabilities.end());
  probabilities.erase(std::unique(probabilities.begin(), probabilities.end()), probabilities.end());
  const QuantileSummary result = quantile_summary(draws, probabilities);
  Output output = Output::of(result.moments, to_table(result));
  output.json = to_json(result);
  if (settings.cash_flow) output.add("cash_flow", to_table(cash_flow(draws)));
  if (settings.draws_file) {
    std::ostringstream csv;
    write_csv(csv, draws);
    write_file(*settings.draws_file, csv.str());
  }
  return output;
}

}  // namespace command
