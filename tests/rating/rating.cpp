#include "support/checks.hpp"
#include "support/samples.hpp"

namespace {

using Words = std::vector<std::string>;
using Numbers = std::vector<double>;

/// Tweedie costs at a rate of 100, doubled for kind b, in clusters with a normal effect.
Policies simulated_policies(int count, double power, double dispersion, int clusters,
                            double variance) {
  Stream stream(1);
  Numbers effects(clusters);
  for (double& effect : effects) effect = std::sqrt(variance) * draw_normal(stream);
  Words kinds, groups;
  Numbers years, costs;
  for (int k = 0; k < count; ++k) {
    kinds.emplace_back(draw_uniform(stream) < 0.5 ? "a" : "b");
    groups.push_back(std::to_string(k % clusters));
    years.push_back(0.5 + draw_uniform(stream));
    costs.push_back(draw_tweedie(
        stream, {years.back() * (kinds.back() == "a" ? 100 : 200) * std::exp(effects[k % clusters]),
                 dispersion, power}));
  }
  return Policies().add("kind", kinds).add("group", groups).add("years", years).add("cost", costs);
}

RatingOptions cost_by(std::vector<Term> terms, const Family& family = Tweedie{1.5}) {
  return {.response = "cost", .terms = std::move(terms), .family = family};
}

}  // namespace

TEST_CASE("a known power and dispersion are recovered", "[rating]") {
  for (const double power : {1.2, 1.7}) {
    const double dispersion = std::pow(150, 2 - power) / (2 - power);  // One claim a policy.
    RatingOptions options = cost_by({Term::factor("kind")}, Tweedie{});
    options.exposure = "years";
    const auto found = Rating(options)
                           .fit(simulated_policies(4000, power, dispersion, 1, 0))
                           .power_estimate()
                           .value_or(PowerEstimate{});
    const double width = found.upper - found.lower;  // Nearly four standard errors.
    CHECK(width < 0.04);
    CHECK(found.power == within(power, width));
    CHECK(found.dispersion == close_to(dispersion, 5 * width));  // It moves as 150^-power.
  }
}

TEST_CASE("a known cluster variance is recovered", "[rating]") {
  RatingOptions options = cost_by({Term::factor("kind")}, Tweedie{});
  options.exposure = "years";
  options.cluster = "group";
  options.random.dispersion_from = GENERATE(DispersionFrom::pearson, DispersionFrom::moments);
  const Policies policies = simulated_policies(8000, 1.5, 8, 200, 0.2);
  const Tariff tariff = Rating(options).fit(policies);
  CHECK(given(tariff.cluster_variance()) ==
        close_to(0.2, 0.33));  // Three standard errors on 200 clusters.
  CHECK(tariff.family().power() == within(1.5, 0.03));
  CHECK(given(tariff.dispersion()) == close_to(8, 0.15));
  CHECK(tariff.coefficients()[1].estimate ==
        within(std::log(2.0), 3 * given(tariff.coefficients()[1].se)));

  const auto prices = tariff.premiums(Policies()
                                          .add("kind", Words{"a", "a"})
                                          .add("group", Words{"0", "new"})
                                          .add("years", Numbers{2, 2}));
  const double base = 2 * std::exp(tariff.coefficients()[0].estimate);
  CHECK(prices.amounts[0] == close_to(base * std::exp(tariff.cluster_effects()[0].estimate)));
  CHECK(prices.amounts[1] == close_to(base * std::exp(given(tariff.cluster_variance()) / 2)));
  CHECK(prices.for_new_cluster[0] == prices.amounts[1]);
}

