#pragma once

#include <map>
#include <optional>
#include <runoff/io/detail/reading/axes/origin_axis.hpp>
#include <string>
#include <vector>

namespace runoff::detail {

/// The age of each stored cell, which is what every way of labelling lags comes down to.
struct CellAges {
  std::vector<std::optional<int>> of_cell = {};  ///< Empty for a cell that is left out.
  std::map<int, std::string> names = {};         ///< Of the ages that must have a column.
  int unit_months = 0;                           ///< What 1 is; 0 if the file does not say.
  int step = 0;                                  ///< Between ages; 0 if they are to show it.
  bool by_valuation = false;
  std::optional<Month> valuation = std::nullopt;  ///< Of transactions.

  /// Names an age by its number, unless it has a name.
  void name(int age) {
    if (!names.contains(age)) names.emplace(age, text(age));
  }
  void add(std::optional<int> age) {
    of_cell.push_back(age);
    if (age) name(*age);
  }
};

/// The last month of the cell's valuation period.
inline Month month_valued(const CellStore& store, const StoredCell& cell) {
  const Period period = store.developments[cell.development].dates();
  return period.start + (period.months - 1);
}

/// Blanks and zeros before an origin begins are the padding of a table by calendar period.
inline std::optional<int> unless_padding(const CellStore& store, const StoredCell& cell, int age) {
  if (age > 0) return age;
  if (cell.entry.value == 0) return std::nullopt;
  fail<InputError>(Code::before_origin, cell.place.name(), ": ",
                   in_quotes(store.developments[cell.development].text), " is before origin ",
                   in_quotes(store.origins[cell.origin].text), ".");
}

}  // namespace runoff::detail
