// The collective-model paper: a Poisson GLM of claim counts times a gamma GLM of average claims.
#include <array>
#include <iostream>
#include <runoff/estimators/collective.hpp>
#include <runoff/estimators/glm.hpp>
#include <runoff/estimators/project.hpp>
#include <runoff/io/read.hpp>
#include <runoff/io/results.hpp>

int main() try {
  using namespace runoff;
  const auto counts = read_triangle<Incremental>(RUNOFF_DATA "/collective_counts.csv");
  const auto severities = read_triangle<Average>(RUNOFF_DATA "/collective_severities.csv");

  const auto fit = project(Collective{Glm{Poisson{}}, Glm{Gamma{}}}, counts, severities);

  constexpr std::array table_6{0.0,     168.27,  549.85,   870.41,   2473.81, 3659.67,
                               6252.52, 10730.2, 12976.17, 20341.29, 58022.19};
  std::cout
      << to_table(summary(fit)).add("printed_reserve", [&](std::size_t k) { return table_6.at(k); })
      << "\nGamma dispersion: " << fit.severity().dispersion().value_or(0)
      << " (printed 0.0005511)\n"
      << "The paper prints its severities rounded, which moves the reserves by up to 0.01%.\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
