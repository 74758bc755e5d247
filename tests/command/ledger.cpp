#include "support/command.hpp"

#ifdef RUNOFF_HAS_REVIEWS
namespace {

TEST_CASE("the command writes a ledger, and an S.19.01 that it reads back", "[command][ledger]") {
  const Scratch scratch;
  const std::string file = scratch.file(
      "review.toml", "format = 1\n[data]\nfile = '" + paper_file("paid.csv") +
                         "'\nbasis = 'cumulative'\n[defaults.methods.mack]\n[simulation]\n"
                         "replicates = 100\n");
  const auto run = [&](const std::string& arguments) {
    return Run(arguments, "", scratch.path(""));
  };
  const auto check_read = [&](const std::string& source) {
    const Run back = run("reserve " + source + " --incremental --format json --strict");
    REQUIRE(back.status == 0);
    CHECK(figure(nlohmann::json::parse(back.out), "/total/reserve") ==
          close_to(figure(json_of("review '" + file + "'"), "/total/reserve")));
  };
  REQUIRE(run("review review.toml --ledger ledger.csv --s19 s19.csv").status == 0);
  // 1,900 x (1,700 / 1,650 - 1).
  CHECK(contains(contents_of(scratch.path("ledger.csv")),
                 ",all,2022,,gross,reserve,closing,,57.58\n"));
  check_read("s19.csv --where table=S.19.01.01.01");
  const Run by_code = run("reserve s19.csv --incremental --where table=S.19.01.01.01 --origin row");
  CHECK(by_code.status != 0);
  CHECK(contains(by_code.err, "'R0100' is all earlier years"));
#ifdef RUNOFF_HAS_WORKBOOKS
  REQUIRE(run("review review.toml --s19 s19.xlsx").status == 0);
  check_read("'s19.xlsx#gross paid all'");
#endif
  CHECK(run("review review.toml --ledger same.csv --s19 same.csv").status == 2);
  CHECK(run("review review.toml --ledger review.toml").status != 0);
}

}  // namespace
#endif
