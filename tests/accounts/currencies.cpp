#include <runoff/accounts/currencies.hpp>
#include <sstream>

#include "support/checks.hpp"

namespace {

ExchangeRates half_a_euro() { return {"EUR", {{"USD", 0.5}}}; }

template <AdditiveBasis Basis>
Book read_in_euros(const std::string& rows, ReadOptions options) {
  std::istringstream in(rows);
  if (!options.in_currency) options.currency = "ccy";
  options.exchange_rates = half_a_euro();
  return read_book<Basis>(in, options);
}

Book one_line_of(const std::string& rows) {
  std::istringstream in("origin,lag,paid,reported,premium\n" + rows);
  return read_book<Cumulative>(in, {.value = "paid", .premium = "premium", .reported = "reported"});
}

}  // namespace

TEST_CASE("a rate is the worth of one unit in the reporting currency", "[accounts]") {
  CHECK(half_a_euro().rate_of("USD") == 0.5);
  CHECK(half_a_euro().rate_of("EUR") == 1);
  CHECK_REFUSED(InputError, half_a_euro().rate_of("CHF"), "'CHF'", "what 1 CHF is worth in EUR");
  CHECK_REFUSED(OptionError, (ExchangeRates{"EUR", {{"USD", 0}}}.check()), "'USD'", "positive");
  CHECK_REFUSED(OptionError, (ExchangeRates{"EUR", {{"EUR", 2}}}.check()), "its rate is 1");
  CHECK_REFUSED(OptionError, ExchangeRates{}.check(), "reporting currency");
}

TEST_CASE("currencies are converted and added, and counts only added", "[accounts]") {
  const BooksByCurrency parts{
      {"EUR", one_line_of("2022,12,100,4,300\n2022,24,150,5,300\n2023,12,200,6,400\n")},
      {"USD", one_line_of("2023,12,80,2,100\n2022,12,0,0,0\n2022,24,40,1,0\n")}};
  const Experience sum = in_reporting_currency(parts, half_a_euro())[0].experience;
  CHECK(sum.paid().at(0, 1) == 170);
  CHECK(sum.paid().at(1, 0) == 240);
  CHECK(sum.reported().at(1, 0) == 8);
  CHECK(sum.premiums().values == std::vector{300.0, 450.0});
  CHECK_REFUSED(InputError, in_reporting_currency(parts, {"EUR"}), "'USD'");
  const BooksByCurrency late{
      *parts.begin(), {"USD", one_line_of("2023,12,8,2,10\n2023,24,9,2,10\n2024,12,8,2,10\n")}};
  CHECK_REFUSED(InputError, in_reporting_currency(late, half_a_euro()), "their date");
}

TEST_CASE("every layout is read by currency", "[accounts]") {
  const Book cells = read_in_euros<Cumulative>(
      "ccy,origin,lag,paid,case,n,premium\nEUR,2022,12,100,10,4,300\nEUR,2022,24,150,5,5,300\n"
      "EUR,2023,12,200,30,6,400\nUSD,2023,12,80,20,2,100\n",
      {.value = "paid", .premium = "premium", .case_reserves = "case", .reported = "n"});
  CHECK(cells[0].experience.paid().at(1, 0) == 240);
  CHECK(cells[0].experience.case_reserves().at(1, 0) == 40);
  CHECK(cells[0].experience.reported().at(1, 0) == 8);
  CHECK(cells[0].experience.premiums().values == std::vector{300.0, 450.0});
  CHECK(cells[0].experience.remarks().warnings().empty());

  const Book wide = read_in_euros<Cumulative>(
      "ccy,origin,12,24\nEUR,2022,100,150\nEUR,2023,200,\nUSD,2022,20,40\nUSD,2023,80,\n", {});
  CHECK(wide[0].experience.paid().at(0, 1) == 170);
  const Book whole =
      read_in_euros<Cumulative>("origin,12,24\n2022,20,40\n2023,80,\n", {.in_currency = "USD"});
  CHECK(whole[0].experience.paid().at(0, 1) == 20);

  // Claim A is paid in two currencies, and is one claim.
  const Book listing = read_in_euros<Incremental>(
      "claim,loss_date,paid_date,ccy,paid,case\nA,2022-02-01,2022-03-01,EUR,10,50\n"
      "A,2022-02-01,2023-12-31,USD,40,60\nB,2023-02-01,2023-03-01,USD,8,2\n",
      {.value = "paid", .case_reserves = "case", .claim = "claim"});
  CHECK(listing[0].experience.paid().at(0, 1) == 30);
  CHECK(listing[0].experience.incurred().at(0, 1) == 60);
  CHECK(listing[0].experience.incurred().at(1, 0) == 5);
  CHECK(listing[0].experience.reported().at(0, 1) == 1);
}

TEST_CASE("a currency has nothing before it first appears in an origin", "[accounts]") {
  const auto paid = [](const std::string& dollars) {
    const std::string euros =
        "ccy,origin,lag,paid\nEUR,2021,12,100\nEUR,2021,24,150\nEUR,2021,36,160\n"
        "EUR,2022,12,110\nEUR,2022,24,170\nEUR,2023,12,200\n";
    return read_in_euros<Cumulative>(euros + dollars, {})[0].experience.paid();
  };
  const auto late = paid("USD,2021,24,20\nUSD,2021,36,40\nUSD,2023,12,8\n");
  CHECK(late(0, 0) == 100);
  CHECK(late(0, 1) == 160);
  CHECK(late(1, 1) == 170);
  CHECK(late(2, 0) == 204);
  // A gap after its start is not zero, nor is the past of a currency that has only its last date.
  CHECK_FALSE(paid("USD,2021,12,20\nUSD,2021,36,40\n")(0, 1));
  CHECK_FALSE(paid("USD,2021,36,40\nUSD,2022,24,30\nUSD,2023,12,8\n")(0, 0));
  CHECK_FALSE(paid("USD,2021,12,20\nUSD,2021,24,40\n")(0, 2));

  const Book wide = read_in_euros<Cumulative>(
      "ccy,origin,12,24,36\nEUR,2021,,150,160\nEUR,2022,100,150,\nEUR,2023,200,,\n"
      "USD,2021,,20,40\nUSD,2022,,10,\nUSD,2023,80,,\n",
      {});
  CHECK_FALSE(wide[0].experience.paid()(0, 0));
  CHECK(wide[0].experience.paid()(1, 0) == 100);
}

TEST_CASE("a row without a rate is refused at its cell", "[accounts]") {
  const std::string top = "ccy,origin,lag,paid\nEUR,2022,12,100\n";
  CHECK_REFUSED(InputError, read_in_euros<Cumulative>(top + "CHF,2022,12,5\n", {}), "line 3",
                "'CHF'");
  CHECK_REFUSED(InputError, read_in_euros<Cumulative>(top + ",2022,12,5\n", {}), "line 3",
                "currency is empty");
}

TEST_CASE("premiums are read by currency", "[accounts]") {
  const auto read = [](const std::string& rows) {
    std::istringstream in("origin,ccy,premium\n2022,EUR,100\n2022,USD,40\n" + rows);
    return read_origin_values(in, {.currency = "ccy", .exchange_rates = half_a_euro()});
  };
  CHECK(read("2023,USD,10\n").values == std::vector{120.0, 5.0});
  CHECK_REFUSED(InputError, read("2022,USD,10\n"), "appears twice");
}
