#include "data.hpp"
#include "plain_bootstrap.hpp"

namespace {

using namespace runoff;

constexpr std::int64_t replicates = 200'000;

/// Arguments: origins, whether cash flows are kept, threads.
void bootstrap(benchmark::State& state) {
  const auto paid = square_of(state);
  const SimulationOptions options{.replicates = replicates,
                                  .threads = static_cast<int>(state.range(2)),
                                  .keep = {.cash_flows = state.range(1) != 0}};
  measure(
      state, [&] { return simulate(Glm{OverdispersedPoisson{}}.fit(paid), options); },
      [](const Draws& draws, auto& counters) { total_answers(summary(draws), counters); });
}
BENCHMARK(bootstrap)->ArgsProduct({{10}, {0, 1}, {1, 2}})->Args({100, 0, 1})->UseRealTime();

void plain_bootstrap(benchmark::State& state) {
  const auto paid = incremental(square_of(state));
  PlainBootstrap::Rows rows(paid.origins());
  for (const Cell cell : paid.cells()) rows[cell.origin].push_back(paid.at(cell.origin, cell.lag));
  measure(
      state, [&] { return PlainBootstrap(rows).run(replicates, state.range(1) != 0); },
      [](const std::vector<double>& all, auto& counters) {
        std::vector<double> totals;
        for (std::size_t at = 0; at < all.size(); at += all.size() / replicates)
          totals.push_back(all[at]);
        counters["reserve"] = Sample(totals).mean();
        counters["se"] = Sample(totals).deviation();
      });
}
BENCHMARK(plain_bootstrap)->ArgsProduct({{10}, {0, 1}})->UseRealTime();

}  // namespace
