#pragma once

#include <runoff/io/detail/reading/cells/cell_store.hpp>

/// What follows from a claim's moving to the origin of its latest date of loss.
namespace runoff::detail {

/// Corrections are rare. Where they are not, claims of different origins share their names.
inline void check_few_corrections(const CellStore& store, std::size_t claims) {
  if (store.corrected.size() < 3 || 5 * store.corrected.size() <= claims) return;
  const auto& [claim, correction] = *store.corrected.begin();
  correction.place.refuse(Code::mismatched_data, "claim ", in_quotes(claim.second),
                          " has another origin on ", Place{correction.other_line}.name(), ". With ",
                          store.corrected.size(), " such claims of ", claims,
                          ", these cannot be corrections. Each claim needs a name of its own.");
}

/// A date that was only ever a mistake must not make an origin, so it gets a label that is in use.
inline void drop_unused_origins(CellStore& store) {
  std::vector<bool> used(store.origins.labels().size(), false);
  for (const StoredCell& cell : store.cells) used[cell.origin] = true;
  const AxisLabel spare = store.origins[store.cells.front().origin];
  std::size_t id = 0;
  store.origins.relabel([&](AxisLabel& label) {
    if (!used[id++]) label = spare;
  });
  for (auto& premiums : store.premiums)
    std::erase_if(premiums, [&](const auto& one) { return !used[one.first]; });
}

inline void settle_corrections(CellStore& store) {
  if (store.corrected.empty()) return;
  drop_unused_origins(store);
  std::vector<std::string> names;
  names.reserve(store.corrected.size());
  for (const auto& one : store.corrected) names.push_back(one.first.second);
  const CorrectedOrigin& first = store.corrected.begin()->second;
  store.remarks.add(Code::corrected_loss_date, "The date of loss of claim ", listed(names, ", ", 4),
                    " moves to another origin: compare ", first.place.name(), " with ",
                    Place{first.other_line}.name(),
                    ". The latest date was taken for the claim's whole history. If these are "
                    "different claims, give each a name of its own.");
}

}  // namespace runoff::detail
