#pragma once

#include <filesystem>
#include <iostream>
#include <runoff/analysis/methods.hpp>
#include <runoff/io/read.hpp>
#include <runoff/io/results.hpp>
#include <runoff/io/risk_tables.hpp>
#include <runoff/risk/risk_margin.hpp>
#include <string>

#include "settings.hpp"

namespace command {

using namespace runoff;

/// What a subcommand found. Nothing is printed until all of it is ready.
struct Output {
  std::string method = {};
  Conventions conventions = {};
  Notes notes = {};
  NamedTables tables = {};
  Json json = {};

  /// Starts from a summary, whose table may have more columns.
  static Output of(const Summary<>& summary, const Table& table) {
    return {
        summary.method, summary.conventions, summary.notes, {{"", table}}, to_json(summary, table)};
  }

  void note(const std::string& words) {
    notes.push_back(words);
    set_notes(json, notes);
  }

  /// Adds one number, which is a member in JSON.
  void add_figure(const std::string& key, double value, NumberStyle style = NumberStyle::amount) {
    json[key] = value;
    Table table("figure", {key});
    tables.push_back({"", table.add("value", [&](std::size_t /*row*/) { return value; }, style)});
  }

  /// Adds a table, which is an array of its rows in JSON.
  void add(const std::string& key, const Table& table) {
    json[key] = to_json(table);
    tables.push_back({key, table});
  }
};

Output reserve(const Settings& settings);
Output collective(const Settings& settings);
Output rate(const Settings& settings);
Output report(const Settings& settings);
Output simulation(const Settings& settings);
Output portfolio(const Settings& settings);
Output backtest(const Settings& settings);
Output show_triangle(const Settings& settings);

/// A bar on standard error, if that is a terminal.
Progress progress(const std::string& title);

/// The estimator of `settings.methods()[part]`, with the files of its options read.
AnyEstimator estimator_of(const Settings& settings, const Progress& fitting = {},
                          std::size_t part = 0);

RiskMarginOptions margin_options(const Settings& settings);

/// The fit, or with --elapsed its part for past accidents.
AnyFit as_asked(const AnyFit& fit, const Settings& settings);
AnyPortfolioFit as_asked(AnyPortfolioFit fits, const Settings& settings);

/// Calls `read` with a file's path, or with standard input for "-".
template <class Read>
auto with_file(const std::string& file, const Read& read) {
  return file == "-" ? read(std::cin) : read(std::filesystem::path(file));
}

template <AnyBasis Basis>
Triangle<Basis> triangle_in(const std::string& file, const Settings& settings) {
  return with_file(file,
                   [&](auto&& source) { return read_triangle<Basis>(source, settings.read); });
}

/// Calls `use(triangle)` on the basis that the arguments gave.
template <class Use>
auto with_triangle(const std::string& file, const Settings& settings, const Use& use) {
  return settings.cumulative ? use(triangle_in<Cumulative>(file, settings))
                             : use(triangle_in<Incremental>(file, settings));
}

template <class Use>
auto with_portfolio(const Settings& settings, const Use& use) {
  return with_file(settings.file, [&](auto&& source) {
    return settings.cumulative ? use(read_portfolio<Cumulative>(source, settings.read))
                               : use(read_portfolio<Incremental>(source, settings.read));
  });
}

/// Adds the risk measures of the total.
template <LossDistribution D>
void add_risk(Output& output, const D& distribution, const Settings& settings) {
  output.add("risk", risk_table(distribution, settings.quantiles));
  if (settings.booked)
    output.add_figure("exceedance", distribution.exceedance(*settings.booked),
                      NumberStyle::percent);
}

SimulationOptions simulation_options(const Settings& settings);
Output output_of(const Draws& draws, const Settings& settings);

}  // namespace command
