#pragma once

#include "input_options.hpp"
#include "method_options.hpp"

namespace command {

inline void add_terms(CLI::App& app, RateSettings& rate) {
  const Group group(app, "Terms");
  group.list("--factor", rate.factors, "COLUMN", "Categories")->allow_extra_args();
  group.list("--numeric", rate.numeric, "COLUMN", "A slope on the log scale")->allow_extra_args();
  group.parsed_list("--band", "COLUMN=CUT/CUT...", "Numbers cut into bands, each cut starting one",
                    [&](const std::string& given) {
                      const auto equals = given.rfind('=');
                      std::vector<double> cuts;
                      for (const auto& cut : CLI::detail::split(given.substr(equals + 1), '/'))
                        cuts.push_back(runoff::parse_number(cut).value_or(HUGE_VAL));
                      rate.bands.push_back(runoff::Term::banded(given.substr(0, equals), cuts));
                      return equals != std::string::npos;
                    });
  group.list("--interaction", rate.interactions, "COLUMN:COLUMN",
             "A column not named above is a factor");
  group.parsed_list("--base", "COLUMN=LEVEL", "Default: the first in sorted order",
                    [&](const std::string& given) {
                      const auto equals = given.find('=');
                      rate.bases[given.substr(0, equals)] = given.substr(equals + 1);
                      return equals != std::string::npos;
                    });
}

inline void add_rate(CLI::App& root, Settings& settings, MethodOptions& /*methods*/) {
  using runoff::ExposureAs;
  auto& app = *root.add_subcommand("rate", "Relativities and premiums from a table of policies");
  app.footer(
      "Example: runoff rate policies.csv --response cost --factor zone age --exposure years\n");
  RateSettings& rate = settings.rate;
  app.add_option("FILE", settings.file,
                 "A CSV file with a row for each policy, or - for standard input")
      ->type_name("")
      ->required();
  const Group group(app, "Model");
  group.value("--response", rate.model.response, "COLUMN", "The cost, or the number of claims")
      ->required();
  auto* exposure =
      group.value("--exposure", rate.model.exposure, "COLUMN", "Rows with none are left out");
  group
      .choice<ExposureAs>("--exposure-as", rate.model.exposure_as,
                          {{"offset", ExposureAs::offset}, {"weight", ExposureAs::weight}},
                          "Default: offset")
      ->needs(exposure);
  group.word("--family", rate.family, {"tweedie", "gamma", "poisson", "odp", "negative-binomial"},
             "Default: tweedie, or poisson with --counts");
  add_power(group, settings.method)->description("Of the Tweedie variance. Default: estimate");
  group.value("--counts", rate.counts, "COLUMN",
              "Fit two models: these counts in --family, and a gamma for the cost of each");
  add_terms(app, rate);
  const Group random(app, "Random effects");
  add_random_effects(
      random, rate.model.random,
      random.value("--random", rate.model.cluster, "COLUMN", "Clusters, each with an effect"));
  Group(app, "Output")
      .value("--price", rate.price_file, "FILE",
             "Also give the premiums of these policies. In CSV, only those");
  add_format(app, settings);
  add_dialect(app, settings.read.dialect);
}

}  // namespace command
