#include "support/command.hpp"

namespace {

/// Each `notes` has its `remarks`, and each `error` its `refusal`. Returns how many errors there
/// are.
int check_remarks_beside(const nlohmann::json& json) {  // NOLINT(misc-no-recursion)
  if (!json.is_structured()) return 0;
  int errors = 0;
  if (json.contains("notes")) CHECK(json.at("remarks").size() == json.at("notes").size());
  if (json.contains("error")) {
    CHECK(json.at("refusal").at("text") == json.at("error"));
    CHECK(json.at("refusal").at("level") == "refusal");
    ++errors;
  }
  for (const auto& item : json) errors += check_remarks_beside(item);
  return errors;
}

/// "a,b": the codes of the warnings in some JSON.
std::string warning_codes(const nlohmann::json& json) {
  std::string codes;
  for (const auto& one : json.at("remarks")) {
    if (one.at("level") != "warning") continue;
    codes += (codes.empty() ? "" : ",") + one.at("code").get<std::string>();
  }
  return codes;
}

std::string data_example(const std::string& name) {
  return " '" RUNOFF_SOURCE_DIR "/examples/data/" + name + "' ";
}

constexpr const char* thin_and_sound =
    "line,origin,1,2,3,4\n"
    "thin,1,1,900,950,960\nthin,2,2,1000,1100,\nthin,3,1,950,,\nthin,4,800,,,\n"
    "sound,1,1000,1500,1650,1700\nsound,2,1100,1760,1900,\nsound,3,1200,1850,,\nsound,4,1300,,,\n";

}  // namespace

TEST_CASE("an accepted warning passes --strict, and is still shown", "[command][remarks]") {
  const std::string reserve = "reserve" + data_example("paid.csv") + "--cumulative --tail 3";
  const Run strict(reserve + " --strict");
  CHECK(strict.status == 1);
  CHECK(contains(strict.err, "[no_tail_error]"));
  const Run accepted(reserve + " --strict --accept no_tail_error");
  CHECK(accepted.status == 0);
  CHECK(accepted.out == strict.out);
  CHECK(contains(accepted.err, "[no_tail_error, accepted]"));
  CHECK(Run(reserve + " --strict --accept short_segment").status == 1);
}

TEST_CASE("accepting the segments' warnings accepts the one that points to them",
          "[command][remarks]") {
  const std::string portfolio = "portfolio - --cumulative --segment line";
  const auto json = json_of(portfolio, thin_and_sound);
  REQUIRE(contains(warning_codes(json), "segment_warnings"));
  const std::string codes =
      warning_codes(json.at("segments").at(0)) + warning_codes(json.at("segments").at(1));
  CHECK(Run(portfolio + " --strict --accept " + codes, thin_and_sound).status == 0);
  CHECK(Run(portfolio + " --strict --accept segment_warnings", thin_and_sound).status == 1);
}

TEST_CASE("JSON has remarks beside notes, and a refusal beside an error", "[command][remarks]") {
  const std::string lines =
      "line,origin,1,2,3,4,5\n"
      "a,1,10,6,3,2,1\na,2,11,5,4,1,\na,3,12,7,3,,\na,4,11,6,,,\na,5,13,,,,\n"
      "b,1,10,6,-1,2,1\nb,2,11,5,4,1,\nb,3,12,7,3,,\nb,4,11,6,,,\nb,5,13,,,,\n";
  const std::string rest = " - --incremental --segment line --method gamma";
  CHECK(check_remarks_beside(json_of("portfolio" + rest, lines)) == 1);
  CHECK(check_remarks_beside(json_of("backtest" + rest + " --diagonals 1", lines)) == 1);
  check_remarks_beside(json_of("simulate" + rest + " --replicates 100", lines));
  check_remarks_beside(json_of("triangle" + data_example("paid.csv") + "--cumulative"));
}

TEST_CASE("the command spells an option as a flag", "[command][remarks]") {
  const std::string portfolio = "portfolio" + data_example("lines.csv") +
                                "--cumulative --segment line --value paid --risk-margin";
  CHECK(contains(Run(portfolio).err, "Give --correlation otherwise"));
  const auto remarks = json_of(portfolio).at("remarks");
  const auto& advice = remarks.at(remarks.size() - 2);
  CHECK(contains(advice.at("text").get<std::string>(), "--correlation"));
  CHECK(advice.at("options").at(0).at("name") == "correlation");
}

TEST_CASE("runoff codes lists every code in each format", "[command][remarks]") {
  const auto codes = json_of("codes").at("codes");
  REQUIRE(codes.size() == all_codes().size());
  const Run text("codes");
  const Run csv("codes --format csv");
  CHECK(csv.out.starts_with("code,level,meaning\n"));
  for (std::size_t k = 0; k < codes.size(); ++k) {
    const std::string name(all_codes()[k].name);
    CHECK(codes.at(k).at("code") == name);
    CHECK(contains(text.out, name));
    CHECK(contains(csv.out, name + "," + std::string(name_of(all_codes()[k].level))));
  }
}

TEST_CASE("a backtest of several methods fails on the segments' own warnings",
          "[command][remarks]") {
  const std::string backtest = "backtest " RUNOFF_SOURCE_DIR
                               "/examples/data/lines.csv --incremental --segment line --value paid "
                               "--method mack,chain-ladder";
  const Run run(backtest + " --strict --accept segment_warnings");
  CHECK(run.status == 1);
  CHECK(contains(run.err, "[looks_cumulative]"));
}

TEST_CASE("a refusal ends with its code", "[command][remarks]") {
  CHECK(contains(Run("reserve - --cumulative", "origin,1,2\n1,5,17x0\n2,6\n").err,
                 "[unreadable_number]"));
}
