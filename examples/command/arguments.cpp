#include <iostream>
#include <runoff/core/detail/format.hpp>

#include "input_options.hpp"
#include "method_options.hpp"
#include "rate_options.hpp"
#include "risk_options.hpp"

namespace command {
namespace {

void add_extras(CLI::App& app, Settings& settings) {
  const Group group(app, "Output");
  group.flag("--cash-flow", settings.cash_flow, "Also show the reserve by future calendar period");
  add_format(app, settings);
}

void add_details(CLI::App& app, Settings& settings) {
  Group(app, "Output").flag("--details", settings.details, "Also show the factors or coefficients");
}

void add_reserve(CLI::App& root, Settings& settings, MethodOptions& methods) {
  auto& app = *root.add_subcommand("reserve", "Reserves and prediction errors from one triangle");
  app.footer("Example: runoff reserve paid.csv --cumulative --method odp\n");
  methods.add(app, settings.method, triangle_methods(), "mack");
  methods.only({"settlement-rate"}, add_seed(app, settings));
  const Group risk(app, "Risk");
  const Words ladders{"mack", "credibility", "multivariate"};
  methods.only(ladders, risk.flag("--one-year", settings.one_year,
                                  "Also give the error of next year's development result"));
  methods.only(ladders, risk.flag("--run-off", settings.run_off, "The same for every future year"));
  auto* margin =
      risk.flag("--risk-margin", settings.risk_margin, "Also give the cost-of-capital margin");
  add_margin(app, settings);
  for (const char* option : {"--cost-of-capital", "--capital"})
    app.get_option(option)->needs(margin);
  add_measures(app, settings);
  add_approximation(app, settings);
  add_extras(app, settings);
  add_details(app, settings);
  Group(app, "Output")
      .flag("--diagnostics", settings.diagnostics,
            "Also show tests of the fit, its residuals, and actual against expected");
  add_triangle_file(app, settings);
}

void add_collective(CLI::App& root, Settings& settings, MethodOptions& methods) {
  auto& app = *root.add_subcommand("collective", "Reserves as claim counts times average claims");
  app.footer("Example: runoff collective --counts counts.csv --severities averages.csv\n");
  auto* counts = Group(app, "Data")
                     .value("--counts", settings.counts, "FILE",
                            "Numbers of claims; incremental unless --cumulative");
  auto* sizes = app.add_option_group("Claim sizes", "Where they come from");
  sizes->add_option("--severities", settings.severities, "The average claim of each period")
      ->type_name("FILE")
      ->needs(counts);
  sizes->add_option("--amounts", settings.amounts, "Amounts, on the basis of the counts")
      ->type_name("FILE")
      ->needs(counts);
  auto* claims = sizes
                     ->add_option("--claims", settings.claims,
                                  "One dated row a claim, in place of counts and sizes")
                     ->type_name("FILE")
                     ->excludes(counts);
  sizes->require_option(1);
  const Group group(app, "Method");
  group.word("--frequency", settings.frequency,
             Words{"mack", "chain-ladder"} + regression_methods(), "Default: poisson");
  group.word("--severity", settings.severity, {"gamma", "odp", "tweedie", "log-normal"},
             "Default: gamma");
  group.flag("--weight-by-counts", settings.weight_by_counts,
             "The severity's variance is that of one claim, not of a cell's average");
  methods.add_models(app, settings.method);
  add_measures(app, settings);
  add_approximation(app, settings);
  auto* fft =
      Group(app, "Risk").flag("--fft", settings.fft, "Quantiles of process risk alone, by FFT");
  add_simulation(app, settings);
  auto* replicates = app.get_option("--replicates")
                         ->description("Simulate, with parameter risk")
                         ->excludes("--approximate");
  fft->excludes(replicates)->excludes("--discount")->excludes("--approximate");
  for (auto* option : app.get_options([&](const CLI::Option* one) {
         return one != replicates &&
                (one->get_group() == "Simulation" || one->check_lname("draws-file"));
       }))
    option->needs(replicates);
  add_extras(app, settings);
  add_details(app, settings);
  add_basis(app, settings, false);
  claims->excludes(app.get_option("--cumulative"));
  add_reading(app, settings.read);
}

CLI::Option* add_segments(CLI::App& app, Settings& settings, MethodOptions& methods) {
  methods.add(app, settings.method, triangle_methods(), "mack");
  const Group group(app, "Segments");
  auto* segment = group.value("--segment", settings.read.segment, "COLUMN", "Their names");
  group
      .value("--premium", settings.read.premium, "COLUMN",
             "Each origin's premium, for the methods that need one")
      ->excludes("--premiums");
  add_format(app, settings);
  add_triangle_file(app, settings);
  return segment;
}

void add_portfolio(CLI::App& root, Settings& settings, MethodOptions& methods) {
  auto& app = *root.add_subcommand("portfolio", "Reserves for every segment of one long file");
  app.footer(
      "Example: runoff portfolio lines.csv --cumulative --segment line --value paid --method "
      "credibility\n");
  add_segments(app, settings, methods)->required();
  methods.only({"settlement-rate"}, add_seed(app, settings));
  add_threads(app, settings);
  Group(app, "Output")
      .flag("--details", settings.details,
            "Also show each segment's origins, and its factors or coefficients");
}

void add_backtest(CLI::App& root, Settings& settings, MethodOptions& methods) {
  auto& app =
      *root.add_subcommand("backtest", "Cut the data back, refit, and compare with what happened");
  app.footer("Example: runoff backtest squares.csv --cumulative --segment company --value paid\n");
  add_segments(app, settings, methods);
  add_replicates(app, settings);
  app.get_option("--replicates")
      ->description("Score on draws. Default: only for settlement-rate, 10000");
  Group(app, "Options")
      .value("--diagonals", settings.diagonals, "N",
             "How far to cut back. Default: to the last origin's first valuation, or 1");
}

void add_triangle(CLI::App& root, Settings& settings, MethodOptions& /*methods*/) {
  auto& app = *root.add_subcommand("triangle", "Show a file as runoff reads it, or convert it");
  app.footer("Example: runoff triangle claims.csv --incremental --grain quarter --format csv\n");
  const Group group(app, "Output");
  auto* totals = group.flag("--to-cumulative", settings.to_cumulative, "Show totals to date");
  group.flag("--to-incremental", settings.to_incremental, "Show movements")->excludes(totals);
  group.flag("--long", settings.to_long, "A row for each cell");
  add_format(app, settings);
  add_triangle_file(app, settings);
}

void add_simulate(CLI::App& root, Settings& settings, MethodOptions& methods) {
  auto& app = *root.add_subcommand("simulate", "The distribution of the reserve, by simulation");
  app.footer("Example: runoff simulate paid.csv --cumulative --replicates 100000 --seed 1\n");
  methods.add(app, settings.method, triangle_methods(), "odp");
  add_simulation(app, settings);
  methods.only({"odp", "chain-ladder"}, app.get_option("--least-denominator"));
  const Group group(app, "Simulation");
  group.action(
      "--one-year", [&] { settings.simulation.horizon = runoff::Horizon::one_year; },
      "Next year's payments plus the reserve set at its end");
  auto* segment = group.value("--segment", settings.read.segment, "COLUMN",
                              "Simulate all the segments of a long file");
  group.value("--premium", settings.read.premium, "COLUMN", "Their premiums")
      ->needs(segment)
      ->excludes("--premiums");
  group
      .flag("--in-step", settings.simulation.in_step,
            "They resample the residuals of the same cells")
      ->needs(segment);
  add_measures(app, settings);
  add_extras(app, settings);
  add_triangle_file(app, settings);
}

void add_report(CLI::App& root, Settings& settings, MethodOptions& methods) {
  auto& app = *root.add_subcommand(
      "report", "One HTML page with the data, the methods side by side, and diagnostics");
  app.footer(
      "The page leads with --method. Example: runoff report paid.csv --cumulative --output "
      "paid.html\n");
  const Group group(app, "Report");
  group.value("--output", settings.output_file, "FILE", "The page to write")->required();
  group.value("--title", settings.title, "TEXT", "Default: Reserve report");
  methods.add(app, settings.method, triangle_methods(), "mack");
  add_replicates(app, settings);
  add_discount(app, settings);
  add_margin(app, settings);
  add_triangle_file(app, settings);
}

/// Refuses options that the rest of the arguments leave without effect.
void check_effects(const CLI::App& app, const Settings& settings) {
  const auto refuse = [&](const std::string& name, const std::string& reason) {
    const CLI::Option* option = app.get_option_no_throw(name);
    if (option != nullptr && option->count() > 0) throw CLI::ValidationError(name, reason);
  };
  const std::string& method = settings.method.name;
  if (!settings.read.segment) refuse("--within", "needs several segments");
  if (method == "chain-ladder" && (settings.action == "reserve" || settings.action == "portfolio"))
    refuse("--tail-se", "needs a method with errors, such as mack");
  if (settings.action != "backtest") return;
  if (!settings.simulated && method != "settlement-rate") refuse("--seed", "needs --replicates");
  if (method == "mack" || method == "chain-ladder" || method == "credibility")
    refuse("--tail", "is beyond the last lag, where a backtest has no outcome");
  refuse("--tail-lags", "are beyond the last lag, where a backtest has no outcome");
}

}  // namespace

std::variant<Settings, int> parse_arguments(int count, const char* const* arguments) {
  Settings settings;
  MethodOptions methods;
  CLI::App app("Claims reserves and their uncertainty, from run-off triangles.", "runoff");
  app.footer(
      "Results go to standard output; notes, errors and progress to standard error.\n"
      "Exit status: 0 done, 1 input refused or fit failed, 2 wrong usage.\n"
      "See runoff SUBCOMMAND --help for its options.\n");
  app.set_version_flag("--version", "runoff " RUNOFF_VERSION);
  app.get_formatter()->column_width(36);
  app.require_subcommand(0, 1);
  for (const auto add : {add_reserve, add_collective, add_simulate, add_portfolio, add_backtest,
                         add_rate, add_report, add_triangle})
    add(app, settings, methods);
  try {
    app.parse(count, arguments);
    if (app.get_subcommands().empty()) {
      std::cerr << app.help();
      return 2;
    }
    settings.method.seed = settings.simulation.seed;
    auto& levels = settings.quantiles;
    if (levels.size() > 3 || settings.booked)
      settings.approximation =
          settings.approximation.value_or(runoff::ApproximationLaw::log_normal);
    std::sort(levels.begin(), levels.end());
    levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
    settings.action = app.get_subcommands().front()->get_name();
    methods.check(settings.action == "collective" ? Words{settings.frequency, settings.severity}
                                                  : Words{settings.method.name},
                  settings.method);
    check_effects(*app.get_subcommands().front(), settings);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) return app.exit(error);
    std::cerr << "runoff: " << runoff::detail::printable(error.what())
              << "\nRun with --help for the options.\n";
    return 2;
  }
  return settings;
}

}  // namespace command
