#include <runoff/analysis/review_file.hpp>
#include <runoff/analysis/review_output.hpp>
#include <runoff/core/detail/lists.hpp>

#include "support/checks.hpp"
#include "support/files.hpp"
#include "support/raised.hpp"

// A line's own curve, groups of lines, and the provision for claims handling.
namespace curves_and_groups {
namespace {

constexpr auto claims = R"(line,origin,lag,paid,incurred
a,2021,12,100,200
a,2021,24,200,250
a,2021,36,250,265
a,2021,48,260,266
a,2022,12,110,210
a,2022,24,210,270
a,2022,36,270,280
a,2023,12,120,230
a,2023,24,250,300
a,2024,12,130,240
b,2021,12,50,90
b,2021,24,80,110
b,2021,36,110,120
b,2021,48,120,120
b,2022,12,40,80
b,2022,24,90,120
b,2022,36,115,125
b,2023,12,60,100
b,2023,24,100,130
b,2024,12,55,95
c,2021,12,10,20
c,2021,24,30,35
c,2021,36,36,38
c,2021,48,40,40
c,2022,12,14,25
c,2022,24,33,40
c,2022,36,42,44
c,2023,12,12,22
c,2023,24,35,41
c,2024,12,15,27
)";

/// Line a pays 400 - 130 = 270 in two halves, and nothing else.
constexpr auto by_hand =
    "[lines.a.origins]\n2021.ultimate = 260\n2022.ultimate = 270\n2023.ultimate = 250\n"
    "2024 = { ultimate = 400, pattern = [0.5, 0.5] }\n";

class Files {
 public:
  Files() {
    std::ignore = scratch_.file("claims.csv", claims);
    add("rates.csv",
        "Main menu,Euro,United States\n,EUR_31_12_2024_SWP,US_30_09_2024_OIS\nLLP,20,30\n"
        "UFR,3.3,3.3\n1,0.02,0.04\n2,0.03,0.05\n");
  }

  void add(const std::string& name, const std::string& contents) const {
    std::ignore = scratch_.file(name, contents);
  }

  /// `rest` continues [defaults].
  [[nodiscard]] BookReview run(const std::string& rest, const std::string& top = "",
                               const std::string& data = "incurred = 'incurred'\n") const {
    const std::string start =
        "[data]\nfile = 'claims.csv'\nbasis = 'cumulative'\nsegment = 'line'\nvalue = 'paid'\n" +
        data +
        "[simulation]\nreplicates = 200\n[dependence]\nlines = ['a', 'b', 'c']\n"
        "matrix = [[1, 0.5, 0], [0.5, 1, 0.2], [0, 0.2, 1]]\n"
        "[defaults]\nweights = 'main'\nmethods.main = { method = 'mack' }\n";
    return review(
        read_review_file(scratch_.file("review.toml", "format = 1\n" + top + start + rest)));
  }

  /// Saves a review of a year before, and returns the key that names it.
  [[nodiscard]] std::string last_year(const std::string& rest) const {
    std::ostringstream saved;
    saved << to_json(run(rest, "valuation = 2023-12-31\n"));
    add("last.json", saved.str());
    return "last-review = 'last.json'\n";
  }

