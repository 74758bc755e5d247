// tests/spreadsheet has a spreadsheet work the formulas out. These are of the parts.
#include <runoff/analysis/audit_workbook.hpp>
#include <runoff/analysis/detail/audit/page.hpp>
#include <runoff/estimators/chain_ladder.hpp>
#include <runoff/io/read.hpp>
#include <sstream>

#include "support/checks.hpp"

using namespace runoff;
namespace audit = detail::audit;

TEST_CASE("A formula has the brackets that its value needs", "[analysis]") {
  const audit::Formula a("A1", 8);
  const audit::Formula b("B1", 4);
  const audit::Formula c("C1", 2);
  const auto check = [](const audit::Formula& formula, const char* words, double value) {
    CHECK(formula.words == words);
    CHECK(formula.value == value);
  };
  check(a - b - c, "A1-B1-C1", 2);
  check(a - (b - c), "A1-(B1-C1)", 6);
  check(a / (b * c), "A1/(B1*C1)", 1);
  check((a + b) * -2, "(A1+B1)*(-2)", -24);
  check(0 + (a * 1), "A1", 8);
  check(audit::ratio_or(a, b - 4, c), "IF(B1-4=0,C1,A1/(B1-4))", 2);
}

TEST_CASE("A cell's address goes on past Z", "[analysis]") {
  CHECK(audit::address_of({0, 25}) == "Z1");
  CHECK(audit::address_of({9, 26}) == "AA10");
  CHECK(audit::address_of({0, 701}) == "ZZ1");
  CHECK(audit::address_of({0, 702}, "$") == "$AAA$1");
}

TEST_CASE("A page keeps only the formulas that give runoff's figures", "[analysis]") {
  audit::Page page("a", 100, 20);
  const audit::Formula cell = page.single("x", audit::Shown::amount, audit::datum(100));
  CHECK(page.checked(cell * 2, 200).formula == "B1*2");
  const audit::Entry other = page.checked(cell * 2, 200.000001);
  CHECK(other.role == audit::Role::carried);
  CHECK(other.value == 200.000001);
  CHECK(other.formula.empty());

  const auto divide = [&](double by) {
    return page.tried(
        [&] { return std::optional(page.single("y", audit::Shown::amount, cell / by)); });
  };
  CHECK_FALSE(divide(0));
  CHECK(page.next_row() == 1);
  CHECK(divide(4).value().value == 25);
  CHECK_THROWS_AS(page.take_rows(5, 5), LimitError);
}

TEST_CASE("An audit workbook says whether a dependence was given", "[analysis]") {
  const Triangle<Cumulative> paid{{100, 200, 300}, {100, 200}, {200}};
  const LinePlan defaults{.methods = {{"paid", AnyEstimator(ChainLadder{})}}, .range = {.cv = 0.1}};
  ReviewPlan plan{.defaults = defaults, .replicates = 100};
  const auto says = [&](const char* part) {
    const auto sheets = detail::audit_sheets(review(Book({{"a", paid}, {"b", paid}}), plan));
    std::string words;
    for (const auto& row : sheets.sheets[0].rows) {
      for (const detail::SheetCell& cell : row) words += cell.words;
    }
    return words.find(part) != std::string::npos;
  };
  CHECK(says("takes the lines as independent"));
  plan.dependence.correlation = 0.5;
  CHECK(says("allows for the dependence"));
}

TEST_CASE("An audit workbook names the total reserve", "[analysis]") {
  std::istringstream csv("origin,12,24,36\n2021,100,150,165\n2022,100,170\n2023,50\n");
  const Book book({{"motor", Experience(read_triangle<Cumulative>(csv))}});
  const LinePlan defaults{.methods = {{"paid", AnyEstimator(ChainLadder{})}}, .range = {.cv = 0.1}};
  const auto sheets = detail::audit_sheets(review(book, {.defaults = defaults, .replicates = 100}));

  REQUIRE(sheets.names.size() == 1);
  CHECK(sheets.names[0].cell == "'Summary'!$C$8");
  // The factors are 1.6 and 1.1, so the reserves are 17 and 38.
  const detail::SheetCell& total = sheets.sheets[0].rows.at(7).at(2);
  CHECK(total.words == "SUM(C7:C7)");
  CHECK(std::abs(total.number.value() - 55) < 1e-12);
}
