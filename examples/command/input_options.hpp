#pragma once

#include <runoff/io/periods.hpp>

#include "option_group.hpp"
#include "settings.hpp"

namespace command {

inline void add_format(CLI::App& app, Settings& settings) {
  Group(app, "Output")
      .choice<Format>("--format", settings.format,
                      {{"table", Format::table}, {"json", Format::json}, {"csv", Format::csv}},
                      "Default: table");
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

inline void add_reading(CLI::App& app, runoff::ReadOptions& read) {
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
  group.choice("--grain", read.grain, grains,
               "Length of an origin. Default: the file's; a year for transactions");
  group.choice("--lag-grain", read.lag_grain, grains, "Length of a lag, if it differs");
  group.value("--lag-months", read.lag_months, "N",
              "Length of a lag in a file without dates. Default: 12");
  group.value("--fiscal-start", read.fiscal_start, "MONTH",
              "The month, 1 to 12, in which a year begins");
  group.parsed("--valuation", "PERIOD",
               "Leave out data after this year, quarter, month or month end",
               [&](const std::string& given) {
                 const auto period = runoff::parse_period(
                     given, read.dialect.date_order.value_or(runoff::DateOrder::day_first),
                     read.fiscal_start);
                 if (period) read.valuation = period->start + (period->months - 1);
                 return period && (!period->day || period->day == days_in(period->start));
               });
  group.value("--cut-back", read.cut_back, "N", "Leave out the latest N diagonals");
  group.choice<runoff::Dash>("--dash", read.dash,
                             {{"zero", runoff::Dash::zero}, {"unknown", runoff::Dash::missing}},
                             "What a dash in a past cell means");
  group.action(
      "--full-square", [&] { read.detect_filled_future = false; },
      "Zeros below the diagonal are data, not the future");
  add_dialect(app, read.dialect);
}

inline void add_basis(CLI::App& app, Settings& settings, const std::string& heading) {
  const Group group(app, heading);
  group.flag("--cumulative", settings.cumulative, "The file's cells are totals to date");
  group.action("--incremental", [] {}, "They are movements in each period, or transactions");
}

/// The file and its basis, which come first in help.
inline void add_triangle_file(CLI::App& app, Settings& settings) {
  app.add_option("FILE", settings.file, "A wide or long CSV file, or - for standard input")
      ->type_name("")
      ->group("File")
      ->required();
  add_basis(app, settings, "Basis (one is required)");
}

}  // namespace command
