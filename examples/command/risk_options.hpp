#pragma once

#include <runoff/io/numbers.hpp>

#include "described_options.hpp"

namespace command {

inline FlagsOf<runoff::SimulationOptions> simulating(CLI::App& app, Settings& settings) {
  return {app, settings.given.simulation};
}

inline void add_threads(CLI::App& app, Settings& settings) {
  simulating(app, settings).add("threads");
}

inline void add_memory(CLI::App& app, Settings& settings) {
  simulating(app, settings).add("memory")->group("Options");
}

inline CLI::Option* add_elapsed(CLI::App& app, Settings& settings) {
  return Group(app, "Options")
      .flag("--elapsed", settings.elapsed,
            "Leave out the accidents still to happen in an origin that has not ended");
}

inline CLI::Option* add_seed(CLI::App& app, Settings& settings) {
  return simulating(app, settings).add("seed");
}

inline void add_replicates(CLI::App& app, Settings& settings) {
  simulating(app, settings).add("replicates");
  add_seed(app, settings);
  add_threads(app, settings);
}

inline void add_simulation(CLI::App& app, Settings& settings, const Words& unwanted = {}) {
  simulating(app, settings).add_all_but(unwanted);
  Group(app, "Output")
      .value("--draws-file", settings.draws_file, "FILE", "Write every replicate to a CSV file");
}

inline void add_discount(CLI::App& app, Settings& settings) {
  FlagsOf<runoff::Discount>(app, settings.given.discount).add_all_but();
  for (OptionSpec option : runoff::specs_of<runoff::CurveSource>()) {
    const bool is_dialect =
        runoff::find_option(runoff::specs_of<runoff::Dialect>(), option.name) != nullptr;
    option.name = "discount-" + option.name;
    CLI::Option* flag = add_option(app, option, settings.given.curve);
    if (is_dialect) flag->group("How the discount file is written (found out unless given)");
    if (option.name == "discount-file") flag->excludes("--discount");
    if (option.name != "discount-file") flag->needs("--discount-file");
  }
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

/// A review file has the finer points.
inline std::vector<CLI::Option*> add_margin(CLI::App& app, Settings& settings) {
  return FlagsOf<runoff::RiskMarginOptions>(app, settings.given.margin)
      .add_all_but({"least-weight", "confidence"});
}

/// --risk-margin, and the options that need it.
inline CLI::Option* add_optional_margin(CLI::App& app, Settings& settings) {
  auto* margin =
      Group(app, "Risk")
          .flag("--risk-margin", settings.risk_margin, "Also give the cost-of-capital margin");
  for (CLI::Option* option : add_margin(app, settings)) option->needs(margin);
  return margin;
}

inline std::vector<CLI::Option*> add_dependence(CLI::App& app, Settings& settings,
                                                const Words& unwanted = {}) {
  auto added = FlagsOf<runoff::Dependence>(app, settings.given.dependence).add_all_but(unwanted);
  added.push_back(
      Group(app, added.front()->get_group())
          .value("--correlations", settings.correlations_file, "FILE",
                 "A matrix, with the segments' names across the top and down the side"));
  return added;
}

}  // namespace command
