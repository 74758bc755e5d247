#include <runoff/io/portfolio_tables.hpp>
#include <runoff/validation/backtest.hpp>

#include "actions.hpp"

namespace command {

Output portfolio(const Settings& settings) {
  const Execution execution{settings.simulation.threads, progress("fitting")};
  const AnyEstimator method = estimator_of(settings);
  const auto fits = as_asked(method.fit(book_of(settings), execution), settings);
  const auto result = summary(fits, execution);
  Output output{result.method,
                result.conventions,
                all_notes(result),
                {{"", to_table(result)}},
                to_json(result)};
  for (std::size_t k = 0; k < fits.segments.size() && settings.details; ++k) {
    const auto& [name, one, error] = result.segments[k];
    if (!one) continue;
    output.tables.push_back({"segment " + name, to_table(*one)});
    for (const auto& [key, table] : fits.segments[k].value().details()) {
      output.tables.push_back({key, table});
      output.json["segments"].at(k)[key] = to_json(table);
    }
  }
  return output;
}

Output backtest(const Settings& settings) {
  const AnyEstimator method = estimator_of(settings);
  BacktestOptions options{.diagonals = settings.diagonals,
                          .threads = settings.simulation.threads,
                          .progress = progress("fitting")};
  if (settings.simulated || find_method(catalogue(), settings.method).results.posterior)
    options.simulation = settings.simulation;
  const Backtest test = runoff::backtest(method, book_of(settings), options);
  return {.notes = all_notes(test),
          .tables = {{"", to_table(test)}, {"", statistics_table(test)}},
          .json = to_json(test)};
}

}  // namespace command
