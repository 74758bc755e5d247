#pragma once

#include <bit>
#include <runoff/io/detail/reading/layouts/long_columns.hpp>

namespace runoff::detail {

/// Finds which of a long table's skipped columns tell apart the rows of one cell. It follows a
/// sample of the cells, so its time and memory are small for a file of any length.
class SkippedLevels {
 public:
  explicit SkippedLevels(const LongColumns& columns) {
    for (const std::size_t k : columns.unused)
      columns_.push_back({.index = k, .name = columns.header(k), .is_text = !columns.numeric(k)});
    if (!columns_.empty()) cells_.resize(sampled_cells);
  }

  void add(const Row& row, int segment, int origin, int development) {
    if (columns_.empty()) return;
    const auto key = (static_cast<std::uint64_t>(segment) << 32U) |
                     (static_cast<std::uint64_t>(origin) << 16U) |
                     static_cast<std::uint64_t>(development);
    const auto slot = static_cast<std::size_t>(first_slot(key) % sampled_cells);
    Cell& cell = cells_[slot];
    if (cell.rows == 0) cell = {.key = key, .origin = origin};
    if (cell.key != key) return;
    ++cell.rows;
    if (cell.rows > most_levels && cell.rows % stride != 0) return;
    for (Column& column : columns_) column.add(row, slot);
  }

  /// The options that would tell apart two rows with the same origin and lag.
  [[nodiscard]] Message advice_on_repeats() const {
    for (const Column& column : columns_) {
      if (names_claim(column.name))
        return message_of("If each row is one claim's total to date, give ",
                          mention("claim", column.name), ".");
    }
    const auto merit = [&](const Column& column) {
      const Index split = split_cells(column);
      const bool differs = split > 0 || column.many;
      return std::tuple(differs, column.is_text, is_dimension(column), split);
    };
    const auto worse = [&](const Column& a, const Column& b) { return merit(a) < merit(b); };
    const auto best = std::max_element(columns_.begin(), columns_.end(), worse);
    if (best == columns_.end() || !std::get<0>(merit(*best)))
      return message_of("Only increments are added up.");
    return advice_on_levels(best->name, best->names.front());
  }

  /// Warns of each column whose levels were added up, though they may be different things. Those of
  /// `totalled` are known to add up.
  void check_dimensions(TableReader& table, std::optional<std::size_t> totalled) const {
    for (const Column& column : columns_) {
      if (column.index == totalled || !is_dimension(column)) continue;
      table.remark(Code::levels_added, table.heading_place(column.index).where(), "Column ",
                   in_quotes(column.name), " splits most cells into ", listed(column.names),
                   ", and these were added together. ",
                   advice_on_levels(column.name, column.names.front()),
                   " If they are measures, such as paid and incurred, give ",
                   mention("measure-column", column.name), ".");
    }
  }

 private:
  static constexpr std::size_t sampled_cells = 1024;
  static constexpr int most_levels = 64;
  /// Of a crowded cell's later rows, one in so many is looked at.
  static constexpr int stride = 67;

  struct Cell {
    std::uint64_t key = 0;
    int origin = 0;
    Index rows = 0;
  };

  struct Column {
    std::size_t index = 0;
    std::string name;
    bool is_text = false;
    bool many = false;  ///< Whether it has too many levels to follow.
    std::vector<std::string> names = {};
    Dictionary ids = {};
    /// For each sampled cell, a bit for each level that it has.
    std::vector<std::uint64_t> levels = std::vector<std::uint64_t>(sampled_cells);

    void add(const Row& row, std::size_t slot) {
      if (many) return;
      const std::string_view level = row[index];
      const int id = ids.find(level).value_or(static_cast<int>(names.size()));
      many = id == most_levels;
      if (many) return;
      if (id == std::ssize(names)) {
        ids.set(level, id);
        names.emplace_back(level);
      }
      levels[slot] |= std::uint64_t{1} << static_cast<unsigned>(id);
    }
  };

  static Index split_cells(const Column& column) {
    return std::count_if(column.levels.begin(), column.levels.end(),
                         [](std::uint64_t levels) { return std::popcount(levels) > 1; });
  }

  /// Whether a few levels split most cells. Numbers may be other amounts, so they count as levels
  /// only where a cell has every one of them.
  [[nodiscard]] bool is_dimension(const Column& column) const {
    if (column.many || column.names.size() < 2 || keeps_to_origins(column)) return false;
    const int least = column.is_text ? 2 : static_cast<int>(column.names.size());
    const auto split =
        std::count_if(column.levels.begin(), column.levels.end(),
                      [&](std::uint64_t levels) { return std::popcount(levels) >= least; });
    const auto all =
        std::count_if(cells_.begin(), cells_.end(), [](const Cell& cell) { return cell.rows > 0; });
    return 2 * split > all;
  }

  /// Whether there are several origins and each level belongs to one, as a claim does.
  [[nodiscard]] bool keeps_to_origins(const Column& column) const {
    std::map<int, std::uint64_t> by_origin;
    for (std::size_t slot = 0; slot < cells_.size(); ++slot) {
      if (cells_[slot].rows > 0) by_origin[cells_[slot].origin] |= column.levels[slot];
    }
    std::uint64_t seen = 0;
    for (const auto& origin : by_origin) {
      if ((seen & origin.second) != 0) return false;
      seen |= origin.second;
    }
    return by_origin.size() > 1;
  }

  std::vector<Column> columns_;
  std::vector<Cell> cells_;
};

}  // namespace runoff::detail
