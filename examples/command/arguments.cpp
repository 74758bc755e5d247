#include <iostream>
#include <runoff/core/version.hpp>
#include <runoff/io/text.hpp>

#include "completion.hpp"
#include "help.hpp"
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

void add_help(CLI::App& app) {
  app.set_help_flag("-h,--help", "The main options, with examples");
  app.set_help_all_flag("--help-all", "Every option, one to a line");
}

/// Declares the subcommand that is `named`, or else all of them.
void declare(CLI::App& app, std::string_view named, Settings& settings, MethodOptions& methods,
             std::string_view& script) {
  app.footer(
      "runoff SUBCOMMAND --help gives its main options. Results go to standard output, and remarks "
      "to\n"
      "standard error. Exit status: 0 done, 1 input refused, fit failed or warned under --strict,\n"
      "2 wrong usage, 3 review --check found a difference.\n");
  static_assert(runoff::library_version == RUNOFF_VERSION);
  app.set_version_flag("--version", "runoff " RUNOFF_VERSION)->description("Print the version");
  app.require_subcommand(0, 1);
  app.set_help_flag();  // Each subcommand gets its own, last in its help.
  add_subcommands(app, named, settings, methods);
  for (CLI::App* subcommand : app.get_subcommands({})) {
    if (subcommand->get_name() != "codes") add_strictness(*subcommand, settings);
  }
  add_completion(app, script);
  add_help(app);
  for (CLI::App* subcommand : app.get_subcommands({})) add_help(*subcommand->footer(""));
}

/// The first word that is not a flag must be a subcommand, even beside --help.
void check_subcommand(const CLI::App& app, const Words& words) {
  const auto word = std::find_if(words.begin(), words.end(),
                                 [](const std::string& one) { return !one.starts_with('-'); });
  if (word == words.end()) return;
  Words names;
  for (const CLI::App* subcommand : app.get_subcommands({})) {
    if (subcommand->check_name(*word)) return;
    names.push_back(subcommand->get_name());
  }
  const auto& methods = catalogue().methods;
  const bool is_method = std::any_of(methods.begin(), methods.end(),
                                     [&](const MethodEntry& one) { return one.name == *word; });
  const std::string advice = is_method ? "For that method, use: runoff reserve --method " + *word
                                       : "They are " + joined(names, ", ") + ".";
  throw CLI::ValidationError("'" + *word + "' is not a subcommand. " + advice);
}

/// Prints the help of the subcommand and the method that were named.
int show_help(CLI::App& root, const Settings& settings, const MethodOptions& methods, bool all) {
  CLI::App& app = root.get_subcommands().empty() ? root : *root.get_subcommands().front();
  if (methods_for(app).empty() || app.count("--method") == 0) {
    if (all) methods.name_takers();
    std::cout << (all ? full_help(app) : short_help(app));
    return 0;
  }
  const MethodEntry& method = runoff::find_method(catalogue(), settings.method);
  const Flags own = methods.narrow_to(method, app);
  std::cout << (all ? full_help(app) : method_help(app, method, own));
  return 0;
}

}  // namespace

std::variant<Settings, int> parse_arguments(int count, const char* const* arguments) {
  Words words(arguments + std::min(count, 1), arguments + count);
  const bool completing = !words.empty() && words.front() == "__complete";
  if (completing) words.erase(words.begin());
  const bool is_named = words.size() > (completing ? 1U : 0U);
  Settings settings;
  MethodOptions methods;
  std::string_view script;
  CLI::App app("Claims reserves and their uncertainty, from run-off triangles.", "runoff");
  declare(app, is_named ? words.front() : "", settings, methods, script);
  if (completing) {
    std::cout << completions(app, methods, words);
    return 0;
  }
  try {
    check_subcommand(app, words);
    app.parse(count, arguments);
    if (app.get_subcommands().empty()) {
      std::cerr << short_help(app);
      return 2;
    }
    if (!script.empty()) return (std::cout << script << std::flush) ? 0 : 1;
    complete(*app.get_subcommands().front(), settings);
    check(*app.get_subcommands().front(), settings, methods);
  } catch (const CLI::CallForHelp&) {
    return show_help(app, settings, methods, false);
  } catch (const CLI::CallForAllHelp&) {
    return show_help(app, settings, methods, true);
  } catch (const CLI::ParseError& error) {
    return error.get_exit_code() != 0 ? wrong_usage(error.what()) : app.exit(error);
  } catch (const runoff::OptionError& error) {
    runoff::Message refusal = error.refusal();
    refusal.respell(as_flag);
    return wrong_usage(refusal.text);
  }
  return settings;
}

}  // namespace command
