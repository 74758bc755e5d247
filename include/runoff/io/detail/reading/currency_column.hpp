#pragma once

#include <istream>
#include <runoff/io/read_options.hpp>
#include <set>
#include <string>

namespace runoff::detail {

struct CurrencyColumn {
  std::string heading = {};  ///< Empty if the table has none.
  std::set<std::string> currencies = {};
};

/// The column that `options` name, or else one whose heading or first rows show currencies. It
/// lists those of the rows that `where` keeps.
CurrencyColumn find_currency_column(std::istream& in, const ReadOptions& options);

}  // namespace runoff::detail

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/reading/currency_column.ipp>
#endif
