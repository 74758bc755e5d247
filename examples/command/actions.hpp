#pragma once

#include <filesystem>
#include <runoff/analysis/methods.hpp>
#include <runoff/core/distribution.hpp>
#include <runoff/estimators/project.hpp>
#include <runoff/io/read.hpp>
#include <runoff/io/results.hpp>
#include <runoff/io/risk_tables.hpp>
#include <runoff/risk/risk_margin.hpp>
#include <string>

#include "data.hpp"
#include "settings.hpp"

namespace command {

using namespace runoff;

struct File {
  std::string path;
  std::function<void(std::ostream&)> write;

  static File of(std::string path, std::string contents) {
    return {std::move(path), [all = std::move(contents)](std::ostream& out) { out << all; }};
  }
};

/// What a subcommand found. Nothing is printed until all of it is ready.
struct Output {
  std::string method = {};
  Conventions conventions = {};
  Remarks remarks = {};
  NamedTables tables = {};
  Json json = {};
  bool printed = true;  ///< False if the tables are only for a workbook.

  /// Either all of these are written, or none.
  std::vector<File> files = {};
  NamedTables workbook_only = {};
  std::string text = {};  ///< Printed in place of any tables.

  /// How the remarks name an option. Empty if they have been spelled already.
  Spelling spelling = as_flag;
  std::vector<Acceptance> accepted = {};  ///< Beside those of --accept.

  std::string page = {};  ///< For --output. What made it is added.
  int status = 0;

  /// Starts from a summary, whose table may have more columns.
  static Output of(const Summary<>& summary, const Table& table);

  /// Adds remarks, in JSON too.
  void add(const Remarks& more);
  template <class... Parts>
  void remark(Code code, const Parts&... parts) {
    add(Remarks{Remark(code, message_of(parts...))});
  }

  /// Adds a table, which is an array of its rows in JSON.
  void add(const std::string& key, const Table& table);

  /// Adds one number, which is a member in JSON.
  void add_figure(const std::string& key, double value, NumberStyle style = NumberStyle::amount);

  /// The warning that some segments have warnings passes if all of theirs do.
  void accept_segments(const Remarks& theirs, const Settings& settings);

  /// What --workbook writes.
  void write_workbook(std::ostream& out) const;
};

Output reserve(const Settings& settings);
Output collective(const Settings& settings);
Output severity_study(const Settings& settings);
Output schnieper(const Settings& settings);
Output rate(const Settings& settings);
Output report(const Settings& settings);
Output simulation(const Settings& settings);
/// Runs a review file, checks its results, or writes a starting one or the next.
Output any_review(const Settings& settings);
Output portfolio(const Settings& settings);
Output backtest(const Settings& settings);
Output calibration(const Settings& settings);
Output show_triangle(const Settings& settings);
Output show_codes(const Settings& settings);

/// Serves the workbench until it is stopped. Returns the exit status.
int edit_review(const Settings& settings);

/// Its draws if --replicates was given, and otherwise its summary.
Output fit_output(const AnyFit& fit, const Settings& settings);

/// A bar on standard error, if that is a terminal.
Progress progress(const std::string& title);

/// The checked options of `settings.methods()[part]`, with their files read, and its estimator.
OptionValues options_of(const Settings& settings, std::size_t part);
AnyEstimator estimator_of(const Settings& settings, const Progress& fitting = {},
                          std::size_t part = 0);

Dependence dependence_of(const Settings& settings);

void add_margin(Output& output, const RiskMargin& margin, const Settings& settings);

/// That of all the segments together, if it was asked for.
void add_margin(Output& output, const AnyPortfolioFit& fits, const Settings& settings);

/// The fit, or with --elapsed its part for past accidents.
AnyFit as_asked(const AnyFit& fit, const Settings& settings);
AnyPortfolioFit as_asked(AnyPortfolioFit fits, const Settings& settings);

/// Only the movements of a paid triangle are called a cash flow. The key in JSON is always that.
void add_cash_flow(Output& output, const CashFlow<>& flow);

/// Adds the risk measures of the total.
template <LossDistribution D>
void add_risk(Output& output, const D& distribution, const Settings& settings) {
  output.add("risk", risk_table(distribution, settings.quantiles));
  if (settings.booked)
    output.add_figure("exceedance", distribution.exceedance(*settings.booked),
                      NumberStyle::percent);
}

/// The distributions of each origin's reserve, and of the total.
struct Laws {
  std::vector<std::optional<AnyDistribution>> origins;
  std::optional<AnyDistribution> total;
};

/// The fit's own. They are empty if it has none.
Laws laws_of(const AnyFit& fit);

/// Adds each line's quantiles to a summary's table and to its JSON.
void add_quantiles(Table& table, Json& json, const Laws& laws, const std::vector<double>& levels);

SimulationOptions simulation_options(const Settings& settings);
Output output_of(const Draws& draws, const Settings& settings);

}  // namespace command
