// Everything that runs on several threads, for the thread sanitizer. Each result must be the same
// on one thread as on three.
#include <iostream>
#include <runoff/runoff.hpp>

#include "support/samples.hpp"

namespace {

using namespace runoff;

/// Draws one replicate at a time, from several threads at once.
struct SharedScalarFit {
  Forecast<> expected;

  [[nodiscard]] const Forecast<>& forecast() const { return expected; }
  void draw(Stream& stream, DrawnFuture& future) const {
    for (const auto& [i, j, weight] : expected.total_weights())
      future.pay(i, j, draw_gamma(stream, expected(i, j)));
  }
};

std::vector<double> threaded_figures(int threads) {
  const auto lines = random_portfolio(3, 6, 1);
  const auto& paid = lines[0].triangle;
  const Execution execution{threads, [](double /*fraction*/) { return true; }};
  SimulationOptions options{
      .replicates = 3 * lane_count, .threads = threads, .keep = {.cash_flows = true}};
  std::vector<double> figures;
  const auto add = [&](const auto& fit) {
    figures.push_back(simulate(fit, options).total().mean());
  };
  const Glm gamma{Gamma{}};
  const auto counts = random_triangle(6, 6, 2);
  add(ChainLadder{}.fit(paid));
  add(gamma.fit(paid));
  add(Collective{ChainLadder{}, gamma}.fit(counts, paid));
  add(SettlementRate{
      {.premiums = {std::vector(6, 9000.0)}, .draws = 16, .least_effective_draws = 1}}
          .fit(paid));
  add(SharedScalarFit{ChainLadder{}.fit(paid).forecast()});
  add(fit_portfolio(Glm{Tweedie{1.5}}, lines, execution));
  add(fit_portfolio(Credibility{}, lines, execution));
  add(fit_portfolio(Multivariate{}, lines, execution));
  options = {.replicates = 3 * lane_count, .threads = threads, .horizon = Horizon::one_year};
  add(fit_portfolio(Mack{}, lines, execution));
  figures.push_back(
      summary(fit_portfolio(LogNormal{}, lines, execution), execution).total.se.value());
  figures.push_back(backtest(Mack{}, lines, {.threads = threads}).mape.value());
  figures.push_back(study_predictors(calibrate_study(lines), {.replicates = 40, .threads = threads})
                        .blp.portfolio.value()
                        .value);
  return figures;
}

bool can_be_cancelled() {
  try {
    simulate(Mack{}.fit(random_triangle(8, 8, 1)),
             {.threads = 3, .progress = [](double done) { return done < 0.2; }});
  } catch (const Cancelled&) {
    return true;
  }
  return false;
}

}  // namespace

int main() try {
  if (threaded_figures(1) != threaded_figures(3)) throw Error("the results depend on the threads.");
  if (!can_be_cancelled()) throw Error("a run was not cancelled.");
  std::cout << "The results are the same on one thread as on three.\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
