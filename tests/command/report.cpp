#include "support/command.hpp"

TEST_CASE("structures and breaks are options of reserve", "[command]") {
  const std::string paper =
      "reserve" + paper_argument("trend_incremental_square.csv") +
      "--incremental --cut-back 7 --method gamma --origin-effect trend --last-lag 4 ";
  const auto json = json_of(paper + "--lag-breaks 2 --link inverse --details --diagnostics");
  CHECK(figure(json, "/total/reserve") == close_to(1'272'097, 1e-5));
  CHECK(json["coefficients"][2]["term"] == "lag 1 to 2");
  CHECK(figure(json, "/statistics/0/deviance") == close_to(12.293573, 1e-5));
  CHECK(json["residuals"].size() == 34);

  const auto searched = json_of(paper + "--lag-effect trend --find-breaks");
  CHECK(searched["break_search"][0]["break"] == "2");
  CHECK(figure(searched, "/break_search/0/deviance") == close_to(10.077991, 1e-5));
  check_fails(2, paper + "--calendar-effect trend", "", "--future");
  check_fails(2, paper + "--lag-effect hoerl --lag-breaks 2", "", "cannot be given with");
}

TEST_CASE("a report stands alone, escapes labels and gives reasons", "[command]") {
  const Scratch scratch;
  const Run run("report - --incremental --title '<i>' --output " + scratch.path("page.html"),
                "origin,1,2,3,4\n<script>,100,60,(5),4\na&b,110,70,20\n\"c\"\"\",120,65\nd,130\n");
  REQUIRE(run.status == 0);
  const std::string page = contents_of(scratch.path("page.html"));
  CHECK(contains(page, "The reserve is 109.82"));
  CHECK(contains(page, "gamma cannot be fitted. gamma GLM: origin &#60;script&#62;, lag 3 is -5"));
  for (const char* absent : {"<script", "<i>", "a&b", "href", "src=", "url(", "nan", "inf"})
    CHECK_FALSE(contains(page, absent));
}

TEST_CASE("every awkward input gives a report", "[command]") {
  const Scratch scratch;
  for (const std::string name : {"quarterly_on_annual", "missing_corner", "zero_sigma",
                                 "zero_first", "equal_age", "transactions", "unstable_bootstrap"}) {
    const std::string basis =
        name == "transactions" || name == "unstable_bootstrap" ? "--incremental" : "--cumulative";
    const Run run(detail::text("report", input_argument(name + ".csv"), basis,
                               " --replicates 200 --output ", scratch.path("page.html")));
    INFO(name << run.err);
    CHECK(run.status == 0);
    CHECK(contains(contents_of(scratch.path("page.html")), "The reserve is"));
  }
}
