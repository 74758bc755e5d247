#include "support/command.hpp"

TEST_CASE("reserve gives the promised JSON, table and CSV", "[command]") {
  const std::string clean = "reserve" + input_argument("clean.csv") + "--cumulative";
  const auto json = json_of(clean + " --cash-flow --details");
  CHECK(json["method"] == "mack");
  CHECK(json["origins"][3]["origin"] == "2024");
  CHECK(figure(json, "/total/reserve") == within(1179.691618, 1e-6));
  CHECK(figure(json, "/total/se") == within(135.755960, 1e-6));
  CHECK(figure(json, "/total/ultimate") == within(6640 + 1179.691618, 1e-6));
  CHECK(figure(json, "/factors/0/factor") == close_to(5000.0 / 3300));
  CHECK(json["cash_flow"][0]["period"] == "2025");
  CHECK(json_of(clean + " --method chain-ladder")["total"].at("se").is_null());

  const Run table(clean);
  CHECK(contains(table.out, "1,179.69"));
  CHECK(contains(table.err, "note: Sigma is extrapolated"));
  CHECK(Run(clean + " --format csv")
            .out.starts_with("origin,latest,ultimate,reserve,se,process_se,parameter_se\n2021,1700,"
                             "1700,0,0,0,0\n"));
}

TEST_CASE("each method is reached from the command", "[command]") {
  const auto reserve = [](const std::string& method) {
    return json_of("reserve" + paper_argument("lognormal_incremental.csv") +
                   "--incremental --method " + method);
  };
  for (const char* ladder : {"mack", "chain-ladder", "poisson", "odp", "tweedie --power 1"})
    CHECK(figure(reserve(ladder), "/total/reserve") == within(35554.218, 0.001));
  CHECK(figure(reserve("mack --last-sigma log-linear"), "/total/se") == within(12565.238, 0.001));
  CHECK(figure(reserve("log-normal"), "/total/se") == within(11809.737, 0.001));
  CHECK(figure(reserve("log-normal --correction none"), "/total/reserve") ==
        within(32936.995, 0.001));
  CHECK(figure(reserve("gamma"), "/total/se") ==
        close_to(figure(reserve("tweedie --power 2"), "/total/se")));
}

TEST_CASE("collective gives the paper's reserve", "[command]") {
  const std::string both = "collective --counts" + paper_argument("collective_counts.csv") +
                           "--severities" + paper_argument("collective_severities.csv");
  CHECK(figure(json_of(both), "/total/reserve") == within(58023.339, 0.001));
  CHECK(figure(json_of(both + "--weight-by-counts"), "/total/process_se") ==
        within(1942.383, 0.001));
}

TEST_CASE("simulate gives quantiles, the same on any number of threads", "[command]") {
  const Scratch scratch;
  const std::string run = "simulate" + paper_argument("lognormal_incremental.csv") +
                          "--incremental --replicates 20000 --seed 3";
  const auto json = json_of(run + " --threads 1 --draws-file " + scratch.path("draws.csv"));
  CHECK(json == json_of(run + " --threads 2"));
  CHECK(figure(json, "/total/reserve") == close_to(36190, 0.01));
  const auto rows = expected_rows(scratch.path("draws.csv"));
  for (const std::string level : {"0.75", "0.95", "0.995"}) {
    const double quantile = figure(json, "/total/quantiles/" + level);
    const auto below = std::count_if(rows.begin(), rows.end(), [&](const Fields& row) {
      return number(row, "total") <= quantile;
    });
    CHECK(static_cast<double>(below) == within(20000 * std::stod(level), 1));
  }
}

TEST_CASE("bad input exits with 1, names the place and prints no result", "[command]") {
  const auto refused = [](const std::string& input, std::string_view part,
                          const std::string& more = {}) {
    check_fails(1, "reserve - --incremental " + more, input, part);
  };
  refused("", "empty");
  refused("origin,1,2\n", "no rows");
  refused("origin,1,2\n1,5,6,7\n2,5\n", "line 2, column 4");
  refused("origin,1,2\n1,5,abc\n2,5\n", "line 2, column 3 (origin 1, lag 2): 'abc'");
  for (const std::string value : {"inf", "-Inf", "NaN", "1e999", "#DIV/0!"})
    refused("origin,1,2,3\n1,5,4,3\n2,5," + value + "\n3,1\n", "origin 2, lag 2");
  refused("origin,1,2\n1,5,6\n", "too few cells");
  refused("2001,5,6,7\n2003,5,6\n2004,5\n", "no header");
  for (const char* method : {"--method gamma", "--method log-normal"})
    refused("origin,1,2,3\n1,5,4,3\n2,5,0\n3,1\n", "origin 2, lag 2 is 0", method);
  check_fails(1, "reserve no-such-file.csv --cumulative", "", "no-such-file.csv");
}

TEST_CASE("likely slips in the arguments get a note", "[command]") {
  const auto notes = [](const std::string& file, const std::string& options) {
    const Run run("reserve" + paper_argument(file) + options);
    CHECK(run.status == 0);
    return run.err;
  };
  CHECK(contains(notes("lognormal_incremental.csv", "--cumulative"), "give --incremental"));
  CHECK(contains(notes("paid.csv", "--incremental"), "give --cumulative"));
  CHECK(!contains(notes("lognormal_incremental.csv", "--incremental"), "give --"));
  CHECK(!contains(notes("paid.csv", "--cumulative"), "give --"));
  const std::string priced = "--cumulative --premiums" + paper_argument("premiums.csv");
  CHECK(contains(notes("paid.csv", priced + "--method bf --loss-ratio 75"), "give 0.75"));
  CHECK(contains(notes("paid.csv", priced + "--method cape-cod --trend 5"), "give 0.05"));
  CHECK(contains(notes("paid.csv", "--cumulative --method odp --future 5"), "give 0.05"));
  CHECK(contains(notes("paid.csv", "--cumulative --tail 0.05"), "is 1.05"));
}

TEST_CASE("wrong usage exits with 2, and help with 0", "[command]") {
  const std::string clean = "reserve" + input_argument("clean.csv");
  check_fails(2, "", "", "reserve");
  check_fails(2, clean, "", "--cumulative");
  check_fails(2, clean + "--cumulative --incremental", "", "--cumulative");
  check_fails(2, clean + "--cumulative --method magic", "", "chain-ladder");
  check_fails(2, clean + "--cumulative --method tweedie", "", "--power");
  check_fails(2, clean + "--cumulative --method gamma --tail 1.1", "", "applies only to");
  check_fails(2, "simulate" + input_argument("clean.csv") + "--cumulative --replicates -5", "",
              "at least 1");
  check_fails(2, clean + "--cumulative --column paid", "", "--premiums");
  check_fails(2,
              clean + "--cumulative --method credibility --collective-factors 2,1,1 --within own",
              "", "several segments");
  const std::string backtest = "backtest" + input_argument("clean.csv") + "--cumulative ";
  check_fails(2, backtest + "--tail 1.1", "", "no outcome");
  check_fails(2, backtest + "--seed 2", "", "--replicates");
}
