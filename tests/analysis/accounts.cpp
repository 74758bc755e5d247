#include <random>
#include <runoff/analysis/review_file.hpp>
#include <runoff/analysis/review_ledger.hpp>
#include <runoff/analysis/review_solvency.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"
#include "support/raised.hpp"

// A review's accounts under IFRS 17.
namespace review_accounts {
namespace {

using Estimates = std::vector<std::optional<double>>;

SavedReview through_json(const BookReview& whole) {
  std::stringstream text;
  text << to_json(whole);
  return read_saved_review(text);
}

/// Every year costs 100 times `size`, and is paid as 50, 30 and 20.
Triangle<Cumulative> steady(Index years, double size = 1) {
  std::vector<Index> ages;
  for (Index i = 0; i < years; ++i) ages.push_back(years - i);
  const std::vector<double> totals{50, 80, 100};
  return {Axes(dated_labels({2020, 1}, years, 3), ages),
          [&](Index /*origin*/, Index lag) { return size * totals[lag]; }};
}

Book steady_book(Index years) { return Book({{"motor", steady(years)}}); }
Book two_lines(Index years) { return Book({{"motor", steady(years)}, {"home", steady(years, 2)}}); }

/// Payments fall at the ends of years.
ReviewPlan plan_at(double rate) {
  ReviewPlan plan{
      .defaults = {.methods = {{"paid", AnyEstimator(ChainLadder{})}}, .range = {.cv = 0.1}},
      .replicates = 100};
  plan.margin.discount = {{rate}, 1};
  plan.ifrs17.emplace();
  return plan;
}

BookReview after(const BookReview& last, const Book& book, ReviewPlan plan) {
  plan.last = through_json(last);
  return review(book, plan);
}

BookReview a_year_on(const ReviewPlan& then, const ReviewPlan& now) {
  return after(review(steady_book(3), then), steady_book(4), now);
}

TEST_CASE("a review's accounts are as worked by hand", "[review][accounts]") {
  ReviewPlan first = plan_at(0.1);
  first.ifrs17.reset();
  const BookReview then = review(steady_book(3), first);
  CHECK_FALSE(then.accounts);
  ReviewPlan plan = plan_at(0.25);
  plan.lines["motor"].selections = {{.origins = "2022", .ultimate = 111}};
  const BookReview now = after(then, steady_book(4), plan);

  // It opened with 50 and 20 to come. It closes with 31 more of those, and 30 and 20 on 2023.
  const Accounts& accounts = now.accounts.value();
  const RollForward& value = accounts.gross.present_value;
  const double opening = (50 / 1.1) + (20 / 1.21);
  CHECK(value.opening == close_to(opening));
  CHECK(value.interest == close_to(0.1 * opening));
  CHECK(value.paid == close_to(100));
  CHECK(value.current_service == close_to(50 + (30 / 1.1) + (20 / 1.21)));
  CHECK(value.past_service == close_to(11 / 1.1));
  CHECK(value.closing == close_to(48.8 + 12.8));
  CHECK(value.rate_change == close_to(61.6 - (61 / 1.1) - (20 / 1.21)));
  CHECK(accounts.carried_curve.at(1) == close_to(0.1));

  const RollForward& risk = accounts.gross.risk_adjustment;
  CHECK(risk.opening == then.risk.risk_adjustment);
  CHECK(risk.paid == close_to(risk.opening * (50 / 1.1) / opening));
  CHECK(risk.current_service == close_to(now.risk.risk_adjustment * (24 + 12.8) / 61.6));

  const ClaimsDevelopment& table = accounts.development;
  CHECK(table.years.at(2).estimates == Estimates{100, 111});
  CHECK(table.years.at(1).estimates == Estimates{std::nullopt, 100, 100});
  CHECK(table.discounting == close_to(61.6 - 81));

  const Json json = to_json(now);
  const Json& total = json.at("total").at("ifrs17");
  CHECK(total.at("risk_adjustment").at("release").number() == risk.paid);
  CHECK(total.at("present_value").keys() ==
        std::vector<std::string>{"opening", "current_service", "past_service", "paid", "interest",
                                 "rate_change", "exchange", "closing"});
  CHECK(total.at("confidence").number() == 0.75);
  CHECK(contains(to_html(now), "Claims development"));
}

TEST_CASE("a first review has closing balances only", "[review][accounts]") {
  const BookReview whole = review(steady_book(3), plan_at(0.1));
  CHECK(whole.accounts.value().gross.present_value ==
        RollForward{.closing = whole.accounts.value().gross.present_value.closing});
  const Json json = to_json(whole);
  const Json& value = json.at("total").at("ifrs17").at("present_value");
  CHECK(value.at("opening").is_null());
  CHECK(value.at("closing").number() == close_to((50 / 1.1) + (20 / 1.21)));
}

TEST_CASE("default and expenses are parts of the balances", "[review][accounts]") {
  ReviewPlan plan = plan_at(0.1);
  plan.treaties = {{.name = "quota", .type = TreatyType::quota_share, .share = 0.4}};
  plan.treaties[0].default_rate = 0.05;
  plan.defaults.expenses = ExpenseChoice{.ratio = 0.1};
  const auto with_case = [](const Triangle<Cumulative>& paid) {
    return Book({{"motor", Experience({.paid = paid, .incurred = paid})}});
  };
  const BookReview now = after(review(with_case(steady(3)), plan), with_case(steady(4)), plan);
  const Accounts& accounts = now.accounts.value();
  const double claims = (50 / 1.1) + (20 / 1.21);

  const RollForward expenses = accounts.gross.expenses.value();
  CHECK(expenses.opening == close_to(0.1 * claims));
  CHECK(expenses.paid == close_to(5));
  CHECK(expenses.past_service == within(0, 1e-9));
  CHECK(accounts.gross.present_value.closing == close_to(1.1 * claims));

  // The reinsurer paid all the 20 that was due, of which 1 had been allowed for.
  const IncurredClaims ceded = accounts.ceded.value();
  CHECK(ceded.present_value.closing == close_to(0.95 * 0.4 * claims, 1e-9));
  CHECK(ceded.present_value.paid == close_to(40, 1e-9));
  CHECK(ceded.present_value.past_service == close_to(1, 1e-9));
  CHECK(ceded.non_performance.value().past_service == close_to(1, 1e-9));

  const ClaimsDevelopment net = accounts.net_development.value();
  CHECK(net.unpaid() == close_to(42, 1e-9));
  CHECK(net.expenses == close_to(7));
  CHECK(net.reinsurers_default == close_to(0.02 * claims, 1e-9));
  CHECK(net.discounting == close_to(0.7 * (claims - 70), 1e-9));
  CHECK(given(net.years.at(2).estimates.at(0)) == close_to(60, 1e-9));
}

TEST_CASE("a line that has gone is released, and a new one is current service",
          "[review][accounts]") {
  const BookReview then = review(two_lines(3), plan_at(0.1));
  const BookReview now =
      after(then, Book({{"motor", steady(4)}, {"boats", steady(4, 3)}}), plan_at(0.1));
  const double claims = (50 / 1.1) + (20 / 1.21);
  CHECK(now.gone_accounts.at(0).gross.present_value.past_service == close_to(-2 * claims));
  CHECK(now.lines[1].accounts.value().gross.present_value.current_service ==
        close_to(3 * (330 + claims)));
  const Accounts& total = now.accounts.value();
  CHECK(total.gross.present_value.opening == close_to(then.risk.present_value));
  CHECK(total.gross.present_value.interest == close_to(0.1 * claims));
  CHECK(total.development.years.at(2).estimates == Estimates{std::nullopt, 400});
}

BookReview after_older_results() {
  Json json = to_json(review(steady_book(3), plan_at(0.1)));
  json.erase("carried")["segments"].at(0).erase("carried");
  std::stringstream text;
  text << json;
  ReviewPlan plan = plan_at(0.25);
  plan.last = read_saved_review(text);
  return review(steady_book(4), plan);
}

TEST_CASE("results without a curve imply a flat one", "[review][accounts]") {
  const Accounts accounts = after_older_results().accounts.value();
  CHECK(accounts.gross.present_value.interest == close_to((5 / 1.1) + (2 / 1.21), 1e-9));
  CHECK(accounts.gross.present_value.past_service == within(0, 1e-9));
  CHECK(accounts.development.years.at(2).estimates == Estimates{100, 100});
}

TEST_CASE("released results give their balances and payments", "[review][accounts]") {
  const std::filesystem::path path = RUNOFF_SOURCE_DIR "/tests/released/files/review_a852728.json";
  const SavedAccounts saved = read_saved_review(path).accounts.value();
  CHECK(saved.risk_adjustment.gross == close_to(694.5849644430746));
  for (const auto& one : saved.lines) {
    CHECK_FALSE(one.second.curve);
    PaymentStream stream{std::vector<double>(20)};
    for (const auto& origin : one.second.origins) {
      const std::vector<double>& payments = origin.second.gross;
      for (std::size_t k = 0; k < payments.size(); ++k) stream.payments.at(k) += payments[k];
    }
    // Its conventions say that it was discounted at 3%.
    CHECK(given(stream.implied_rate(one.second.present_value)) == close_to(0.03, 1e-9));
  }
}

TEST_CASE("data without dates carry their ultimates too", "[review][accounts]") {
  const Triangle<Cumulative> first{{50, 80, 100}, {50, 80}, {50}};
  const Triangle<Cumulative> second{{50, 80, 100, 100}, {50, 80, 100}, {50, 80}, {60}};
  const BookReview now = after(review(Book({{"motor", first}}), plan_at(0.1)),
                               Book({{"motor", second}}), plan_at(0.1));
  const Accounts& accounts = now.accounts.value();
  CHECK(accounts.gross.present_value.past_service == within(0, 1e-9));
  CHECK(accounts.development.years.at(2).label == "3");
  CHECK(accounts.development.years.at(2).estimates == Estimates{100, 100});
}

// Random books, quarter after quarter

/// Quarterly lags from 2020, in origins of so many months, as at a date.
Triangle<Cumulative> random_paid(unsigned seed, int months, Month date, double scale) {
  const Index origins = ((date - Month{2020, 1}) / months) + 1;
  const Index lags = ((date - Month{2020, 1}) / 3) + 1;
  std::vector<Index> ages;
  for (Index i = 0; i < origins; ++i) ages.push_back(lags - (i * months / 3));
  const auto total = [&](Index i, Index j) {
    std::mt19937 random((100 * seed) + static_cast<unsigned>(i));
    double sum = 0;
    for (Index k = 0; k <= j; ++k) {
      const double noise = 0.5 + (static_cast<double>(random() % 1000) / 1000);
      sum += 100 * noise * std::pow(0.7, static_cast<double>(k));
    }
    return scale * sum;
  };
  return {Axes(dated_labels({2020, 1}, origins, lags, {{}, months, 3, 3}), ages), total};
}

Book random_book(unsigned seed, int months, Month date, double scale = 1) {
  return Book({{"motor", random_paid(2 * seed, months, date, scale)},
               {"home", random_paid((2 * seed) + 1, months, date, scale)}});
}

void check_parts(const RollForward& roll, double opening, double closing) {
  const double service = roll.current_service + roll.past_service;
  const double finance = roll.interest + roll.rate_change + roll.exchange;
  CHECK(roll.opening + service - roll.paid + finance == within(roll.closing, 1e-8));
  CHECK(roll.opening == within(opening, 1e-8));
  CHECK(roll.closing == within(closing, 1e-8));
}

/// Of a line, a group or a review, at two dates.
template <class Reviewed>
void check_balances(const Reviewed& then, const Reviewed& now) {
  const Accounts& accounts = now.accounts.value();
  const IncurredClaims& ceded = accounts.ceded.value();
  const ReserveRisk& ceded_then = then.cessions.value().ceded.risk;
  const ReserveRisk& ceded_now = now.cessions.value().ceded.risk;
  check_parts(accounts.gross.present_value, then.risk.present_value, now.risk.present_value);
  check_parts(accounts.gross.risk_adjustment, then.risk.risk_adjustment, now.risk.risk_adjustment);
  check_parts(ceded.present_value, ceded_then.present_value, ceded_now.present_value);
  check_parts(ceded.risk_adjustment, ceded_then.risk_adjustment, ceded_now.risk_adjustment);
  const ReserveRisk& net = now.cessions.value().net.risk;
  CHECK(accounts.development.balance() ==
        close_to(now.risk.present_value + now.risk.risk_adjustment));
  CHECK(accounts.net_development.value().balance() ==
        close_to(net.present_value + net.risk_adjustment));
}

/// Without discounting, the accounts say what the movement does.
void check_as_movement(const RollForward& roll, const Movement& row) {
  CHECK(roll.current_service == within(row.new_exposure, 1e-8));
  CHECK(roll.past_service == within(row.actual_against_expected + row.changed_assumptions, 1e-8));
  CHECK(roll.interest == within(0, 1e-8));
  CHECK(roll.exchange == within(row.exchange, 1e-8));
}

TEST_CASE("the accounts of random books add up, quarter after quarter", "[review][accounts]") {
  const auto [seed, months, is_early, rate] = GENERATE(table<unsigned, int, bool, double>(
      {{1, 12, false, 0.03}, {2, 3, false, 0}, {3, 12, true, 0}, {4, 3, true, 0.05}}));
  ReviewPlan plan = plan_at(rate);
  plan.treaties = {{.name = "quota", .type = TreatyType::quota_share, .share = 0.3}};
  plan.groups = {{"both", {"motor", "home"}}};
  std::vector<BookReview> reviews;
  for (const Month date : {Month{2022, 9}, Month{2022, 12}, Month{2023, 3}}) {
    if (is_early) plan.valuation = date;
    plan.margin.discount = {{rate, 1.3 * rate * date.month() / 12}};
    reviews.push_back(review(random_book(seed, months, is_early ? date - 3 : date), plan, {1}));
    plan.last = through_json(reviews.back());
    if (reviews.size() == 1) continue;
    const BookReview& then = reviews[reviews.size() - 2];
    const BookReview& now = reviews.back();
    check_balances(then, now);
    check_balances(then.lines[1], now.lines[1]);
    check_balances(then.groups[0], now.groups[0]);
    if (rate != 0) continue;
    const Accounts& total = now.accounts.value();
    check_as_movement(total.gross.present_value, now.movement.back());
    check_as_movement(total.ceded.value().present_value,
                      now.cessions.value().ceded.movement.back());
  }
  // Of the three reviews, the table keeps December's.
  double booked = 0;
  for (const Reserve<>& origin : reviews[1].lines[0].selected.origins)
    booked += origin.label.starts_with("2022") ? given(origin.ultimate) : 0;
  const DevelopmentYear year = reviews[2].lines[0].accounts.value().development.years.at(2);
  REQUIRE(year.estimates.size() == 2);
  CHECK(given(year.estimates[0]) == close_to(booked));
  CHECK_FALSE(reviews[2].remarks.has(Code::development_before_year_end));
}

// Currencies

/// Motor is in euros, and home in dollars.
BookReview in_currency(Index years, const ExchangeRates& rates, ReviewPlan plan,
                       const BookReview* last = nullptr) {
  plan.by_currency = {{"EUR", Book({{"motor", steady(years)}})},
                      {"USD", Book({{"home", steady(years, 2)}})}};
  plan.currencies = rates;
  if (last != nullptr) plan.last = through_json(*last);
  return review(in_reporting_currency(plan.by_currency, rates), plan);
}

TEST_CASE("new exchange rates restate the opening and the history", "[review][accounts]") {
  ReviewPlan plan = plan_at(0.1);
  plan.treaties = {{.name = "quota", .type = TreatyType::quota_share, .share = 0.4}};
  const BookReview then = in_currency(3, {"EUR", {{"USD", 0.8}}}, plan);
  const BookReview now = in_currency(4, {"EUR", {{"USD", 1}}}, plan, &then);
  check_balances(then, now);
  const double claims = (50 / 1.1) + (20 / 1.21);
  const Accounts& total = now.accounts.value();
  CHECK(total.gross.present_value.exchange == close_to(0.4 * claims, 1e-9));
  CHECK(total.gross.present_value.interest == close_to(0.3 * claims, 1e-9));
  CHECK(total.gross.present_value.past_service == within(0, 1e-9));
  CHECK(total.ceded.value().present_value.exchange == close_to(0.16 * claims, 1e-9));
  CHECK(given(total.development.years.at(2).estimates.at(0)) == close_to(300, 1e-9));
  CHECK(given(total.net_development.value().years.at(2).estimates.at(0)) == close_to(180, 1e-9));
  const LineReview& home = now.lines[now.lines[0].name == "home" ? 0 : 1];
  const RollForward& risk = home.accounts.value().gross.risk_adjustment;
  CHECK(risk.exchange == close_to(0.25 * risk.opening, 1e-9));
}

TEST_CASE("the currency of report is only the unit of the balances", "[review][accounts]") {
  const auto accounts_in = [](const ExchangeRates& before, const ExchangeRates& after) {
    const BookReview then = in_currency(3, before, plan_at(0.1));
    return in_currency(4, after, plan_at(0.05), &then).accounts.value();
  };
  const Accounts euros = accounts_in({"EUR", {{"USD", 1}}}, {"EUR", {{"USD", 0.8}}});
  const Accounts dollars = accounts_in({"USD", {{"EUR", 1}}}, {"USD", {{"EUR", 1.25}}});
  for (const auto balance : {&IncurredClaims::present_value, &IncurredClaims::risk_adjustment})
    CHECK((euros.gross.*balance).closing == close_to(0.8 * (dollars.gross.*balance).closing, 1e-9));
  for (const auto part : {&RollForward::interest, &RollForward::rate_change})
    CHECK(euros.gross.present_value.*part ==
          close_to(0.8 * (dollars.gross.present_value.*part), 1e-9));
}

TEST_CASE("a layer's exchange is its own", "[review][accounts]") {
  ReviewPlan plan = plan_at(0);
  plan.defaults.range.cv = 0;
  plan.treaties = {{.name = "stop", .type = TreatyType::stop_loss, .retention = 150}};
  plan.treaties[0].lines = {"home"};
  const BookReview then = in_currency(3, {"EUR", {{"USD", 0.8}}}, plan);
  const BookReview now = in_currency(4, {"EUR", {{"USD", 1}}}, plan, &then);
  check_as_movement(now.accounts.value().ceded.value().present_value,
                    now.cessions.value().ceded.movement.back());
}

/// Of a line, a group or a review whose data and judgement are as they were.
template <class Reviewed>
void check_only_exchange(const Reviewed& now) {
  const Accounts& accounts = now.accounts.value();
  for (const IncurredClaims& side : {accounts.gross, accounts.ceded.value()}) {
    for (const RollForward& roll : {side.present_value, side.risk_adjustment}) {
      CHECK(roll.exchange == within(roll.closing - roll.opening, 1e-6));
      CHECK(roll.past_service == within(0, 1e-6));
    }
  }
}

/// Claims in two currencies, of which the dollars are paid later.
std::string mixed_listing() {
  std::mt19937 random(7);
  std::string rows = "claim,line,loss_date,paid_date,ccy,paid,case\n";
  for (int k = 0; k < 160; ++k) {
    const int year = 2019 + (k % 5);
    const bool in_dollars = k % 3 == 0;
    const double size = 1e5 / static_cast<double>(100 + (random() % 900));
    double open = size;
    for (int paid_in = year; paid_in <= 2023; ++paid_in) {
      const double paid = open * (in_dollars ? 0.3 : 0.6);
      open = 1.1 * (open - paid);
      rows += detail::text("C", k, k % 2 == 0 ? ",motor," : ",home,", year, "-03-01,", paid_in,
                           "-12-31,", in_dollars ? "USD," : "EUR,", paid, ",", open, "\n");
    }
  }
  return rows;
}

TEST_CASE("new rates alone give exchange alone", "[review][accounts]") {
  const Scratch folder;
  std::ignore = folder.file("claims.csv", mixed_listing());
  const auto run =
      [&](const std::string& top, const std::string& rate, const std::string& cv) {
        return review(read_review_file(folder.file("review.toml", "format = 1\n" + top + R"(
[data]
file = "claims.csv"
basis = "incremental"
claim = "claim"
segment = "line"
value = "paid"
case = "case"
currency = "ccy"
[defaults]
expenses = 0.05
[defaults.methods.chain-ladder]
[lines.motor]
range = { cv = 0.1 }
large = { threshold = 300, outcomes = 100, pareto = 2, pattern = [0.5, 0.8, 1] }
[treaties.layer]
retention = 400
limit = 500
lines = ["motor"]
[treaties.quota]
type = "quota-share"
share = 0.3
lines = ["home"]
[groups.both]
lines = ["motor", "home"]
[discount]
rates = 0.04
[simulation]
replicates = 100
[ifrs17]
[currencies]
reporting = "EUR"
rates = { USD = )" + rate + " }\n[lines.home]\nrange = { cv = " + cv + " }\n")));
      };
  std::stringstream saved;
  saved << to_json(run("", "0.8", "0.1"));
  std::ignore = folder.file("last.json", saved.str());
  const BookReview now = run("last-review = 'last.json'", "1.1", "0.1");
  CHECK(now.accounts.value().gross.risk_adjustment.exchange != 0);
  check_only_exchange(now);
  check_only_exchange(now.groups.at(0));
  for (const LineReview& line : now.lines) check_only_exchange(line);

  // So the ledger's provision for expenses changes by exchange alone, but for rounding.
  const SavedReview last = read_saved_review(folder.path("last.json"));
  std::map<std::string, Cents> expenses;
  for (const LedgerEntry& one : ledger_of(now, last).entries) {
    if (one.place.account == "handling_expenses") expenses[one.movement] += std::abs(one.amount);
  }
  CHECK(expenses["exchange"] > 1000);
  CHECK(expenses["change"] <= 10);

  // A wider range is no effect of the rates.
  const BookReview wider = run("last-review = 'last.json'", "1.1", "0.2");
  const auto of_home = [](const BookReview& whole) {
    return whole.lines[whole.lines[0].name == "home" ? 0 : 1]
        .accounts.value()
        .gross.risk_adjustment;
  };
  CHECK(of_home(wider).exchange == close_to(of_home(now).exchange, 0.05));
  CHECK(of_home(wider).past_service > 0.5 * of_home(now).closing);
}

// Restated data, fiscal years and scenarios

TEST_CASE("restated payments are past service only through the reserve", "[review][accounts]") {
  // 2020 and 2022 are a tenth more at every lag, which leaves the factors as they were. So 2022
  // paid 33 for 30, and has 22 to come for 20. What was added to earlier payments is in neither.
  const Triangle<Cumulative> plain = steady(4);
  const Triangle<Cumulative> restated(
      plain.axes(), [&](Index i, Index j) { return (i % 2 == 0 ? 1.1 : 1) * plain.at(i, j); });
  const BookReview now =
      after(review(steady_book(3), plan_at(0.1)), Book({{"motor", restated}}), plan_at(0.1));
  const Accounts& accounts = now.accounts.value();
  CHECK(accounts.gross.present_value.paid == close_to(103));
  CHECK(accounts.gross.present_value.past_service == close_to(3 + (2 / 1.1), 1e-9));
  CHECK(accounts.gross.present_value.current_service == close_to(50 + (30 / 1.1) + (20 / 1.21)));
  const DevelopmentYear& year = accounts.development.years.at(0);
  CHECK(given(year.estimates.at(2)) == close_to(100));
  CHECK(given(year.estimates.at(3)) == close_to(110));
  CHECK(year.paid == close_to(110));
}

TEST_CASE("the table of development follows a fiscal year", "[review][accounts]") {
  const int months = GENERATE(12, 3);
  ReviewPlan plan = plan_at(0);
  if (months == 3) plan.fiscal_start = 7;
  // From July 2020, origins cost 10 a month, or `scale` in the second year, and pay 60% at once.
  const auto book = [&](Index years, double scale) {
    const Index origins = years * 12 / months;
    std::vector<Index> ages;
    for (Index i = 0; i < origins; ++i) ages.push_back(origins - i);
    const Axes axes(dated_labels({2020, 7}, origins, origins, {{}, months, months, months}), ages);
    const auto paid = [&](Index i, Index j) {
      return (i * months / 12 == 1 ? scale : 10) * months * (j == 0 ? 0.6 : 1);
    };
    return Book({{"motor", Triangle<Cumulative>(axes, paid)}});
  };
  const BookReview now = after(review(book(2, 10), plan), book(3, 11), plan);
  const ClaimsDevelopment& table = now.accounts.value().development;
  REQUIRE(table.years.size() == 3);
  CHECK(table.years[1].start == Month{2021, 7});
  REQUIRE(table.years[1].estimates.size() == 2);
  CHECK(given(table.years[1].estimates[0]) == close_to(120));
  CHECK(given(table.years[1].estimates[1]) == close_to(132));
  CHECK(table.unpaid() == close_to(0.4 * 10 * months));
  CHECK_FALSE(now.remarks.has(Code::development_before_year_end));
  CHECK_FALSE(now.remarks.has(Code::calendar_years_taken));

  const BookReview unsaid = review(book(2, 10), plan_at(0));
  CHECK(unsaid.remarks.has(Code::calendar_years_taken) == (months == 3));
  CHECK(solvency_template(unsaid).remarks.has(Code::calendar_years_taken) == (months == 3));
  CHECK_FALSE(solvency_template(now, 7).remarks.has(Code::calendar_years_taken));
}

TEST_CASE("a scenario's expenses are in its table", "[review][accounts]") {
  ReviewPlan plan = plan_at(0.1);
  plan.defaults.expenses = ExpenseChoice{.ratio = 0.1};
  plan.scenarios = {{.name = "dear"}};
  plan.scenarios[0].rate_shift = 0.15;
  const Book book({{"motor", Experience({.paid = steady(3), .incurred = steady(3)})}});
  const NamedTables tables = tables_of(review(book, plan));
  const auto found = std::find_if(tables.begin(), tables.end(),
                                  [](const NamedTable& one) { return one.name == "scenarios"; });
  REQUIRE(found != tables.end());
  const Json row = to_json(found->table).list().at(0);
  CHECK(row.at("expense_reserve").number() == close_to(7));
  CHECK(row.at("expense_present_value").number() == close_to((5 / 1.25) + (2 / 1.5625)));
}

// The review file

/// With `history` as booked.csv, and these keys in [ifrs17].
BookReview from_file(const std::string& history, const std::string& keys) {
  const Scratch folder;
  std::ignore =
      folder.file("paid.csv", "origin,12,24,36\n2020,50,80,100\n2021,50,80,\n2022,50,,\n");
  std::ignore = folder.file("booked.csv", history);
  return review(read_review_file(folder.file("review.toml", R"(format = 1
[data]
file = "paid.csv"
basis = "cumulative"
[defaults]
range = { cv = 0.1 }
[defaults.methods.chain-ladder]
[simulation]
replicates = 100
[ifrs17]
)" + keys)));
}

const char* const booked_file = "origin,12,24\n2020,90,95\n2021,104,\n";

TEST_CASE("a booked history fills the table, and is carried forward", "[review][accounts]") {
  const BookReview then = from_file(booked_file, "booked-history = 'booked.csv'");
  CHECK(then.accounts.value().development.years.at(0).estimates == Estimates{90, 95, 100});
  CHECK_FALSE(then.remarks.has(Code::development_has_gaps));
  const BookReview now = after(then, Book({{"all", steady(4)}}), plan_at(0));
  CHECK(now.accounts.value().development.years.at(1).estimates == Estimates{104, 100, 100});

  const BookReview brief = from_file(booked_file, R"(years = 1
[ifrs17.lines.all]
booked-history = { file = "booked.csv" })");
  CHECK(brief.accounts.value().development.earlier_years == close_to(20));
  CHECK(brief.saved.accounts.value().lines.at("all").booked.size() == 6);
}

TEST_CASE("a wrong [ifrs17] is refused at its line", "[review][accounts]") {
  CHECK_REFUSED(InputError, from_file("", "booked-history = {}"), "'booked-history' needs a file");
  CHECK_REFUSED(InputError, from_file("", "years = 0"), "line 11", "a year or more");
  CHECK_REFUSED(InputError, from_file("", "[ifrs17.lines.boats]"), "line 11", "boats");
  CHECK_REFUSED(InputError,
                from_file("origin,1,2\nA,90,95\nB,104,\n", "booked-history = 'booked.csv'"),
                "line 11", "origins that are dates");
}

template <std::invocable<ReviewPlan&> Change>
Remarks remarks_with(const Change& change) {
  ReviewPlan plan = plan_at(0.1);
  change(plan);
  return a_year_on(plan_at(0.1), plan).remarks;
}

Remarks first_remarks() { return review(steady_book(3), plan_at(0)).remarks; }

const Raisers raisers{
    {Code::accounts_closing_only, first_remarks},
    {Code::development_has_gaps, first_remarks},
    {Code::accounts_without_curve, [] { return after_older_results().remarks; }},
    {Code::accounts_with_unexpired,
     [] {
       ReviewPlan plan = plan_at(0);
       plan.elapsed = false;
       return review(random_book(1, 12, {2022, 6}), plan).remarks;
     }},
    {Code::new_line_in_accounts,
     [] { return after(review(steady_book(3), plan_at(0)), two_lines(4), plan_at(0)).remarks; }},
    {Code::changed_confidence,
     [] { return remarks_with([](ReviewPlan& plan) { plan.adjustment_confidence = 0.8; }); }},
    {Code::booked_margin_not_in_accounts,
     [] { return remarks_with([](ReviewPlan& plan) { plan.booked_margin = 5; }); }},
    {Code::group_opening_estimated,
     [] { return remarks_with([](ReviewPlan& plan) { plan.groups = {{"one", {"motor"}}}; }); }},
    {Code::calendar_years_taken,
     [] { return review(random_book(1, 3, {2022, 9}), plan_at(0)).remarks; }},
    {Code::development_before_year_end,
     [] {
       const BookReview then = review(random_book(1, 12, {2022, 9}), plan_at(0));
       return after(then, random_book(1, 12, {2023, 3}), plan_at(0)).remarks;
     }},
    {Code::booked_history_unlike,
     [] {
       return remarks_with([](ReviewPlan& plan) {
         plan.ifrs17.value().booked_history.emplace("motor", steady(2, 1000));
       });
     }},
};

}  // namespace
}  // namespace review_accounts
