// A stochastic method of your own. With `variance` and `draw` it has all that runoff's methods
// have: errors, simulation, portfolios, backtests and the report.
#include <iostream>
#include <runoff/runoff.hpp>

using namespace runoff;

/// The increments at each lag are independent normals, with that lag's mean and a common deviation.
struct LagMeansFit {
  Forecast<> expected;
  std::vector<double> counts;  ///< Of the increments seen at each lag.
  double deviation;

  [[nodiscard]] const Forecast<>& forecast() const { return expected; }
  [[nodiscard]] std::string method() const { return "lag means"; }

  [[nodiscard]] Variance<> variance(const Weights<>& sum) const {
    Variance<> found;
    std::vector<double> by_lag(counts.size(), 0);
    for (const auto& [origin, lag, weight] : sum) {
      found.process += std::pow(weight * deviation, 2);
      by_lag[lag] += weight;
    }
    for (std::size_t j = 0; j < counts.size(); ++j)
      found.parameter += std::pow(by_lag[j] * deviation, 2) / counts[j];
    return found;
  }

  void draw(Stream& stream, DrawnFuture& future) const {
    for (Index j = 0; j < expected.lags(); ++j) {
      const double error_of_mean = deviation / std::sqrt(counts[j]) * draw_normal(stream);
      for (Index i = 0; i < expected.origins(); ++i) {
        if (expected.has(i, j))
          future.pay(i, j, expected(i, j) + error_of_mean + (deviation * draw_normal(stream)));
      }
    }
  }
};

struct LagMeans {
  template <AdditiveBasis Basis>
  [[nodiscard]] LagMeansFit fit(const Triangle<Basis>& triangle) const {
    const auto paid = incremental(triangle);
    std::vector<double> counts(paid.lags(), 0);
    std::vector<double> means = counts;
    for (const auto [i, j] : paid.cells()) {
      counts[j] += 1;
      means[j] += (paid.at(i, j) - means[j]) / counts[j];
    }
    const Index freedom = std::ssize(paid.cells()) - paid.lags();
    if (freedom < 1 || std::ranges::count(counts, 0) > 0) throw FitError("too few cells.");
    double squares = 0;
    for (const auto [i, j] : paid.cells()) squares += std::pow(paid.at(i, j) - means[j], 2);
    return {{triangle, [&](Index /*origin*/, Index lag) { return means[lag]; }},
            counts,
            std::sqrt(squares / static_cast<double>(freedom))};
  }
};

int main() try {
  const auto lines =
      read_portfolio<Cumulative>(RUNOFF_DATA "/lines.csv", {.value = "paid", .segment = "line"});
  const auto fits = project(LagMeans{}, lines);
  std::cout << summary(fits) << to_table(quantile_summary(simulate(fits)))
            << to_table(backtest(LagMeans{}, lines));
  const std::string page = to_html(Review(lines[0].triangle).add("lag means", LagMeans{}));
  std::cout << "The report has " << page.size() << " bytes.\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
