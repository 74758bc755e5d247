// Each unit simulates, and frees, what the other one made.
#include <cmath>
#include <iostream>

#include "mixed.hpp"

int main() try {
  const runoff::Triangle<runoff::Cumulative> paid{
      {1000, 1500, 1650, 1700}, {1100, 1760, 1900}, {1200, 1740}, {1300}};
  const auto fit = runoff::Glm{runoff::OverdispersedPoisson{}}.fit(paid);
  for (const auto& draws : {wide_draws(fit), simulate(wide_fit(paid), {.replicates = 1024})}) {
    const auto reserves = draws.total();
    std::cout << reserves.mean() << " +- " << reserves.deviation() << '\n';
    // Chain ladder's reserve. Its error is under 200, so this is four errors of the mean.
    if (!(std::abs(reserves.mean() - 1179.69) < 4 * 200 / 32.0)) return 1;
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
