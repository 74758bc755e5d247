#include <runoff/numerics/normal_mixture.hpp>
#include <runoff/validation/backtest.hpp>

#include "support/checks.hpp"

namespace {

/// Every future increment is 10, with a variance of 4.
struct TenEach {
  struct Result {
    Forecast<> cells;
    [[nodiscard]] const Forecast<>& forecast() const { return cells; }
    [[nodiscard]] static std::optional<Variance<>> variance(const Weights<>& sum) {
      return Variance<>{4 * static_cast<double>(sum.size()), 0};
    }
    [[nodiscard]] Approximation distribution(const Weights<>& sum) const {
      return {cells.mean(sum), 2 * std::sqrt(sum.size()), ApproximationLaw::normal};
    }
  };
  [[nodiscard]] static Result fit(const Triangle<Incremental>& paid) {
    return {{paid, [](Index /*origin*/, Index /*lag*/) { return 10.0; }}};
  }
};

double normal_below(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

}  // namespace

TEST_CASE("a backtest scores a method on its own law", "[validation]") {
  const Backtest test =
      backtest(TenEach{}, Triangle<Incremental>{{50, 20, 5}, {50, 20, 15}, {50, 11, 8}});
  const BacktestScore& score = test.segments[0].value();
  const double deviation = 2 * std::sqrt(3);
  const double z = 4 / deviation;
  CHECK(given(score.percentile) == close_to(100 * normal_below(z), 1e-9));
  // A normal's score is known in closed form (Gneiting and Raftery 2007).
  CHECK(score.crps == close_to(deviation * ((z * ((2 * normal_below(z)) - 1)) +
                                            (((std::numbers::sqrt2 * std::exp(-z * z / 2)) - 1) *
                                             std::numbers::inv_sqrtpi)),
                               1e-5));
  CHECK(given(score.reserve_error) == close_to(-4.0 / 34));
  CHECK(score.origin_percentiles.at(0) == close_to(100 * normal_below(2.5), 1e-9));
  CHECK(given(score.next_year_percentile) == close_to(100 * normal_below(6 / std::sqrt(8)), 1e-9));
  CHECK(given(test.coverage) == 1);
  CHECK(given(test.origin_coverage) == 0.5);
  CHECK(given(test.next_year_coverage) == 0);
  CHECK(
      backtest(ChainLadder{}, Triangle<Cumulative>{{10, 20}, {10, 23}}).segments[0].value().crps ==
      3);
}

TEST_CASE("a mixture has the moments of its terms, and without spread is normal", "[validation]") {
  const NormalMixture normal({.mean = 5, .steady = 3, .scale = 4});
  CHECK(normal.quantile(0.975) == close_to(5 + (5 * 1.959963984540054), 1e-10));
  const NormalMixture law({.mean = 5, .steady = 1, .scale = 2, .skew = 0.6, .spread = 0.9});
  double mean = 0;
  double square = 0;
  for (int k = -3000; k < 8000; ++k) {
    const double x = 0.05 * k;
    mean += 0.05 * x * law.density(x);
    square += 0.05 * (x - 5) * (x - 5) * law.density(x);
  }
  CHECK(mean == close_to(5, 1e-7));
  CHECK(square == close_to(1 + 4 + (0.36 * std::expm1(0.81)), 1e-5));
  CHECK(law.exceedance(law.quantile(0.995)) == close_to(0.005, 1e-9));
}
