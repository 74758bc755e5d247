#include <runoff/estimators/consensus.hpp>
#include <runoff/validation/backtest.hpp>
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

/// From the file to the JSON and the page. The argument is the number of lines.
void quarter(benchmark::State& state) {
  const std::string file = data_file("portfolio_" + std::to_string(state.range(0)));
  const ReviewPlan plan{
      .defaults = {.methods = {{"mack", AnyEstimator(Mack{})},
                               {"odp", AnyEstimator(Glm{OverdispersedPoisson{}})}},
                   .selections = {{.weights = {{"mack", 0.5}, {"odp", 0.5}}}}},
      .dependence = {.correlation = 0.25, .degrees_of_freedom = 5},
      .replicates = 100'000,
      .margin = {.discount = {{0.03}}}};
  measure(
      state,
      [&] {
        const BookReview result =
            review(read_book<Cumulative>(file, {.segment = "segment"}), plan, {.threads = 1});
        return std::tuple(result.total.reserve, to_json(result), to_html(result));
      },
      [](const auto& result, auto& counters) { counters["reserve"] = std::get<0>(result); });
}
BENCHMARK(quarter)->Arg(10)->Arg(100)->UseRealTime();

bool always_rises(const Triangle<Cumulative>& paid) {
  return to_matrix(incremental(paid), 1).minCoeff() > 0;
}

/// The paid triangles of the CAS database. Tools differ on zeros, so the answers are those of the
/// triangles whose every increment is positive.
void database(benchmark::State& state) {
  const auto all = read_portfolio<Cumulative>(data_file("database"), {.segment = "segment"});
  measure(
      state, [&] { return summary(fit_portfolio(Mack{}, all, {.threads = 1}), {.threads = 1}); },
      [&](const auto& result, auto& counters) {
        for (Index k = 0; k < all.size(); ++k) {
          if (!always_rises(all[k].triangle)) continue;
          counters["reserve"].value += result.segments[k].value().total.reserve;
          counters["se"].value += result.segments[k].value().total.se.value_or(0);
        }
      });
}
BENCHMARK(database)->UseRealTime();

void settlement(benchmark::State& state) {
  const auto all = read_portfolio<Cumulative>(
      data_file("meyers"), {.value = "paid", .segment = "segment", .premium = "premium"});
  measure(
      state,
      [&] { return summary(fit_portfolio(SettlementRate{}, all, {.threads = 1}), {.threads = 1}); },
      [&](const auto& result, auto& counters) {
        counters["fits"] = static_cast<double>(all.size() - std::ssize(result.left_out));
      });
}
BENCHMARK(settlement)->UseRealTime();

/// A backtest of the usable CAS squares, with the percentile of each outcome.
template <class Estimator>
void ranges(benchmark::State& state, const Estimator& method, bool simulated) {
  const Book book = read_book<Cumulative>(data_file("usable"), {.value = "paid",
                                                                .segment = "segment",
                                                                .premium = "premium",
                                                                .incurred = "incurred",
                                                                .group = "line"});
  BacktestOptions options{.threads = 1};
  if (simulated) options.simulation.emplace();
  measure(
      state, [&] { return backtest(method, book, options); },
      [&](const Backtest& test, auto& counters) {
        counters["fits"] = static_cast<double>(book.size() - test.failed);
      });
}
BENCHMARK_CAPTURE(ranges, consensus, Consensus{}, false)->UseRealTime();
BENCHMARK_CAPTURE(ranges, settlement, SettlementRate{}, true)->UseRealTime();

}  // namespace
