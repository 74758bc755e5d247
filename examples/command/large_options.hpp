#pragma once

#include <runoff/reinsurance/schnieper.hpp>
#include <runoff/reinsurance/severity_study.hpp>

#include "input_options.hpp"
#include "method_options.hpp"
#include "risk_options.hpp"

/// The subcommands for large claims.
namespace command {

inline void add_severity(CLI::App& root, Settings& settings, MethodOptions& /*methods*/) {
  auto& app = *root.add_subcommand("severity", "A curve for large losses, and the cost of layers");
  add_file(app, settings, "A row for each loss, or with --claim a listing")->required();
  FlagsOf<runoff::SeverityOptions>(app, settings.large.options).add_all_but();
  Group(app, "Curve")
      .value("--index", settings.large.index, "RATE",
             "Bring a listing's claims to the latest origin at this yearly rate");
  Group(app, "Output")
      .value("--output", settings.output_file, "PAGE", "Also write a page with the plots");
  add_format(app, settings);

  const Words for_any_table{"value",   "policy-limit", "where", "sheet",     "delimiter",
                            "decimal", "code-page",    "range", "date-order"};
  auto* claim = reading(app, settings).add("claim");
  const Words unwanted{"claim",          "segment",   "group",         "premiums",    "column",
                       "market-segment", "capped-at", "excess-of",     "layer-index", "layer-year",
                       "incurred-file",  "case-file", "reported-file", "closed-file", "measure"};
  for (CLI::Option* option : reading(app, settings).add_all_but(unwanted)) {
    const auto named = [&](const std::string& name) { return option->check_lname(name); };
    if (std::none_of(for_any_table.begin(), for_any_table.end(), named)) option->needs(claim);
  }
}

inline void add_schnieper(CLI::App& root, Settings& settings, MethodOptions& /*methods*/) {
  auto& app =
      *root.add_subcommand("schnieper", "Reserves from new claims, and from changes in known ones");
  add_file(app, settings, "The incurred on claims that are new in each cell")->required();
  add_basis(app, settings, "Basis (one is required)");
  const Group group(app, "Changes in known claims");
  auto* column = group.value("--changes", settings.large.changes, "COLUMN", "In FILE");
  group.value("--changes-file", settings.large.changes_file, "FILE", "In another file or sheet")
      ->excludes(column);
  group.flag("--decreases", settings.large.decreases, "A positive change is a fall, not a rise");
  FlagsOf<runoff::SchnieperOptions>(app, settings.large.options).add("last-sigma");
  reading(app, settings).add("premiums")->description("Each origin's premium or other exposure");
  reading(app, settings).add("column");
  add_measures(app, settings);
  add_approximation(app, settings);
  add_replicates(app, settings);
  auto* replicates = app.get_option("--replicates")->description("Simulate");
  replicates->excludes("--approximate");
  app.get_option("--seed")->needs(replicates);
  Group(app, "Output")
      .flag("--details", settings.details, "Also show the ratios, and the reserve's two parts");
  add_format(app, settings);
  add_reading(app, settings,
              {"incurred", "case", "measure", "incurred-file", "case-file", "reported-file",
               "closed-file", "claim", "claims-file"});
}

}  // namespace command
