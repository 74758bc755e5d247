#include "data.hpp"

namespace {

using namespace runoff;

/// From the file to the summary. The argument is the number of segments.
template <class Estimator>
void segments(benchmark::State& state, const Estimator& method) {
  const std::string file = data_file("portfolio_" + std::to_string(state.range(0)));
  measure(
      state,
      [&] {
        return summary(
            fit_portfolio(method, read_portfolio<Cumulative>(file, {.segment = "segment"}),
                          {.threads = 1}),
            {.threads = 1});
      },
      [](const auto& result, auto& counters) { counters["reserve"] = result.total.reserve; });
}
BENCHMARK_CAPTURE(segments, mack, Mack{})->Arg(1000)->Arg(10'000)->UseRealTime();
BENCHMARK_CAPTURE(segments, credibility, Credibility{})->Arg(1000)->Arg(10'000)->UseRealTime();
BENCHMARK_CAPTURE(segments, own_variances, Credibility{{.within = WithinVariance::own}})
    ->Arg(1000)
    ->Arg(10'000)
    ->UseRealTime();

}  // namespace
