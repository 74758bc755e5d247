// Patterns in other forms and at other ages, attached tails, and judgement on single link ratios.
#include <cmath>
#include <sstream>

#include "support/checks.hpp"
#include "support/raised.hpp"

namespace given_judgement {
namespace {

using Totals = Triangle<Cumulative>;

Totals yearly() {
  return from_rows<Cumulative>({{271, 491, 678, 771, 816, 840},
                                {395, 661, 815, 928, 985},
                                {447, 768, 997, 1093},
                                {348, 652, 812},
                                {394, 681},
                                {523}},
                               dated_labels({2019, 1}, 6, 6));
}

const std::vector<std::string> ages{"12", "24", "36", "48", "60", "72"};
const std::vector<double> to_ultimate{2.782, 1.587, 1.236, 1.102, 1.04, 1.01};

MackFit<> mack(const DevelopmentOptions& options) {
  return Mack{{.development = options}}.fit(yearly());
}

double ultimate(const auto& fit, Index origin) {
  const auto line = summary(fit).origins[origin];
  return given(line.latest) + line.reserve;
}

/// Claims that are paid after a Weibull delay from their average date, for which the curve is
/// exact.
double weibull(double passed, double average_age) {
  return passed * -std::expm1(-std::pow(average_age / 15, 1.3));
}

Pattern weibull_years() {
  Pattern pattern{.lags = ages};
  for (int age = 12; age <= 72; age += 12) pattern.developed.push_back(weibull(1, age - 6));
  return pattern;
}

std::vector<EditedRatio> all_ratios(const Totals& paid, double times) {
  std::vector<EditedRatio> all;
  const LinkRatios<> ratios(paid);
  for (Index i = 0; i < paid.origins(); ++i) {
    for (Index j = 0; j < ratios.steps(); ++j) {
      all.push_back({paid.axes().origin_label(i), ratios.step_label(j)});
      if (const auto ratio = ratios(i, j)) all.back().ratio = *ratio * times;
    }
  }
  return all;
}

const Raisers raisers{
    {Code::pattern_form,
     [] { return mack({.pattern = Pattern{.lags = ages, .written = to_ultimate}}).remarks(); }},
    {Code::interpolated_pattern,
     [] { return mack({.pattern = Pattern{{0.36, 0.82, 0.97}, {"12", "36", "60"}}}).remarks(); }},
    {Code::pattern_unlike_triangle,
     [] { return mack({.pattern = Pattern{to_ultimate}.read_as(PatternIs::factors)}).remarks(); }},
    {Code::tail_used_up, [] { return mack({.tail = {.factor = 1.05, .attach = "48"}}).remarks(); }},
    {Code::edited_ratios, [] { return mack({.edited_ratios = {{"2019", "12", 1.7}}}).remarks(); }},
    {Code::ratios_unlike_triangle,
     [] { return mack({.edited_ratios = all_ratios(yearly(), 1.01)}).remarks(); }}};

}  // namespace

TEST_CASE("a pattern's form is told by the triangle, whatever its heading", "[estimators]") {
  for (const std::string file :
       {"Alter;Endfaktor\n12;2,782\n24;1,587\n36;1,236\n48;1,102\n60;1,04\n72;1,01\n",
        "age,cdf\n12,1.752993\n24,1.283981\n36,1.121597\n48,1.059615\n60,1.029703\n72,1.01\n",
        "mois,cadence\n12,35.9454%\n24,63.012%\n36,80.9061%\n48,90.7441%\n60,96.1538%\n"
        "72,99.0099%\n"}) {
    std::istringstream in(file);
    const auto fit = mack({.pattern = read_pattern(in)});
    CHECK(total(fit).reserve == within(1682.65, 0.01));  // The latest amounts times the factors.
    CHECK(fit.remarks().has(Code::pattern_form));
    CHECK_FALSE(fit.remarks().has_warning());
  }
  const Pattern unlike{.lags = ages, .written = {1.3, 1.1, 1.05, 1.02, 1.01, 1}};
  CHECK_THROWS_AS(mack({.pattern = unlike}), InputError);
  CHECK(ultimate(mack({.pattern = unlike.read_as(PatternIs::to_ultimate)}), 5) ==
        close_to(523 * 1.3));
}

TEST_CASE("a pattern's curve is exact for a Weibull delay", "[estimators]") {
  const PatternCurve curve(weibull_years());
  CHECK(curve(0) == 0);
  CHECK(curve(3) == close_to(weibull(0.25, 1.5)));
  CHECK(curve(21) == close_to(weibull(1, 15)));
  CHECK(curve(80) == close_to(weibull(1, 74)));
  CHECK(curve.at({24}).developed[0] == weibull(1, 18));

  // At 12 months half of an underwriting year is exposed, on average 4 months ago.
  const Pattern written{{weibull(0.5, 4), weibull(1, 12), weibull(1, 24)}, {"12", "24", "36"}};
  const PatternCurve policies(written, {.origins_are = OriginsAre::underwriting});
  CHECK(policies(6) == close_to(weibull(0.125, 2)));
  CHECK(policies(30) == close_to(weibull(1, 18)));
  CHECK_THROWS_AS(PatternCurve(Pattern{{0.5, 1}}), InputError);
}

TEST_CASE("a curve through shares of 1 or more stays between them", "[estimators]") {
  const PatternCurve curve(Pattern{{0.9, 1.08, 1.02, 1, 1}, {"12", "24", "36", "48", "Ultimate"}});
  for (int age = 1; age < 24; ++age) CHECK(curve(age) < curve(age + 1));
  for (int age = 24; age < 48; ++age) CHECK(curve(age) > curve(age + 1));
  CHECK(curve(24) == 1.08);
  CHECK(curve(200) == 1);
}

TEST_CASE("a yearly pattern serves a triangle that is valued each quarter", "[estimators]") {
  const Labels labels = dated_labels({2024, 1}, 1, 3, {{}, 12, 3, 3});
  const Totals paid = from_rows<Cumulative>({{10, 50, 140}}, labels);
  const auto fit = ChainLadder{{.pattern = weibull_years()}}.fit(paid);
  CHECK(ultimate(fit, 0) == close_to(140 / weibull(0.75, 4.5)));
  const auto priors =
      BornhuetterFerguson{{.priors = {{1000}}, .pattern = weibull_years()}}.fit(paid);
  CHECK(total(priors).reserve == close_to(1000 * (1 - weibull(0.75, 4.5))));
  CHECK(priors.forecast()(0, 3) == close_to(1000 * (weibull(1, 6) - weibull(0.75, 4.5))));
  // These are years, and must not be taken as months.
  CHECK_THROWS_AS(mack({.pattern = Pattern{{0.4, 0.7, 1}, {"1", "2", "6"}}}), InputError);
}

TEST_CASE("a tail factor that is attached early is the factor from that age", "[estimators]") {
  const DevelopmentOptions options{.tail = {.factor = 1.15, .attach = "48"}};
  const auto fit = mack(options);
  CHECK(ultimate(fit, 2) == close_to(1093 * 1.15));
  CHECK(fit.factors()[4] == close_to(840.0 / 816));
  CHECK(total(fit).se > total(mack({})).se);
  const auto priors =
      BornhuetterFerguson{{.priors = {std::vector<double>(6, 1200)}, .development = options}};
  CHECK(priors.fit(yearly()).developed()[2] == close_to(1 / 1.15));
  CHECK(ultimate(mack({.tail = {.factor = 1.15, .attach = "72"}}), 0) == close_to(840 * 1.15));
}

TEST_CASE("a factor for one origin is, for it alone, a selected factor", "[estimators]") {
  const DevelopmentOptions one{.origin_factors = {{"2024", "24", 1.5}}};
  const DevelopmentOptions all{.selected = {{"24", 1.5}}};
  const auto fit = mack(one);
  for (const auto& [origin, like] : {std::pair{5, mack(all)}, std::pair{4, mack({})}}) {
    CHECK(ultimate(fit, origin) == close_to(ultimate(like, origin)));
    CHECK(given(summary(fit).origins[origin].se) ==
          close_to(given(summary(like).origins[origin].se)));
    CHECK(one_year_view(fit).origins[origin].se[0] ==
          close_to(one_year_view(like).origins[origin].se[0]));
  }
  double squares = 0;
  for (const double se : one_year_view(fit).total.se) squares += se * se;
  CHECK(std::sqrt(squares) == close_to(given(total(fit).se)));

  const auto by_priors = [](const DevelopmentOptions& options) {
    return BornhuetterFerguson{{.priors = {std::vector<double>(6, 1200)}, .development = options}}
        .fit(yearly());
  };
  CHECK(ultimate(by_priors(one), 5) == close_to(ultimate(by_priors(all), 5)));
  CHECK(ultimate(by_priors(one), 4) == close_to(ultimate(by_priors({}), 4)));

  // The mean's sampling error is under 0.2%, and the factor moves the reserve by 8% or more.
  const auto check_mean = [](const auto& any, Horizon horizon) {
    const Draws draws = simulate(any, {.replicates = 4000, .horizon = horizon});
    CHECK(draws.total().mean() == close_to(total(any).reserve, 0.01));
  };
  for (const Horizon horizon : {Horizon::ultimate, Horizon::one_year}) {
    check_mean(fit, horizon);
    check_mean(ChainLadder{one}.fit(yearly()), horizon);
  }
  check_mean(by_priors(one), Horizon::ultimate);
  CHECK_THROWS_AS(mack({.origin_factors = {{"2019", "24", 1.5}}}), OptionError);
  CHECK(mack({.origin_factors = {{"2024", "24", 15}}}).remarks().has(Code::odd_factor));
}

TEST_CASE("an edited link ratio is replaced, left out or selected", "[estimators]") {
  const auto unchanged = mack({.edited_ratios = all_ratios(yearly(), 1)});
  CHECK(given(total(unchanged).se) == close_to(given(total(mack({})).se)));
  CHECK(unchanged.remarks() == mack({}).remarks());

  const auto replaced = mack({.edited_ratios = {{"2019", "24-36", 1.25}}});
  CHECK(replaced.factors()[1] ==
        close_to(((491 * 1.25) + 815 + 997 + 812) / (491 + 661 + 768 + 652)));
  CHECK(replaced.factors()[2] == mack({}).factors()[2]);
  CHECK(replaced.sigma(1) < mack({}).sigma(1));

  CHECK(total(mack({.edited_ratios = {{"2019", "24-36"}}})).se ==
        total(mack({.exclude = {.link_ratios = {{"2019", "24"}}}})).se);
  CHECK(total(mack({.edited_ratios = {{"2024", "24-36", 1.5}}})).se ==
        total(mack({.origin_factors = {{"2024", "24", 1.5}}})).se);
}

TEST_CASE("a triangle that is cut back does not see the edited ratios to come", "[estimators]") {
  const Totals earlier = detail::earlier_part(yearly(), 1);
  CHECK(total(ChainLadder{{.edited_ratios = all_ratios(yearly(), 1)}}.fit(earlier)).reserve ==
        close_to(total(ChainLadder{}.fit(earlier)).reserve));
}

}  // namespace given_judgement
