#pragma once

#include <runoff/io/detail/reading/layouts/long_columns.hpp>

/// Guesses from a long table's headings, for a person to confirm.
namespace runoff::detail {

/// The headings of a long table that the options do not name, and that are not its axes.
inline std::vector<std::string> free_headings(std::vector<std::string> headings,
                                              const ReadOptions& options) {
  const auto drop = [&](const std::optional<std::string>& name) {
    if (name)
      std::erase_if(headings,
                    [&](const auto& heading) { return folded(heading) == folded(*name); });
  };
  for (const auto& name :
       {options.origin, options.lag, options.value, options.segment, options.premium,
        options.incurred, options.case_reserves, options.reported, options.closed, options.claim,
        options.status, options.measure_column})
    drop(name);
  for (const auto& filter : options.where) drop(filter.column);
  for (const auto& name : options.sum_over) drop(name);
  drop(options.currency);
  std::erase_if(headings, [](const auto& heading) {
    return names_origin(heading) || development_rank(heading) > 0;
  });
  return headings;
}

inline void suggest_among(const std::vector<std::string>& free, ReadOptions& options) {
  const auto suggest = [&](std::optional<std::string>& column, std::string_view words) {
    const auto says = [&](const std::string& heading) { return among(folded(heading), words); };
    if (!column && std::count_if(free.begin(), free.end(), says) == 1)
      column = *std::find_if(free.begin(), free.end(), says);
  };
  for (const char* words : {"segment*", "line lob lineofbusiness", "class* reservingclass",
                            "product portfolio branch region company"})
    suggest(options.segment, words);
  suggest(options.value, "paid* cumpaid* cumulativepaid* totalpaid*");
  if (!options.case_reserves && options.value)
    suggest(options.incurred, "incur* cumincur* totalincur*");
  if (!options.incurred)
    suggest(options.case_reserves, "case casereserve* caseestimate* outstanding*");
  suggest(options.premium, "prem* earnedprem*");
  if (!options.reported && !options.closed && (options.case_reserves || options.incurred)) {
    if (const auto found = std::find_if(free.begin(), free.end(), names_claim);
        found != free.end() && !options.claim)
      options.claim = *found;
  }
  if (options.claim) suggest(options.status, "status claimstatus");
}

/// Whether the headings say that the amounts are totals to date, if they say either.
inline std::optional<bool> suggests_totals(const std::vector<std::string>& header, bool by_claim) {
  const auto any = [&](std::string_view words) {
    return std::any_of(header.begin(), header.end(),
                       [&](const auto& heading) { return among(folded(heading), words); });
  };
  if (any("transaction* transdate txn* paymentdate paiddate paydate increment*")) return false;
  if (any("snapshot* cum*")) return true;
  if (by_claim) return any("valuation* evaluation* asof* asat*");
  return std::nullopt;
}

}  // namespace runoff::detail
