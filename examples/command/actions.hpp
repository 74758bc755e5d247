#pragma once

#include <iostream>
#include <string>

#include "method.hpp"

namespace command {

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
    json["notes"] = notes;
  }

  /// Adds one number, which is a member in JSON.
  void add_figure(const std::string& key, double value, NumberStyle style = NumberStyle::amount) {
    json[key] = value;
    tables.emplace_back(
        "", Table("figure", {key}).add("value", [&](std::size_t /*row*/) { return value; }, style));
  }

  /// Adds a table, which is an array of its rows in JSON.
  void add(const std::string& key, const Table& table) {
    json[key] = to_json(table);
    tables.emplace_back(key, table);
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

/// Calls `read(stream)` on a file, or on standard input for "-".
template <class Read>
auto with_file(const std::string& file, const Read& read) {
  return file == "-" ? read(std::cin) : detail::read_file(file, read);
}

template <AnyBasis Basis>
Triangle<Basis> triangle_in(const std::string& file, const Settings& settings) {
  return with_file(file, [&](std::istream& in) { return read_triangle<Basis>(in, settings.read); });
}

/// Calls `use(triangle)` on the basis that the arguments gave.
template <class Use>
auto with_triangle(const std::string& file, const Settings& settings, const Use& use) {
  return settings.cumulative ? use(triangle_in<Cumulative>(file, settings))
                             : use(triangle_in<Incremental>(file, settings));
}

template <class Use>
auto with_portfolio(const Settings& settings, const Use& use) {
  return with_file(settings.file, [&](std::istream& in) {
    return settings.cumulative ? use(read_portfolio<Cumulative>(in, settings.read))
                               : use(read_portfolio<Incremental>(in, settings.read));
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

inline AnyFit fit_file(const Settings& settings) {
  return with_triangle(settings.file, settings, [&](const auto& triangle) {
    return Method(settings.method, settings.read.dialect).fit(triangle);
  });
}

}  // namespace command
