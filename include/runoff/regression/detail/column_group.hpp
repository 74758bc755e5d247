#pragma once

#include <concepts>
#include <cstdint>
#include <runoff/core/limits.hpp>
#include <runoff/regression/detail/blocks.hpp>
#include <utility>
#include <vector>

namespace runoff::detail {

/// Columns of a model matrix that one code a row decides: a numeric term, or one or more factors.
struct ColumnGroup {
  std::vector<std::uint16_t> codes;
  Values values;  ///< Of a numeric term. Empty: 1.
  Index members = 1;
  /// For each code in turn, the column that it has in each member. 0 stands for none.
  std::vector<Index> columns;

  /// One term, whose `column(row)` is below `limit`. Each column that occurs gets a code.
  template <std::invocable<Index> Column>
  ColumnGroup(Index rows, Index limit, const Column& column, Values numbers)
      : codes(rows), values(std::move(numbers)) {
    std::vector<std::uint16_t> code_of(limit, 0);
    const auto checked = [&](Index row) {
      const Index own = column(row);
      if (own < 0 || own >= limit) refuse(row, own, limit);
      return own;
    };
    scatter(rows, checked, [&](Index own, Index row) {
      codes[row] = static_cast<std::uint16_t>(own);
      code_of[own] = 1;
    });
    for (Index own = 0; own < limit; ++own) {
      if (code_of[own] == 0) continue;
      code_of[own] = static_cast<std::uint16_t>(columns.size());
      columns.push_back(own);
    }
    for (std::uint16_t& code : codes) code = code_of[code];
  }

  [[nodiscard]] bool numeric() const { return values.size() > 0; }
  [[nodiscard]] Index size() const { return std::ssize(columns) / members; }

  /// Takes in other factors, with a code for each pair of codes.
  void join(const ColumnGroup& other) {
    const auto width = static_cast<std::uint16_t>(other.size());
    for (std::size_t row = 0; row < codes.size(); ++row)
      codes[row] = static_cast<std::uint16_t>((codes[row] * width) + other.codes[row]);
    std::vector<Index> both;
    for (Index code = 0; code < size() * width; ++code) {
      for (Index k = 0; k < members; ++k) both.push_back(columns[(code / width * members) + k]);
      for (Index k = 0; k < other.members; ++k)
        both.push_back(other.columns[(code % width * other.members) + k]);
    }
    members += other.members;
    columns = std::move(both);
  }

  /// A block of figures, each times its row's value in a numeric term.
  [[nodiscard]] RowBlock scaled(Index first, const RowBlock& block) const {
    RowBlock out(block.size());
    for (Index k = 0; k < block.size(); ++k) out[k] = block[k] * values[first + k];
    return out;
  }

  template <class Visit>
  void for_columns(Index code, const Visit& visit) const {
    for (Index member = 0; member < members; ++member) {
      if (const Index column = columns[(code * members) + member]; column > 0) visit(column);
    }
  }

 private:
  [[noreturn]] static void refuse(Index row, Index column, Index limit) {
    fail<InputError>(Code::out_of_range, "row ", row + 1, " is given column ", column, " of ",
                     limit, ".");
  }
};

}  // namespace runoff::detail
