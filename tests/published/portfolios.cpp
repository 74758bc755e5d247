#include "support/checks.hpp"
#include "support/files.hpp"

namespace {

Portfolio<Cumulative> cas_squares(const std::string& value, std::vector<RowFilter> where = {}) {
  return read_portfolio<Cumulative>(
      reference_file("cas/squares.csv"),
      {.value = value, .segment = "segment", .premium = "premium", .where = std::move(where)});
}

template <class Result>
const Result& segment_named(const std::vector<Attempt<Result>>& all, const std::string& name) {
  const auto found =
      std::find_if(all.begin(), all.end(), [&](const auto& one) { return one.name == name; });
  return all.at(static_cast<std::size_t>(found - all.begin())).value();
}

}  // namespace

TEST_CASE("Bühlmann-Straub agrees with R actuar on six segments", "[published][reference]") {
  const auto fit = Credibility{{.collective_mean = CollectiveMean::plain}}.fit(
      read_portfolio<Cumulative>(reference_file("cas/six_segments.csv"), {.segment = "segment"}));
  for (const auto& row : expected_rows(reference_file("cas/six_segments_expected.csv"))) {
    const auto& step =
        segment_named(fit.segments, row.at("segment")).steps().at(std::stoul(row.at("lag")) - 1);
    INFO(row.at("segment") << " " << row.at("lag"));
    CHECK(given(step.within) == close_to(number(row, "within"), 1e-8));
    CHECK(given(step.between) == close_to(number(row, "between"), 1e-8));
    CHECK(step.collective == close_to(number(row, "collective"), 1e-8));
    CHECK(given(step.own) == close_to(number(row, "own"), 1e-8));
    CHECK(step.weight == close_to(number(row, "credibility"), 1e-8));
    CHECK(step.factor == close_to(number(row, "factor"), 1e-8));
  }
  CHECK(contains(joined(fit.notes), "between-variance at 1-2 is estimated as zero"));
}

TEST_CASE("two liability lines agree with R ChainLadder", "[published][reference]") {
  const auto fit =
      Multivariate{}.fit(Portfolio<Cumulative>({{"general", reference_triangle("liab_general")},
                                                {"auto", reference_triangle("liab_auto")}}));
  const auto result = summary(fit);
  CHECK(fit.steps[0].factors[0] == within(3.226968, 1e-6));
  CHECK(fit.steps[0].factors[1] == within(2.222368, 1e-6));
  // The two estimate the last covariances differently.
  CHECK(segment_named(result.segments, "general").total.reserve == close_to(6'151'510, 0.001));
  CHECK(segment_named(result.segments, "auto").total.reserve == close_to(2'061'535, 0.001));
  CHECK(given(segment_named(result.segments, "general").total.se) == close_to(419'293, 0.02));
  CHECK(given(segment_named(result.segments, "auto").total.se) == close_to(162'464, 0.02));
  CHECK(given(result.total.se) == close_to(500'607, 0.02));
}

TEST_CASE("log-normal paper, appendix: multivariate chain ladder of one triangle", "[published]") {
  const auto result = summary(Multivariate{}.fit(paper_triangle("lognormal_incremental")));
  CHECK(result.total.reserve == within(35554.218, 0.001));  // R, on the printed triangle.
  CHECK(given(result.total.se) == within(12565.22, 0.005));
  const std::array printed{0.0, 0.83, 4.40, 28.1, 59.22, 132.92, 405.05, 948.51, 12468.26};
  // With one line the model is Mack's. These are his recursion on the printed triangle, in NumPy.
  const std::array worked{0.0,      0.8109,   4.3443,   28.1266,   59.0146,
                          132.6568, 404.8977, 948.8527, 12466.9287};
  // The paper worked from unrounded cells. These are the deviations of that recursion's results
  // when each cell moves uniformly by up to half a unit, and two of them are allowed.
  const std::array rounding{0.0, 0.13, 0.37, 0.29, 0.20, 0.16, 0.16, 0.28, 1.8};
  for (std::size_t i = 0; i < 9; ++i) {
    INFO("origin " << i + 1);
    CHECK(given(result.origins[i].se) == within(worked.at(i), 5e-5));  // Four decimals.
    CHECK(given(result.origins[i].se) == within(printed.at(i), 2 * rounding.at(i)));
  }
}

TEST_CASE("Mack's backtest agrees with Meyers's", "[published][reference]") {
  const auto test = backtest(Mack{}, cas_squares("paid"));
  CHECK(test.failed == 0);
  CHECK(given(test.ks) == within(23.1, 0.6));
  for (const auto& row : expected_rows(reference_file("cas/squares_published.csv"))) {
    if (row.at("model") != "Mack" || row.at("basis") != "paid") continue;
    const BacktestScore& score = segment_named(test.segments, row.at("segment"));
    INFO(row.at("segment"));
    CHECK(score.outcome == number(row, "outcome"));
    CHECK(score.estimate == within(number(row, "estimate"), 0.5));  // He prints whole numbers.
    CHECK(given(score.se) == within(number(row, "se"), 0.5));
  }
}

TEST_CASE("the ODP bootstrap's ranges are as far from uniform as Meyers found",
          "[published][reference][optimised]") {
  const auto test = backtest(ChainLadder{}, cas_squares("paid"),
                             {.simulation = SimulationOptions{.replicates = 2000}});
  CHECK(given(test.ks) == within(24.1, 1.5));  // He has another rule for degenerate draws.
}

TEST_CASE("the settlement rate model agrees with Meyers's, and its ranges hold",
          "[published][reference][optimised]") {
  const auto test =
      backtest(SettlementRate{}, cas_squares("paid"), {.simulation = SimulationOptions{}});
  std::vector<double> estimates;
  std::vector<double> errors;
  for (const auto& row : expected_rows(reference_file("cas/squares_published.csv"))) {
    if (row.at("model") != "CSR") continue;
    const BacktestScore& score = segment_named(test.segments, row.at("segment"));
    estimates.push_back(std::abs((score.estimate / number(row, "estimate")) - 1));
    errors.push_back(std::abs((given(score.se) / number(row, "se")) - 1));
    CHECK(std::stod(score.conventions.at(1).value) >= 1000);  // The effective draws.
  }
  CHECK(given(test.ks) < 9.6);
  CHECK(Sample(estimates).quantile(0.5) < 0.005);
  CHECK(Sample(errors).quantile(0.5) < 0.1);
}

TEST_CASE("credibility's errors on the CAS squares", "[published][reference]") {
  const std::map<std::string, std::array<double, 3>> percent{{"comauto", {5.88, 6.64, 4.89}},
                                                             {"othliab", {9.64, 18.71, 10.02}},
                                                             {"ppauto", {3.57, 4.19, 2.83}},
                                                             {"wkcomp", {4.91, 7.00, 4.27}}};
  constexpr auto plain = CollectiveMean::plain;  // As in the independent calculation.
  for (const auto& one : percent) {
    const auto line = cas_squares("paid", {{"line", one.first}});
    INFO(one.first);
    CHECK(100 * given(backtest(ChainLadder{}, line).mape) == within(one.second[0], 0.005));
    CHECK(100 * given(backtest(Credibility{{.collective_mean = plain}}, line).mape) ==
          within(one.second[1], 0.005));
    CHECK(100 *
              given(backtest(Credibility{{.within = WithinVariance::own, .collective_mean = plain}},
                             line)
                        .mape) <=
          one.second[2] + 0.005);
  }
}
