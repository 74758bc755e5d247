#include "data.hpp"

namespace {

using namespace runoff;

/// The fit with all its errors, by origin and in total. The argument is the number of origins.
template <class Estimator>
void estimator(benchmark::State& state, const Estimator& method) {
  const auto paid = square_of(state);
  measure(state, [&] { return summary(method.fit(paid)); }, total_answers);
}

/// The same for a method that needs premiums.
template <class Estimator>
void with_premiums(benchmark::State& state, const Estimator& method) {
  const auto paid = square_of(state);
  const OriginValues premiums{std::vector<double>(paid.origins(), 10 * paid.at(0, 0))};
  measure(state, [&] { return summary(method.fit(paid, premiums)); }, total_answers);
}

void collective(benchmark::State& state) {
  const auto paid = incremental(square_of(state));
  const Triangle<Incremental> counts(
      paid.axes(), [&](Index i, Index j) { return std::ceil(std::sqrt(paid.at(i, j))); });
  const Collective method{Glm{Poisson{}}, Glm{Gamma{}}};
  measure(state, [&] { return summary(method.fit(counts, paid)); }, total_answers);
}

/// Three lines, each the triangle with noise of its own.
void multivariate(benchmark::State& state) {
  const auto paid = incremental(square_of(state));
  Stream stream(1);
  const auto noisy = [&](Index i, Index j) { return paid.at(i, j) * draw_gamma(stream, 20) / 20; };
  std::vector<Segment<Incremental>> lines;
  for (const char* name : {"a", "b", "c"}) lines.push_back({name, {paid.axes(), noisy}});
  const Portfolio<Incremental> portfolio(std::move(lines));
  measure(
      state, [&] { return summary(Multivariate{}.fit(portfolio, {.threads = 1}), {.threads = 1}); },
      [](const auto& result, auto& counters) { counters["reserve"] = result.total.reserve; });
}

void two_sizes(benchmark::internal::Benchmark* one) { one->Arg(10)->Arg(100)->UseRealTime(); }

BENCHMARK_CAPTURE(estimator, chain_ladder, ChainLadder{})->Apply(two_sizes);
BENCHMARK_CAPTURE(estimator, mack, Mack{})->Apply(two_sizes);
BENCHMARK_CAPTURE(estimator, odp, Glm{OverdispersedPoisson{}})->Apply(two_sizes);
BENCHMARK_CAPTURE(estimator, gamma, Glm{Gamma{}})->Apply(two_sizes)->Arg(120)->Arg(240);
BENCHMARK_CAPTURE(estimator, tweedie, Glm{Tweedie{1.5}})->Apply(two_sizes);
BENCHMARK_CAPTURE(estimator, log_normal, LogNormal{})->Apply(two_sizes);
BENCHMARK_CAPTURE(estimator, clark, Clark{})->Apply(two_sizes);
BENCHMARK_CAPTURE(with_premiums, additive, Additive{})->Apply(two_sizes);
BENCHMARK_CAPTURE(with_premiums, benktander, Benktander{{.loss_ratio = 0.7}})->Apply(two_sizes);
BENCHMARK_CAPTURE(with_premiums, cape_cod, CapeCod{})->Apply(two_sizes);
BENCHMARK_CAPTURE(with_premiums, settlement_rate, SettlementRate{})
    ->Arg(10)
    ->Arg(32)
    ->UseRealTime();
BENCHMARK(multivariate)->Apply(two_sizes);
BENCHMARK(collective)->Apply(two_sizes);

/// The same IRLS loop on the dummy matrix, for the fit alone.
void dense_gamma(benchmark::State& state) {
  const auto paid = incremental(square_of(state));
  const auto cells = paid.cells();
  const Index n = paid.origins();
  Matrix<> x = Matrix<>::Zero(std::ssize(cells), (2 * n) - 1);
  Values y(x.rows());
  for (Index k = 0; k < x.rows(); ++k) {
    const auto [i, j] = cells[k];
    x(k, 0) = x(k, i) = x(k, j == 0 ? 0 : n + j - 1) = 1;
    y[k] = paid.at(i, j);
  }
  DenseDesign design(std::move(x));
  measure(
      state, [&] { return regress(design, {y}, Gamma{}).estimates; },
      [&](const Vector<>& beta, auto& counters) {
        double reserve = 0;
        for (Index i = 1; i < n; ++i)
          reserve += (beta[0] + beta[i] + beta.tail(i).array()).exp().sum();
        counters["reserve"] = reserve;
      });
}
BENCHMARK(dense_gamma)->Arg(240)->UseRealTime();

}  // namespace
