#pragma once

#include "described_options.hpp"

namespace command {

inline FlagsOf<runoff::DataSource> reading(CLI::App& app, Settings& settings) {
  return {app, settings.given.reading};
}

/// Every option for reading but the `unwanted`, and those that each subcommand places itself.
inline void add_reading(CLI::App& app, Settings& settings, Words unwanted = {}) {
  unwanted.insert(unwanted.end(), {"cumulative", "incremental", "segment", "group", "premiums",
                                   "column", "market-segment"});
  // The methods may have declared it. See `share_policy_term`.
  if (app.get_option_no_throw("--policy-term") != nullptr) unwanted.emplace_back("policy-term");
  reading(app, settings).add_all_but(unwanted);
}

inline void add_basis(CLI::App& app, Settings& settings, const std::string& heading) {
  reading(app, settings).add("cumulative")->group(heading);
  reading(app, settings).add("incremental")->group(heading);
}

inline CLI::Option* add_segment(CLI::App& app, Settings& settings) {
  return reading(app, settings).add("segment")->group("Segments");
}

inline CLI::Option* add_file(CLI::App& app, Settings& settings, const std::string& help) {
  return app.add_option("FILE", settings.file, help)->type_name("")->group("File");
}

/// The file and its basis, which come first in help.
inline void add_triangle_file(CLI::App& app, Settings& settings) {
  add_file(app, settings, "A wide or long table, in CSV or .xlsx; - is standard input")->required();
  app.add_option("MORE", settings.more_files, "Further files with its columns, read as one table")
      ->type_name("")
      ->group("File");
  add_basis(app, settings, "Basis (one is required)");
}

inline void add_workbook(CLI::App& app, Settings& settings) {
  Group(app, "Output")
      .value("--workbook", settings.workbook, "FILE", "Also write the tables to an .xlsx file");
}

inline void add_format(CLI::App& app, Settings& settings) {
  Group(app, "Output")
      .choice<Format>("--format", settings.format,
                      {{"table", Format::table}, {"json", Format::json}, {"csv", Format::csv}},
                      "Default: table");
  add_workbook(app, settings);
}

}  // namespace command
