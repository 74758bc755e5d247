#include "data.hpp"

namespace {

using namespace runoff;

/// The fit with all its errors, by origin and in total. The argument is the number of origins.
template <class Estimator>
void estimator(benchmark::State& state, const Estimator& method) {
  const auto paid = square_of(state);
  measure(state, [&] { return summary(method.fit(paid)); }, total_answers);
}
BENCHMARK_CAPTURE(estimator, gamma, Glm{Gamma{}})
    ->Arg(10)
    ->Arg(100)
    ->Arg(120)
    ->Arg(240)
    ->UseRealTime();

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
