#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <runoff/io/detail/reading/long_columns.hpp>
#include <string>
#include <vector>

namespace runoff::detail {

/// Holds back the rows that have a level such as Total in a column that is summed over, until it
/// can be seen whether they repeat the others.
template <Deferred = double>
class TotalRows {
 public:
  TotalRows(const LongColumns<>& columns, const ReadOptions& options)
      : certain_(options.totals == Totals::skip) {
    held_.blank_is_zero = options.blank == Blank::zero;
    for (const std::size_t k : columns.unused) {
      if (!columns.numeric(k) && options.totals != Totals::keep && !options.claim)
        columns_.push_back(k);
    }
  }

  /// The store that a row's cells belong in.
  CellStore<>& store_for(const Row& row, CellStore<>& usual) {
    for (const std::size_t k : columns_) {
      if (!is_total(row[k])) continue;
      if (level_.empty()) level_ = row[k];
      return held_;
    }
    return usual;
  }

  /// Drops them if they are the sum of the other rows, or with totals in several columns a multiple
  /// of it. Otherwise they are data.
  void finish(CellStore<>& store) {
    if (held_.cells.empty()) return;
    const double times = sum_of(held_) / sum_of(store);
    const bool repeats = times > 0.5 && times < 64 && std::abs(times - std::round(times)) < 0.002;
    if (certain_ || repeats) {
      store.notes.push_back(
          text("Skipped the rows of ", in_quotes(level_),
               ", which are the sum of the others. If they are data, give --totals keep."));
      return;
    }
    if (!store.cells.empty() && folded(level_).find("total") != std::string::npos) {
      store.notes.push_back(warning("The rows of ", in_quotes(level_),
                                    " are not the sum of the others, so they were added to them. "
                                    "Give --totals skip or --totals keep."));
    }
    for (const StoredCell& cell : held_.cells) store.add(cell);
  }

 private:
  static bool is_total(std::string_view cell) {
    // Most cells are ruled out without making a string.
    const char first = cell.empty() ? ' ' : lower(cell.front());
    const bool possible = first == 't' || first == 'a' || first == 's' || first == 'g' ||
                          (cell.size() > 5 && lower(cell.back()) == 'l');
    if (!possible || cell.size() > 40) return false;
    const std::string word = folded(cell);
    return word.ends_with("total") ||
           among(word, "total* all alllines allclasses allsegments sum summe gesamt totaal");
  }

  static double sum_of(const CellStore<>& store) {
    double sum = 0;
    for (const StoredCell& cell : store.cells) sum += cell.entry.value;
    return sum;
  }

  bool certain_;
  std::vector<std::size_t> columns_;
  CellStore<> held_;
  std::string level_;
};

}  // namespace runoff::detail
