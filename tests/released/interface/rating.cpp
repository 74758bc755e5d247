#include <runoff/io/read_policies.hpp>
#include <runoff/io/tariff_tables.hpp>
#include <runoff/rating/frequency_severity.hpp>
#include <runoff/rating/policies.hpp>
#include <runoff/rating/rating.hpp>
#include <runoff/rating/rating_options.hpp>
#include <runoff/rating/tariff.hpp>
#include <runoff/rating/terms.hpp>

#include "expect.hpp"

namespace released {
namespace {

/// Zone A has 4 claims costing 400 in 4 years, and zone B 6 costing 1,200 in 2. A model with one
/// factor reproduces each zone's averages.
Policies six_policies() {
  Policies policies;
  policies.add("zone", std::vector<std::string>{"A", "A", "A", "B", "B", "B"})
      .add("broker", Categories{.levels = {"x", "y"}, .codes = {0, 1, 0, 1, 0, 1}})
      .add("years", std::vector<double>{1, 1, 2, 0.5, 0.5, 1})
      .add("claims", std::vector<double>{1, 1, 2, 1, 2, 3})
      .add("cost", std::vector<double>{80, 120, 200, 150, 450, 600});
  return policies;
}

const Case rating_tariffs("tariffs", [] {
  Policies policies = six_policies();
  EXPECT(policies.size() == 6 && policies.categories("zone").levels.size() == 2 &&
         policies.numbers("cost")[1] == 120);
  policies.set_source({{0, 2}}, {"made up"});
  EXPECT(policies.line(3) == 5 && holds(policies.row_name(3), "5") && policies.notes().size() == 1);
  const Term crossed = Term::numeric("years") * Term::banded("cost", {100}, std::nullopt);
  EXPECT(crossed.variables.at(0).kind == Variable::Kind::numeric);
  EXPECT(crossed.variables.at(1) == Variable{"cost", Variable::Kind::banded, {100}, std::nullopt});

  RatingOptions options{.response = "claims",
                        .terms = {Term::factor("zone", "A")},
                        .exposure = "years",
                        .family = Poisson{}};
  const Rating model(options);
  const Tariff tariff = model.fit(policies);
  const Relativity zone = tariff.relativities().back();
  EXPECT(zone.term == "zone=B" && agrees(zone.value, 3) && zone.se);
  EXPECT(agrees(tariff.coefficients().back().se, std::sqrt((1.0 / 4) + (1.0 / 6))));
  EXPECT(tariff.family() == Family(Poisson{}) && tariff.dispersion() == 1 &&
         tariff.degrees_of_freedom() == 4);
  EXPECT(agrees(tariff.deviance(), 2 * (std::log(1 / 1.5) + (2 * std::log(2 / 1.5)))));
  EXPECT(tariff.convergence().converged && !tariff.power_estimate() && tariff.aliased().empty());
  EXPECT(!tariff.conventions().empty() && !tariff.notes().empty() &&
         tariff.columns().categories == model.columns().categories);
  const Premiums premiums = tariff.premiums(policies);
  EXPECT(agrees(premiums.amounts[3], 1.5) && premiums.for_new_cluster.empty() &&
         premiums.notes == policies.notes());
  EXPECT(agrees(tariff.premiums(policies, std::vector<double>(6, 2)).amounts[3], 6));
  EXPECT(holds(printed(tariff), "zone=B") && holds(printed(to_json(tariff)), "relativities"));
  EXPECT(to_table(tariff.relativities()).rows() == tariff.relativities().size() &&
         to_table(premiums, policies).rows() == 6);

  const FrequencySeverity both({.frequency = options, .cost = "cost"});
  const FrequencySeverityTariff pair = both.fit(policies);
  EXPECT(agrees(pair.frequency.relativities().back().value, 3) &&
         agrees(pair.severity.relativities().back().value, 2));
  EXPECT(agrees(pair.coefficients().back().estimate, std::log(6)) &&
         agrees(pair.premiums(policies).amounts[5], 600));
  EXPECT(pair.columns().categories.at(0) == "zone" && both.columns().numbers.back() == "cost");
  EXPECT(pair.notes().size() >= pair.frequency.notes().size());
  EXPECT(holds(printed(to_json(pair)), "severity"));

  options.cluster = "broker";
  options.random.variance = 0.1;
  const Tariff mixed = Rating(options).fit(policies);
  EXPECT(agrees(mixed.cluster_variance(), 0.1) && mixed.cluster_effects().size() == 2);

  std::istringstream file("zone,cost\nA,1\nB,2.5\n");
  const PolicyColumns columns{.categories = {"zone"}, .numbers = {"cost"}};
  EXPECT(read_policies(file, columns, Dialect{}).numbers("cost")[1] == 2.5);
  EXPECT(throws<InputError>([&] { return read_policies("no such file.csv", columns); }));
});

}  // namespace
}  // namespace released
