// The log-normal paper's Table 5: regression with Finney's correction, beside Mack and the
// bootstrap.
#include <array>
#include <iostream>
#include <runoff/estimators/log_normal.hpp>
#include <runoff/estimators/mack.hpp>
#include <runoff/estimators/project.hpp>
#include <runoff/io/read.hpp>
#include <runoff/io/results.hpp>
#include <runoff/risk/approximations.hpp>
#include <runoff/risk/simulate.hpp>

int main() try {
  using namespace runoff;
  const auto paid = read_triangle<Incremental>(RUNOFF_DATA "/lognormal_incremental.csv");

  const std::array ours{
      total(project(LogNormal{}, paid)),
      total(project(LogNormal{{.correction = Correction::none}}, paid)),
      total(project(Mack{{.last_sigma = LastSigma::log_linear}}, paid)),
      summary(simulate(project(ChainLadder{}, paid), {.replicates = 100'000})).total,
  };
  constexpr std::array printed_reserve{32989.21, 32989.21, 35551.14, 36459.93};
  constexpr std::array printed_se{11698.21, 11698.21, 12566.54, 8573.84};

  std::cout << Table("method",
                     {"log-normal, Finney", "log-normal, uncorrected", "Mack", "ODP bootstrap"})
                   .add("reserve", [&](std::size_t k) { return ours.at(k).reserve; })
                   .add("printed", [&](std::size_t k) { return printed_reserve.at(k); })
                   .add("se", [&](std::size_t k) { return ours.at(k).se; })
                   .add("printed_se", [&](std::size_t k) { return printed_se.at(k); });

  const auto range = log_normal_interval(ours[0].reserve, ours[0].se.value_or(0), 0.8);
  std::cout << "\n80% interval: " << range.lower << " to " << range.upper
            << " (printed 20014.1 to 48301.85)\n"
            << "The printed forecasts lack the correction that the paper derives, and its "
               "bootstrap has 999 draws.\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
