#include <runoff/analysis/consensus_options.hpp>
#include <runoff/io/portfolio_tables.hpp>
#include <runoff/io/report.hpp>
#include <runoff/io/write.hpp>
#include <runoff/validation/backtest.hpp>
#include <runoff/validation/calibration.hpp>

#include "actions.hpp"

namespace command {

Output portfolio(const Settings& settings) {
  const Execution execution{settings.simulation.threads, progress("fitting")};
  const AnyEstimator method = estimator_of(settings);
  const auto fits = as_asked(method.fit(book_of(settings), execution), settings);
  const auto result = settings.dependent()
                          ? summary(correlated<AnyFit>(fits, dependence_of(settings)), execution)
                          : summary(fits, execution);
  Output output{result.method,
                result.conventions,
                all_notes(result),
                {{"", to_table(result)}},
                to_json(result)};
  for (std::size_t k = 0; k < fits.segments.size(); ++k) {
    const auto& [name, one, error] = result.segments[k];
    if (!one) continue;
    const auto laws = laws_of(fits.segments[k].value());
    if (laws.empty() && !settings.details) continue;
    Table lines = to_table(*one);
    if (!laws.empty())
      add_quantiles(lines, output.json["segments"].at(k), laws, settings.quantiles);
    if (!settings.details) continue;
    output.tables.push_back({"segment " + name, lines});
    for (const auto& [key, table] : fits.segments[k].value().details()) {
      output.tables.push_back({key, table});
      output.json["segments"].at(k)[key] = to_json(table);
    }
  }
  if (settings.dependent() && !result.total.se)
    output.note("The correlations have no effect, as the total has no error.");
  add_margin(output, fits, settings);
  return output;
}

Output backtest(const Settings& settings) {
  const Words names = settings.methods();
  std::vector<AnyEstimator> methods;
  for (std::size_t k = 0; k < names.size(); ++k) methods.push_back(estimator_of(settings, {}, k));
  const Book book = book_of(settings);
  std::vector<Backtest> tests;
  for (std::size_t k = 0; k < names.size(); ++k) {
    BacktestOptions options{.diagonals = settings.diagonals,
                            .threads = settings.simulation.threads,
                            .progress = progress("fitting " + names[k])};
    const MethodOutputs& results = find_method(catalogue(), names[k]).results;
    if (results.posterior || (settings.simulated && (results.simulation || names.size() == 1)))
      options.simulation = settings.simulation;
    tests.push_back(runoff::backtest(methods[k], book, options));
  }

  Output output{.notes = all_notes(tests[0]),
                .tables = {{"", to_table(tests[0])}, {"", comparison_table(tests)}},
                .json = to_json(tests[0])};
  if (!settings.output_file.empty())
    output.files.push_back(File::of(settings.output_file, to_html(tests)));
  if (tests.size() == 1) return output;

  output.tables.erase(output.tables.begin());
  output.notes = book.notes();
  if (const auto common = on_common_segments(tests); std::any_of(
          tests.begin(), tests.end(), [&](const Backtest& test) { return test.failed > 0; })) {
    output.notes.emplace_back(
        "The methods were scored on different triangles. Compare them on those that they have in "
        "common.");
    if (!common.empty()) output.add("in_common", comparison_table(common));
  }
  for (const Backtest& test : tests) {
    output.json["methods"].push_back(to_json(test));
    for (const auto& note : test.notes) {
      if (std::find(book.notes().begin(), book.notes().end(), note) == book.notes().end())
        output.notes.push_back(prefixed(test.method + ": ", note));
    }
  }
  set_notes(output.json, output.notes);
  return output;
}

Output calibration(const Settings& settings) {
  const CalibrationOptions options{.diagonals = settings.diagonals,
                                   .consensus = consensus_from(options_of(settings, 0)),
                                   .threads = settings.simulation.threads,
                                   .progress = progress("calibrating")};
  const Calibration found = calibrate(book_of(settings), options);
  const auto value = [&](std::size_t k) {
    return found.constants.*consensus_constants.at(k).value;
  };
  Table table = Table::of("constant", consensus_constants,
                          [](const ConsensusConstant& one) { return one.name; });
  table.add("value", value, NumberStyle::factor)
      .add(
          "default",
          [](std::size_t k) { return ConsensusConstants{}.*consensus_constants.at(k).value; },
          NumberStyle::factor);
  std::string option;
  for (std::size_t k = 0; k < table.rows(); ++k)
    option.append(k > 0 ? "," : "")
        .append(consensus_constants.at(k).name)
        .append("=")
        .append(format_number(value(k), 3));
  Output output{"consensus",
                {{"outcomes", std::to_string(found.segments.size())},
                 {"to use them", "--constants " + option}},
                found.notes};
  output.add("constants", table);
  output.json["option"] = option;
  output.json["segments"] = found.segments;
  set_notes(output.json, output.notes);
  return output;
}

}  // namespace command
