#include <map>

#include "support/checks.hpp"
#include "support/files.hpp"

// "Single-model a priori ratemaking in short term non-life insurance", on the Wasa motorcycle
// policies (Ohlsson and Johansson 2010).

namespace {

Policies motorcycles(const std::string& file) {
  return read_policies(
      reference_file("motorcycle/" + file + ".csv"),
      {{"age_band", "mc_class", "vehicle_band", "zone"}, {"duration", "claims", "cost"}});
}

RatingOptions motorcycle_model(const std::string& response, const Family& family) {
  return {
      .response = response,
      .terms = {Term::factor("age_band"), Term::factor("mc_class"), Term::factor("vehicle_band")},
      .exposure = "duration",
      .family = family};
}

std::string level_at(const Policies& policies, const std::string& column, Index row) {
  return column + "=" + policies.categories(column).levels[policies.categories(column).codes[row]];
}

void check_against_r(const std::string& model, const Tariff& tariff, double margin,
                     double relative) {
  std::map<std::string, Coefficient> found{
      {"dispersion", {"", given(tariff.dispersion())}},
      {"theta", {"", tariff.family().theta()}},
      {"random_dispersion", {"", given(tariff.cluster_variance())}}};
  for (const auto& list : {tariff.coefficients(), tariff.cluster_effects()}) {
    for (const auto& one : list) found[one.term] = one;
  }
  std::size_t rows = 0;
  for (const auto& row : expected_rows(reference_file("motorcycle/expected.csv"))) {
    if (row.at("model") != model) continue;
    INFO(model << " " << row.at("term"));
    const Coefficient& one = found.at(row.at("term"));
    CHECK(one.estimate == (one.term.empty() ? close_to(number(row, "estimate"), relative)
                                            : within(number(row, "estimate"), margin)));
    if (row.contains("se")) CHECK(given(one.se) == close_to(number(row, "se"), relative));
    ++rows;
  }
  CHECK(rows > tariff.coefficients().size());
}

}  // namespace

TEST_CASE("rating paper, Table 2", "[published][reference]") {
  const Policies policies = motorcycles("paper_664");
  RatingOptions options = motorcycle_model("cost", Tweedie{1.99});
  const auto glm = Rating(options).fit(policies).coefficients();
  options.cluster = "zone";
  options.random = {.variance = 0.0429, .dispersion = 2.47};
  const auto hglm = Rating(options).fit(policies).coefficients();
  const auto printed = expected_rows(paper_file("rating_table_2.csv"));
  REQUIRE(printed.size() == 15);
  for (std::size_t k = 0; k < 15; ++k) {
    CHECK(glm.at(k).term == printed[k].at("term"));
    CHECK(given(glm[k].se) == within(number(printed[k], "glm_se"), 0.0001));
    CHECK(given(hglm.at(k).se) == close_to(number(printed[k], "hglm_se"), 0.006));
    if (k == 0) continue;  // Both intercepts are misprinted.
    CHECK(std::exp(glm[k].estimate) == within(number(printed[k], "glm"), 0.0003));
    CHECK(std::exp(hglm[k].estimate) == within(number(printed[k], "hglm"), 0.0005));
  }
  CHECK(std::exp(glm[0].estimate) == within(259'625, 1));
  CHECK(std::exp(hglm[0].estimate) == within(275'000, 500));
}

TEST_CASE("the paper's models agree with R's glm and hglm", "[published][reference]") {
  const Policies policies = motorcycles("paper_664");
  RatingOptions options = motorcycle_model("cost", Tweedie{1.99});
  check_against_r("paper_glm", Rating(options).fit(policies), 1e-5, 1e-5);
  options.cluster = "zone";
  check_against_r("paper_hglm_normal", Rating(options).fit(policies), 1e-3, 0.01);
  options.random.law = EffectLaw::gamma;
  const Tariff gamma = Rating(options).fit(policies);

  // R stopped short on this one. At any optimum each fixed term's score is zero, whatever the
  // dispersions; its estimates leave scores of 0.1 and more, and lie 0.0024 from the optimum.
  std::map<std::string, double> stored;
  for (const auto& row : expected_rows(reference_file("motorcycle/expected.csv"))) {
    if (row.at("model") == "paper_hglm_gamma") stored[row.at("term")] = number(row, "estimate");
  }
  const auto largest_score = [&](const std::function<double(Index)>& mean) {
    std::map<std::string, double> scores;
    for (Index k = 0; k < policies.size(); ++k) {
      for (const char* column : {"age_band", "mc_class", "vehicle_band"})
        scores[level_at(policies, column, k)] +=
            (policies.numbers("cost")[k] - mean(k)) * std::pow(mean(k), -0.99);
    }
    double largest = 0;
    for (const auto& score : scores) largest = std::max(largest, std::abs(score.second));
    return largest;
  };
  const auto ours = gamma.premiums(policies).amounts;
  CHECK(largest_score([&](Index k) { return ours[k]; }) < 1e-6);
  CHECK(largest_score([&](Index k) {
          double predictor = stored["intercept"];
          for (const char* column : {"age_band", "mc_class", "vehicle_band", "zone"})
            predictor += stored[level_at(policies, column, k)];
          return policies.numbers("duration")[k] * std::exp(predictor);
        }) > 0.1);
  check_against_r("paper_hglm_gamma", gamma, 0.003, 0.01);
}

TEST_CASE("models of all the motorcycles agree with R", "[published][reference]") {
  const Policies policies = motorcycles("policies");
  const auto all = [](const std::string& response, const Family& family, ExposureAs exposure) {
    RatingOptions options = motorcycle_model(response, family);
    options.terms.push_back(Term::factor("zone"));
    options.exposure_as = exposure;
    return options;
  };
  // R stops at a change in deviance, which leaves its estimates up to 1e-5 short.
  const auto two =
      FrequencySeverity({all("claims", Poisson{}, ExposureAs::offset), "cost"}).fit(policies);
  check_against_r("all_frequency", two.frequency, 1e-5, 1e-5);
  check_against_r("all_severity", two.severity, 1e-5, 1e-5);
  CHECK(contains(joined(two.frequency.notes()),
                 "Left out 2074 rows where 'duration' is zero. They carry 4 of 'claims'"));
  check_against_r("all_negative_binomial",
                  Rating(all("claims", NegativeBinomial{}, ExposureAs::offset)).fit(policies), 1e-5,
                  1e-5);
  check_against_r("all_tweedie_1.5",
                  Rating(all("cost", Tweedie{1.5}, ExposureAs::weight)).fit(policies), 1e-5, 1e-5);

  const auto estimate = Rating(all("cost", Tweedie{}, ExposureAs::weight))
                            .fit(policies)
                            .power_estimate()
                            .value_or(PowerEstimate{});
  for (const auto& row : expected_rows(reference_file("motorcycle/expected.csv"))) {
    if (row.at("term") == "power") CHECK(estimate.power == within(number(row, "estimate"), 0.001));
    // 0.001 in the power moves the dispersion by 0.6%.
    if (row.at("term") == "dispersion_ml")
      CHECK(estimate.dispersion == close_to(number(row, "estimate"), 0.006));
  }
}

TEST_CASE("the power of Taylor and Ashe's triangle is hardly determined",
          "[published][reference]") {
  const auto fit = Glm{Tweedie{}}.fit(reference_triangle("taylor_ashe"));
  CHECK(contains(joined(fit.notes()), "nearly flat"));
  CHECK(contains(joined(fit.notes()), "boundary"));
}
