#include <iostream>
#include <runoff/io/format.hpp>

#include "input_options.hpp"
#include "method_options.hpp"
#include "rate_options.hpp"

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
  group.value("--premium", settings.read.premium, "COLUMN",
              "Each origin's premium, for the methods that need one");
  add_format(app, settings);
  add_triangle_file(app, settings);
  return segment;
}

void add_threads(CLI::App& app, Settings& settings) {
  Group(app, "Options")
      .value("--threads", settings.simulation.threads, "N",
             "Default: one for each core. Results do not depend on it");
}

void add_portfolio(CLI::App& root, Settings& settings, MethodOptions& methods) {
  auto& app = *root.add_subcommand("portfolio", "Reserves for every segment of one long file");
  app.footer(
      "Example: runoff portfolio lines.csv --cumulative --segment line --value paid --method "
      "credibility\n");
  add_segments(app, settings, methods)->required();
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
  add_threads(app, settings);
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

void add_replicates(CLI::App& app, Settings& settings) {
  auto& options = settings.simulation;
  const Group group(app, "Simulation");
  group.value("--replicates", options.replicates, "N", "Default: 10000");
  group.parsed("--seed", "N", "Default: 1", [&](const std::string& given) {
    const auto [end, error] =
        std::from_chars(given.data(), given.data() + given.size(), options.seed);
    return error == std::errc() && end == given.data() + given.size();
  });
  add_threads(app, settings);
}

void add_simulation(CLI::App& app, Settings& settings) {
  using runoff::ProcessLaw;
  using runoff::ResidualScaling;
  auto& options = settings.simulation;
  const Group group(app, "Simulation");
  add_replicates(app, settings);

  group.value("--first-replicate", options.first_replicate, "N",
              "To run one part of a longer simulation");
  group.choice<ResidualScaling>("--scaling", options.scaling,
                                {{"degrees-of-freedom", ResidualScaling::degrees_of_freedom},
                                 {"leverage", ResidualScaling::leverage}},
                                "Of residuals. Default: degrees-of-freedom");
  group.choice<ProcessLaw>(
      "--process", options.process,
      {{"gamma", ProcessLaw::gamma}, {"poisson", ProcessLaw::poisson}, {"none", ProcessLaw::none}},
      "The law of future cells. Default: gamma");
  group.value("--least-denominator", options.least_denominator, "X",
              "Redraw if a factor's denominator falls to this fraction. Default: 0.05");
  group.action("--total-only", [&] { options.keep.origins = false; }, "Keep no draws by origin");
  group.parsed("--memory", "MIB", "Budget for stored draws. Default: 2048",
               [&](const std::string& given) {
                 const double mebibytes = runoff::parse_number(given).value_or(0);
                 const bool valid = mebibytes > 0 && mebibytes < 1e12;
                 if (valid) options.memory_budget = static_cast<std::size_t>(mebibytes * 0x1p20);
                 return valid;
               });
  const Group output(app, "Output");
  output.parsed_list("--quantile", "P", "Beside 0.75, 0.95 and 0.995",
                     [&](const std::string& given) {
                       const double probability = runoff::parse_number(given).value_or(-1);
                       settings.quantiles.push_back(probability);
                       return probability > 0 && probability < 1;
                     });
  output.value("--draws", settings.draws_file, "FILE", "Write every replicate to a CSV file");
}

void add_simulate(CLI::App& root, Settings& settings, MethodOptions& methods) {
  auto& app = *root.add_subcommand("simulate", "The distribution of the reserve, by simulation");
  app.footer("Example: runoff simulate paid.csv --cumulative --replicates 100000 --seed 1\n");
  methods.add(app, settings.method, {"odp", "chain-ladder"}, "odp");
  add_simulation(app, settings);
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
  add_triangle_file(app, settings);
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
    settings.action = app.get_subcommands().front()->get_name();
    methods.check(settings.action == "collective" ? Words{settings.frequency, settings.severity}
                                                  : Words{settings.method.name},
                  settings.method);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) return app.exit(error);
    std::cerr << "runoff: " << runoff::printable(error.what())
              << "\nRun with --help for the options.\n";
    return 2;
  }
  return settings;
}

}  // namespace command
