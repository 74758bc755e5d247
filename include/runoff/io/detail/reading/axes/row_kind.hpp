#pragma once

#include <runoff/io/detail/reading/cell_basis.hpp>
#include <runoff/io/detail/reading/cells/cell_store.hpp>

namespace runoff::detail {

/// What the rows of a file are.
struct RowKind {
  CellBasis basis = CellBasis::incremental;  ///< Of the stored cells.
  bool snapshots = false;  ///< Whether those are the changes between snapshots of claims.
  bool sparse = false;     ///< Whether rows are movements: repeats add up, and an absent cell is 0.
  bool transactions = false;  ///< Whether they are movements on any date.
  bool binned = false;        ///< Whether the origins are to be put into periods.
};

/// What the layout shows, of a file whose amounts are on this basis.
inline RowKind row_kind(const CellStore& store, CellBasis basis) {
  RowKind kind{.basis = basis, .snapshots = store.by_claim && basis == CellBasis::cumulative};
  if (kind.snapshots) kind.basis = CellBasis::incremental;
  kind.sparse = store.is_long && kind.basis == CellBasis::incremental;
  return kind;
}

/// Adds what the dates show.
inline void settle_transactions(RowKind& kind, const CellStore& store, const ReadOptions& options) {
  const bool dated = store.origins[0].period && store.developments[0].period;
  const bool any_day = store.origins.scattered() || store.developments.scattered();
  kind.transactions = kind.sparse && !kind.snapshots && (any_day || (dated && options.grain));
  if (options.valuation_day && !kind.transactions)
    fail<OptionError>(Code::not_applicable, "only dated transactions can be valued in mid-month.");
  const bool of_claims = kind.transactions || (kind.snapshots && dated);
  kind.binned = of_claims && (options.grain || store.origins.scattered());
}

}  // namespace runoff::detail
