#include "support/checks.hpp"
#include "support/command.hpp"

namespace {

const std::string& listing() {
  static const std::string arguments =
      input_argument("layouts/claims_listing.csv") +
      "--incremental --claim claim_id --value paid --case case_reserve --status status ";
  return arguments;
}

const std::string& measures() {
  static const std::string arguments =
      input_argument("layouts/claims_listing_expected.csv") +
      "--cumulative --value paid --incurred incurred --reported reported --closed closed ";
  return arguments;
}

}  // namespace

TEST_CASE("a listing gives the four triangles that pandas does", "[command]") {
  for (const std::string measure : {"paid", "incurred", "reported", "closed"}) {
    const std::string shown = "--to-cumulative --measure " + measure;
    const auto found = json_of("triangle" + listing() + shown);
    for (const auto& row : expected_rows(input_file("layouts/claims_listing_expected.csv"))) {
      INFO(measure << " " << row.at("origin") << " " << row.at("lag"));
      CHECK(found.at("values")
                .at(std::stoul(row.at("origin")) - 2020)
                .at((std::stoul(row.at("lag")) / 12) - 1) == number(row, measure));
    }
    CHECK(json_of("triangle" + measures() + shown).at("values") == found.at("values"));

    // A mid-year valuation has the cells that quarterly lags have at those ages.
    const auto june =
        json_of("triangle" + listing() + shown + " --valuation 2023-06").at("values").at(0);
    const auto quarterly =
        json_of("triangle" + listing() + shown + " --lag-grain quarter").at("values").at(0);
    for (std::size_t j = 0; j < 4; ++j) CHECK(june.at(j) == quarterly.at((4 * j) + 1));
  }
}

TEST_CASE("snapshots carry a claim forward, and do not invent the years before them", "[command]") {
  const std::string rows =
      "claim,loss_date,valuation,paid,case,status\nA,2020-05-04,2021-12-31,10,5,open\nB,2021-02-03,"
      "2021-12-31,7,0,closed\n"
      "A,2020-05-04,2022-12-31,16,0,closed\nC,2021-08-09,2022-12-31,1,4,open\n";
  const std::string file =
      "triangle - --cumulative --claim claim --case case --status status --measure ";
  CHECK(json_of(file + "incurred", rows).at("values").dump() == "[[null,15,16],[7,12]]");
  CHECK(json_of(file + "open", rows).at("values").dump() == "[[null,1,0],[0,1]]");
  check_fails(1, file + "paid", rows + "C,2021-08-09,2022-12-31,2,4,open\n", "given twice");
  check_fails(1, file + "paid", rows + "C,2020-08-09,2022-12-31,2,4,open\n",
              "another origin on line 5");
  check_fails(1, file + "paid", rows + "D,2021-08-09,2022-12-31,2,4,7\n", "--closed-status");
}

TEST_CASE("a reserve is split into case reserves and IBNR", "[command]") {
  const std::string alone =
      "reserve" + input_argument("layouts/claims_listing_expected.csv") + "--cumulative --value ";
  const auto paid = json_of(alone + "paid");
  const auto incurred = json_of(alone + "incurred --discount 0");
  const double case_reserves = figure(incurred, "/total/latest") - figure(paid, "/total/latest");
  CHECK_FALSE(paid.at("total").contains("case"));
  CHECK(contains(incurred.at("warnings").dump(), "not payments"));

  const auto on_paid = json_of("reserve" + measures());
  CHECK(figure(on_paid, "/total/reserve") == figure(paid, "/total/reserve"));
  CHECK(figure(on_paid, "/total/case") == case_reserves);
  const auto on_incurred = json_of("reserve" + measures() + "--measure incurred");
  CHECK(figure(on_incurred, "/total/latest") == figure(paid, "/total/latest"));
  CHECK(figure(on_incurred, "/total/ibnr") == close_to(figure(incurred, "/total/reserve")));
  CHECK(figure(on_incurred, "/total/reserve") ==
        close_to(figure(incurred, "/total/reserve") + case_reserves));

  const auto drawn = json_of("simulate" + measures() + "--measure incurred --method mack");
  CHECK(figure(drawn, "/total/reserve") ==
        within(figure(on_incurred, "/total/reserve"),
               0.05 * figure(drawn, "/total/se")));  // Five Monte Carlo errors.
  CHECK_FALSE(
      contains(Run("reserve" + measures() + "--measure incurred --cash-flow").out, "cash flow"));
}

