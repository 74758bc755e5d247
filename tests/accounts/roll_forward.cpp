#include <random>
#include <runoff/accounts/claims_development.hpp>
#include <runoff/accounts/roll_forward.hpp>

#include "support/checks.hpp"

// The arithmetic of the accounts, from cash flows and triangles alone.
namespace accounts_arithmetic {
namespace {

/// The case of docs/accounts.md. Payments fall at the ends of years. On the carried curve, 1 is
/// worth 1.02 / 1.03^2 = 0.961448 in a year and 1.02 / 1.03^3 = 0.933444 in two.
AccountingPeriod worked_case() {
  return {.opening = {{60, 40}},
          .opening_curve = {{0.02, 0.03}, 1},
          .closing = {{70, 30}},
          .closing_curve = {{0.05}, 1},
          .paid = 80,
          .paid_on_new_exposure = 10,
          .new_exposure = {20, 30},
          .exchange = {6, 4}};
}

TEST_CASE("the present value rolls forward as worked by hand", "[accounts]") {
  const RollForward roll = roll_present_value(worked_case());
  CHECK(roll.opening == within(58.823529 + 37.703836, 2e-6));
  CHECK(roll.exchange == within(9.652737, 2e-6));
  CHECK(roll.interest == within(0.02 * 106.180102, 2e-6));
  CHECK(roll.current_service == within(10 + 19.228957 + 28.003335, 2e-6));
  // 4 more was paid than expected, and 6 more is expected in a year.
  CHECK(roll.past_service == within(4 + 5.768687, 2e-6));
  CHECK(roll.rate_change == within(93.877551 - 95.304683, 2e-6));
  CHECK(roll.paid == 80);
  CHECK(roll.closing == within(66.666667 + 27.210884, 2e-6));
}

TEST_CASE("the risk adjustment rolls forward as worked by hand", "[accounts]") {
  const RollForward roll = roll_risk_adjustment({10, 12, 1}, risk_carriers(worked_case()));
  CHECK(roll.paid == within(11 * 58.823529 / 96.527366, 2e-6));
  CHECK(roll.current_service == within(12 * 46.258503 / 93.877551, 2e-6));
  CHECK(roll.past_service == within(1.790329, 2e-6));
  CHECK(roll.interest == 0);
  CHECK(roll.rate_change == 0);
  CHECK(roll_risk_adjustment({10, 0}, {}).past_service == -10);
}

TEST_CASE("a quarter within a yearly period earns a quarter's interest", "[accounts]") {
  AccountingPeriod period{.months = 3, .opening = {{100, 50}}, .opening_curve = {{0.04}}};
  const double opening = (100 / std::pow(1.04, 0.5)) + (50 / std::pow(1.04, 1.5));
  const double second = 50 / std::pow(1.04, 1.25);
  CHECK(payments_due(period) == 25);
  CHECK(roll_present_value(period).interest ==
        close_to(25 + (75 / std::pow(1.04, 0.375)) + second - opening));
  period.share_due = 0.4;
  CHECK(roll_present_value(period).interest ==
        close_to(40 + (60 / std::pow(1.04, 0.375)) + second - opening));
}

TEST_CASE("on the carried curve, only interest and payments move expected flows", "[accounts]") {
  std::mt19937 random(7);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  std::uniform_real_distribution<double> unit;
  for (int trial = 0; trial < 50; ++trial) {
    const int years = 1 + (trial % 3);
    AccountingPeriod period{.months = 12 * years, .opening_curve = {.timing = 1}};
    for (int k = 0; k < 8; ++k) {
      const double payment = (120 * unit(random)) - 20;
      period.opening.payments.push_back(payment);
      period.opening_curve.rates.push_back((0.08 * unit(random)) - 0.01);
      if (k < years) period.paid += payment;
      if (k >= years) period.closing.payments.push_back(payment);
    }
    period.closing_curve = {CarriedCurve{period.opening_curve, period.months}.rates(8), 1};
    const RollForward roll = roll_present_value(period);
    CHECK(roll.past_service == within(0, 1e-10));
    CHECK(roll.rate_change == within(0, 1e-10));
    CHECK(roll.opening + roll.interest - roll.paid == within(roll.closing, 1e-10));
  }
}

TEST_CASE("a present value implies its flat rate", "[accounts]") {
  const PaymentStream stream{{110, 121}};
  CHECK(given(stream.implied_rate(200, 1)) == close_to(0.1, 1e-10));
  CHECK_FALSE(stream.implied_rate(-5));
  CHECK_FALSE(PaymentStream{}.implied_rate(0));
}

TEST_CASE("an impossible accounting period is refused", "[accounts]") {
  CHECK_REFUSED(OptionError, roll_present_value({.months = -1}), "-1 months");
  CHECK_REFUSED(OptionError, roll_present_value({.opening = {{1}, 0}}), "a month or more");
  CHECK_REFUSED(OptionError, roll_present_value({.closing = {{1, std::nan("")}}}), "payment 2");
  CHECK_REFUSED(OptionError, risk_carriers({.share_due = 2}), "from 0 to 1");
}

using Estimates = std::vector<std::optional<double>>;

TEST_CASE("quarterly ultimates become a history by year", "[accounts]") {
  // Five quarters from 2020Q1, valued at each quarter's end. Each is 100, and 1 more each time.
  const Labels labels = dated_labels({2020, 1}, 5, 5, {{}, 3, 3, 3});
  const Triangle<Cumulative> ultimates(Axes(labels, {5, 4, 3, 2, 1}), [](Index /*i*/, Index j) {
    return 100.0 + static_cast<double>(j);
  });
  const BookedHistory history = booked_history(ultimates);
  CHECK(history == BookedHistory{{{2020, 1}, {2020, 12}, 406, 406},
                                 {{2020, 1}, {2021, 3}, 410, 410},
                                 {{2021, 1}, {2021, 3}, 100, 100}});

  // At mid-2022, March stands in for the end of 2021, but not for that year's own claims.
  const ClaimsDevelopment table = claims_development(
      {{"2019", {2019, 1}, 50, 45}, {"2020", {2020, 1}, 420, 300}, {"2021", {2021, 1}, 380, 100}},
      history, {2022, 6}, 3);
  REQUIRE(table.years.size() == 2);
  CHECK(table.years[0].estimates == Estimates{406, 410, 420});
  CHECK(table.years[1].estimates == Estimates{std::nullopt, 380});
  CHECK(table.earlier_years == 5);
  CHECK(table.balance() == 405);
}

TEST_CASE("a given estimate gives way to a review's, and keeps its restatement", "[accounts]") {
  const auto kept = [](const BookedUltimate& known, const BookedUltimate& next) {
    return with_estimates({known}, {next}).at(0).ultimate;
  };
  const Month year{2020, 1};
  const Month end{2020, 12};
  CHECK(kept({year, end, 110}, {year, end, 100, 100}) == 110);
  CHECK(kept({year, end, 110, 100}, {year, end, 100, 100}) == 110);
  CHECK(kept({year, end, 110, 100}, {year, end, 105, 105}) == 105);
  CHECK(kept({year, end, 110}, {year, end, 120}) == 120);
  CHECK(kept({year, end - 3, 80}, {year, end, 100, 100}) == 100);
}

TEST_CASE("a sum of tables is blank where a line with claims is", "[accounts]") {
  const Month year{2020, 1};
  const auto table = [&](double ultimate, const BookedHistory& history) {
    return claims_development({{"2020", year, ultimate, 0}}, history, {2021, 12});
  };
  const auto sum_with = [&](const ClaimsDevelopment& other) {
    return table(110, {{year, {2020, 12}, 100}}).add(other).years.at(0).estimates;
  };
  CHECK(sum_with(table(20, {{year, {2020, 12}, 30}})) == Estimates{130, 130});
  CHECK(sum_with(table(20, {})) == Estimates{std::nullopt, 130});
  CHECK(sum_with(table(0, {})) == Estimates{100, 110});
}

}  // namespace
}  // namespace accounts_arithmetic
