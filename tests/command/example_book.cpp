#include <algorithm>
#include <tuple>

#include "support/command.hpp"

#ifdef RUNOFF_HAS_REVIEWS
namespace {

/// The example's two quarters, run in turn in a folder of their own, with few replicates.
struct ExampleQuarters {
  Scratch scratch;
  nlohmann::json third;
  nlohmann::json fourth;

  ExampleQuarters() {
    std::filesystem::copy(paper_file(""), scratch.path(""));
    third = reviewed("review_2025Q3");
    fourth = reviewed("review");
  }

  [[nodiscard]] Run run(const std::string& arguments) const {
    return Run("review " + arguments, "", scratch.path(""));
  }

  [[nodiscard]] nlohmann::json reviewed(const std::string& name) const {
    const std::string many = "replicates = 10_000";
    std::string keys = contents_of(scratch.path(name + ".toml"));
    keys.replace(keys.find(many), many.size(), "replicates = 200");
    std::ignore = scratch.file(name + ".toml", keys);
    const Run done = run(name + ".toml --strict --results " + name + ".json --ledger " + name +
                         ".csv --board-paper board.html --output report.html");
    INFO(done.err);
    REQUIRE(done.status == 0);
    return nlohmann::json::parse(contents_of(scratch.path(name + ".json")));
  }

  /// The sum of a ledger's rows that have these fields.
  [[nodiscard]] double booked(const std::string& ledger, const Fields& wanted) const {
    double sum = 0;
    for (const Fields& row : expected_rows(scratch.path(ledger))) {
      if (std::includes(row.begin(), row.end(), wanted.begin(), wanted.end()))
        sum += number(row, "amount");
    }
    return sum;
  }
};

void check_example_accounts(const ExampleQuarters& book) {
  const std::string marine = "/segments/3/total";
  const double dollar_rise = (0.88 / 0.85) - 1;
  for (const std::string part :
       {"/movement", "/ceded/movement", "/ifrs17/present_value", "/ifrs17/risk_adjustment",
        "/ifrs17/expenses", "/ceded/ifrs17/present_value"}) {
    INFO(part);
    CHECK(figure(book.fourth, marine + part + "/exchange") ==
          close_to(dollar_rise * figure(book.fourth, marine + part + "/opening")));
  }
  for (const std::string part : {"opening", "exchange", "interest", "rate_change", "closing"}) {
    const std::string key = "/total/ifrs17/present_value/" + part;
    CHECK(figure(book.fourth, "/groups/0" + key) ==
          close_to(figure(book.fourth, "/segments/2" + key) +
                   figure(book.fourth, "/segments/3" + key)));
  }
  CHECK(figure(book.fourth, "/total/ifrs17/present_value/opening") ==
        close_to(figure(book.third, "/total/present_value") +
                 figure(book.third, "/total/expense_present_value")));
  // The euro's curve rose, and the dollar's fell.
  CHECK(figure(book.fourth, "/segments/2/total/ifrs17/present_value/rate_change") < 0);
  CHECK(figure(book.fourth, marine + "/ifrs17/present_value/rate_change") > 0);
}

void check_example_ledger(const ExampleQuarters& book) {
  const auto closing = [&](const std::string& side, const std::string& account) {
    return book.booked("review.csv",
                       {{"side", side}, {"account", account}, {"movement", "closing"}});
  };
  const auto to_the_cent = [&](const std::string& key) {
    return Approx(figure(book.fourth, "/total/" + key)).epsilon(0).margin(0.02);
  };
  CHECK(closing("gross", "case") + closing("gross", "ibnr") == to_the_cent("reserve"));
  CHECK(closing("ceded", "case") + closing("ceded", "ibnr") == to_the_cent("ceded/reserve"));
  CHECK(closing("gross", "handling_expenses") == to_the_cent("expense_reserve"));
  CHECK(closing("gross", "ifrs17_present_value") == to_the_cent("ifrs17/present_value/closing"));
  for (const std::string unit : {"", "cargo", "hull"}) {
    const double opening = book.booked("review.csv", {{"unit", unit}, {"movement", "opening"}});
    CHECK(opening > 0);
    CHECK(opening ==
          close_to(book.booked("review_2025Q3.csv", {{"unit", unit}, {"movement", "closing"}})));
  }
}

TEST_CASE("the parts of the example book agree with each other", "[command][optimised]") {
  const ExampleQuarters book;
  check_example_accounts(book);
  check_example_ledger(book);
  for (const char* page : {"board.html", "report.html"}) {
    for (const char* words :
         {"marine", "commercial", "Exchange", "IFRS 17", "reinsurance", "handling"})
      CHECK_THAT(contents_of(book.scratch.path(page)), Catch::Contains(words));
  }
  CHECK(book.run("--check review.json").status == 0);
  std::ofstream(book.scratch.path("marine.csv"), std::ios::app) << '\n';
  CHECK(book.run("--check review.json").status == 3);
}

}  // namespace
#endif
