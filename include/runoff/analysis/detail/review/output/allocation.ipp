#pragma once

#include <map>
#include <runoff/analysis/book_review.hpp>
#include <runoff/io/table.hpp>

/// The allocated IBNR as tables and JSON.
namespace runoff::detail {

inline void add_allocated(AllocatedIbnr& sum, const AllocatedIbnr& part) {
  sum.ibnr += part.ibnr;
  if (part.ceded_ibnr) sum.ceded_ibnr = sum.ceded_ibnr.value_or(0) + *part.ceded_ibnr;
  if (part.case_reserves) sum.case_reserves = sum.case_reserves.value_or(0) + *part.case_reserves;
}

inline AllocatedIbnr sum_of_allocated(const std::vector<AllocatedIbnr>& parts) {
  AllocatedIbnr sum;
  for (const AllocatedIbnr& part : parts) add_allocated(sum, part);
  return sum;
}

inline void add_allocated_columns(TableOf<AllocatedIbnr>& table, const AllocatedIbnr& total) {
  table.column("case", &AllocatedIbnr::case_reserves);
  table.column("ibnr", [](const AllocatedIbnr& one) { return from_cents(one.ibnr); });
  if (!total.ceded_ibnr) return;
  const auto ceded = [](const AllocatedIbnr& one) {
    return from_cents(one.ceded_ibnr.value_or(0));
  };
  const auto net = [](const AllocatedIbnr& one) {
    return from_cents(one.ibnr - one.ceded_ibnr.value_or(0));
  };
  table.column("ceded_ibnr", ceded).column("net_ibnr", net);
}

inline Table ibnr_by_unit(const std::vector<AllocatedIbnr>& parts) {
  std::map<std::string, AllocatedIbnr> sums;
  for (const AllocatedIbnr& part : parts) add_allocated(sums[part.unit], part);
  std::vector<AllocatedIbnr> rows;
  for (const auto& one : sums) rows.emplace_back(one.second).unit = one.first;
  AllocatedIbnr total = sum_of_allocated(parts);
  total.unit = "total";
  TableOf table("unit", rows, total, &AllocatedIbnr::unit);
  add_allocated_columns(table, total);
  return table;
}

inline Table ibnr_by_origin_and_unit(const std::vector<AllocatedIbnr>& parts) {
  AllocatedIbnr total = sum_of_allocated(parts);
  total.origin = "total";
  const auto share = [](const AllocatedIbnr& one) {
    return one.basis.empty() ? std::nullopt : std::optional(one.share);
  };
  TableOf table("origin", parts, total, &AllocatedIbnr::origin);
  table.column("unit", &AllocatedIbnr::unit).column("premium", &AllocatedIbnr::premium);
  add_allocated_columns(table, total);
  return table.column("share", share, NumberStyle::percent).column("basis", &AllocatedIbnr::basis);
}

inline std::vector<AllocatedIbnr> all_allocated(const BookReview& review) {
  std::vector<AllocatedIbnr> all;
  for (const LineReview& line : review.lines)
    all.insert(all.end(), line.allocated_ibnr.begin(), line.allocated_ibnr.end());
  return all;
}

inline void add_allocation_tables(NamedTables& tables, const BookReview& review) {
  const std::vector<AllocatedIbnr> all = all_allocated(review);
  if (!all.empty()) tables.push_back({"ibnr_by_unit", ibnr_by_unit(all)});
}

inline void add_allocation_tables(NamedTables& tables, const LineReview& line) {
  if (line.allocated_ibnr.empty()) return;
  tables.push_back({"ibnr_by_unit", ibnr_by_unit(line.allocated_ibnr)});
  tables.push_back({"allocation", ibnr_by_origin_and_unit(line.allocated_ibnr)});
}

/// `json` has its segments already.
inline void set_allocation(Json& json, const BookReview& review) {
  const std::vector<AllocatedIbnr> all = all_allocated(review);
  if (all.empty()) return;
  json["ibnr_by_unit"] = to_json(ibnr_by_unit(all));
  for (std::size_t k = 0; k < review.lines.size(); ++k) {
    NamedTables tables;
    add_allocation_tables(tables, review.lines[k]);
    for (const auto& [name, table] : tables) json["segments"].at(k)[name] = to_json(table);
  }
}

}  // namespace runoff::detail