 private:
  Scratch scratch_;
};

BookReview run(const std::string& rest) { return Files().run(rest); }

/// Every number of `part` is in `whole` too.
void check_same(const Json& part, const Json& whole) {  // NOLINT(misc-no-recursion)
  for (const std::string& key : part.keys()) {
    INFO(key);
    const Json& own = part.at(key);
    if (own.kind() == Json::Kind::object) check_same(own, whole.at(key));
    if (own.kind() == Json::Kind::number)
      CHECK(own.number() == within(whole.at(key).number(), 1e-8));
    if (own.is_null()) CHECK(whole.at(key).is_null());
  }
}

const Raisers raisers{
    {Code::curve_of_other_date,
     [] { return run("[discount]\nfile = 'rates.csv'\ncolumn = 'US'").remarks; }},
    {Code::margin_not_discounted, [] { return run("[lines.a.discount]\nrates = 0.03").remarks; }}};

TEST_CASE("a line is discounted on its own curve, with its spread", "[review][curves]") {
  const BookReview whole =
      run(std::string(by_hand) +
          "[discount]\nfile = 'rates.csv'\ncolumn = 'Euro'\ntiming = 1\n[lines.a.discount]\n"
          "column = 'US'\nspread = 0.01\n[lines.c]\ndiscount = false\n"
          "[scenarios.up]\nrate-shift = 0.01\n[scenarios.flat]\nlines.a.discount.rates = 0.09\n");
  const auto value = [](double one, double two) { return (135 / one) + (135 / (two * two)); };
  CHECK(whole.lines[0].risk.present_value == close_to(value(1.05, 1.06)));
  CHECK(to_json(whole).at("segments").list()[0].at("discount").at("rates").list()[1].number() ==
        close_to(0.06));
  CHECK(whole.lines[1].discount.rates == std::vector{0.02, 0.03});
  CHECK(whole.lines[2].risk.present_value == close_to(whole.lines[2].selected.total.reserve));
  CHECK(whole.scenarios[0].lines[0].present_value == close_to(value(1.06, 1.07)));
  CHECK(whole.scenarios[1].lines[0].present_value == close_to(value(1.10, 1.10)));
}

TEST_CASE("a line's curve does all that the book's would", "[review][curves]") {
  const std::string rest =
      "[treaties.quota]\ntype = 'quota-share'\nshare = 0.3\n"
      "[scenarios.dear]\ninflation = 0.05\nrate-shift = -0.01\n";
  const std::string curve = "rates = [0.04, 0.06]\ntiming = 0.25\nspread = 0.004\n";
  const std::string early = "valuation = 2025-03-31\ndata-to = 2024-12-31\n";
  const Files files;
  const BookReview own =
      files.run(rest + "[discount]\nrates = 0.01\n[lines.b.discount]\n" + curve, early);
  const BookReview shared = files.run(rest + "[discount]\n" + curve, early);
  const Json one = to_json(own);
  const Json other = to_json(shared);
  check_same(one.at("segments").list()[1].at("total"), other.at("segments").list()[1].at("total"));
  CHECK(own.scenarios[0].lines[1].present_value ==
        close_to(shared.scenarios[0].lines[1].present_value));
  for (std::size_t k = 0; k < own.sensitivities.size(); ++k) {
    CHECK(own.sensitivities[k].lines[1].present_value ==
          close_to(shared.sensitivities[k].lines[1].present_value));
  }
}

TEST_CASE("the total's risk margin is on the book's curve, with no spread", "[review][curves]") {
  const auto margin = [](const std::string& rest) { return run(rest).risk.margin.value().margin; };
  const double plain = margin("[discount]\nrates = 0.03");
  CHECK(plain < margin(""));
  CHECK(margin("[discount]\nrates = 0.03\nspread = 0.01") == close_to(plain));
  CHECK(margin("[discount]\nrates = 0.03\n[lines.a.discount]\nrates = 0.08") == close_to(plain));
  CHECK(margin("discount = { rates = 0.03 }") == close_to(plain));
}

TEST_CASE("a faulty curve is refused at its key", "[review][curves]") {
  CHECK_REFUSED(InputError, run("[lines.a.discount]\nspread = 0.01"), "line 16", "needs rates");
  CHECK_REFUSED(InputError, run("[discount]\nrates = 0.03\nspread = 0.5"), "line 18", "spread");
  CHECK_REFUSED(InputError, run("[lines.a.discount]\nrates = 3"), "line 17", "fraction");
  CHECK_REFUSED(InputError, run("[discount]\nrates = 0.03\nfile = 'rates.csv'"), "line 18");
  CHECK_REFUSED(InputError, run("[discount]\nfile = 'rates.csv'"), "rates.csv", "column");
}

TEST_CASE("a group of all lines is the total, and one of one is the line", "[review][groups]") {
  const std::string rest =
      "expenses = 0.04\n[discount]\nrates = 0.02\n[lines.b]\nbooked-margin = 9\n"
      "discount = { rates = 0.05, spread = 0.01 }\n"
      "[treaties.quota]\ntype = 'quota-share'\nshare = 0.3\nlines = ['a', 'b']\n"
      "[groups]\nall.lines = ['c', 'a', 'b']\none.lines = ['b']\ntwo.lines = ['a', 'c']\n";
  const Files files;
  const std::string top = files.last_year("range = { cv = 0.1 }\n" + rest) +
                          "valuation = 2025-03-31\ndata-to = 2024-12-31\n";
  const BookReview whole = files.run(rest + "[risk-adjustment]\nbooked-margin = 40\n", top);
  const Json json = to_json(whole);
  const std::vector<Json>& groups = json.at("groups").list();
  REQUIRE(groups.size() == 3);
  CHECK(groups[1].at("total").at("net").at("movement").at("opening").number() > 0);
  check_same(groups[0].at("total"), json.at("total"));
  check_same(groups[1].at("total"), json.at("segments").list()[1].at("total"));

  const GroupReview& two = whole.groups[2];
  for (std::size_t r = 0; r < 200; ++r) {
    CHECK(two.risk.range.values()[r] + whole.lines[1].risk.range.values()[r] ==
          close_to(whole.risk.range.values()[r]));
  }
  // The matrix has these two as uncorrelated.
  CHECK(given(two.risk.one_year_se) ==
        close_to(std::hypot(given(whole.lines[0].risk.one_year_se),
                            given(whole.lines[2].risk.one_year_se))));
  CHECK_FALSE(two.risk.booked_margin);
  CHECK(to_html(whole).find("Groups of lines") != std::string::npos);
}

TEST_CASE("a group passes over lines that are left out, and refuses others", "[review][groups]") {
  const BookReview whole =
      run("[lines.a]\nleave-out = true\n[groups]\nx.lines = ['a']\ny.lines = ['a', 'b']");
  REQUIRE(whole.groups.size() == 1);
  CHECK(whole.groups[0].total.reserve == close_to(whole.lines[0].selected.total.reserve));
  CHECK_REFUSED(InputError, run("[groups.x]\nlines = ['d']"), "line 17", "'d'");
  CHECK_REFUSED(InputError, run("[groups.x]\nlines = ['a', 'a']"), "line 17", "twice");
  CHECK_REFUSED(InputError, run("[groups.x]\nlines = []"), "no lines");
  CHECK_REFUSED(InputError, run("[groups]\nx = ['a']"), "[groups.personal]");
}

TEST_CASE("expenses are provided for apart from the claims, and saved", "[review][expenses]") {
  const std::string rest = std::string(by_hand) + "[discount]\nrates = 0.1\ntiming = 1\n";
  const BookReview whole = run("expenses = 0.05\n[lines.c]\nexpenses = false\n" + rest);
  // Origin 2024 has an IBNR of 160 and case reserves of 110.
  const LineExpenses own = whole.lines[0].expenses.value();
  CHECK(own.origins[3].reserve == close_to(0.05 * (160 + 55)));
  CHECK(own.total.present_value == close_to((5.375 / 1.1) + (5.375 / 1.21)));
  CHECK_FALSE(whole.lines[2].expenses);
  CHECK(whole.expenses.value().reserve ==
        close_to(10.75 + whole.lines[1].expenses.value().total.reserve));
  CHECK(whole.risk.present_value == run(rest).risk.present_value);

  std::stringstream saved;
  saved << to_json(whole);
  const std::vector<double> payments =
      read_saved_review(saved).lines[0].origins[3].expense_payments;
  REQUIRE(payments.size() == 2);
  CHECK(payments[1] == close_to(5.375));
}

TEST_CASE("the ratio of expenses may be that of the past", "[review][expenses]") {
  const Files files;
  files.add("book.csv", "year,expenses\n2024,30\n");
  files.add("lines.csv", "line,year,expenses\na,2024,33\nb,2024,13\nc,2024,5\n");
  const auto ratio = [&](const std::string& keys) {
    return files.run("expenses = { " + keys + " }").lines[0].expenses.value().ratio;
  };
  // In 2024 the lines paid 330, 130 and 51, and line a incurred 321.
  CHECK(ratio("past = 'book.csv', basis = 'paid'") == close_to(30.0 / 511));
  CHECK(ratio("past = 'lines.csv'") == close_to(33 / 325.5));
}

TEST_CASE("expenses need the unreported part of the reserve", "[review][expenses]") {
  const Files files;
  CHECK_REFUSED(InputError, files.run("expenses = 0.05", "", ""), "'a'", "unreported");
  const BookReview whole = files.run("expenses = { ratio = 0.05, unreported = 0.4 }", "", "");
  CHECK(whole.expenses.value().reserve == close_to(0.05 * 0.7 * whole.total.reserve));
  CHECK_REFUSED(InputError, run("expenses = 5"), "line 16", "fraction");
}

}  // namespace
}  // namespace curves_and_groups
