#pragma once

#include <runoff/io/detail/reading/layouts/wide_header.hpp>

/// The header of a wide table that takes two rows: the names of the columns, and the lags below.
namespace runoff::detail {

/// Remembers the row before, being given each in turn.
class RowAbove {
 public:
  void remember(const Row& row) {
    line_ = row.line();
    cells_.clear();
    if (std::none_of(row.cells().begin(), row.cells().end(), NumberReader::numeric))
      cells_.assign(row.cells().begin(), row.cells().end());
  }

  /// The header, with the headings that it lacks on either side of its lags taken from the row
  /// above. Empty if there are none. A lone word over the corner is a title, not a heading.
  [[nodiscard]] std::optional<std::vector<std::string>> complete(const Row& header) const {
    const auto is_filled = [](const std::string& cell) { return !cell.empty(); };
    if (line_ + 1 != header.line() || std::count_if(cells_.begin(), cells_.end(), is_filled) < 2)
      return std::nullopt;
    const std::vector<std::string> own(header.cells().begin(), header.cells().end());
    const auto first_lag = std::find_if(own.begin(), own.end(), is_axis_label) - own.begin();
    const auto end_of_lags = own.rend() - std::find_if(own.rbegin(), own.rend(), is_axis_label);
    std::vector<std::string> names = own;
    names.resize(std::max(names.size(), cells_.size()));
    for (Index k = 0; k < std::ssize(cells_); ++k) {
      if (names[k].empty() && (k < first_lag || k >= end_of_lags)) names[k] = cells_[k];
    }
    if (std::count_if(names.begin(), names.begin() + first_lag, is_filled) < 2)
      std::copy_n(own.begin(), first_lag, names.begin());
    if (names == own) return std::nullopt;
    return names;
  }

 private:
  std::size_t line_ = 0;
  std::vector<std::string> cells_;  ///< None if it has a number.
};

/// Whether the row just read has lags under it, and no origin under its heading for them. It is
/// then not a long table's header, though it may say "Accident year, Premium, Development".
inline bool stands_over_lags(const Row& upper, TableReader& table) {
  bool found = false;
  table.preview(
      [&](const Row& lower) {
        if (!is_wide_header(lower) || !counts_evenly(axis_labels_in(lower))) return;
        for (std::size_t k = 0; k < upper.size(); ++k) {
          if (names_origin(upper[k]) && !is_axis_label(lower[k])) found = true;
        }
      },
      1);
  return found;
}

}  // namespace runoff::detail
