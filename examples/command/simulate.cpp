#include <runoff/io/draw_tables.hpp>
#include <runoff/io/write.hpp>

#include "actions.hpp"

namespace command {

SimulationOptions simulation_options(const Settings& settings) {
  SimulationOptions options = settings.simulation;
  options.keep.cash_flows = settings.cash_flow;
  if (!settings.discount.rates.empty()) options.discount = settings.discount;
  options.progress = progress("simulating");
  return options;
}

namespace {

/// The default of `simulate`. The ODP model and the bootstrap of chain ladder give the same draws
/// where both fit, but the second also takes a lag that sums below zero.
struct WithFallback {
  AnyEstimator first;
  AnyEstimator second;

  [[nodiscard]] AnyFit fit(const Experience& experience) const {
    try {
      return project(first, experience);
    } catch (const FitError& error) {
      Remarks why;
      why.add(Code::simulated_by_fallback,
              "Chain ladder was simulated, as the usual model does not fit. ", error.refusal());
      return project(second, experience).with_remarks(why);
    }
  }
};

AnyEstimator simulated_method(const Settings& settings, const Progress& fitting) {
  AnyEstimator method = estimator_of(settings, fitting);
  if (!settings.fallback) return method;
  Settings other = settings;
  other.method = *settings.fallback;
  return AnyEstimator(WithFallback{method, estimator_of(other)});
}

Output simulate_segments(const Settings& settings) {
  const Execution execution{settings.simulation.threads};
  const AnyEstimator method = simulated_method(settings, {});
  const auto fits = as_asked(project(method, book_of(settings), execution), settings);
  Draws draws = simulate(fits, simulation_options(settings));
  if (settings.dependent()) draws = aggregate(draws, dependence_of(settings), execution);
  Output output = output_of(draws, settings);
  if (settings.allocation_level) {
    const Allocation allocation = allocate_capital(lines_of(draws), *settings.allocation_level);
    output.add("allocation", to_table(allocation));
    output.add_figure("diversification", allocation.diversification());
  }
  add_margin(output, fits, settings);
  return output;
}

}  // namespace

Output simulation(const Settings& settings) {
  if (settings.read.segment) return simulate_segments(settings);
  const AnyEstimator method = simulated_method(settings, progress("fitting"));
  const AnyFit fit = as_asked(project(method, experience_of(settings)), settings);
  Output output = output_of(simulate(fit, simulation_options(settings)), settings);
  if (settings.risk_margin) add_margin(output, risk_margin(fit, settings.margin), settings);
  return output;
}

Output output_of(const Draws& draws, const Settings& settings) {
  const QuantileSummary result = quantile_summary(draws, settings.quantiles);
  Output output = Output::of(result.moments, to_table(result));
  output.json = to_json(result, as_flag);
  Remarks of_segments;
  for (const Remarks& remarks : result.segment_remarks) of_segments.merge(remarks.warnings());
  output.accept_segments(of_segments, settings);
  add_risk(output, draws.total(), settings);
  if (settings.cash_flow) add_cash_flow(output, cash_flow(draws));
  if (settings.draws_file)
    output.files.push_back(
        {*settings.draws_file, [draws](std::ostream& out) { write_csv(out, draws); }});
  return output;
}

}  // namespace command
