#include <iostream>
#include <runoff/core/version.hpp>
#include <runoff/io/text.hpp>

#include "subcommands.hpp"

namespace command {
namespace {

/// Refuses more than one of these flags, and none if one is `required`.
void check_one_of(const CLI::App& app, const Words& flags, bool required) {
  const auto given = std::count_if(flags.begin(), flags.end(),
                                   [&](const std::string& flag) { return app.count(flag) > 0; });
  if (given > 1) throw CLI::ValidationError("give only one of " + joined(flags, ", "));
  if (given == 0 && required) throw CLI::ValidationError("give one of " + joined(flags, ", "));
}

void check_schnieper(const CLI::App& app, const Settings& settings) {
  check_one_of(app, {"--cumulative", "--incremental"}, true);
  check_one_of(app, {"--changes", "--changes-file"}, true);
  check_one_of(app, {"--premium", "--premiums"}, true);
  if (settings.large.changes && settings.file == "-")
    throw CLI::ValidationError("--changes", "needs a file, not standard input");
  if (settings.large.changes &&
      (!settings.read.value || settings.read.value == settings.large.changes))
    throw CLI::ValidationError("--changes", "needs --value, for the column of new claims");
}

/// --check takes its options from the results, and only prints.
void check_nothing_written(const CLI::App& app) {
  for (const CLI::Option* option : app.parse_order()) {
    const std::string name = option->get_name();
    const bool is_output = option->get_group() == "Output" || name == "--accept";
    if (is_output && name != "--format" && name != "--details")
      throw CLI::ValidationError("--check", "runs the review as it was, so it cannot take " + name);
  }
}

/// The workbench has a button for each output.
void check_editing(const CLI::App& app, const Settings& settings) {
  if (settings.port < 0 || settings.port > 65535)
    throw CLI::ValidationError("--port", "must be from 0 to 65535");
  for (const CLI::Option* option : app.parse_order()) {
    const std::string name = option->get_name();
    if (option->get_group() == "Output" || name == "--accept" || name == "--strict")
      throw CLI::ValidationError("--edit",
                                 "shows the results on its page, so it cannot take " + name);
  }
}

/// The checks that need all the arguments.
void check(const CLI::App& app, const Settings& settings, const MethodOptions& methods) {
  if (settings.action == "codes") return;
  if (settings.action == "rate") {
    runoff::check_options(runoff::specs_of<runoff::RatingOptions>(), settings.options);
    return;
  }
  if (settings.check_file) return check_nothing_written(app);
  if (settings.action == "review") {
    if (settings.file.empty() && !settings.init_data && !settings.next_file)
      throw CLI::ValidationError("give a review file, or --init with a file of claims");
    if (settings.edit) check_editing(app, settings);
    return;
  }
  if (settings.action == "severity")
    return check_one_of(app, {"--cumulative", "--incremental"}, settings.read.claim.has_value());
  if (settings.action == "schnieper") return check_schnieper(app, settings);
  const bool collective = settings.action == "collective";
  check_one_of(app, {"--cumulative", "--incremental"}, !collective);
  if (collective) check_one_of(app, {"--severities", "--amounts", "--claims"}, true);
  if (collective && settings.claims_file && (settings.claims.empty() || !settings.read.claim))
    throw CLI::ValidationError("--claims-file", "needs --claims and --claim");
  const bool counted = settings.read.claim || settings.read.reported || settings.read.closed ||
                       settings.read.measure_column;
  if (!settings.claims.empty() && !counted) check_one_of(app, {"--claims", "--cumulative"}, false);
  if (settings.action == "triangle") return;
  methods.check(settings);
  if (settings.read.premium) check_one_of(app, {"--premium", "--premiums"}, false);
  const Words names = settings.methods();
  const auto samples = [](const std::string& name) {
    return samples_posterior(runoff::find_method(catalogue(), name));
  };
  if (settings.action == "backtest" && app.count("--seed") > 0 && !settings.simulated &&
      std::none_of(names.begin(), names.end(), samples))
    throw CLI::ValidationError("--seed", "needs --replicates");
}

/// With no method named, `simulate` takes whatever the ODP model or chain ladder can.
void choose_bootstrap(Settings& settings) {
  const auto suits = [&](const std::string& method) {
    try {
      runoff::check_method_options(catalogue(), {method}, settings.options, settings.purpose());
      return true;
    } catch (const runoff::OptionError&) {
      return false;
    }
  };
  if (!suits("chain-ladder")) return;
  if (suits(settings.method)) {
    settings.fallback = "chain-ladder";
  } else {
    settings.method = "chain-ladder";
  }
}

void add_strictness(CLI::App& app, Settings& settings) {
  const Group group(app, "Options");
  group.flag("--strict", settings.strict, "Any warning gives exit status 1");
  group.parsed_list("--accept", "CODE", "Lets these warnings pass --strict. See runoff codes",
                    [&settings](const std::string& name) {
                      settings.accepted.push_back({runoff::warning_code(name)});
                      return true;
                    });
}

int wrong_usage(std::string_view message) {
  std::cerr << "runoff: " << runoff::printable(message) << "\nRun with --help for the options.\n";
  return 2;
}

/// One flag gives the term of underwriting periods, or else that of a method's rate changes.
void share_policy_term(Settings& settings) {
  runoff::Exposure& exposure = settings.read.exposure;
  const auto term = runoff::option_value<double>(settings.options, "policy-term");
  if (!term || exposure.origins_are != runoff::OriginsAre::underwriting) return;
  exposure.policy_term = term;
  settings.options.erase("policy-term");
}

/// A rate of zero stands for those of a file, until `read_discount_file` reads them.
void apply_discount(Settings& settings) {
  runoff::OptionValues curve;
  for (const auto& [flag, value] : settings.given.curve)
    curve[flag.substr(flag.find('-') + 1)] = value;
  FlagsOf<runoff::CurveSource>::apply(curve, settings.curve);
  runoff::OptionValues discount = settings.given.discount;
  if (!curve.empty()) discount["discount"] = std::vector<double>{0};
  FlagsOf<runoff::Discount>::apply(discount, settings.discount);
}

/// Sets the members that the library describes from their flags.
void apply_flags(Settings& settings) {
  const GivenFlags& given = settings.given;
  FlagsOf<runoff::DataSource>::apply(given.reading, settings);
  FlagsOf<runoff::SimulationOptions>::apply(given.simulation, settings.simulation);
  apply_discount(settings);
  FlagsOf<runoff::RiskMarginOptions>::apply(given.margin, settings.margin);
  FlagsOf<runoff::Dependence>::apply(given.dependence, settings.dependence);
  share_policy_term(settings);
  set_files_aside(settings);
}

/// Sets what follows from the flags.
void complete(const CLI::App& subcommand, Settings& settings) {
  settings.action = subcommand.get_name();
  settings.takes_seed = subcommand.get_option_no_throw("--seed") != nullptr;
  apply_flags(settings);
  if (!settings.claims.empty()) settings.file = settings.claims;
#ifdef RUNOFF_HAS_WORKBOOKS
  settings.workbooks = runoff::workbook_reader();
#endif
  // A small budget for draws must not stop the data from being read.
  settings.read.memory_budget =
      std::max(settings.read.memory_budget, settings.simulation.memory_budget);
  settings.margin.discount = settings.discount;
  settings.simulated = settings.given.simulation.contains("replicates");

  auto& levels = settings.quantiles;
  settings.wants_measures = levels.size() > 3 || settings.booked || settings.approximation;
  std::sort(levels.begin(), levels.end());
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  if (settings.action == "simulate" && subcommand.count("--method") == 0)
    choose_bootstrap(settings);
}

}  // namespace

std::variant<Settings, int> parse_arguments(int count, const char* const* arguments) {
  Settings settings;
  MethodOptions methods;
  CLI::App app("Claims reserves and their uncertainty, from run-off triangles.", "runoff");
  app.footer(
      "Results go to standard output; notes, warnings, errors and progress to standard error.\n"
      "Exit status: 0 done, 1 input refused, fit failed or warned under --strict, 2 wrong "
      "usage,\n3 review --check found a difference.\n"
      "See runoff SUBCOMMAND --help for its options.\n");
  static_assert(runoff::library_version == RUNOFF_VERSION);
  app.set_version_flag("--version", "runoff " RUNOFF_VERSION);
  app.get_formatter()->column_width(36);
  app.require_subcommand(0, 1);
  app.set_help_flag();  // Each subcommand gets its own, last in its help.
  add_subcommands(app, count > 1 ? arguments[1] : "", settings, methods);
  app.set_help_flag("-h,--help", "Print this help");
  for (CLI::App* subcommand : app.get_subcommands({})) {
    if (subcommand->get_name() != "codes") add_strictness(*subcommand, settings);
    subcommand->set_help_flag("-h,--help", "Print this help");
  }
  try {
    app.parse(count, arguments);
    if (app.get_subcommands().empty()) {
      std::cerr << app.help();
      return 2;
    }
    complete(*app.get_subcommands().front(), settings);
    check(*app.get_subcommands().front(), settings, methods);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() != 0) return wrong_usage(error.what());
    for (CLI::App* chosen : app.get_subcommands()) methods.prepare_help(*chosen, settings);
    return app.exit(error);
  } catch (const runoff::OptionError& error) {
    runoff::Message refusal = error.refusal();
    refusal.respell(as_flag);
    return wrong_usage(refusal.text);
  }
  return settings;
}

}  // namespace command