TEST_CASE("measures may come from files of their own, which must line up", "[command]") {
  const std::string paid =
      "triangle" + paper_argument("paid.csv") + "--cumulative --measure incurred --case-file -";
  CHECK(figure(json_of(paid, "origin,12,24,36,48\n2021,9,7,3,1\n2022,9,7,3\n2023,9,7\n2024,9\n"),
               "/values/0/3") == 1701);
  check_fails(1, paid, "origin,12,24,36\n2022,9,7,3\n2023,9,7\n2024,9\n",
              "paid and case do not line up");
  check_fails(2,
              "reserve" + paper_argument("lines.csv") +
                  "--cumulative --value paid --where line=motor --measure incurred",
              "", "no incurred triangle");
}

TEST_CASE("the collective model runs wherever a method does", "[command]") {
  const Scratch scratch;
  const auto counts = paper_triangle("collective_counts");
  const auto sizes = read_triangle<Average>(paper_file("collective_severities.csv"));
  std::string rows = "line,origin,lag,paid,claims\n";
  for (const auto [i, j] : counts.cells()) {
    for (const int line : {1, 2})
      rows += detail::text("L", line, ",", i + 1, ",", j + 1, ",",
                           line * counts.at(i, j) * sizes(i, j).value_or(0), ",", counts.at(i, j),
                           "\n");
  }
  const std::string file = " - --incremental --reported claims --method collective ";
  const auto paper = json_of("collective --counts" + paper_argument("collective_counts.csv") +
                             "--severities" + paper_argument("collective_severities.csv"));
  CHECK(figure(json_of("reserve" + file + "--where line=L1", rows), "/total/se") ==
        close_to(figure(paper, "/total/se"), 1e-8));
  CHECK(figure(json_of("portfolio" + file + "--segment line", rows), "/total/reserve") ==
        close_to(3 * figure(paper, "/total/reserve"), 1e-8));
  CHECK(json_of("backtest" + file + "--segment line", rows).at("failed") == 0);
  CHECK(json_of("simulate" + file + "--segment line --replicates 64", rows).at("segments").size() ==
        2);
  REQUIRE(
      Run("report" + file + "--where line=L1 --replicates 64 --output " + scratch.path("page.html"),
          rows)
          .status == 0);
  CHECK(contains(contents_of(scratch.path("page.html")),
                 "Claim counts times average claims (collective)"));
  // Pooling the cells without closures keeps what has been paid.
  CHECK(figure(json_of("reserve" + listing() + "--method collective"), "/total/latest") ==
        close_to(figure(json_of("reserve" + listing()), "/total/latest")));
}

TEST_CASE("triangle shows ratios and averages, and reserve the square", "[command]") {
  const auto views =
      json_of("triangle" + measures() +
              "--show link-ratios,cumulative-factors,paid-over-incurred,average-claims");
  const auto fit = json_of("reserve" + measures() + "--details --square");
  CHECK(figure(views, "/link_ratios/0/12-24") == close_to(49432.0 / 16245));
  CHECK(figure(views, "/average_factors/0/12-24") == close_to(figure(fit, "/factors/0/factor")));
  CHECK(figure(views, "/cumulative_factors/0/12") ==
        close_to(figure(fit, "/origins/4/ultimate") / figure(fit, "/origins/4/latest")));
  CHECK(figure(views, "/paid_over_incurred/0/12") == close_to(16245.0 / 48891));
  CHECK(figure(views, "/average_claims/0/12") == close_to(16245.0 / 4));
  CHECK(figure(fit, "/square/4/60") == close_to(figure(fit, "/origins/4/ultimate")));
  CHECK(figure(json_of("triangle - --cumulative --premium premium --show loss-ratios",
                       "origin,premium,1,2\n1,50,5,10\n2,80,8\n"),
               "/loss_ratios/0/2") == 0.2);
}

