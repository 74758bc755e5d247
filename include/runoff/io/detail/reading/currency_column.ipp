#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/io/detail/reading/currency_column.hpp>
#include <runoff/io/detail/reading/layouts/amount_checks.hpp>
#include <runoff/io/detail/reading/layouts/table_blocks.hpp>

namespace runoff::detail {

/// Finds the header too.
inline std::optional<std::size_t> column_of_currencies(TableReader& table,
                                                       const ReadOptions& options) {
  if (const auto& name = options.currency) {
    const auto has_it = [&](const Row& row) {
      return row.filled() > 1 && !TableReader::matches(row.cells(), *name).empty();
    };
    return table.find_header(has_it) ? std::optional(table.column(*name)) : std::nullopt;
  }
  const auto is_headed = [](const Row& row) {
    return row.filled() > 2 && std::any_of(row.cells().begin(), row.cells().end(), names_currency);
  };
  if (!table.find_header(ClaimsHeader(options)) && !table.find_header(is_headed))
    return std::nullopt;
  for (std::size_t k = 0; k < table.header().size(); ++k) {
    if (holds_currencies(table, k)) return k;
  }
  return std::nullopt;
}

RUNOFF_INLINE CurrencyColumn find_currency_column(std::istream& in, const ReadOptions& options) {
  TableReader table(in, options.dialect);
  const auto column = column_of_currencies(table, options);
  if (!column) return {};
  CurrencyColumn found{table.header()[*column]};
  std::vector<std::pair<std::size_t, std::string>> filters;
  for (const RowFilter& filter : options.where) {
    if (!TableReader::matches(table.header(), filter.column).empty())
      filters.emplace_back(table.column(filter.column), filter.text);
  }
  for (Row row; table.next(row);) {
    const auto keeps = [&](const auto& filter) { return row[filter.first] == filter.second; };
    const std::string_view cell = row[*column];
    // A heading such as "original currency" may stand over amounts.
    if (cell.empty() || (!options.currency && NumberReader::numeric(cell))) continue;
    if (std::all_of(filters.begin(), filters.end(), keeps)) found.currencies.emplace(cell);
  }
  std::erase_if(found.currencies, names_total);
  return found;
}

}  // namespace runoff::detail
