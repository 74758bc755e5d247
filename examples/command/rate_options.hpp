#pragma once

#include <cmath>
#include <runoff/io/numbers.hpp>
#include <runoff/rating/rating_options.hpp>
#include <sstream>

#include "input_options.hpp"
#include "method_options.hpp"
#include "risk_options.hpp"

namespace command {

inline void add_terms(CLI::App& app, RateSettings& rate) {
  const Group group(app, "Terms");
  group.list("--factor", rate.factors, "COLUMN", "Categories")->allow_extra_args();
  group.list("--numeric", rate.numeric, "COLUMN", "A slope on the log scale")->allow_extra_args();
  group.parsed_list("--band", "COLUMN=CUT/CUT...", "Numbers cut into bands, each cut starting one",
                    [&](const std::string& given) {
                      const auto equals = given.rfind('=');
                      std::vector<double> cuts;
                      std::istringstream parts(given.substr(equals + 1));
                      for (std::string cut; std::getline(parts, cut, '/');)
                        cuts.push_back(runoff::parse_number(cut).value_or(HUGE_VAL));
                      rate.bands.push_back({given.substr(0, equals), cuts});
                      return equals != std::string::npos && !cuts.empty();
                    });
  group.list("--interaction", rate.interactions, "COLUMN:COLUMN",
             "A column not named above is a factor");
  group.parsed_list(
      "--base", "COLUMN=LEVEL", "Default: the first in sorted order",
      [&](const std::string& given) {
        const auto equals = given.find('=');
        if (!rate.bases.emplace(given.substr(0, equals), given.substr(equals + 1)).second)
          throw CLI::ValidationError("--base", "is given twice for " + given.substr(0, equals));
        return equals != std::string::npos;
      });
}

inline void add_rate(CLI::App& root, Settings& settings, MethodOptions& /*methods*/) {
  auto& app = *root.add_subcommand("rate", "Relativities and premiums from a table of policies");
  RateSettings& rate = settings.rate;
  add_file(app, settings, "A CSV or .xlsx file with a row for each policy, or - for standard input")
      ->required();
  const Group group(app, "Model");
  group.value("--response", rate.response, "COLUMN", "The cost, or the number of claims")
      ->required();
  auto* exposure =
      group.value("--exposure", rate.exposure, "COLUMN", "Rows with none are left out");
  group
      .choice<bool>("--exposure-as", rate.exposure_as_weight, {{"offset", false}, {"weight", true}},
                    "Default: offset")
      ->needs(exposure);
  group.word("--family", rate.family, {"tweedie", "gamma", "poisson", "odp", "negative-binomial"},
             "Default: tweedie, or poisson with --counts");
  group.value("--counts", rate.counts, "COLUMN",
              "Fit two models: these counts in --family, and a gamma for the cost of each");
  group.flag("--balance", rate.balance, "Scale the premiums to add up to the responses");
  add_memory(app, settings);
  add_terms(app, rate);
  FlagsOf<runoff::RatingOptions>(app, settings.options).add_all_but();
  Group(app, "Output")
      .value("--price", rate.price_file, "FILE",
             "Also give the premiums of these policies. In CSV, only those");
  add_format(app, settings);
  reading(app, settings).add("sheet");
  FlagsOf<runoff::Dialect>(app, settings.given.reading).add_all_but();
}

}  // namespace command