TEST_CASE("doubtful case reserves are pointed out", "[command]") {
  const std::string start =
      "claim,loss_date,transaction_date,paid,case,status\nB,2021-01-05,2021-12-31,10,100,Open\nA,"
      "2020-01-05,2020-02-01,10,500,Open\nA,2020-01-05,";
  const auto read = [&](const std::string& rest) {
    return json_of(
        "triangle - --incremental --claim claim --case case --status status --measure case",
        start + rest);
  };
  CHECK(read("2021-02-01 4:00 PM,10,0,Closed\nA,2020-01-05,2021-02-01 09:00:00,10,400,Open\n")
            .at("values")
            .at(0)
            .at(1) == 0);
  CHECK(
      contains(read("2021-02-01,10,-400,Open\n").at("warnings").dump(), "--case-column movements"));
  CHECK(contains(read("2021-02-01,10,400,Closed\n").at("warnings").dump(), "is closed"));

  const std::string file = "reserve" + input_argument("layouts/claims_listing_expected.csv");
  CHECK(contains(
      json_of(file + "--cumulative --value incurred --incurred paid").at("warnings").dump(),
      "Incurred is below paid"));
  CHECK(contains(
      json_of(file + "--incremental --value paid --incurred incurred").at("warnings").dump(),
      "In incurred"));
}

TEST_CASE("rate changes, inflation and expenses come from files", "[command]") {
  const Scratch scratch;
  const std::string paid = "origin,12,24\n2022,100,155\n2023,110\n";
  const auto reserve = [&](const std::string& options, const std::string& key = "/total/reserve") {
    return figure(json_of("reserve - --cumulative " + options, paid), key);
  };
  // A rise of 10% on 1 July 2023 has reached an eighth of that year's earned premium.
  CHECK(reserve("--method bf --loss-ratio 0.5 --select 12=2 --premiums " +
                scratch.file("premiums.csv", "origin,premium\n2022,400\n2023,400\n") +
                " --rate-changes " + scratch.file("rates.csv", "date,change\n2023-07-01,0.1\n")) ==
        close_to(100 * 1.1 / 1.0125));
  CHECK(reserve("--future-inflation 0.2 --inflation-index " +
                scratch.file("index.csv", "year,index\n2022,100\n2023,110\n")) ==
        close_to(55 * 1.2));
  // Case reserves of 45 and 40 exceed the reserve of 60.5, so nothing is unreported.
  const std::string expenses =
      "--expense-basis paid --expenses " + scratch.file("expenses.csv", "year,expenses\n2023,33\n");
  CHECK(reserve(expenses + " --incurred-file " +
                    scratch.file("incurred.csv", "origin,12,24\n2022,180,200\n2023,150\n"),
                "/expense_reserve") == close_to(0.2 * 60.5 / 2));
  check_fails(2, "reserve - --cumulative " + expenses, paid, "two parts");
}

TEST_CASE("a mark for a missing value is not taken for a claim", "[command]") {
  for (const char* mark : {"n/a", "#N/A", "NaN", "NULL", "#REF!"})
    check_fails(
        1, "triangle - --incremental --claim claim --value paid --case case",
        detail::text("claim,loss_date,transaction_date,paid,case\n7,2020-01-05,2020-02-01,10,500\n",
                     mark, ",2020-01-05,2021-02-01,10,0\n"),
        "line 3");
}
