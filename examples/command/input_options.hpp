#pragma once

#include <runoff/io/periods.hpp>

#include "option_group.hpp"
#include "settings.hpp"

namespace command {

inline void add_workbook(CLI::App& app, Settings& settings) {
  Group(app, "Output")
      .value("--workbook", settings.workbook, "FILE", "Also write the tables to an .xlsx file");
}

inline void add_part(CLI::App& app, Settings& settings) {
  const Group group(app, "Input");
  group.value("--sheet", settings.sheet, "NAME",
              "Of a workbook. Any file may also be given as book.xlsx#Sheet");
  group.value("--range", settings.range, "B3:L13|NAME",
              "The part of a sheet or a CSV file to read");
}

/// The columns or files of the measures beside the value.
inline void add_experience(CLI::App& app, Settings& settings) {
  using runoff::Measure;
  runoff::ReadOptions& read = settings.read;
  const Group group(app, "Measures");
  Group::Choices<Measure> measures;
  for (const Measure one : runoff::all_measures) measures.emplace_back(name_of(one), one);
  group.choice("--measure", read.measure, measures, "The triangle to take. Default: paid");
  const auto add = [&](Measure measure, std::optional<std::string>& column,
                       const std::string& help) {
    const std::string flag = "--" + std::string(name_of(measure));
    auto* in_file = group.value(flag, column, "COLUMN", help);
    if (app.get_name() == "collective") return;
    group
        .taking<std::string>(flag + "-file", "FILE", "The same from another file or sheet",
                             [&settings, measure](const std::string& file) {
                               settings.measure_files[measure] = file;
                             })
        ->excludes(in_file);
  };
  add(Measure::incurred, read.incurred, "Paid plus case reserves; --value is then paid");
  add(Measure::case_reserves, read.case_reserves,
      "Case reserves; with --claim, its balance after the row");
  add(Measure::reported, read.reported, "Numbers of claims reported");
  add(Measure::closed, read.closed, "Numbers of claims closed");
  group.choice<runoff::CaseColumn>(
      "--case-column", read.case_column,
      {{"balances", runoff::CaseColumn::balances}, {"movements", runoff::CaseColumn::movements}},
      "What case reserves are, beside increments");
  group.value("--premium", read.premium, "COLUMN", "Each origin's premium, repeated on its rows");
  const Group claims(app, "Claims (transactions if --incremental, snapshots if --cumulative)");
  claims.value("--claim", read.claim, "COLUMN", "Each row's claim, so that counts are of claims");
  claims.value("--status", read.status, "COLUMN", "Open or closed, after the row");
  claims.list("--closed-status", read.closed_statuses, "WORD",
              "The statuses that mean closed, if they are unusual");
  claims.value("--report-date", read.report_date, "COLUMN",
               "Default: a column so headed, or a claim's first row");
}

inline void add_layout(CLI::App& app, runoff::ReadOptions& read) {
  using runoff::WideLabels;
  const Group group(app, "How the file is written (found out unless given)");
  group.choice<runoff::Origins>(
      "--origins", read.origins,
      {{"down", runoff::Origins::down}, {"across", runoff::Origins::across}}, "In a wide table");
  group.choice<WideLabels>("--labels", read.labels,
                           {{"both", WideLabels::both},
                            {"lags", WideLabels::lags},
                            {"origins", WideLabels::origins},
                            {"none", WideLabels::none}},
                           "Those that a wide table has");
  group.choice<runoff::Totals>("--totals", read.totals,
                               {{"skip", runoff::Totals::skip}, {"keep", runoff::Totals::keep}},
                               "The rows of a level called Total");
  group.choice<runoff::Blank>("--blank", read.blank,
                              {{"zero", runoff::Blank::zero}, {"unknown", runoff::Blank::missing}},
                              "What an empty past cell means");
  group.value("--days-a-year", read.days_a_year, "N",
              "Dates are days counted from 1, in years of this length");
}

/// May be repeated, for segments that several columns name.
inline CLI::Option* add_segment(const Group& group, Settings& settings, const std::string& help) {
  return group
      .taking<Words>(
          "--segment", "COLUMN", help,
          [&settings](const Words& columns) { settings.read.segment = joined(columns, ","); })
      ->allow_extra_args(false);
}

inline void add_format(CLI::App& app, Settings& settings) {
  Group(app, "Output")
      .choice<Format>("--format", settings.format,
                      {{"table", Format::table}, {"json", Format::json}, {"csv", Format::csv}},
                      "Default: table");
  add_workbook(app, settings);
}

inline void add_dialect(CLI::App& app, runoff::Dialect& dialect) {
  using runoff::DateOrder;
  using runoff::DecimalMark;
  const Group group(app, "How the file is written (found out unless given)");
  group.parsed("--delimiter", "CHARACTER|tab", "Between cells", [&](const std::string& given) {
    dialect.delimiter = given == "tab" || given == "\\t" ? '\t' : given[0];
    return given.size() == 1 || dialect.delimiter == '\t';
  });
  group.choice<DecimalMark>("--decimal", dialect.decimal,
                            {{"point", DecimalMark::point}, {"comma", DecimalMark::comma}},
                            "The decimal mark");
  group.choice<DateOrder>(
      "--date-order", dialect.date_order,
      {{"day-first", DateOrder::day_first}, {"month-first", DateOrder::month_first}},
      "For dates such as 01/02/2024");
  group.value("--code-page", dialect.code_page, "N",
              "Of text that is not Unicode: 1250 to 1254, or 1257");
}

inline void add_reading(CLI::App& app, Settings& settings) {
  runoff::ReadOptions& read = settings.read;
  add_part(app, settings);
  using runoff::Grain;
  const Group::Choices<Grain> grains{{"year", Grain::year},
                                     {"half-year", Grain::half_year},
                                     {"quarter", Grain::quarter},
                                     {"month", Grain::month}};
  const Group group(app, "Input");
  group.value("--origin", read.origin, "COLUMN",
              "Origins or loss dates, if the header is not obvious");
  group.value("--lag", read.lag, "COLUMN", "Lags, valuation dates or payment dates in a long file");
  group.value("--value", read.value, "COLUMN", "Amounts in a long file");
  group.parsed_list("--where", "COLUMN=TEXT", "Keep only these rows of a long file",
                    [&](const std::string& given) {
                      const auto equals = given.find('=');
                      read.where.push_back({given.substr(0, equals), given.substr(equals + 1)});
                      return equals != std::string::npos;
                    });
  group.list("--sum-over", read.sum_over, "COLUMN", "Add up the triangles of its levels");
  group.choice("--grain", read.grain, grains,
               "Length of an origin. Default: the file's; a year for transactions");
  group.choice("--lag-grain", read.lag_grain, grains, "Length of a lag, if it differs");
  group.value("--lag-months", read.lag_months, "N",
              "Length of a lag in a file without dates. Default: 12");
  group.value("--fiscal-start", read.fiscal_start, "MONTH",
              "The month, 1 to 12, in which a year begins");
  group.parsed("--valuation", "PERIOD", "Leave out data after this year, quarter, month or date",
               [&](const std::string& given) {
                 const auto period = runoff::parse_period(
                     given, read.dialect.date_order.value_or(runoff::DateOrder::day_first),
                     read.fiscal_start);
                 if (period) read.valuation = period->start + (period->months - 1);
                 if (period && period->day != days_in(period->start))
                   read.valuation_day = period->day;
                 return period.has_value();
               });
  group.value("--cut-back", read.cut_back, "N", "Leave out the latest N diagonals");
  group.choice<runoff::Dash>("--dash", read.dash,
                             {{"zero", runoff::Dash::zero}, {"unknown", runoff::Dash::missing}},
                             "What a dash in a past cell means");
  group.action(
      "--full-square", [&] { read.detect_filled_future = false; },
      "Zeros below the diagonal are data, not the future");
  add_experience(app, settings);
  add_layout(app, read);
  add_dialect(app, read.dialect);
}

inline void add_basis(CLI::App& app, Settings& settings, const std::string& heading) {
  const Group group(app, heading);
  group.flag("--cumulative", settings.cumulative, "The file's cells are totals to date");
  group.action("--incremental", [] {}, "They are movements in each period, or transactions");
}

/// The file and its basis, which come first in help.
inline void add_triangle_file(CLI::App& app, Settings& settings) {
  app.add_option("FILE", settings.file,
                 "A wide or long table, in CSV or .xlsx; - is standard input")
      ->type_name("")
      ->group("File")
      ->required();
  add_basis(app, settings, "Basis (one is required)");
}

}  // namespace command
