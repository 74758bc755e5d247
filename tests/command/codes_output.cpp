#include "support/command.hpp"
#include "support/raised.hpp"

namespace {

/// The remarks in the JSON of a command that is run among the examples' data.
Raisers::Raise from_command(const std::string& arguments, const std::string& input = {}) {
  return [=] {
    const Run run(arguments + " --format json", input, RUNOFF_SOURCE_DIR "/examples/data");
    INFO(run.err);
    REQUIRE(run.status == 0);
    const auto json = nlohmann::json::parse(run.out);
    Remarks remarks;
    for (const auto& one : json.at("remarks")) {
      remarks.add(find_code(one.at("code").get<std::string>()).value(),
                  one.at("text").get<std::string>());
    }
    return remarks;
  };
}

constexpr const char* falling_lag = "origin,1,2,3,4\n1,10,6,-2,1\n2,11,5,-1,\n3,12,7,,\n4,11,,,\n";

/// A report has no JSON.
Remarks missing_from_report() {
  const Scratch scratch;
  const Run run("report - --incremental --replicates 100 --output " + scratch.path("page.html"),
                falling_lag);
  Remarks remarks;
  if (contains(run.err, "gamma cannot be fitted")) remarks.add(Code::method_not_shown, run.err);
  return remarks;
}

const Raisers output_raisers{
    {Code::movements_not_payments,
     from_command("reserve book.csv --cumulative --where region=north --value paid --incurred "
                  "incurred --measure incurred --cash-flow")},
    {Code::not_discounted,
     from_command("reserve paid.csv --cumulative --one-year --discount 0.03")},
    {Code::margin_without_dependence,
     from_command("portfolio lines.csv --cumulative --segment line --value paid --risk-margin")},
    {Code::correlations_without_effect,
     from_command("portfolio lines.csv --cumulative --segment line --value paid --method "
                  "chain-ladder --correlation 0.5")},
    {Code::nothing_to_show,
     from_command("reserve - --cumulative --method chain-ladder --diagnostics",
                  "origin,1,2\n1,10,15\n2,11,\n")},
    {Code::expense_periods_incomplete,
     from_command("reserve book.csv --cumulative --where region=north --value paid --incurred "
                  "incurred --expenses -",
                  "year,expenses\n2023,400\n2024,450\n")},
    {Code::average_claim_basis,
     from_command("triangle book.csv --cumulative --where region=north --value paid --closed "
                  "closed --show average-claims")},
    {Code::simulated_by_fallback,
     from_command("simulate - --incremental --replicates 100", falling_lag)},
    {Code::scored_on_different_triangles,
     from_command(
         "backtest - --incremental --segment line --diagonals 1 --method mack --method gamma",
         "line,origin,1,2,3,4,5\n"
         "a,1,10,6,3,2,1\na,2,11,5,4,1,\na,3,12,7,3,,\na,4,11,6,,,\na,5,13,,,,\n"
         "b,1,10,6,-1,2,1\nb,2,11,5,4,1,\nb,3,12,7,3,,\nb,4,11,6,,,\nb,5,13,,,,\n")},
    {Code::method_not_shown, missing_from_report}};

}  // namespace
