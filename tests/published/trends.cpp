#include <map>

#include "support/checks.hpp"
#include "support/files.hpp"

namespace {

std::map<std::string, double> r_figures(const std::string& model) {
  std::map<std::string, double> found;
  for (const auto& row : expected_rows(input_file("r/structures.csv"))) {
    if (row.at("model") == model) found[row.at("figure")] = number(row, "value");
  }
  return found;
}

Structure broken_calendar() {
  return {.origin = Absent{},
          .lag = Hoerl{},
          .calendar = Trend{{"7"}},
          .future = FutureCalendar::level()};
}
Structure calendar_trend() {
  return {.origin = Absent{}, .calendar = Trend{}, .future = FutureCalendar::trend()};
}

}  // namespace

TEST_CASE("trend paper: its models on the rows that it prints, as worked out in R", "[published]") {
  const auto paid = cut_back(paper_triangle("trend_incremental_square"), 7);
  const auto check = [&](Link link, const std::array<double, 7>& expected) {
    const Glm model{
        Gamma{},
        {.link = link, .structure = {.origin = Trend{}, .lag = Trend{{"2"}}, .last_lag = "4"}}};
    const auto fit = model.fit(paid);
    for (std::size_t k = 0; k < 4; ++k)
      CHECK(fit.coefficients().at(k).estimate == close_to(expected.at(k), 1e-5));
    CHECK(fit.degrees_of_freedom() == 30);
    CHECK(given(fit.deviance()) == close_to(expected[4], 1e-5));
    CHECK(given(model.with({.origin = Trend{}, .lag = Trend{}, .last_lag = "4"})
                    .fit(paid)
                    .deviance()) == close_to(expected[5], 1e-5));
    CHECK(total(fit).reserve == close_to(expected[6], 1e-5));
  };
  check(Link::inverse(),
        {9.246663e-8, -7.43797e-10, 1.252110e-6, 5.636206e-6, 12.293573, 19.042583, 1'272'097});
  check(Link::log(), {16.48329, -0.052059, -2.783251, -1.363498, 10.077991, 15.095104, 965'932});
}

TEST_CASE("trend paper: the simulator's mean IBNR is the exact one", "[published]") {
  std::vector<double> unreported;
  for (std::uint64_t seed = 0; seed < 300; ++seed)
    unreported.push_back(simulate_claims({}, seed).ibnr());
  CHECK(Sample(unreported).mean() ==
        within(1'305'901, 3 * Sample(unreported).deviation() / std::sqrt(300)));
}

TEST_CASE("structures with calendar terms agree with R's glm", "[published]") {
  const auto check = [](const std::string& model, const Family& family,
                        const Structure& structure) {
    INFO(model);
    const auto expected = r_figures(model);
    auto fit = Glm{family, {.structure = structure}}.fit(paper_triangle("lognormal_incremental"));
    const auto coefficients = fit.coefficients();
    CHECK(expected.size() == (2 * coefficients.size()) + 5);
    for (std::size_t k = 0; k < coefficients.size(); ++k) {  // R stops about 1e-7 short.
      CHECK(coefficients[k].estimate == within(expected.at(detail::text("estimate", k + 1)), 1e-6));
      CHECK(given(coefficients[k].se) == close_to(expected.at(detail::text("se", k + 1)), 1e-6));
    }
    CHECK(given(fit.deviance()) == close_to(expected.at("deviance"), 1e-8));
    CHECK(total(fit).reserve == close_to(expected.at("reserve"), 1e-6));
    CHECK(given(total(fit).process_se) == close_to(expected.at("process_se"), 1e-6));
    CHECK(given(total(fit).parameter_se) == close_to(expected.at("parameter_se"), 1e-6));
    const auto residuals = standardised_residuals(fit).cells;
    const auto second = std::find_if(residuals.begin(), residuals.end(),
                                     [](const auto& one) { return one.cell == Cell{0, 1}; });
    CHECK(second->residual == within(expected.at("residual"), 1e-6));
    return fit;
  };
  check("calendar_trend", OverdispersedPoisson{}, calendar_trend());
  check("broken_calendar", Gamma{}, broken_calendar());
  check("calendar_factor", Tweedie{1.5},
        {.origin = Absent{}, .calendar = Factor{}, .future = FutureCalendar::at_rate(0.03)});
  CHECK(check("aliased", Gamma{}, {.calendar = Trend{{"6"}}, .future = FutureCalendar::trend()})
            .aliased() == std::vector<std::string>{"calendar 6 on"});
}

TEST_CASE("tests and information criteria agree with R", "[published]") {
  const auto expected = r_figures("tests");
  const auto paid = paper_triangle("lognormal_incremental");
  const auto large = Glm{Gamma{}}.with(broken_calendar()).fit(paid);
  const auto test =
      nested_test(Glm{Gamma{}}.with({.origin = Absent{}, .lag = Hoerl{}}).fit(paid), large);
  CHECK(test.chi_squared.p_value == close_to(expected.at("chi_squared_p"), 1e-5));
  CHECK(test.p_value() == close_to(expected.at("f_p"), 1e-5));
  CHECK_REFUSED(OptionError, nested_test(large, Glm{Gamma{}}.fit(paid)), "not a special case");

  const auto criteria = [](const auto& fit) {
    return information_criteria(fit).value_or(InformationCriteria{});
  };
  const auto logs = LogNormal{}.with(calendar_trend()).fit(paid);
  CHECK(criteria(large).log_likelihood == close_to(expected.at("gamma_log_likelihood"), 1e-9));
  CHECK(criteria(Glm{Poisson{}}.with(calendar_trend()).fit(paid)).aic ==
        close_to(expected.at("poisson_aic"), 1e-9));
  CHECK(criteria(logs).bic == close_to(expected.at("log_normal_bic"), 1e-9));
  CHECK(logs.coefficients().back().estimate == close_to(expected.at("log_normal_slope"), 1e-9));
  CHECK_FALSE(information_criteria(Glm{OverdispersedPoisson{}}.fit(paid)));
}

TEST_CASE("Mack's tests give his figures for the RAA triangle", "[published][reference]") {
  // Mack (1994), appendices G and H, as chainladder-python also gives them.
  const LinkRatios ratios(reference_triangle("raa"));
  const auto calendar = calendar_year_test(ratios).value_or(RankTest{});
  CHECK(calendar.statistic == 14);
  CHECK(calendar.expected == close_to(12.875));
  CHECK(calendar.variance == within(3.9785, 5e-5));
  const auto correlation = factor_correlation_test(ratios).value_or(RankTest{});
  CHECK(correlation.statistic == within(0.06956, 5e-6));
  CHECK(correlation.variance == close_to(1.0 / 28));
}
