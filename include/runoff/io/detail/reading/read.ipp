#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/core/detail/segment_sum.hpp>
#include <runoff/io/detail/reading/assembly.hpp>
#include <runoff/io/detail/reading/layouts.hpp>
#include <runoff/io/read.hpp>
#include <string>
#include <vector>

namespace runoff {

namespace detail {

/// In the grain and at the valuation that were asked for. Transactions are so already.
inline Experience as_asked(Experience experience, const ReadOptions& options, CellBasis basis,
                           bool binned) {
  if (!binned && options.valuation) experience = as_at(experience, *options.valuation);
  if (!binned && !options.days_a_year && (options.grain || options.lag_grain)) {
    if (basis == CellBasis::average)
      fail<OptionError>("averages cannot change grain. Change that of the amounts and the counts.");
    experience = regrain(
        experience,
        {.origin = options.grain, .lag = options.lag_grain, .fiscal_start = options.fiscal_start});
  }
  if (options.cut_back != 0) experience = cut_back(experience, options.cut_back);
  if (options.measure) experience = experience.with_measure(*options.measure);
  return experience;
}

inline Book book_of(CellStore& store, const ReadOptions& options, CellBasis basis,
                    bool count_rows) {
  Assembly assembly(store, options, basis);
  const bool several = options.segment || !options.sum_over.empty();
  Notes notes = several ? store.notes : Notes{};
  Dictionary places;
  std::vector<std::pair<std::string, std::vector<Experience>>> parts;
  parts.reserve(store.segments.size());
  std::vector<std::string> empty;
  for (int k = 0; k < std::ssize(store.segments); ++k) {
    const std::string name = options.segment ? store.segments[k] : "all";
    if (several && !assembly.has_data(k)) {
      if (options.sum_over.empty()) empty.push_back(in_quotes(name));
      continue;
    }
    const int place = places.find(name).value_or(static_cast<int>(parts.size()));
    if (place == std::ssize(parts)) {
      places.set(name, place);
      parts.push_back({name, {}});
    }
    parts[place].second.push_back(assembly.experience(k, count_rows));
  }
  if (parts.empty()) fail<InputError>("no segment has any values by the valuation.");
  if (!empty.empty())
    notes.push_back(text("Skipped segment ", listed(empty), ": no values by the valuation."));

  std::vector<BookSegment> segments;
  segments.reserve(parts.size());
  for (auto& [name, own] : parts) {
    if (!options.sum_over.empty())
      own[0] = sum_of_experiences(own, options.segment ? Notes{} : notes);
    if (options.group) own[0] = own[0].with_group(store.groups[options.segment ? name : ""]);
    segments.push_back({name, as_asked(std::move(own[0]), options, basis, assembly.binned())});
  }
  return Book(std::move(segments), options.segment ? std::move(notes) : Notes{});
}

RUNOFF_INLINE Book read_cells(std::istream& in, const ReadOptions& options, CellBasis basis,
                              bool count_rows) {
  TableReader table(in, options.dialect);
  CellStore store = read_table(table, options, basis != CellBasis::incremental);
  try {
    if (count_rows && !store.is_long)
      fail<InputError>("claims must have a row each, but this table is wide.");
    return book_of(store, options, basis, count_rows && !options.claim);
  } catch (Error& error) {
    error.set_notes(store.notes);
    throw;
  }
}

}  // namespace detail

RUNOFF_INLINE std::vector<TablePlace> find_tables(std::istream& in, const ReadOptions& options) {
  detail::TableReader table(in, options.dialect);
  std::vector<TablePlace> places;
  for (const auto& one : detail::tables_among(detail::find_blocks(table, options)))
    places.push_back({one.range.name(), one.title});
  return places;
}

RUNOFF_INLINE Suggestion suggest_columns(std::istream& in, ReadOptions options) {
  using namespace detail;
  TableReader table(in, options.dialect);
  if (!table.find_header([&](const Row& row) { return is_long_header(row.cells(), options); }))
    return {options};
  std::vector<std::string> free = table.header();
  const auto drop = [&](const std::optional<std::string>& name) {
    if (name)
      std::erase_if(free, [&](const auto& heading) { return folded(heading) == folded(*name); });
  };
  for (const auto& name : {options.origin, options.lag, options.value, options.segment,
                           options.premium, options.incurred, options.case_reserves,
                           options.reported, options.closed, options.claim, options.status})
    drop(name);
  for (const auto& filter : options.where) drop(filter.column);
  for (const auto& name : options.sum_over) drop(name);
  std::erase_if(free, [](const auto& heading) {
    return names_origin(heading) || development_rank(heading) > 0;
  });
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
  const auto any = [&](std::string_view words) {
    return std::any_of(table.header().begin(), table.header().end(),
                       [&](const auto& heading) { return among(folded(heading), words); });
  };
  if (any("transaction* transdate txn* paymentdate paiddate paydate increment*"))
    return {options, false};
  if (any("snapshot* cum*")) return {options, true};
  return {options,
          options.claim ? std::optional(any("valuation* evaluation* asof* asat*")) : std::nullopt};
}

}  // namespace runoff
