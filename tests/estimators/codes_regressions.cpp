#include "support/checks.hpp"
#include "support/raised.hpp"
#include "support/samples.hpp"

namespace regression_codes {
namespace {

/// A square triangle of `change(origin, lag, increment)`, from a sound one.
Triangle<Incremental> altered(const std::function<double(double, double, double)>& change,
                              Index size = 8) {
  const auto sound = random_triangle(size, size, 1);
  std::vector<Triangle<Incremental>::Row> rows(size);
  for (const auto [i, j] : sound.cells())
    rows[i].emplace_back(change(static_cast<double>(i), static_cast<double>(j), sound.at(i, j)));
  return from_rows<Incremental>(rows);
}

Triangle<Incremental> sound() { return random_triangle(8, 8, 1); }

Triangle<Incremental> without_origin(double origin) {
  return altered([=](double i, double /*j*/, double x) { return i == origin ? 0 : x; });
}

Triangle<Incremental> slow() {
  return altered([](double /*i*/, double j, double x) { return x * std::exp(0.33 * j); });
}

/// Many zeros, and one origin far from the rest.
Triangle<Incremental> lopsided() {
  return {{12000, 6020, 0, 0, 10}, {12030, 6000, 10, 10}, {12000, 6010, 0}, {11980, 6000}, {36000}};
}

Remarks odp(const Triangle<Incremental>& paid, const GlmOptions& options = {}) {
  return Glm{OverdispersedPoisson{}, options}.fit(paid).remarks();
}

Remarks clark(const Triangle<Incremental>& paid, const ClarkOptions& options = {}) {
  return Clark{options}.fit(paid).remarks();
}

Remarks two_lines(const Triangle<Incremental>& second) {
  const Portfolio<Incremental> lines({{"a", random_triangle(8, 8, 2)}, {"b", second}});
  return project(Multivariate{}, lines).remarks;
}

Remarks settlement_rate() {
  const OriginValues premiums{.values = {5000, 5000, 5000}};
  return SettlementRate{{.draws = 8}}.fit(random_triangle(3, 3, 1), premiums).remarks();
}

/// Two policies in each of two zones.
Policies book(std::vector<double> claims, std::vector<double> years = {1, 1, 1, 1}) {
  Policies policies;
  policies.add("zone", std::vector<std::string>{"a", "a", "b", "b"});
  policies.add("claims", std::move(claims)).add("years", std::move(years));
  return policies;
}

Tariff by_zone(const Policies& policies, Family family = Poisson{}) {
  return Rating({.response = "claims",
                 .terms = {Term::factor("zone")},
                 .exposure = "years",
                 .family = family})
      .fit(policies);
}

/// Clusters of four policies, with a claim in about one policy of eight.
Policies clustered(int clusters) {
  Stream stream(3);
  std::vector<std::string> groups;
  std::vector<double> costs;
  for (int group = 0; group < clusters; ++group) {
    const double rate = 0.08 * std::exp(1.2 * draw_normal(stream));
    for (int k = 0; k < 4; ++k) {
      groups.push_back(std::to_string(group));
      costs.push_back(draw_gamma(stream, 5 * draw_poisson(stream, rate)));
    }
  }
  return Policies().add("group", groups).add("cost", costs);
}

Tariff by_cluster(const RandomEffects& effects) {
  return Rating({.response = "cost", .family = Tweedie{1.5}, .cluster = "group", .random = effects})
      .fit(clustered(150));
}

/// Every cluster has one claim in ten that is far above the rest.
Remarks skewed_clusters() {
  std::vector<std::string> groups;
  std::vector<double> costs;
  for (int k = 0; k < 80; ++k) {
    groups.push_back(std::to_string(k % 4));
    costs.push_back((k < 8 ? 30.0 : 1.0) * (1 + (k % 4)));
  }
  const Rating rating({.response = "cost", .family = Gamma{}, .cluster = "group"});
  return rating.fit(Policies().add("group", groups).add("cost", costs)).remarks();
}

const Raisers regression_raisers{
    {Code::no_dispersion, [] { return odp({{5, 2}, {6}}); }},
    {Code::not_whole_counts, [] { return Glm{Poisson{}}.fit(sound()).remarks(); }},
    {Code::excess_dispersion, [] { return by_zone(book({1, 90, 2, 70})).remarks(); }},
    {Code::aliased_term,
     [] {
       return odp(sound(), {.structure = {Trend{}, Trend{}, Trend{}, FutureCalendar::level()}});
     }},
    {Code::zero_level, [] { return odp(without_origin(0)); }},
    {Code::lags_without_claims, [] { return odp(without_origin(0)); }},
    {Code::origin_without_claims, [] { return odp(without_origin(7)); }},
    {Code::origin_without_claims, [] { return clark(without_origin(7)); }},
    {Code::large_cut_lags, [] { return odp(sound(), {.structure = {.last_lag = "2"}}); }},
    {Code::growing_tail,
     [] {
       const auto rising =
           altered([](double /*i*/, double j, double x) { return x * std::exp(j); });
       return odp(rising, {.structure = {.lag = Trend{}, .tail_lags = 3}});
     }},
    {Code::breaks_from_data,
     [] {
       const OptionValues options{{"lag-effect", std::string("trend")}, {"find-breaks", true}};
       return summary(project(make_estimator(standard_catalogue(), "odp", options), sound()))
           .remarks;
     }},
    {Code::too_many_future_cells,
     [] { return LogNormal{{.most_future_cells = 9}}.fit(sound()).remarks(); }},
    {Code::power_at_boundary,
     [] { return by_zone(book({1, 1.01, 100, 900}), Tweedie{}).remarks(); }},
    {Code::vague_power, [] { return by_zone(book({10, 13, 11, 15}), Tweedie{}).remarks(); }},
    {Code::infinite_theta,
     [] { return by_zone(book({4, 5, 7, 8}), NegativeBinomial{}).remarks(); }},
    {Code::zero_cluster_variance,
     [] {
       return Rating({.response = "claims", .family = Gamma{}, .cluster = "zone"})
           .fit(book({1, 9, 2, 8}))
           .remarks();
     }},
    {Code::sparse_clusters,
     [] { return by_cluster({.dispersion_from = DispersionFrom::pearson}).remarks(); }},
    {Code::dispersions_disagree, skewed_clusters},
    {Code::moments_on_large_clusters,
     [] {
       return odp(lopsided(),
                  {.random_origins = RandomEffects{.dispersion_from = DispersionFrom::moments}});
     }},
    {Code::few_rows_within_clusters,
     [] { return odp(lopsided(), {.random_origins = RandomEffects{}}); }},
    {Code::unbalanced_premiums,
     [] { return by_cluster({.variance = 1, .dispersion = 5}).remarks(); }},
    {Code::new_cluster,
     [] { return by_cluster({.variance = 1, .dispersion = 5}).premiums(clustered(151)).remarks; }},
    {Code::rows_without_exposure,
     [] { return by_zone(book({0, 1, 2, 3}, {0, 1, 1, 1})).remarks(); }},
    {Code::claims_without_exposure,
     [] { return by_zone(book({4, 1, 2, 3}, {0, 1, 1, 1})).remarks(); }},
    {Code::level_without_claims, [] { return by_zone(book({1, 2, 0, 0})).remarks(); }},
    {Code::priced_at_zero,
     [] { return by_zone(book({1, 2, 0, 0})).premiums(book({0, 0, 0, 0})).remarks; }},
    {Code::early_truncation, [] { return clark(sound(), {.truncate = 20}); }},
    {Code::long_curve_tail, [] { return clark(slow(), {.omega = 1, .theta = 200}); }},
    {Code::reserve_beyond_data, [] { return clark(sound()); }},
    {Code::curve_remainder, [] { return clark(sound()); }},
    {Code::rough_parameter_error,
     [] { return clark({{100, 30, 50, 10}, {60, 90, 20}, {120, 40}, {80}}); }},
    {Code::origin_left_out_of_lines, [] { return two_lines(without_origin(3)); }},
    {Code::separate_steps, [] { return two_lines(sound()); }},
    {Code::poor_mixing, settlement_rate},
    {Code::noisy_last_lag, settlement_rate}};

TEST_CASE("a regression's remarks and refusals carry their place and options", "[glm][codes]") {
  const Remarks cut = odp(sound(), {.structure = {.last_lag = "2"}});
  REQUIRE(cut.size() == 1);
  CHECK(cut[0].where.lag == "2");
  CHECK(cut[0].options.at(0).name == "last-lag");

  const auto refusal_of = [](const auto& work) { return detail::attempt({}, work).reason(); };
  const Triangle<Incremental> negative{{5, 2, 1}, {6, -1}, {7}};
  const Remark cell = refusal_of([&] { return Glm{Gamma{}}.fit(negative); });
  CHECK(cell.code == Code::invalid_value);
  CHECK(cell.where == RemarkPlace{.origin = "2", .lag = "2"});

  Policies policies = book({1, 2, 3, 4}, {1, 1, -1, 1});
  policies.set_source({{0, 2}}, {});
  CHECK(refusal_of([&] { return by_zone(policies); }).where.line == 4);
}

}  // namespace
}  // namespace regression_codes
