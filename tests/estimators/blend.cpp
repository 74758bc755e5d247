#include <runoff/estimators/blend.hpp>
#include <runoff/estimators/case_outstanding.hpp>
#include <runoff/estimators/expected_loss.hpp>
#include <runoff/estimators/munich.hpp>
#include <runoff/estimators/paid_incurred.hpp>
#include <runoff/risk/simulate.hpp>
#include <runoff/validation/backtest.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"

TEST_CASE("a blend by the share developed is Benktander's method", "[estimators]") {
  const Experience north = example_book()[0].experience;
  const auto blended = summary(
      Blend{ChainLadder{}, BornhuetterFerguson{{.loss_ratio = 0.8}}, by_share_developed()}.fit(
          north));
  check_same(summary(fit_experience(Benktander{{.loss_ratio = 0.8}}, north)), blended);
  CHECK(contains(joined(blended.notes), "no prediction error"));
}

TEST_CASE("a blend weighs origins, measures and errors", "[estimators]") {
  const Book book = example_book();
  const Experience north = book[0].experience;
  const auto paid = summary(fit_experience(Mack{}, north));
  const auto incurred = summary(on_incurred(Mack{}).fit(north));
  const Blend both{Mack{}, on_incurred(Mack{}), by_origin({{"2025", 0.2}}, 0.5)};
  const auto fit = both.fit(north);
  const auto result = summary(fit);
  for (std::size_t i = 0; i < 8; ++i) {
    const double weight = i == 7 ? 0.2 : 0.5;
    CHECK(result.origins[i].reserve ==
          close_to(std::lerp(incurred.origins[i].reserve, paid.origins[i].reserve, weight)));
    CHECK(given(result.origins[i].process_se) ==
          close_to(std::lerp(given(incurred.origins[i].process_se),
                             given(paid.origins[i].process_se), weight)));
  }
  CHECK(given(result.total.case_reserves) == given(paid.total.case_reserves));
  const Sample drawn = simulate(fit, {.replicates = 20'000}).total();
  CHECK(drawn.mean() ==
        within(result.total.reserve, 0.03 * given(result.total.se)));  // Four Monte Carlo errors.
  CHECK(drawn.deviation() == close_to(given(result.total.se), 0.03));

  check_same(paid, summary(Blend{Mack{}, Blend{Mack{}, Mack{}}, {.weight = 0.3}}.fit(north)));
  CHECK(given(total(Blend{Mack{}, Mack{}, {.correlation = 0}}.fit(north)).se) ==
        close_to(given(paid.total.se) / std::sqrt(2)));
  CHECK(backtest(both, book).failed == 0);
  CHECK_REFUSED(OptionError, (Blend{Mack{}, Mack{}, by_origin({{"2031", 0.2}})}.fit(north)),
                "2031");
  CHECK_REFUSED(OptionError, (Blend{Mack{}, Mack{}, {.weight = 20}}), "0 to 1");
}

TEST_CASE("the joint methods reduce to chain ladder, and name what they refuse", "[estimators]") {
  const auto paid = example_book()[0].experience.paid();
  const Experience fixed_ratio({.paid = paid, .incurred = paid * 1.25});
  const auto plain = summary(ChainLadder{}.fit(paid));
  check_same(plain, summary(Munich{}.fit(fixed_ratio)));
  check_same(plain, summary(CaseOutstanding{{.averaging = Averaging::volume}}.fit(fixed_ratio)));
  CHECK(contains(joined(summary(Munich{}.fit(fixed_ratio)).warnings()), "still open"));
  CHECK_REFUSED(OptionError, Munich{}.fit(paid), "`incurred`");

  const Triangle<Cumulative> zero{{10, 15, 17, 18}, {0, 16, 19}, {12, 17}, {13}};
  CHECK_REFUSED(FitError, PaidIncurred{}.fit(Experience({.paid = zero, .incurred = zero * 1.2})),
                "origin 2, lag 1");
}

TEST_CASE("the paid-incurred chain's cash flows have the moments of its draws",
          "[estimators][optimised]") {
  const auto fit = PaidIncurred{}.fit(example_book()[5].experience);
  const auto flow = cash_flow(fit);
  const auto drawn = cash_flow(simulate(fit, {.replicates = 40'000, .keep = {.cash_flows = true}}));
  for (std::size_t k = 0; k < flow.periods.size(); ++k) {
    CHECK(drawn.periods[k].reserve ==
          within(flow.periods[k].reserve,
                 0.02 * given(flow.periods[k].se)));  // Four Monte Carlo errors.
    CHECK(given(drawn.periods[k].se) == close_to(given(flow.periods[k].se), 0.02));
  }
}
