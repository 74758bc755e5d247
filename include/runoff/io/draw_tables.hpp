#pragma once

#include <ostream>
#include <runoff/io/results.hpp>
#include <runoff/risk/draws.hpp>
#include <string>
#include <vector>

/// Simulated results as tables, JSON and CSV.
namespace runoff {

Table to_table(const QuantileSummary& summary);

/// The summary's JSON, each line having `quantiles` keyed by probability.
Json to_json(const QuantileSummary& summary, const Spelling& spelling = {});

/// A row for each replicate: its number, the total, then the origins and periods that were kept.
void write_csv(std::ostream& out, const Draws& draws);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/writing/draw_tables.ipp>
#endif
