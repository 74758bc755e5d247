#pragma once

#include <algorithm>
#include <cmath>
#include <runoff/analysis/claim_movements.hpp>
#include <runoff/core/detail/inline.hpp>
#include <utility>

namespace runoff {
namespace detail {

/// Zero before the first lag.
inline double amount_in_layer(const ClaimRecord& claim, Index lag, Measure measure,
                              const Layer& layer) {
  if (lag < 0) return 0;
  const double paid = layer.part_of(claim.paid.at(lag));
  const double incurred = layer.part_of(claim.incurred.at(lag));
  if (measure == Measure::case_reserves) return incurred - paid;
  return measure == Measure::paid ? paid : incurred;
}

/// Empty for data with payments alone, where nothing shows that a claim has closed.
inline std::string status_of_claim(const Claims& claims, const ClaimRecord& claim, Index lag) {
  if (claim.closed.at(lag)) return "closed";
  if (lag > 0 && claim.closed[lag - 1]) return "reopened";
  return claims.has(Measure::incurred) ? "open" : "";
}

/// All that moved, in no order. The claims may lack origins that the triangles have.
inline std::vector<MovedClaim> movements_in_cell(const Claims& claims,
                                                 const CellMovementOptions& options) {
  const Axes& axes = claims.axes();
  const Index origin = position_of_origin(axes.labels().origins, options.origin);
  const Index lag = std::ranges::find(axes.labels().lags, options.lag) - axes.labels().lags.begin();
  if (origin == axes.origins() || lag == axes.lags() || !axes.past(origin, lag)) return {};
  const Layer layer = options.layer ? claims.layer_at(*options.layer, origin) : Layer{};
  std::vector<MovedClaim> moved;
  for (const ClaimRecord& claim : claims.claims()) {
    if (claim.origin != origin || (options.layer && !claim.event.empty())) continue;
    const double before = amount_in_layer(claim, lag - 1, options.measure, layer);
    const double after = amount_in_layer(claim, lag, options.measure, layer);
    const double rounding = 1e-12 * std::abs(claim.incurred[lag]);
    if (std::abs(after - before) <= rounding) continue;
    moved.push_back({claim.id, before, after, claim.event, status_of_claim(claims, claim, lag)});
  }
  return moved;
}

inline MovedClaim movement_of_triangle(const Experience& triangles,
                                       const CellMovementOptions& options) {
  const Triangle<Cumulative> totals = triangles.triangle(options.measure);
  const Index origin = totals.axes().origin_index(options.origin);
  const Index lag = totals.axes().lag_index(options.lag);
  if (!totals.observed(origin, lag) || (lag > 0 && !totals.observed(origin, lag - 1)))
    fail<OptionError>(Code::missing_data, "the movement of ", at_cell(totals.axes(), origin, lag),
                      " is not known.");
  return {"total", lag > 0 ? totals.at(origin, lag - 1) : 0, totals.at(origin, lag)};
}

inline std::string name_of_rest(const CellMovement& cell) {
  if (cell.others == 0) return "the rest, which did not move";
  return "the rest, of which " + grouped(static_cast<double>(cell.others), 0) + " moved";
}

}  // namespace detail

RUNOFF_INLINE bool is_listing(const DataSource& source) {
  return source.read.claim && source.measure_files.empty() &&
         source.read.values_are.value_or(ValuesAre::amounts) == ValuesAre::amounts;
}

RUNOFF_INLINE Claims read_segment_claims(const DataSource& source, const std::string& segment) {
  DataSource whole = source;
  whole.read.layer = {};
  const ClaimBook all = read_claim_book(whole, {.by_segment = {{segment, Layer{}}}});
  return all.claims.at(all.gross.at(segment).name);
}

RUNOFF_INLINE std::optional<Layer> capped_layer(const QuickLine& line) {
  if (!line.parts) return std::nullopt;
  const OptionValues values = check_given(large_options(), line.choices.large.options);
  return Layer{.upper = line.choices.large.threshold,
               .index = option_value<double>(values, "index").value_or(0),
               .base_year = line.parts->claims.parts().base_year};
}

RUNOFF_INLINE CellMovement cell_movement(const Claims& claims, const Experience& triangles,
                                         const CellMovementOptions& options) {
  if (options.measure > Measure::case_reserves)
    detail::fail<OptionError>(Code::not_applicable, "claims are listed for an amount, not for ",
                              name_of(options.measure), " counts.");
  CellMovement cell{.total = detail::movement_of_triangle(triangles, options)};
  cell.claims = detail::movements_in_cell(claims, options);
  std::ranges::sort(cell.claims, [](const MovedClaim& a, const MovedClaim& b) {
    return std::pair(-std::abs(a.movement()), a.claim) <
           std::pair(-std::abs(b.movement()), b.claim);
  });
  if (cell.claims.size() > options.most_claims) {
    cell.others = cell.claims.size() - options.most_claims;
    cell.claims.resize(options.most_claims);
  }
  cell.rest = {detail::name_of_rest(cell), cell.total.before, cell.total.after};
  for (const MovedClaim& one : cell.claims) {
    cell.rest.before -= one.before;
    cell.rest.after -= one.after;
  }
  return cell;
}

RUNOFF_INLINE Table to_table(const CellMovement& cell) {
  std::vector<MovedClaim> rows = cell.claims;
  rows.push_back(cell.rest);
  TableOf table("claim", rows, cell.total, &MovedClaim::claim);
  table.column("movement", &MovedClaim::movement)
      .column("before", &MovedClaim::before)
      .column("after", &MovedClaim::after);
  const auto add_if_any = [&](const char* key, std::string MovedClaim::* words) {
    const auto has_some = [&](const MovedClaim& one) { return !(one.*words).empty(); };
    if (std::ranges::any_of(rows, has_some)) table.column(key, words);
  };
  add_if_any("status", &MovedClaim::status);
  add_if_any("event", &MovedClaim::event);
  return table;
}

RUNOFF_INLINE Table largest_claim_table(const Claims& claims, std::size_t most_claims) {
  std::vector<ClaimRecord> rows(std::min(most_claims, claims.claims().size()));
  const auto is_larger = [](const ClaimRecord& a, const ClaimRecord& b) {
    return std::tie(b.incurred.back(), a.id) < std::tie(a.incurred.back(), b.id);
  };
  std::ranges::partial_sort_copy(claims.claims(), rows, is_larger);
  const auto origin = [&](const ClaimRecord& one) {
    return claims.axes().origin_label(one.origin);
  };
  const auto status = [&](const ClaimRecord& one) {
    return detail::status_of_claim(claims, one, std::ssize(one.closed) - 1);
  };
  TableOf table("claim", rows, &ClaimRecord::id);
  table.column("origin", origin);
  if (!claims.events().empty()) table.column("event", &ClaimRecord::event);
  table.column("paid", [](const ClaimRecord& one) { return one.paid.back(); });
  if (!claims.has(Measure::incurred)) return table;
  return table
      .column("case", [](const ClaimRecord& one) { return one.incurred.back() - one.paid.back(); })
      .column("incurred", [](const ClaimRecord& one) { return one.incurred.back(); })
      .column("status", status);
}

}  // namespace runoff
