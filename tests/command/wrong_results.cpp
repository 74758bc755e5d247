// Inputs on which a figure was once wrong, or a refusal needless, each with its right result.
#include "support/checks.hpp"
#include "support/command.hpp"

namespace {

std::string totals_file(const std::string& name) {
  return input_argument("results/" + name + ".csv") + "--cumulative ";
}
std::string movements_file(const std::string& name) {
  return input_argument("results/" + name + ".csv") + "--incremental ";
}

/// The warnings as one text. Each must be a note too.
std::string warnings_at(const nlohmann::json& json) {
  const Notes warnings = json.at("warnings");
  const Notes notes = json.at("notes");
  for (const auto& one : warnings) CHECK(std::find(notes.begin(), notes.end(), one) != notes.end());
  return joined(warnings);
}

}  // namespace

TEST_CASE("warnings are set apart, and --strict makes them fail", "[command]") {
  const Run warned("reserve" + totals_file("tiny_denominator"));
  CHECK(warned.status == 0);
  CHECK(contains(warned.err, "\n\nwarning: A link ratio"));
  const Run strict("reserve" + totals_file("tiny_denominator") + "--strict");
  CHECK(strict.status == 1);
  CHECK(strict.out == warned.out);

  const Scratch scratch;
  const std::string page = "--output '" + scratch.path("page.html") + "' ";
  for (const std::string action : {"reserve", "simulate", "backtest", "triangle"})
    CHECK(Run(action + totals_file("six_years") + "--strict").status == 0);
  CHECK(Run("report" + totals_file("six_years") + page + "--strict").status == 0);
  CHECK_FALSE(contains(contents_of(scratch.path("page.html")), "<h2>Warnings"));
  CHECK(Run("report" + totals_file("tiny_denominator") + page + "--strict").status == 1);
  const std::string html = contents_of(scratch.path("page.html"));
  CHECK(html.find("almost nothing") < html.find("Methods side by side"));

  const auto lines =
      json_of("portfolio" + totals_file("two_lines") + "--segment line --method odp");
  CHECK(contains(warnings_at(lines), "leaves out"));
  for (const auto& segment : lines.at("segments")) CHECK(warnings_at(segment).empty());
}

TEST_CASE("a figure that the data cannot support is refused or warned of", "[command]") {
  for (const std::string method : {"odp", "poisson", "tweedie --power 1.5"})
    check_fails(1, "reserve" + totals_file("late_payment") + "--method " + method, "",
                "no finite forecast for origin 2022, lag 60");
  // The first two lags of the older origins cancel, so chain ladder's second factor is infinite.
  check_fails(1, "reserve - --incremental --method odp", "origin,1,2,3\n1,5,-5,7\n2,9,8\n3,4\n",
              "no finite fit");

  const auto flat = json_of("reserve" + totals_file("flat") + "--tail 1.05");
  CHECK(flat.at("total").at("se").is_null());
  CHECK(contains(warnings_at(flat), "--tail-se, --tail-sigma"));
  for (const std::string method :
       {"mack", "chain-ladder", "credibility --collective-factors 1.012,0.98,0.99,0.995,1.01"})
    CHECK(contains(warnings_at(json_of("reserve" + totals_file("flat") +
                                       "--tail exponential --method " + method)),
                   "fitted tail"));

  const auto near_one =
      json_of("reserve" + totals_file("tail_near_one") + "--tail exponential --details");
  CHECK(figure(near_one, "/factors/9/factor") == within(1.020282, 5e-7));
  CHECK(figure(near_one, "/total/reserve") == within(9079.13, 0.005));
  CHECK(warnings_at(near_one).empty());

  for (const std::string method : {"mack", "multivariate", "chain-ladder --averaging simple"})
    CHECK(contains(
        warnings_at(json_of("reserve" + totals_file("tiny_denominator") + "--method " + method)),
        "origin 2016, lag 12"));
  CHECK(
      contains(warnings_at(json_of("simulate" + totals_file("tiny_denominator") + "--method mack")),
               "mean of the draws"));
  std::string zeros = contents_of(input_file("results/tiny_denominator.csv"));
  while (contains(zeros, "1e-06")) zeros.replace(zeros.find("1e-06"), 5, "0");
  CHECK(figure(json_of("reserve - --cumulative", zeros), "/total/se") == within(2546.85, 0.005));

  CHECK(contains(warnings_at(json_of("simulate" + paper_argument("lognormal_incremental.csv") +
                                     "--incremental --origin-effect trend --replicates 500")),
                 "degenerate"));
  CHECK(contains(warnings_at(json_of("reserve" + totals_file("six_years") + "--method poisson")),
                 "dispersion is fixed at 1"));
}

