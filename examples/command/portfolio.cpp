#include <runoff/analysis/consensus_options.hpp>
#include <runoff/io/portfolio_tables.hpp>
#include <runoff/io/report.hpp>
#include <runoff/io/text.hpp>
#include <runoff/io/write.hpp>
#include <runoff/risk/one_year_portfolio.hpp>
#include <runoff/validation/backtest.hpp>
#include <runoff/validation/calibration.hpp>

#include "actions.hpp"

namespace command {
namespace {

/// The error of next year's result, on each segment's total and on the whole.
void add_one_year_totals(Output& output, const OneYearView& view) {
  add_one_year(output.tables[0].table, view);
  output.json["total"]["one_year_se"] = view.total.next_year();
  output.add(view.remarks);
}

/// The same on each line of a segment, in its table and its JSON.
void add_one_year_lines(Table& lines, Json& json, const AnyFit& fit, bool has_view) {
  json["total"]["one_year_se"] = std::optional<double>();
  if (!has_view) return;
  const OneYearView view = one_year_view(fit, 1);
  add_one_year(lines, view);
  json["total"]["one_year_se"] = view.total.next_year();
  for (std::size_t i = 0; i < view.origins.size(); ++i)
    json["origins"].at(i)["one_year_se"] = view.origins[i].next_year();
}

/// A segment's quantiles, and with --details its tables. `place` is its number in the JSON.
void add_segment(Output& output, std::size_t place, const Attempt<Summary<>>& segment,
                 const AnyFit& fit, const OneYearView& totals, const Settings& settings) {
  Json& json = output.json["segments"].at(place);
  const Laws laws = laws_of(fit);
  if (!laws.total && !settings.details && !settings.one_year) return;
  Table lines = to_table(segment.value());
  if (settings.one_year) add_one_year_lines(lines, json, fit, !totals.origins[place].se.empty());
  if (laws.total) add_quantiles(lines, json, laws, settings.quantiles);
  if (!settings.details) return;
  output.tables.push_back({"segment " + segment.name, lines});
  for (const auto& [key, table] : fit.details()) {
    output.tables.push_back({key, table});
    json[key] = to_json(table);
  }
}

std::vector<Backtest> run_backtests(const std::vector<AnyEstimator>& methods, const Book& book,
                                    const Settings& settings) {
  const Words names = settings.methods();
  std::vector<Backtest> tests;
  for (std::size_t k = 0; k < names.size(); ++k) {
    BacktestOptions options{.diagonals = settings.diagonals,
                            .threads = settings.simulation.threads,
                            .progress = progress("fitting " + names[k]),
                            .one_year = settings.one_year};
    const MethodOutputs& results = find_method(catalogue(), names[k]).results;
    const bool asked_to_draw = settings.simulated && (results.simulation || names.size() == 1);
    if (results.posterior || asked_to_draw) options.simulation = settings.simulation;
    tests.push_back(runoff::backtest(methods[k], book, options));
  }
  return tests;
}

Output one_backtest(const Backtest& test) {
  return {.remarks = all_remarks(test),
          .tables = {{"", to_table(test, as_flag)}, {"", statistics_table(test)}},
          .json = to_json(test, as_flag)};
}

/// The JSON starts as that of the first method alone.
Output compared_backtests(const std::vector<Backtest>& tests, const Remarks& on_data) {
  Output output{.remarks = on_data,
                .tables = {{"", comparison_table(tests)}},
                .json = to_json(tests[0], as_flag)};
  if (std::any_of(tests.begin(), tests.end(),
                  [](const Backtest& test) { return test.failed > 0; })) {
    output.remarks.add(
        Code::scored_on_different_triangles,
        "The methods were scored on different triangles. Compare them on those that they have in "
        "common.");
    const auto common = on_common_segments(tests);
    if (!common.empty()) output.add("in_common", comparison_table(common));
  }
  for (const Backtest& test : tests) {
    output.json["methods"].push_back(to_json(test, as_flag));
    const Message prefix = message_of(RemarkPlace{.method = test.method}, test.method, ": ");
    Remarks own = remarks_of(test);
    own.merge(all_remarks(test).warnings());
    output.remarks.merge(own.other_than(on_data), prefix);
  }
  set_remarks(output.json, output.remarks.spelled(as_flag));
  return output;
}

Table constant_table(const ConsensusConstants& found) {
  using Constant = ConsensusConstant;
  const std::vector<Constant> all(consensus_constants.begin(), consensus_constants.end());
  const ConsensusConstants usual{};
  return TableOf("constant", all, &Constant::name)
      .column(
          "value", [&](const Constant& one) { return found.*one.value; }, NumberStyle::factor)
      .column(
          "default", [&](const Constant& one) { return usual.*one.value; }, NumberStyle::factor);
}

std::string learned_words(const Calibration& found) {
  return format_number(100 * found.credibility, 2) +
         "% of the way to the history's own constants, from " +
         format_number(found.segment_years, 4) + " segment-years";
}

/// As --constants takes them.
std::string as_option(const ConsensusConstants& found) {
  std::string option;
  for (const ConsensusConstant& one : consensus_constants) {
    if (!option.empty()) option += ',';
    option.append(one.name).append("=").append(format_number(found.*one.value, 3));
  }
  return option;
}

}  // namespace

Output portfolio(const Settings& settings) {
  const Execution execution{settings.simulation.threads, progress("fitting")};
  const AnyEstimator method = estimator_of(settings);
  const auto fits = as_asked(project(method, book_of(settings), execution), settings);
  PortfolioFit<AnyFit> together = static_cast<const PortfolioFit<AnyFit>&>(fits);
  if (settings.dependent()) together = correlated(std::move(together), dependence_of(settings));
  auto result = summary(together, execution);
  const OneYearView totals =
      settings.one_year ? one_year_view(together, 1, execution) : OneYearView{};
  const bool margin_from_errors = settings.risk_margin && !settings.margin.capital;
  const bool adds_errors = result.total.se || totals.total.next_year() || margin_from_errors;
  if (adds_errors) detail::state_dependence(result.conventions, together);
  Output output{.method = result.method,
                .conventions = result.conventions,
                .remarks = all_remarks(result),
                .tables = {{"", to_table(result, as_flag)}},
                .json = to_json(result, as_flag)};
  if (settings.one_year) add_one_year_totals(output, totals);
  output.accept_segments(output.remarks, settings);
  for (std::size_t k = 0; k < fits.segments.size(); ++k) {
    if (result.segments[k].result)
      add_segment(output, k, result.segments[k], fits.segments[k].value(), totals, settings);
  }
  if (settings.dependent() && !adds_errors) {
    output.remark(Code::correlations_without_effect,
                  "The correlations have no effect, as the total has no error.");
  }
  add_margin(output, fits, settings);
  return output;
}

Output backtest(const Settings& settings) {
  std::vector<AnyEstimator> methods;
  for (std::size_t k = 0; k < settings.methods().size(); ++k)
    methods.push_back(estimator_of(settings, {}, k));
  const Book book = book_of(settings);
  const auto tests = run_backtests(methods, book, settings);
  Output output =
      tests.size() == 1 ? one_backtest(tests[0]) : compared_backtests(tests, book.remarks());
  Remarks of_segments;
  for (const Backtest& test : tests) of_segments.merge(all_remarks(test).warnings());
  output.accept_segments(of_segments, settings);
  if (!settings.output_file.empty()) output.page = to_html(tests, "Backtest", as_flag);
  return output;
}

Output calibration(const Settings& settings) {
  const CalibrationOptions options{.diagonals = settings.diagonals,
                                   .consensus = consensus_from(options_of(settings, 0)),
                                   .threads = settings.simulation.threads,
                                   .progress = progress("calibrating")};
  const Calibration found = calibrate(book_of(settings), options);
  const std::string option = as_option(found.constants);
  Output output{.method = "consensus",
                .conventions = {{"outcomes", std::to_string(found.segments.size())},
                                {"learned", learned_words(found)},
                                {"to use them", "--constants " + option}},
                .remarks = remarks_of(found)};
  output.add("constants", constant_table(found.constants));
  output.json["option"] = option;
  output.json["segments"] = found.segments;
  output.json["credibility"] = found.credibility;
  output.json["segment_years"] = found.segment_years;
  set_remarks(output.json, output.remarks.spelled(as_flag));
  return output;
}

}  // namespace command