TEST_CASE("the variance of clusters with half a claim each is recovered", "[rating]") {
  RatingOptions options = cost_by({Term::factor("kind")});
  options.exposure = "years";
  options.cluster = "group";
  const Policies policies = simulated_policies(20'000, 1.5, 490, 2000, 0.3);
  const Tariff tariff = Rating(options).fit(policies);
  // Each cluster's noise has a variance of 4, so the standard error is about 4 sqrt(2 / 2000).
  CHECK(given(tariff.cluster_variance()) == within(0.3, 0.3));
  CHECK(given(tariff.dispersion()) == close_to(490, 0.15));
  CHECK(tariff.remarks().has(Code::unbalanced_premiums));
  RatingOptions balanced = options;
  balanced.balance = Balance::total;
  const Tariff rebased = Rating(balanced).fit(policies);
  const auto sum = [](const std::vector<double>& all) {
    return std::accumulate(all.begin(), all.end(), 0.0);
  };
  CHECK(sum(rebased.premiums(policies).amounts) == close_to(sum(policies.numbers("cost")), 1e-9));
  CHECK(rebased.premiums(policies).for_new_cluster == tariff.premiums(policies).for_new_cluster);
  CHECK(warnings_in(rebased.notes()).empty());
  CHECK(!tariff.remarks().has(Code::sparse_clusters));

  options.random.dispersion_from = DispersionFrom::pearson;
  CHECK(Rating(options).fit(policies).remarks().has(Code::sparse_clusters));
}

TEST_CASE("without fixed terms, the moments are Bühlmann and Straub's", "[rating]") {
  const Policies policies = Policies()
                                .add("group", Words{"a", "a", "a", "b", "b", "b", "c", "c", "c"})
                                .add("cost", Numbers{0, 0, 3, 2, 4, 6, 5, 7, 9});
  RatingOptions options = cost_by({}, OverdispersedPoisson{});
  options.cluster = "group";
  options.random = {.law = EffectLaw::gamma, .dispersion_from = DispersionFrom::moments};
  const Tariff tariff = Rating(options).fit(policies);
  // The means are 1, 4 and 7 about 4, and the squares within are 22 on 6 degrees of freedom.
  const double noise = 22.0 / 6;
  const double between = 9 - (noise / 3);
  CHECK(given(tariff.dispersion()) == close_to(noise / 4, 1e-9));
  CHECK(given(tariff.cluster_variance()) == close_to(between / 16, 1e-9));
  CHECK(tariff.premiums(policies).amounts[0] == close_to(4 - (3 * between / 9), 1e-8));

  options.random.dispersion = 1;
  CHECK(given(Rating(options).fit(policies).cluster_variance()) ==
        close_to((9 - (4.0 / 3)) / 16, 1e-9));
  options.terms = {Term::factor("group")};
  CHECK_REFUSED(FitError, Rating(options).fit(policies), "cannot tell");
}

TEST_CASE("well-filled origins keep the dispersion of the fixed model", "[rating]") {
  // Many zeros, and one origin far from the rest, which swamps the moments.
  const Triangle<Incremental> paid{
      {12000, 6020, 0, 0, 10}, {12030, 6000, 10, 10}, {12000, 6010, 0}, {11980, 6000}, {36000}};
  const auto fixed = Glm{OverdispersedPoisson{}}.fit(paid);
  const auto with = [&](const RandomEffects& effects) {
    return Glm{OverdispersedPoisson{}, {.random_origins = effects}}.fit(paid);
  };
  // Every credibility is above 99%.
  CHECK(given(with({}).dispersion()) == close_to(given(fixed.dispersion()), 0.01));
  CHECK(given(total(with({})).se) == close_to(given(total(fixed).se), 0.01));
  CHECK(contains(joined(with({}).notes()), "6 degrees of freedom within"));
  CHECK(with({.dispersion_from = DispersionFrom::moments})
            .remarks()
            .has(Code::moments_on_large_clusters));

  const auto level = random_triangle(12, 12, 1, 400);
  const Triangle<Incremental> growing(
      level.axes(), [&](Index i, Index j) { return level.at(i, j) * std::pow(1.5, i); });
  const auto fit = Glm{OverdispersedPoisson{}, {.random_origins = RandomEffects{}}}.fit(growing);
  CHECK(!contains(joined(fit.notes()), "moments"));
}

TEST_CASE("a power is not estimated from too little", "[rating]") {
  const auto fit = [](const Numbers& costs) {
    return Rating(cost_by({}, Tweedie{})).fit(Policies().add("cost", costs));
  };
  CHECK_REFUSED(FitError, fit({7}), "power cannot be estimated");
  CHECK_REFUSED(FitError, fit({0, 0, 7}), "power cannot be estimated");
  CHECK_REFUSED(FitError, fit({0.7, 0.7, 0.7}), "fits exactly");
}

TEST_CASE("a Poisson model with gamma effects is Bühlmann's credibility", "[rating]") {
  const Policies policies = Policies()
                                .add("group", Words{"a", "a", "b", "b", "c", "c"})
                                .add("cost", Numbers{0, 0, 1, 2, 4, 5});
  RatingOptions options = cost_by({}, Poisson{});
  options.cluster = "group";
  options.random = {.law = EffectLaw::gamma, .variance = 0.5};
  const auto premiums = Rating(options).fit(policies).premiums(policies).amounts;
  CHECK(premiums[0] ==
        close_to(2.0 / 3, 1e-8));  // The mean is 2, and the weight on the own mean 2/3.
  CHECK(premiums[4] == close_to(3 + (2.0 / 3), 1e-8));
}

TEST_CASE("pooling changes nothing", "[rating]") {
  Policies policies = simulated_policies(500, 1.5, 50, 1, 0);
  Numbers is_b;
  for (const auto code : policies.categories("kind").codes)
    is_b.push_back(policies.categories("kind").levels[code] == "b" ? 1 : 0);
  policies.add("is_b", is_b);
  const auto fit = [&](const Term& term) {
    RatingOptions options = cost_by({term});
    options.exposure = "years";
    return Rating(options).fit(policies);
  };
  const Tariff pooled = fit(Term::factor("kind"));
  const Tariff apart = fit(Term::numeric("is_b"));
  CHECK(pooled.deviance() == close_to(apart.deviance(), 1e-9));
  CHECK(given(pooled.coefficients()[1].se) == close_to(given(apart.coefficients()[1].se), 1e-9));
}

TEST_CASE("a full interaction gives each cell its mean, whatever the bases", "[rating]") {
  const Policies policies = Policies()
                                .add("zone", Words{"10", "10", "9", "9", "9"})
                                .add("age", Numbers{20, 25, 24, 60, 30})
                                .add("cost", Numbers{1, 2, 3, 4, 8});
  const Tariff tariff =
      Rating(cost_by({Term::factor("zone") * Term::banded("age", {25}, "25 up")})).fit(policies);
  CHECK(tariff.coefficients().back().term == "zone=10:age=under 25");
  CHECK(tariff.relativities()[0].value == close_to(6, 1e-9));
  const Numbers expected{1, 2, 3, 6, 6};
  for (std::size_t k = 0; k < 5; ++k)
    CHECK(tariff.premiums(policies).amounts[k] == close_to(expected[k], 1e-9));
}

TEST_CASE("empty, aliased and unseen levels are named", "[rating]") {
  const Policies policies = Policies()
                                .add("zone", Words{"a", "b", "b", "c", "c"})
                                .add("twin", Words{"x", "x", "x", "y", "y"})
                                .add("cost", Numbers{0, 1, 3, 4, 8});
  const Tariff tariff = Rating(cost_by({Term::factor("zone"), Term::factor("twin")})).fit(policies);
  CHECK(contains(joined(tariff.notes()), "no claims at zone=a"));
  CHECK(tariff.aliased() == Words{"twin=y"});
  CHECK(tariff.relativities()[3].value == close_to(3, 1e-9));
  CHECK(contains(joined(tariff.premiums(policies).notes), "zero in 1 row"));
  CHECK_REFUSED(
      InputError,
      tariff.premiums(Policies().add("zone", Words{"b", "d"}).add("twin", Words{"x", "x"})),
      "row 2", "zone=d");
  CHECK_REFUSED(OptionError, Rating(cost_by({Term::factor("zone", "a")})).fit(policies),
                "level with claims");
  CHECK_REFUSED(FitError, Rating(cost_by({}, Gamma{})).fit(policies), "row 1", "positive");
}

TEST_CASE("in a long table, a level that starts late is not aliased, and a twin is", "[rating]") {
  constexpr std::uint32_t rows = 5000;
  Categories late{{"a", "b"}, std::vector<std::uint32_t>(rows, 0)};
  std::fill(late.codes.end() - 10, late.codes.end(), 1);
  const Policies policies =
      Policies().add("late", late).add("twin", late).add("cost", Numbers(rows, 3));
  CHECK(Rating(cost_by({Term::factor("late")})).fit(policies).aliased().empty());
  CHECK(Rating(cost_by({Term::factor("late"), Term::factor("twin")})).fit(policies).aliased() ==
        Words{"twin=b"});
}

TEST_CASE("the profile's likelihood is the sum of the Tweedie densities", "[rating]") {
  Stream stream(3);
  const Triangle<Incremental> paid(random_triangle(8, 8, 1).axes(), [&](Index /*i*/, Index j) {
    return draw_tweedie(stream, {300 * std::exp(-0.5 * static_cast<double>(j)), 12, 1.4});
  });
  const auto fit = Glm{Tweedie{}}.fit(paid);
  const auto estimate = fit.power_estimate().value_or(PowerEstimate{});
  double sum = 0;
  for (const auto [i, j] : fit.cells())
    sum += logpdf(TweedieDistribution(fit.expected(i, j), estimate.dispersion, estimate.power),
                  paid.at(i, j));
  CHECK(estimate.log_likelihood == close_to(sum, 1e-9));
  const auto at = [&](double power) {
    return information_criteria(Glm{Tweedie{power}}.fit(paid))
        .value_or(InformationCriteria{})
        .log_likelihood;
  };
  CHECK(at(estimate.upper) == within(sum - 1.9207, 0.005));
}

TEST_CASE("random origins run from one level for all to chain ladder", "[rating]") {
  const auto paid = random_triangle(7, 7, 1);
  const auto with = [&](double variance, const GlmFit<>& limit) {
    return summary(Glm{
        OverdispersedPoisson{},
        {.random_origins = RandomEffects{.variance = variance, .dispersion = limit.dispersion()}}}
                       .fit(paid));
  };
  const auto ladder = Glm{OverdispersedPoisson{}}.fit(paid);
  const auto level = Glm{OverdispersedPoisson{}}.with({.origin = Absent{}}).fit(paid);
  check_same(summary(ladder), with(1e4, ladder),
             1e-4);  // Credibilities are then within 1e-5 of 1 and of 0.
  check_same(summary(level), with(1e-9, level), 1e-4);
  const auto between = Glm{OverdispersedPoisson{}, {.random_origins = RandomEffects{}}}.fit(paid);
  CHECK(given(summary(between).origins[6].se) < given(summary(ladder).origins[6].se));
}