TEST_CASE("a tiny segment does not move a large one", "[command]") {
  const std::string both = "portfolio" + totals_file("big_and_tiny") + "--segment s --method ";
  const double alone = figure(json_of(both + "chain-ladder"), "/segments/0/total/reserve");
  // The tiny segment has a hundred-thousandth of the volume.
  CHECK(figure(json_of(both + "credibility"), "/segments/0/total/reserve") ==
        close_to(alone, 1e-4));
  CHECK(figure(json_of(both + "credibility --collective-mean plain"), "/segments/0/total/reserve") >
        1.8 * alone);
}

TEST_CASE("formulas hold in rare combinations of options", "[command]") {
  const std::string odp =
      paper_argument("lognormal_incremental.csv") + "--incremental --method odp --exclude-cell 1:2";
  // The refit is not linear, which the delta method ignores.
  CHECK(
      figure(json_of("simulate" + odp + " --resampling parametric --process none"), "/total/se") ==
      close_to(figure(json_of("reserve" + odp), "/total/parameter_se"), 0.1));

  // Cutting the lags by the option is the same as cutting them from the file.
  const std::string cut = "origin,1,2,3\n1,100,60,30\n2,110,64,36\n3,105,66,33\n4,112,69\n5,118\n";
  for (const std::string link : {"identity", "2", "inverse"}) {
    const auto found = json_of("reserve" + movements_file("short_increments") +
                               "--method gamma --last-lag 3 --link " + link);
    const auto expected = json_of("reserve - --incremental --method gamma --link " + link, cut);
    CHECK(figure(found, "/total/parameter_se") ==
          close_to(figure(expected, "/total/parameter_se"), 1e-8));
    CHECK(figure(found, "/total/se") == close_to(figure(expected, "/total/se"), 1e-8));
  }

  const auto margin = [](const std::string& se) {
    return figure(json_of("reserve" + paper_argument("paid.csv") +
                          "--cumulative --tail 1.01 --tail-sigma 0 --risk-margin --tail-se " + se),
                  "/risk_margin");
  };
  CHECK(margin("0.160") > margin("0.159"));
  CHECK(margin("0.160") < 1.01 * margin("0.159"));

  const auto falling =
      json_of("reserve" + totals_file("falling_incurred") + "--quantile 0.75 --booked 0");
  const double mean = figure(falling, "/total/reserve");
  const double se = figure(falling, "/total/se");
  REQUIRE(mean < 0);
  // The standard normal's upper quartile, and its mean above that.
  CHECK(figure(falling, "/risk/0/quantile") == close_to(mean + (0.6744897502 * se), 1e-9));
  CHECK(figure(falling, "/risk/0/tail_value_at_risk") ==
        close_to(mean + (1.2711062907 * se), 1e-9));
}

TEST_CASE("accidents that are yet to happen are told apart", "[command]") {
  const std::string steady = movements_file("steady") + "--valuation 2025Q1 --method chain-ladder ";
  const auto whole = json_of("reserve" + steady);
  CHECK(figure(whole, "/total/reserve") == close_to(1740));
  CHECK(contains(warnings_at(whole), "1740"));
  CHECK(contains(warnings_at(whole), "840"));
  for (const std::string option : {"--elapsed", "--grain quarter"}) {
    const auto part = json_of(detail::text("reserve", steady, option));
    CHECK(figure(part, "/total/reserve") == close_to(840));
    CHECK(warnings_at(part).empty());
  }
  CHECK(figure(json_of("simulate" + steady + "--elapsed --cash-flow"), "/total/reserve") ==
        close_to(840, 1e-6));
  CHECK(contains(warnings_at(json_of("simulate" + steady)), "840"));
}

TEST_CASE("a quiet line is valued with the rest of its file", "[command]") {
  CHECK(figure(json_of("reserve" + movements_file("quiet_line") +
                       "--where line=Marine --method chain-ladder"),
               "/total/reserve") == within(28.03, 0.005));
  for (const bool dated : {false, true}) {
    std::string rows = dated ? "line,origin,valuation,paid\n" : "line,origin,lag,paid\n";
    for (int origin = 2020; origin < 2025; ++origin) {
      for (int year = origin; year < 2025; ++year) {
        const std::string cell = detail::text(origin, ",", dated ? year : year - origin + 1, ",",
                                              (origin - 1900) / (1 + year - origin), "\n");
        rows += "busy," + cell + (year < 2024 ? "quiet," + cell : "");
      }
    }
    const std::string file = " - --incremental --method chain-ladder ";
    CHECK(figure(json_of("reserve" + file + "--where line=quiet", rows), "/total/reserve") ==
          close_to(figure(json_of("portfolio" + file + "--segment line", rows),
                          "/segments/1/total/reserve")));
    CHECK(contains(warnings_at(json_of("triangle - --cumulative --where line=quiet", rows)),
                   "valued earlier"));
  }
}

