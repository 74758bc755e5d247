#include "data.hpp"

namespace {

/// The argument is the number of rows.
void transactions(benchmark::State& state) {
  const std::string file = data_file("transactions_" + std::to_string(state.range(0)));
  measure(
      state, [&] { return runoff::read_triangle<runoff::Incremental>(file); },
      [](const auto& paid, auto& counters) {
        counters["sum"] = to_matrix(paid, 0).sum();
        counters["cell"] = paid.at(2, 1);
      });
}
BENCHMARK(transactions)->Arg(1'000'000)->Arg(10'000'000)->UseRealTime();

}  // namespace
