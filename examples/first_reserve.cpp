#include <iostream>
#include <runoff/runoff.hpp>

int main() try {
  using namespace runoff;
  const Triangle<Cumulative> paid{
      {1000, 1500, 1650, 1700}, {1100, 1760, 1900}, {1200, 1740}, {1300}};
  std::cout << summary(project(Mack{}, paid));

  const auto draws = simulate(project(Glm{OverdispersedPoisson{}}, paid), {.replicates = 100'000});
  std::cout << "99.5% quantile: " << draws.total().quantile(0.995) << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
