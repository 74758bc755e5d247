#pragma once

#include <algorithm>
#include <runoff/io/detail/reading/layouts/claims_header.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff::detail {

/// Gathers the filled cells of a sheet into the rectangles that empty rows and columns part.
class TableBlocks {
 public:
  /// Rows come in order.
  void add(const Row& row) {
    for (std::size_t from = 0; from < row.size() && blocks_.size() < most_blocks; ++from) {
      if (row[from].empty()) continue;
      std::size_t end = from;
      while (!row[end].empty()) ++end;
      join({row.line(), row.line(), from + 1, end});
      from = end;
    }
  }

  /// From the top, and then from the left.
  [[nodiscard]] std::vector<CellRange> blocks() const {
    std::vector<CellRange> all = blocks_;
    std::sort(all.begin(), all.end(), [](const CellRange& a, const CellRange& b) {
      return std::pair(a.first_line, a.first_column) < std::pair(b.first_line, b.first_column);
    });
    return all;
  }

 private:
  static constexpr std::size_t most_blocks = 500;

  void join(CellRange run) {
    const auto touches = [&](const CellRange& block) {
      return block.last_line + 1 >= run.first_line && block.shares_columns(run);
    };
    for (auto at = std::find_if(blocks_.begin(), blocks_.end(), touches); at != blocks_.end();
         at = std::find_if(blocks_.begin(), blocks_.end(), touches)) {
      run = {std::min(run.first_line, at->first_line), run.last_line,
             std::min(run.first_column, at->first_column),
             std::max(run.last_column, at->last_column)};
      blocks_.erase(at);
    }
    blocks_.push_back(run);
  }

  std::vector<CellRange> blocks_;
};

/// A block of a sheet.
struct TableBlock {
  CellRange range;
  std::string title = {};
  /// Whether it is a table of claims, whose header is then its first line.
  bool has_header = false;
  /// Whether its first row has no number, as the rest of a table would.
  bool opens_with_words = false;
  std::string long_header = {};
};

/// Splits a block at each header in it, and adds the parts to `found`. `title` is the latest line
/// of words above.
inline void add_tables_in(TableReader& table, const CellRange& block, const ReadOptions& options,
                          std::string title, std::vector<TableBlock>& found) {
  table.restart(block);
  const std::size_t before = found.size();
  table.preview(
      [&](const Row& row) {
        const bool is_long = is_long_header(row.cells(), options);
        const bool is_wide = ClaimsHeader(options)(row) && counts_evenly(axis_labels_in(row));
        const bool second_header = found.size() > before && found.back().has_header &&
                                   found.back().range.first_line + 1 == row.line();
        const bool numbers =
            std::any_of(row.cells().begin(), row.cells().end(), NumberReader::numeric);
        if ((is_long || is_wide) && !second_header) {
          if (found.size() > before) found.back().range.last_line = row.line() - 1;
          TableBlock own{
              .range = block, .title = title, .has_header = true, .opens_with_words = true};
          own.range.first_line = row.line();
          if (title.empty()) own.title = row.first_filled();
          if (is_long)
            own.long_header = listed({row.cells().begin(), row.cells().end()}, ",", row.size());
          found.push_back(std::move(own));
        } else if (found.size() == before) {
          found.push_back({.range = block, .opens_with_words = !numbers});
        }
        if (row.filled() == 1 && !numbers) title = row.first_filled();
        if (numbers) title.clear();
      },
      2000);
}

/// The blocks in the first lines of a table, which must not have been read beyond its preview.
inline std::vector<TableBlock> find_blocks(TableReader& table, const ReadOptions& options) {
  const CellRange whole = table.range();
  TableBlocks gathered;
  std::size_t last_line = 0;
  std::size_t rows = 0;
  table.restart(whole);
  table.preview(
      [&](const Row& row) {
        gathered.add(row);
        last_line = row.line();
        ++rows;
      },
      2000);
  std::vector<TableBlock> found;
  std::vector<std::pair<CellRange, std::string>> titles;
  for (CellRange block : gathered.blocks()) {
    if (block.last_line == last_line && (rows == 2000 || !table.previews_all()))
      block.last_line = whole.last_line;
    const auto above = std::find_if(titles.rbegin(), titles.rend(), [&](const auto& one) {
      return one.first.shares_columns(block) && one.first.last_line + 3 >= block.first_line;
    });
    add_tables_in(table, block, options, above == titles.rend() ? "" : above->second, found);
    if (block.first_line == block.last_line)
      table.preview([&](const Row& row) { titles.emplace_back(block, row.first_filled()); });
  }
  table.restart(whole);
  std::erase_if(found, [](const TableBlock& one) {
    return one.range.first_line == one.range.last_line && one.opens_with_words;
  });
  return found;
}

/// The tables of claims among some blocks. A long table whose header is repeated counts once.
inline std::vector<TableBlock> tables_among(std::vector<TableBlock> blocks) {
  std::erase_if(blocks, [](const TableBlock& one) { return !one.has_header; });
  const auto goes_on = [](const TableBlock& a, const TableBlock& b) {
    return !a.long_header.empty() && a.long_header == b.long_header &&
           a.title == a.long_header.substr(0, a.title.size());
  };
  blocks.erase(std::unique(blocks.begin(), blocks.end(), goes_on), blocks.end());
  return blocks;
}

}  // namespace runoff::detail
