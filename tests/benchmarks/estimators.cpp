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

void settlement_draws(benchmark::State& state) {
  const auto paid = square_of(state);
  const OriginValues premiums{std::vector<double>(paid.origins(), 10 * paid.at(0, 0))};
  measure(
      state,
      [&] {
        auto fit = SettlementRate{}.fit(paid, premiums);
        return std::pair(simulate(fit, {.threads = 1}).total().mean(),
                         fit.mixing().rate.effective_draws);
      },
      [](const auto& result, auto& counters) {
        std::tie(counters["reserve"].value, counters["effective"].value) = result;
      });
}
BENCHMARK(settlement_draws)->Arg(10)->UseRealTime();

/// A method of the catalogue, on an experience that is made up around the triangle.
void by_name(benchmark::State& state, const char* method, const OptionValues& options) {
  const auto paid = square_of(state);
  const auto around = [&](const auto& cell) {
    return Triangle<Cumulative>(paid.axes(), [&](Index i, Index j) {
      const double left = 1 - (static_cast<double>(j + 1) / static_cast<double>(paid.lags()));
      return cell(paid.at(i, j), left * (1 + (std::sin(static_cast<double>((i * i) + (3 * j))) /
                                              static_cast<double>(4 * paid.lags()))));
    });
  };
  const Experience data(
      {.paid = paid,
       .incurred = around([](double amount, double left) { return amount * (1 + left); }),
       .reported = around([](double /*amount*/, double left) {
         return std::round(1e6 * (1 - (0.5 * std::pow(left, 4))));
       }),
       .closed = around(
           [](double /*amount*/, double left) { return std::round(1e6 * (1 - (0.9 * left))); }),
       .premiums = {std::vector<double>(paid.origins(), 10 * paid.at(0, 0))}});
  const AnyEstimator estimator = make_estimator(standard_catalogue(), method, options);
  measure(state, [&] { return summary(estimator.fit(data)); }, total_answers);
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
[[maybe_unused]] const bool named = [] {
  const std::map<std::string, OptionValues> needed{
      {"blend", {{"blend", std::vector<std::string>{"mack", "mack:incurred"}}}},
      {"expected-loss", {{"loss-ratio", 0.7}}},
      {"bf", {{"loss-ratio", 0.7}}},
      {"benktander", {{"loss-ratio", 0.7}}},
      {"tweedie", {{"power", 1.5}}}};
  for (const MethodEntry& method : standard_catalogue().methods) {
    // These have rows of their own: one needs a portfolio, and the other a smaller triangle.
    if (method.name == "credibility" || method.name == "settlement-rate") continue;
    const OptionValues options =
        needed.contains(method.name) ? needed.at(method.name) : OptionValues{};
    benchmark::RegisterBenchmark(("by_name/" + method.name).c_str(), by_name, method.name.c_str(),
                                 options)
        ->Apply(two_sizes);
  }
  return true;
}();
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