TEST_CASE("each segment takes its own premiums", "[command]") {
  const std::string bf = totals_file("two_lines") + "--method bf --loss-ratio 0.7 --premiums";
  const auto shared =
      json_of("portfolio" + bf + input_argument("results/motor_premiums.csv") + "--segment line");
  CHECK(contains(warnings_at(shared), "Pet"));
  CHECK(contains(warnings_at(shared.at("segments").at(1)), "same premiums"));
  const std::string by_line = bf + input_argument("results/premiums_by_line.csv");
  const auto own = json_of("portfolio" + by_line + "--segment line");
  CHECK(figure(own, "/segments/1/total/reserve") == within(128.57, 0.005));
  CHECK(warnings_at(own).empty());
  CHECK(figure(json_of("reserve" + by_line + "--where line=Pet"), "/total/reserve") ==
        within(128.57, 0.005));
}

TEST_CASE("a report is of the method that was asked for", "[command]") {
  const Scratch scratch;
  const std::string report =
      "report" + totals_file("five_years") + "--output '" + scratch.path("page.html") + "' ";
  check_fails(2, report + "--select 13=1.2 --tail 1.1", "", "no lag '13'");
  CHECK_FALSE(std::filesystem::exists(scratch.path("page.html")));
  REQUIRE(Run(report + "--method expected-loss --loss-ratio 0.7 --premiums" +
              input_argument("results/motor_premiums.csv"))
              .status == 0);
  CHECK(contains(contents_of(scratch.path("page.html")), "expected-loss cannot be simulated"));
}

TEST_CASE("a simulated total has every line, or says which it lacks", "[command]") {
  const std::string lines = "simulate" + totals_file("two_lines") + "--segment line ";
  const auto all = json_of(lines);
  CHECK(all.at("segments").size() == 2);
  CHECK(all.at("total").at("left_out").empty());
  const auto partial = json_of(lines + "--method odp");
  CHECK(partial.at("total").at("left_out") == nlohmann::json::array({"Pet"}));
  CHECK(contains(warnings_at(partial), "leaves out 'Pet'"));
  CHECK(json_of("simulate" + totals_file("falling_incurred")).at("method") == "chain-ladder");

  for (const std::string method : {"odp", "mack", "odp --origin-effect trend"}) {
    INFO(method);
    const std::string closed = "simulate" + totals_file("one_line_closed") +
                               "--segment line --replicates 20000 --method " + method;
    const auto apart = json_of(closed);
    const auto in_step = json_of(closed + " --in-step");
    // Each line keeps its own law. Two deviations of 20,000 draws differ by about 0.7%.
    for (const std::string line : {"/segments/0/se", "/segments/1/se"})
      CHECK(figure(in_step, line) == close_to(figure(apart, line), 0.035));
  }
}

TEST_CASE("judgement on what some data lack is passed over there", "[command]") {
  const std::string five = "reserve" + totals_file("five_years") + "--diagnostics ";
  const auto plain = json_of(five).at("actual_against_expected");
  for (const std::string option : {"--exclude-ratio 2024:12", "--exclude-cell 2025:12",
                                   "--exclude-origin 2025", "--select 48=1.01"})
    CHECK(json_of(five + option).at("actual_against_expected") == plain);
  CHECK(json_of(five + "--method odp --lag-breaks 48").contains("actual_against_expected"));
  CHECK(Run("backtest" + totals_file("five_years") + "--exclude-ratio 2024:12").status == 0);

  const std::string rows =
      "line,origin,lag,paid\nold,1,1,5\nold,1,2,9\nold,1,3,10\nold,2,1,6\nold,2,2,8\nold,3,1,"
      "7\nnew,2,1,4\nnew,2,2,6\nnew,3,1,5\n";
  const std::string portfolio =
      "portfolio - --cumulative --segment line --method chain-ladder --exclude-ratio ";
  const auto found = json_of(portfolio + "1:1", rows);
  CHECK(figure(found, "/segments/0/origins/2/ultimate") == close_to(7 * 8 / 6.0 * 10 / 9));
  CHECK(figure(found, "/segments/1/total/reserve") == close_to(2.5));
  check_fails(1, portfolio + "9:1", rows, "no origin '9'");
}

