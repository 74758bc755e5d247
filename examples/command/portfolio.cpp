#include "actions.hpp"

namespace command {

Output portfolio(const Settings& settings) {
  const Execution execution{settings.simulation.threads, progress("fitting")};
  const Method method(settings.method, settings.read.dialect);
  const auto fits = with_portfolio(
      settings, [&](const auto& segments) { return method.fit(segments, execution); });
  const auto result = summary(fits, execution);
  Output output{result.method,
                result.conventions,
                all_notes(result),
                {{"", to_table(result)}},
                to_json(result)};
  for (std::size_t k = 0; k < fits.segments.size() && settings.details; ++k) {
    const auto& [name, one, error] = result.segments[k];
    if (!one) continue;
    output.tables.emplace_back("segment " + name, to_table(*one));
    for (const auto& [key, table] : fits.segments[k].value().details()) {
      output.tables.emplace_back(key, table);
      output.json["segments"].at(k)[key] = to_json(table);
    }
  }
  return output;
}

Output backtest(const Settings& settings) {
  const Method method(settings.method, settings.read.dialect);
  BacktestOptions options{.diagonals = settings.diagonals,
                          .threads = settings.simulation.threads,
                          .progress = progress("fitting")};
  if (settings.simulated || settings.method.name == "settlement-rate")
    options.simulation = settings.simulation;
  const Backtest test = with_portfolio(
      settings, [&](const auto& segments) { return runoff::backtest(method, segments, options); });
  Notes notes = test.notes;
  for (const auto& [name, score, error] : test.segments) {
    if (score) detail::merge(notes, score->notes, name + ": ");
  }
  return {.notes = notes,
          .tables = {{"", to_table(test)}, {"", statistics_table(test)}},
          .json = to_json(test)};
}

}  // namespace command
