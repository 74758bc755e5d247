// An estimator of your own needs only a const `fit` that returns a Forecast.
#include <cmath>
#include <iostream>
#include <optional>
#include <runoff/estimators/chain_ladder.hpp>
#include <runoff/estimators/collective.hpp>
#include <runoff/estimators/project.hpp>
#include <runoff/io/read.hpp>
#include <runoff/io/results.hpp>

using namespace runoff;

/// The average claim at each lag, growing by a fixed rate from one origin to the next.
struct InflatedAverage {
  double inflation = 0.07;

  [[nodiscard]] Forecast<> fit(const Triangle<Average>& severities) const {
    const auto expected = [&](Index origin, Index lag) -> std::optional<double> {
      double sum = 0;
      int count = 0;
      for (Index earlier = 0; earlier < severities.origins(); ++earlier) {
        if (const auto seen = severities(earlier, lag)) {
          sum += *seen * std::pow(1 + inflation, origin - earlier);
          ++count;
        }
      }
      if (count == 0) return std::nullopt;
      return sum / count;
    };
    return {severities, expected};
  }
};

static_assert(Estimator<InflatedAverage, Triangle<Average>>);

int main() try {
  const auto counts = read_triangle<Incremental>(RUNOFF_DATA "/collective_counts.csv");
  const auto severities = read_triangle<Average>(RUNOFF_DATA "/collective_severities.csv");

  const Collective model{ChainLadder{}, InflatedAverage{.inflation = 0.075}};
  std::cout << summary(project(model, counts, severities));
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
