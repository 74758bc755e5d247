#pragma once

#include <algorithm>
#include <runoff/io/detail/reading/axes/file_grid.hpp>

/// What the cells of a grid mean, where the file leaves that open.
namespace runoff::detail {

/// Movements of one cell add up. Totals to date cannot be given twice.
inline void check_repeats(const FileGrid& grid, const ReadOptions& options) {
  const CellStore& store = *grid.store;
  Index repeated = 0;
  RemarkPlace first;
  for (const StoredCell& cell : grid.cells.all()) {
    if (cell.second_line == 0) continue;
    if (!grid.rows.sparse) {
      fail<InputError>(Code::duplicate, grid.name(cell), Place{cell.second_line}.where(), " is on ",
                       Place{cell.place.line}.name(), " and again on ",
                       Place{cell.second_line}.name(), ". ", store.on_repeats);
    }
    if (repeated++ == 0) first = message_of(grid.name(cell), Place{cell.second_line}.name()).where;
  }
  if (repeated == 0 || grid.rows.transactions || store.by_claim || options.days_a_year) return;
  if (!store.premiums.empty())
    grid.remarks().add(Code::premium_counted_once, first,
                       "Rows that share an origin and a lag were added, but their premium was "
                       "counted once. If each has its own, give ",
                       mention("sum-over"), " with the column that tells them apart.");
  grid.remarks().add(Code::rows_summed, first,
                     "Summed the rows that share an origin and a lag, in ",
                     counted(repeated / std::ssize(store.measures), "cell"), ".");
}

/// Where dashes fill the future of totals to date, one in the past could mean either thing.
inline void check_dash_is_clear(const FileGrid& grid, const StoredCell& dash) {
  if (grid.rows.basis != CellBasis::cumulative) return;
  for (const StoredCell& cell : grid.cells.all()) {
    if (grid.is_past(cell) || cell.entry.kind != Entry::Kind::dash) continue;
    fail<InputError>(Code::ambiguous_dash, dash.place.name(), " (", grid.name(dash),
                     "): the dash could be zero or unknown, as dashes also fill the future. Give ",
                     mention("dash", "zero"), " or ", mention("dash", "unknown"), ".");
  }
}

/// Turns each blank and dash of the past into a zero or an unknown cell, and refuses a NaN there.
inline void settle_marks(FileGrid& grid, const ReadOptions& options) {
  const Dash usual = grid.rows.basis == CellBasis::average ? Dash::missing : Dash::zero;
  const bool dash_is_zero = options.dash.value_or(usual) == Dash::zero;
  Index guessed = 0;
  Place first;
  for (StoredCell& cell : grid.cells.all()) {
    Entry::Kind& kind = cell.entry.kind;
    if (kind == Entry::Kind::number || !grid.is_past(cell)) continue;
    if (kind == Entry::Kind::not_a_number) {
      fail<InputError>(Code::unreadable_number, cell.place.name(), " (", grid.name(cell),
                       "): NaN is not a finite number. Leave the cell empty if it is unknown.");
    }
    if (kind == Entry::Kind::dash && dash_is_zero && !options.dash && guessed++ == 0) {
      check_dash_is_clear(grid, cell);
      first = cell.place;
    }
    const bool zero = kind == Entry::Kind::dash ? dash_is_zero : grid.store->blank_is_zero;
    kind = zero ? Entry::Kind::number : Entry::Kind::blank;
  }
  if (guessed == 0) return;
  grid.remarks().add(Code::dash_as_zero, first.where(), "Read a dash as zero in ",
                     counted(guessed, "past cell"), ". If it means unknown, give ",
                     mention("dash", "unknown"), ".");
}

/// Tells balances of case reserves from their movements. Balances are seldom negative, and
/// movements must be as claims settle.
inline void settle_case_column(FileGrid& grid, const ReadOptions& options) {
  const auto& measures = grid.store->measures;
  const bool has_case =
      std::find(measures.begin(), measures.end(), Measure::case_reserves) != measures.end();
  if (!has_case || grid.rows.basis != CellBasis::incremental || grid.store->by_claim) return;
  Index negative = 0;
  Index filled = 0;
  for (int segment = 0; segment < grid.segments(); ++segment) {
    for (const StoredCell& cell : grid.cells.of(segment, Measure::case_reserves)) {
      if (cell.entry.value < 0) ++negative;
      if (cell.entry.value != 0) ++filled;
    }
  }
  const CaseColumn likely =
      6 * negative < std::max<Index>(1, filled) ? CaseColumn::balances : CaseColumn::movements;
  grid.case_balances = options.case_column.value_or(likely) == CaseColumn::balances;
  if (grid.case_balances && grid.rows.transactions)
    fail<InputError>(Code::missing_option,
                     "balances of case reserves cannot be added over transactions. Give ",
                     mention("claim"), ", or ", mention("case-column", "movements"),
                     " if that is what they are.");
  if (options.case_column) return;
  if (!grid.case_balances) {
    grid.remarks().add(Code::case_as_movements,
                       "The case reserves were read as movements, since many are negative. If they "
                       "are balances, give ",
                       mention("case-column", "balances"), ".");
    return;
  }
  grid.remarks().add(negative > 0 ? Code::negative_case_balances : Code::case_as_balances,
                     "The case reserves were read as balances",
                     negative > 0 ? ", though a few are negative" : "",
                     ". If they are movements, give ", mention("case-column", "movements"), ".");
}

}  // namespace runoff::detail
