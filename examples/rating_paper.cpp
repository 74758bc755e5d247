// One-model rating on a simulated portfolio. Given the path of the Wasa motorcycle policies
// (columns driver_age, age_band, mc_class, vehicle_band, zone, duration, cost), it prints the
// paper's Table 2 too.
#include <array>
#include <iostream>
#include <runoff/io/read_policies.hpp>
#include <runoff/io/tariff_tables.hpp>
#include <runoff/numerics/tweedie.hpp>
#include <string>
#include <vector>

using namespace runoff;

namespace {

/// A base rate of 200, 1.5 times that for vans, 2% less for each year of age, and 30 zones of
/// variance 0.1.
Policies simulated_portfolio() {
  Stream stream(1);
  std::array<double, 30> zone_effects{};
  for (double& effect : zone_effects) effect = std::sqrt(0.1) * draw_normal(stream);
  std::vector<std::string> vehicles, zones;
  std::vector<double> ages, years, costs;
  for (std::size_t k = 0; k < 6000; ++k) {
    vehicles.emplace_back(draw_uniform(stream) < 0.3 ? "van" : "car");
    zones.push_back(std::to_string(1 + (k % 30)));
    ages.push_back(std::floor(20 * draw_uniform(stream)));
    years.push_back(0.5 + (draw_uniform(stream) / 2));
    const double rate = 200 * (vehicles[k] == "van" ? 1.5 : 1) *
                        std::exp(zone_effects.at(k % 30) - (0.02 * ages[k]));
    costs.push_back(draw_tweedie(stream, {years[k] * rate, 10, 1.5}));
  }
  return Policies()
      .add("vehicle", vehicles)
      .add("zone", zones)
      .add("age", ages)
      .add("years", years)
      .add("cost", costs);
}

void rate_simulated_portfolio() {
  const Policies policies = simulated_portfolio();
  const Rating model({.response = "cost",
                      .terms = {Term::factor("vehicle"), Term::numeric("age")},
                      .exposure = "years",
                      .cluster = "zone"});
  const Tariff tariff = model.fit(policies);
  std::cout << tariff << "The first policy's premium: " << tariff.premiums(policies).amounts[0]
            << '\n';
}

/// The paper's 664 policies are those with a claim and a driver over 16. The others lose their
/// exposure.
void print_table_2(const std::string& path) {
  Policies policies = read_policies(
      path, {{"age_band", "mc_class", "vehicle_band", "zone"}, {"driver_age", "duration", "cost"}});
  auto duration = policies.numbers("duration");
  for (Index row = 0; row < policies.size(); ++row) {
    if (policies.numbers("cost")[row] == 0 || policies.numbers("driver_age")[row] <= 16)
      duration[row] = 0;
  }
  policies.add("duration", duration);
  RatingOptions options{
      .response = "cost",
      .terms = {Term::factor("age_band"), Term::factor("mc_class"), Term::factor("vehicle_band")},
      .exposure = "duration",
      .family = Tweedie{1.99}};
  const auto glm = Rating(options).fit(policies).coefficients();
  options.cluster = "zone";
  options.random = {.variance = 0.0429, .dispersion = 2.47};
  const auto hglm = Rating(options).fit(policies).coefficients();

  const Policies printed = read_policies(RUNOFF_DATA "/rating_table_2.csv",
                                         {.numbers = {"glm", "glm_se", "hglm", "hglm_se"}});
  Table table = Table::of("term", glm, [](const Coefficient& one) { return one.term; });
  const auto add = [&](const std::string& model, const std::vector<Coefficient>& ours) {
    table.add(
        model, [&](std::size_t k) { return std::exp(ours[k].estimate); }, NumberStyle::factor);
    table.add(
        "printed", [&](std::size_t k) { return printed.numbers(model).at(k); },
        NumberStyle::factor);
    table.add("se", [&](std::size_t k) { return ours[k].se; }, NumberStyle::factor);
    table.add(
        "printed", [&](std::size_t k) { return printed.numbers(model + "_se").at(k); },
        NumberStyle::factor);
  };
  add("glm", glm);
  add("hglm", hglm);
  std::cout << '\n' << table << "Both printed intercepts are misprints, a digit short.\n";
}

}  // namespace

int main(int count, char** arguments) try {
  rate_simulated_portfolio();
  if (count > 1) print_table_2(arguments[1]);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
