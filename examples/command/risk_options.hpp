#pragma once

#include <charconv>
#include <runoff/io/numbers.hpp>

#include "option_group.hpp"
#include "settings.hpp"

namespace command {

inline void add_threads(CLI::App& app, Settings& settings) {
  Group(app, "Options")
      .value("--threads", settings.simulation.threads, "N",
             "Default: one for each core. Results do not depend on it");
}

inline void add_memory(CLI::App& app, Settings& settings, const std::string& heading) {
  Group(app, heading)
      .parsed("--memory", "MIB", "Refuse a job that needs more. Default: 2048",
              [&](const std::string& given) {
                const double mebibytes = runoff::parse_number(given).value_or(0);
                if (!(mebibytes > 0 && mebibytes < 1e12)) return false;
                const auto bytes = static_cast<std::size_t>(mebibytes * 0x1p20);
                settings.simulation.memory_budget = bytes;
                // A small budget for draws must not stop the data from being read.
                settings.read.memory_budget = std::max(bytes, settings.read.memory_budget);
                return true;
              });
}

inline CLI::Option* add_elapsed(CLI::App& app, Settings& settings) {
  return Group(app, "Options")
      .flag("--elapsed", settings.elapsed,
            "Leave out the accidents still to happen in an origin that has not ended");
}

inline CLI::Option* add_seed(CLI::App& app, Settings& settings) {
  return Group(app, "Simulation")
      .parsed("--seed", "N", "Default: 1", [&](const std::string& given) {
        const auto [end, error] =
            std::from_chars(given.data(), given.data() + given.size(), settings.simulation.seed);
        return error == std::errc() && end == given.data() + given.size();
      });
}

inline void add_replicates(CLI::App& app, Settings& settings) {
  auto& options = settings.simulation;
  const Group group(app, "Simulation");
  group.value("--replicates", options.replicates, "N", "Default: 10000")
      ->each([&](const std::string& /*given*/) { settings.simulated = true; });
  add_seed(app, settings);
  add_threads(app, settings);
}

inline void add_simulation(CLI::App& app, Settings& settings) {
  using runoff::ProcessLaw;
  using runoff::Resampling;
  using runoff::ResidualScaling;
  auto& options = settings.simulation;
  const Group group(app, "Simulation");
  add_replicates(app, settings);

  group.value("--first-replicate", options.first_replicate, "N",
              "To run one part of a longer simulation");
  group.choice<Resampling>(
      "--resampling", options.resampling,
      {{"residual", Resampling::residual}, {"parametric", Resampling::parametric}},
      "Default: residual, where the model has residuals");
  group.list("--variance-groups", options.variance_groups, "LAG",
             "The lags at which a group with its own dispersion starts");
  group.choice<ResidualScaling>("--scaling", options.scaling,
                                {{"degrees-of-freedom", ResidualScaling::degrees_of_freedom},
                                 {"leverage", ResidualScaling::leverage}},
                                "Of residuals. Default: degrees-of-freedom");
  group.choice<ProcessLaw>(
      "--process", options.process,
      {{"model", ProcessLaw::model},
       {"gamma", ProcessLaw::model},
       {"residual", ProcessLaw::residual},
       {"poisson", ProcessLaw::poisson},
       {"none", ProcessLaw::none}},
      "Of future cells. Default: the model's law, which is gamma for ODP and Mack");
  group.value("--least-denominator", options.least_denominator, "X",
              "Redraw if a factor's denominator falls to this fraction. Default: 0.05");
  group.action("--total-only", [&] { options.keep.origins = false; }, "Keep no draws by origin");
  add_memory(app, settings, "Simulation");
  const Group output(app, "Output");

  output.value("--draws-file", settings.draws_file, "FILE", "Write every replicate to a CSV file");
}

inline void add_discount(CLI::App& app, Settings& settings) {
  runoff::Discount& discount = settings.discount;
  const Group group(app, "Risk");
  auto* rates = group.list("--discount", discount.rates, "RATE",
                           "A yearly rate such as 0.03, or spot rates for years 1, 2, ...");
  group
      .value("--timing", discount.timing, "X",
             "How far through its period a payment falls. Default: 0.5")
      ->needs(rates);
}

inline void add_measures(CLI::App& app, Settings& settings) {
  const Group group(app, "Risk");
  group.parsed_list("--quantile", "0<P<1", "A confidence level beside 0.75, 0.95 and 0.995",
                    [&](const std::string& given) {
                      const double probability = runoff::parse_number(given).value_or(-1);
                      settings.quantiles.push_back(probability);
                      return probability > 0 && probability < 1;
                    });
  group.value("--booked", settings.booked, "AMOUNT",
              "Also give the chance that this reserve is exceeded");
  add_discount(app, settings);
}

inline void add_approximation(CLI::App& app, Settings& settings) {
  Group(app, "Risk")
      .word("--approximate", settings.approximation, {"log-normal", "gamma", "normal"},
            "Risk measures from the total's two moments. Default: the method's own law, or "
            "log-normal");
}

inline void add_margin(CLI::App& app, Settings& settings) {
  const Group group(app, "Risk");
  group.word("--margin-rule", settings.margin_rule, margin_rules(),
             "6%, the default; 4.75% with a taper of 0.96; or 4%");
  group.value("--cost-of-capital", settings.cost_of_capital, "X", "In place of the rule's rate");
  group.value("--taper", settings.taper, "X",
              "Year t's capital has the weight X^t, but at least 0.5");
  group.value("--capital", settings.capital, "AMOUNT",
              "Today's, run off with the reserve. Default: from each year's one-year view");
}

/// --risk-margin, and the options that need it.
inline CLI::Option* add_optional_margin(CLI::App& app, Settings& settings) {
  auto* margin =
      Group(app, "Risk")
          .flag("--risk-margin", settings.risk_margin, "Also give the cost-of-capital margin");
  add_margin(app, settings);
  for (const char* option : {"--margin-rule", "--cost-of-capital", "--taper", "--capital"})
    app.get_option(option)->needs(margin);
  return margin;
}

inline std::vector<CLI::Option*> add_dependence(CLI::App& app, Settings& settings) {
  const Group group(app, "Dependence between segments");
  return {group.value("--correlation", settings.dependence.correlation, "X",
                      "Between any two, in place of the method's own"),
          group.value("--correlations", settings.correlations_file, "FILE",
                      "A matrix, with the segments' names across the top and down the side")};
}

}  // namespace command
