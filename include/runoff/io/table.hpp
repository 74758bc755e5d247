#pragma once

#include <algorithm>
#include <optional>
#include <ostream>
#include <runoff/core/table.hpp>
#include <runoff/io/json.hpp>
#include <string>
#include <utility>
#include <vector>

/// A Table as text, CSV or JSON.
namespace runoff {

/// Aligned text, with numbers to the right. A table of more than `width` characters is folded into
/// blocks of columns, each with the labels.
void write_text(std::ostream& out, const Table& table,
                std::optional<std::size_t> width = std::nullopt);

std::ostream& operator<<(std::ostream& out, const Table& table);

void write_csv(std::ostream& out, const Table& table);

/// One row as an object.
Json to_json(const Table& table, std::size_t row);

/// An array of the rows, without any total.
Json to_json(const Table& table);

/// The total as an object, or null if there is none.
Json total_to_json(const Table& table);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/writing/table.ipp>
#endif
