#pragma once

#include <map>
#include <string>

#include "settings.hpp"

namespace command {

/// What a short help leads with.
struct Guide {
  Words flags = {};     ///< The few that matter, without their dashes.
  Words examples = {};  ///< Each follows "runoff", and runs in examples/data.
};

/// That of a subcommand, or of "runoff" itself.
inline const Guide& guide_to(const std::string& name) {
  static const std::map<std::string, Guide> guides{
      {"runoff",
       {{"version"}, {"reserve paid.csv --cumulative", "simulate paid.csv --cumulative"}}},
      {"reserve",
       {{"cumulative", "incremental", "value", "where", "method", "tail", "premiums", "details",
         "cash-flow", "format", "workbook"},
        {"reserve paid.csv --cumulative",
         "reserve paid.csv --cumulative --method bf --premiums premiums.csv --loss-ratio 0.75"}}},
      {"collective",
       {{"counts", "severities", "amounts", "claims", "cumulative", "frequency", "severity",
         "replicates", "format"},
        {"collective --counts collective_counts.csv --severities collective_severities.csv"}}},
      {"simulate",
       {{"cumulative", "incremental", "value", "method", "replicates", "seed", "quantile",
         "one-year", "draws-file", "format"},
        {"simulate paid.csv --cumulative --replicates 100000 --seed 1",
         "simulate paid.csv --cumulative --method mack --quantile 0.9"}}},
      {"portfolio",
       {{"cumulative", "incremental", "segment", "value", "incurred", "premium", "method",
         "correlation", "details", "format", "workbook"},
        {"portfolio lines.csv --cumulative --segment line --value paid",
         "portfolio lines.csv --cumulative --segment line --value paid --method credibility"}}},
      {"backtest",
       {{"cumulative", "incremental", "segment", "value", "method", "diagonals", "output",
         "format"},
        {"backtest book.csv --cumulative --segment region --value paid --method mack,odp"}}},
      {"review",
       {{"init", "edit", "output", "workbook", "board-paper", "results", "next", "check", "strict"},
        {"review --init claims.csv mine.toml",
         "review mine.toml --output review.html --results review.json"}}},
      {"calibrate",
       {{"cumulative", "incremental", "segment", "value", "incurred", "premium", "diagonals",
         "format"},
        {"calibrate book.csv --cumulative --segment region --value paid --incurred incurred"}}},
      {"severity",
       {{"value", "claim", "policy-limit", "threshold", "curve", "layer", "output", "format"},
        {"severity losses.csv --policy-limit limit --threshold 100000 --layer 300000xs200000"}}},
      {"schnieper",
       {{"cumulative", "incremental", "value", "changes", "changes-file", "premium", "premiums",
         "details", "format"},
        {"schnieper layer.csv --incremental --value new --changes change --premium exposure"}}},
      {"rate",
       {{"response", "exposure", "factor", "numeric", "band", "family", "counts", "price",
         "format"},
        {"rate policies.csv --response cost --factor vehicle zone --exposure years"}}},
      {"report",
       {{"cumulative", "incremental", "value", "incurred", "premium", "method", "output", "title",
         "workbook"},
        {"report paid.csv --cumulative --output paid.html"}}},
      {"triangle",
       {{"cumulative", "incremental", "value", "where", "grain", "to-cumulative", "to-incremental",
         "long", "format", "workbook"},
        {"triangle paid.csv --cumulative --show link-ratios",
         "triangle claims.csv --incremental --value paid --where line=motor --grain quarter"}}},
      {"codes", {{"format", "workbook"}, {"codes --format csv"}}},
      {"completion", {{}, {"completion bash"}}}};
  return guides.at(name);
}

}  // namespace command
