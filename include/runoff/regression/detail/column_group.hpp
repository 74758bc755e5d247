#pragma once

#include <algorithm>
#include <cstdint>
#include <runoff/core/limits.hpp>
#include <runoff/regression/design.hpp>
#include <utility>
#include <vector>

namespace runoff::detail {

/// Columns of a model matrix that one code a row decides: a numeric term, or one or more factors.
struct ColumnGroup {
  std::vector<std::uint16_t> codes;
  Values values;  ///< Of a numeric term. Empty: 1.
  /// The column that each code, across, has in each member, down. 0 stands for none.
  Eigen::Array<Index, Eigen::Dynamic, Eigen::Dynamic> columns;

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
    columns.resize(1, std::count(code_of.begin(), code_of.end(), 1));
    std::uint16_t next = 0;
    for (Index own = 0; own < limit; ++own) {
      if (code_of[own] == 0) continue;
      columns(0, next) = own;
      code_of[own] = next++;
    }
    for (std::uint16_t& code : codes) code = code_of[code];
  }

  [[nodiscard]] bool numeric() const { return values.size() > 0; }
  [[nodiscard]] Index size() const { return columns.cols(); }

  /// Takes in other factors, with a code for each pair of codes.
  void join(const ColumnGroup& other) {
    const auto width = static_cast<std::uint16_t>(other.size());
    for (std::size_t row = 0; row < codes.size(); ++row)
      codes[row] = static_cast<std::uint16_t>((codes[row] * width) + other.codes[row]);
    decltype(columns) both(columns.rows() + other.columns.rows(), size() * width);
    for (Index code = 0; code < both.cols(); ++code)
      both.col(code) << columns.col(code / width), other.columns.col(code % width);
    columns = std::move(both);
  }

  /// A block of figures, each times its row's value.
  [[nodiscard]] RowBlock scaled(Index first, const RowBlock& block) const {
    if (!numeric()) return block;
    return block * values.segment(first, block.size());
  }

  template <class Visit>
  void for_columns(Index code, const Visit& visit) const {
    for (Index member = 0; member < columns.rows(); ++member) {
      if (const Index column = columns(member, code); column > 0) visit(column);
    }
  }

 private:
  [[noreturn]] static void refuse(Index row, Index column, Index limit) {
    fail<InputError>("row ", row + 1, " is given column ", column, " of ", limit, ".");
  }
};

}  // namespace runoff::detail
