#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "input_options.hpp"
#include "large_options.hpp"
#include "method_options.hpp"
#include "rate_options.hpp"
#include "risk_options.hpp"

/// Each subcommand with its options.
namespace command {

inline bool samples_posterior(const MethodEntry& method) { return method.results.posterior; }

inline bool has_one_year(const MethodEntry& method) {
  return method.results.one_year || method.results.simulation;
}

inline void add_extras(CLI::App& app, Settings& settings) {
  const Group group(app, "Output");
  group.flag("--cash-flow", settings.cash_flow, "Also show the reserve by future calendar period");
  add_format(app, settings);
}

inline void add_details(CLI::App& app, Settings& settings) {
  Group(app, "Output").flag("--details", settings.details, "Also show the factors or coefficients");
}

inline void add_reserve(CLI::App& root, Settings& settings, MethodOptions& methods) {
  auto& app = *root.add_subcommand("reserve", "Reserves and prediction errors from one triangle");
  add_triangle_file(app, settings);
  methods.add(app, settings, "mack");
  methods.only(samples_posterior, add_seed(app, settings));
  const Group risk(app, "Risk");
  methods.only(has_one_year, risk.flag("--one-year", settings.one_year,
                                       "Also give the error of next year's development result"));
  methods.only(has_one_year,
               risk.flag("--run-off", settings.run_off, "The same for every future year"));
  add_elapsed(app, settings);
  add_optional_margin(app, settings);
  add_measures(app, settings);
  add_approximation(app, settings);
  const Group expenses(app, "Unallocated expenses");
  auto* paid = expenses.value("--expenses", settings.expenses_file, "FILE",
                              "Those paid in each calendar period, to reserve for the future ones");
  expenses
      .word("--expense-basis", settings.expense_basis, {"kittel", "paid"},
            "Set them against the mean of paid and incurred claims, or paid. Default: kittel")
      ->needs(paid);
  expenses.value("--expense-ratio", settings.expense_ratio, "X",
                 "A selected ratio, in place of their overall one");
  add_extras(app, settings);
  add_details(app, settings);
  Group(app, "Output")
      .flag("--square", settings.square,
            "Also show the cumulative triangle, completed by the forecast");
  Group(app, "Output")
      .flag("--diagnostics", settings.diagnostics,
            "Also show tests of the fit, its residuals, and actual against expected");
  add_reading(app, settings);
}

inline void add_collective(CLI::App& root, Settings& settings, MethodOptions& /*methods*/) {
  auto& app = *root.add_subcommand("collective", "Reserves as claim counts times average claims");
  auto* counts = Group(app, "Data")
                     .value("--counts", settings.counts, "FILE",
                            "Numbers of claims; incremental unless --cumulative");
  const Group sizes(app, "Claim sizes (one is required)");
  sizes.value("--severities", settings.severities, "FILE", "The average claim of each period")
      ->needs(counts);
  sizes.value("--amounts", settings.amounts, "FILE", "Amounts, on the basis of the counts")
      ->needs(counts);
  sizes
      .value("--claims", settings.claims, "FILE",
             "One dated row a claim, or any file with --claim, --reported or --closed")
      ->excludes(counts);
  add_basis(app, settings, "Basis");

  const Group group(app, "Method");
  group.word("--frequency", settings.frequency,
             methods_that([](const MethodEntry& method) { return method.data.counts; }),
             "Default: " + settings.frequency);
  group.word("--severity", settings.severity,
             methods_that([](const MethodEntry& method) { return method.data.averages; }),
             "Default: " + settings.severity);
  group.flag("--weight-by-counts", settings.weight_by_counts,
             "The severity's variance is that of one claim, not of a cell's average");
  MethodOptions::add_parts(app, settings);
  add_measures(app, settings);
  add_approximation(app, settings);
  auto* fft =
      Group(app, "Risk").flag("--fft", settings.fft, "Quantiles of process risk alone, by FFT");
  add_simulation(app, settings, {"one-year", "in-step"});
  auto* replicates = app.get_option("--replicates")
                         ->description("Simulate, with parameter risk")
                         ->excludes("--approximate");
  fft->excludes(add_elapsed(app, settings))
      ->excludes(replicates)
      ->excludes("--discount")
      ->excludes("--discount-file")
      ->excludes("--approximate");
  for (auto* option : app.get_options([&](const CLI::Option* one) {
         return one != replicates &&
                (one->get_group() == "Simulation" || one->check_lname("draws-file"));
       }))
    option->needs(replicates);
  add_extras(app, settings);
  add_details(app, settings);
  add_reading(app, settings, {"incurred-file", "case-file", "reported-file", "closed-file"});
}

inline CLI::Option* add_segments(CLI::App& app, Settings& settings, MethodOptions& methods) {
  add_triangle_file(app, settings);
  methods.add(app, settings, "mack");
  auto* segment = add_segment(app, settings);
  add_memory(app, settings);
  add_format(app, settings);
  add_reading(app, settings);
  return segment;
}

inline void add_portfolio(CLI::App& root, Settings& settings, MethodOptions& methods) {
  auto& app = *root.add_subcommand("portfolio", "Reserves for every segment of one long file");
  add_segments(app, settings, methods)->required();
  methods.only(samples_posterior, add_seed(app, settings));
  add_threads(app, settings);
  methods.only(has_one_year, Group(app, "Risk")
                                 .flag("--one-year", settings.one_year,
                                       "Also give the error of next year's development result"));
  add_elapsed(app, settings);
  add_dependence(app, settings, {"degrees-of-freedom"});
  auto* margin = add_optional_margin(app, settings);
  add_discount(app, settings);
  for (const char* flag : {"--discount", "--discount-file"}) app.get_option(flag)->needs(margin);
  Group(app, "Output")
      .flag("--details", settings.details,
            "Also show each segment's origins, and its factors or coefficients");
}

inline void add_diagonals(CLI::App& app, Settings& settings) {
  Group(app, "Options")
      .value("--diagonals", settings.diagonals, "N",
             "How far to cut back. Default: to the last origin's first valuation, or 1");
}

inline void add_backtest(CLI::App& root, Settings& settings, MethodOptions& methods) {
  auto& app =
      *root.add_subcommand("backtest", "Cut the data back, refit, and compare with what happened");
  add_segments(app, settings, methods);
  add_replicates(app, settings);
  app.get_option("--replicates")
      ->description("Score on draws. Default: only for " +
                    joined(methods_that(samples_posterior), ", ") + ", 10000");
  add_diagonals(app, settings);
  Group(app, "Options")
      .flag("--one-year", settings.one_year,
            "Also refit a year after the cut, and test the one-year range on the change");
  Group(app, "Output")
      .value("--output", settings.output_file, "FILE", "Also write a page with probability plots");
}

inline void add_calibrate(CLI::App& root, Settings& settings, MethodOptions& methods) {
  auto& app = *root.add_subcommand("calibrate",
                                   "Fit the constants of --method consensus to your own history");
  app.preparse_callback([&settings](std::size_t /*count*/) { settings.method = "consensus"; });
  add_triangle_file(app, settings);
  add_segment(app, settings)->required();
  methods.add_market(app, settings);
  for (const OptionSpec& option : runoff::find_method(catalogue(), "consensus").options) {
    if (option.scope != runoff::OptionScope::beyond_last_lag)
      add_option(app, option, settings.options);
  }
  add_diagonals(app, settings);
  add_threads(app, settings);
  add_format(app, settings);
  add_reading(app, settings);
}

inline void add_triangle(CLI::App& root, Settings& settings, MethodOptions& /*methods*/) {
  auto& app = *root.add_subcommand("triangle", "Show a file as runoff reads it, or convert it");
  add_triangle_file(app, settings);
  const Group group(app, "Output");
  auto* totals = group.flag("--to-cumulative", settings.to_cumulative, "Show totals to date");
  group.flag("--to-incremental", settings.to_incremental, "Show movements")->excludes(totals);
  auto* rows = group.flag("--long", settings.to_long, "A row for each cell");
  const Words views{"link-ratios",    "cumulative-factors", "paid-over-incurred",
                    "average-claims", "loss-ratios",        "case-trends"};
  group
      .words("--show", views, "In place of the triangle",
             [&settings](const Words& chosen) { settings.show = chosen; })
      ->excludes(rows);
  reading(app, settings).add("premiums")->group("Output")->description("For loss ratios");
  reading(app, settings).add("column")->group("Output");
  add_format(app, settings);
  add_reading(app, settings);
}

inline void add_simulate(CLI::App& root, Settings& settings, MethodOptions& methods) {
  auto& app = *root.add_subcommand("simulate", "The distribution of the reserve, by simulation");
  add_triangle_file(app, settings);
  methods.add(app, settings, "odp");
  app.get_option("--method")
      ->description("Default: odp, or chain-ladder where only that fits the data or the options");
  add_simulation(app, settings);
  methods.only([](const MethodEntry& method) { return method.results.odp_bootstrap; },
               app.get_option("--least-denominator"));
  add_elapsed(app, settings);
  auto* segment = add_segment(app, settings)
                      ->group("Simulation")
                      ->description("Simulate all the segments of a file");
  app.get_option("--in-step")->needs(segment);
  add_measures(app, settings);
  add_extras(app, settings);
  for (auto* option : add_dependence(app, settings))
    option->needs(segment)
        ->excludes("--in-step")
        ->excludes("--cash-flow")
        ->excludes("--total-only");
  Group(app, "Dependence between segments")
      .value("--allocate", settings.allocation_level, "0<P<1",
             "Allocate capital by the tail value at risk at this level")
      ->needs(segment)
      ->excludes("--total-only");
  add_optional_margin(app, settings)->excludes("--in-step");

  add_reading(app, settings);
}

inline void add_report(CLI::App& root, Settings& settings, MethodOptions& methods) {
  auto& app = *root.add_subcommand(
      "report", "One HTML page with the data, the methods side by side, and diagnostics");
  add_triangle_file(app, settings);
  const Group group(app, "Report");
  group.value("--output", settings.output_file, "FILE", "The page to write")->required();
  add_workbook(app, settings);
  group.value("--title", settings.title, "TEXT", "Default: Reserve report");
  methods.add(app, settings, "mack");
  app.get_option("--method")->description("The one that the page leads with. Default: mack");
  add_replicates(app, settings);
  add_discount(app, settings);
  add_margin(app, settings);
  add_reading(app, settings);
}

inline void add_workbench(CLI::App& app, Settings& settings) {
  const Group group(app, "Workbench");
  auto* edit = group
                   .flag("--edit", settings.edit,
                         "Edit the file by eye, on a page that only this machine can open. With "
                         "--init, FILE is by default named after the data")
                   ->excludes("--next")
                   ->excludes("--check");
  group.value("--port", settings.port, "N", "Of 127.0.0.1. Default: any that is free")->needs(edit);
  group.flag("--no-browser", settings.no_browser, "Only print the page's address")->needs(edit);
}

inline void add_review(CLI::App& root, Settings& settings, MethodOptions& /*methods*/) {
  auto& app =
      *root.add_subcommand("review", "A whole quarter-end review, from one file of judgement");
  add_file(app, settings, "The review file, in TOML");
  auto* init = Group(app, "File")
                   .value("--init", settings.init_data, "DATA",
                          "Write a starting file for these data, to FILE or else to standard "
                          "output. It takes the options for reading");
  Group(app, "File")
      .value("--next", settings.next_file, "REVIEW",
             "Write the file that follows this one, to FILE or else to standard output, and list "
             "its stale judgement")
      ->excludes(init);
  auto* check = Group(app, "File")
                    .value("--check", settings.check_file, "RESULTS",
                           "Run the review that made these again, and say what differs. FILE is "
                           "needed only if it is not near them")
                    ->excludes(init)
                    ->excludes("--next");
  Group(app, "File")
      .value("--tolerance", settings.check_tolerance, "SHARE",
             "Of a figure, for rounding on another machine. Default: 1e-9")
      ->needs(check);
  add_workbench(app, settings);
  const Group group(app, "Output");
  group.value("--output", settings.output_file, "PAGE", "Also write the report");
  const auto also_write = [&](const char* flag, auto& file, const char* kind, const char* help) {
    group.value(flag, file, kind, help)->excludes(init)->excludes("--next");
  };
  also_write("--board-paper", settings.board_paper, "PAGE",
             "Also write two pages for the board, in plain words, as HTML");
  group
      .value("--results", settings.results_file, "FILE",
             "Also write the JSON, for next quarter to compare with")
      ->excludes(init);
  also_write("--ledger", settings.ledger_file, "FILE",
             "Also write the closing balances and their movements, as CSV in cents");
  also_write("--s19", settings.solvency_file, "FILE",
             "Also write the triangles of Solvency II's S.19.01, as CSV or as a workbook (.xlsx)");
  group
      .value("--audit-workbook", settings.audit_workbook, "FILE",
             "Also write an .xlsx file whose formulas lead from the triangles to the reserve")
      ->excludes(init)
      ->excludes("--next");
  group
      .value("--replay", settings.replay, "N",
             "Also try today's methods and weights at N earlier dates, and show their revisions")
      ->excludes(init);
  group
      .flag("--details", settings.details,
            "Also show each line's origins and factors, or all that --check finds")
      ->excludes(init);
  add_format(app, settings);
  init->excludes("--format")->excludes("--workbook");
  app.get_option("--next")->excludes("--format")->excludes("--workbook")->excludes("--details");
  add_threads(app, settings);
  add_memory(app, settings);
  for (CLI::Option* option : reading(app, settings).add_all_but()) option->needs(init);
}

inline void add_codes(CLI::App& root, Settings& settings, MethodOptions& /*methods*/) {
  auto& app = *root.add_subcommand("codes", "The codes of notes, warnings and refusals");
  add_format(app, settings);
}

/// Declaring all their options takes longer than most fits, so the one that is `named` comes alone.
inline void add_subcommands(CLI::App& root, std::string_view named, Settings& settings,
                            MethodOptions& methods) {
  struct Subcommand {
    std::string_view name;
    void (*add)(CLI::App&, Settings&, MethodOptions&);
  };
  const std::vector<Subcommand> all{
      {"reserve", add_reserve},     {"collective", add_collective}, {"simulate", add_simulate},
      {"portfolio", add_portfolio}, {"backtest", add_backtest},     {"review", add_review},
      {"calibrate", add_calibrate}, {"severity", add_severity},     {"schnieper", add_schnieper},
      {"rate", add_rate},           {"report", add_report},         {"triangle", add_triangle},
      {"codes", add_codes}};
  const bool known =
      std::any_of(all.begin(), all.end(), [&](const Subcommand& one) { return one.name == named; });
  for (const auto& [name, add] : all) {
    if (!known || name == named) add(root, settings, methods);
  }
}

}  // namespace command