TEST_CASE("no output replaces an input", "[command]") {
  const Scratch scratch;
  const std::string contents = contents_of(input_file("results/motor_premiums.csv"));
  const std::string premiums = " '" + scratch.file("premiums.csv", contents) + "' ";
  const std::string paid =
      " '" + scratch.file("paid.csv", contents_of(input_file("results/five_years.csv"))) + "' ";
  check_fails(2, "simulate" + paid + "--cumulative --draws-file" + paid, "", "overwrite");
  check_fails(2,
              "report" + paid + "--cumulative --method cape-cod --premiums" + premiums +
                  "--output" + premiums,
              "", "overwrite");
  check_fails(2,
              "collective --counts" + paid + "--severities" + premiums +
                  "--replicates 9 --draws-file" + premiums,
              "", "overwrite");
  CHECK(contents_of(scratch.path("premiums.csv")) == contents);
}

TEST_CASE("a level called Total is policies, and a closing total is not", "[command]") {
  const std::string rows = "cover,years,claims\nTotal,2,6\nPartial,4,2\nTotal,2,2\nPartial,4,2\n";
  const std::string rate =
      "rate - --response claims --exposure years --factor cover --family poisson";
  CHECK(figure(json_of(rate, rows), "/relativities/2/relativity") ==
        close_to((8 / 4.0) / (4 / 8.0), 1e-8));
  const auto closed = json_of(rate, "cover,years,claims\nA,2,6\nB,4,2\nTotal,6,8\n");
  CHECK(closed.at("relativities").size() == 3);
}

TEST_CASE("options that contradict themselves or mean nothing are refused", "[command]") {
  const std::string five = totals_file("five_years");
  check_fails(2, "reserve" + five + "--select 12=1.5 --select 12=1.6", "", "two factors");
  for (const std::string option :
       {"--booked nan", "--booked inf", "--risk-margin --capital inf", "--discount 0.1,nan"})
    check_fails(2, detail::text("reserve", five, option), "", "finite");
  check_fails(2,
              "simulate" + totals_file("two_lines") +
                  "--segment line --method credibility --scaling leverage",
              "", "scaling");
}

TEST_CASE("a job that is too large is refused before it starts", "[command]") {
  std::string monthly = "line,loss_date,payment_date,amount\n";
  for (int k = 0; k < 5000; ++k)
    monthly += detail::text("s", k, ",2015-01-05,2015-01-20,9\ns", k, ",2015-02-05,2024-12-20,9\n");
  check_fails(1, "portfolio - --incremental --segment line --grain month", monthly, "--memory");

  std::string policies = "level,claims\n";
  for (int k = 0; k < 9990; ++k) policies += detail::text("l", k, ",1\n");
  check_fails(1, "rate - --response claims --factor level --family poisson", policies, "--memory");
}

TEST_CASE("a slip in a cell, a prior or an option is warned of", "[command]") {
  const auto warns = [](const std::string& arguments, const std::string& input,
                        std::string_view part) {
    INFO(arguments << input);
    CHECK(contains(warnings_at(json_of(arguments, input)), part));
  };
  const auto ending = [](const std::string& last) {
    return "origin,12,24,36,48\n2021,1000,1500,1650," + last +
           "\n2022,1100,1760,1900\n2023,1200,1740\n2024,1300\n";
  };
  warns("reserve - --cumulative", ending("0"), "factor 36-48 is 0");
  warns("reserve - --cumulative", ending("170"), "factor 36-48 is 0.103");
  warns("reserve - --cumulative --method odp", ending("17000"), "origin 2021, lag 48");
  const std::string paid = "reserve" + paper_argument("paid.csv") + "--cumulative ";
  warns(paid + "--select 36=0.03", "", "is 1.05");
  warns(paid + "--select 36=5", "", "is 1.05");
  warns(paid + "--tail 1.05 --tail-se 5 --tail-sigma 1", "", "is 0.05");
  warns(paid + "--method odp --last-lag 24", "", "--last-lag");
  const std::string prior = paid + "--method bf --loss-ratio 0.7 --premiums ";
  warns(prior + "-", "origin,premium\n2021,2.5\n2022,2.8\n2023,2.9\n2024,3.1\n", "in its units");
  warns(prior + "-", "origin,premium\n2021,2500\n2022,2800\n2023,2900\n2024,0\n", "Origin 2024");
  for (const std::string shares :
       {"0.62\n24,0.28\n36,0.07\n48,0.03", "1.7\n24,1.12\n36,1.03\n48,1"})
    warns(prior + paper_argument("premiums.csv") + "--pattern -",
          "lag,developed\n12," + shares + "\n", "The pattern");
  warns("reserve" + movements_file("flat"), "", "--cumulative");
  warns("rate" + paper_argument("policies.csv") +
            "--factor zone --exposure years --response cost --family poisson",
        "", "too small");
  // Years before the business began are no cause for doubt.
  CHECK(warnings_at(json_of("reserve - --cumulative --method chain-ladder --select 24=1.1,36=1.05",
                            "origin,12,24,36,48\n2021,0,0,0,0\n2022,0,0,0\n2023,12,17\n2024,13\n"))
            .empty());
}
