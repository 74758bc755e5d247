#pragma once

#include <algorithm>
#include <runoff/io/detail/reading/long_layout.hpp>
#include <runoff/io/detail/reading/table_blocks.hpp>
#include <runoff/io/detail/reading/wide_layout.hpp>
#include <string>
#include <vector>

/// Finds the table of claims in a file, and reads it by its layout.
namespace runoff::detail {

/// Tells the header of either layout, being given the rows from the top.
class ClaimsHeader {
 public:
  explicit ClaimsHeader(const ReadOptions& options)
      : options_(&options),
        must_be_long_(options.lag || options.value || options.incurred || options.case_reserves ||
                      options.reported || options.closed || options.claim) {}

  bool operator()(const Row& row) {
    if (row.line() <= last_line_) seen_numbers_ = false;
    last_line_ = row.line();
    if (is_long_header(row.cells(), *options_)) return true;
    if (!must_be_long_ && !seen_numbers_ && is_wide_header(row)) return true;
    seen_numbers_ = seen_numbers_ || std::count_if(row.cells().begin(), row.cells().end(),
                                                   NumberReader::numeric) > 2;
    return false;
  }

  [[nodiscard]] bool must_be_long() const { return must_be_long_; }

 private:
  const ReadOptions* options_;
  bool must_be_long_;
  bool seen_numbers_ = false;  ///< Under a row of numbers, nothing is a header.
  std::size_t last_line_ = 0;
};

/// `totals` says whether the amounts are totals to date.
inline CellStore read_layout(TableReader& table, const ReadOptions& options, bool totals) {
  const ClaimsHeader is_header(options);
  if (options.labels.value_or(WideLabels::both) == WideLabels::both &&
      table.find_header(is_header)) {
    if (is_long_header(table.header(), options)) return LongLayout(table, options, totals).read();
    return WideLayout(table, options, WideLabels::both, totals).read();
  }
  bool under_words = false;
  const auto opens = [&](const Row& row) {
    if (is_bare_row(row)) return !under_words || options.labels;
    under_words = under_words || row.filled() > 2;
    return false;
  };
  if (!is_header.must_be_long() && !options.segment && table.find_first_row(opens)) {
    if (const auto labels = options.labels ? options.labels : guess_labels(table))
      return WideLayout(table, options, *labels, totals).read();
    table.restart(table.range());
  }
  table.refuse_header(
      "For a long file, name them with --origin, --lag and --value. A wide file needs a header "
      "such as 'origin,12,24,36', or else --labels.");
}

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
          found.push_back(
              {{row.line(), block.last_line, block.first_column, block.last_column},
               title.empty() ? std::string(row.first_filled()) : title,
               true,
               true,
               is_long ? listed({row.cells().begin(), row.cells().end()}, ",", row.size()) : ""});
        } else if (found.size() == before) {
          found.push_back({block, {}, false, !numbers});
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

/// Reads the table. If that fails because other things stand beside it, it is read alone. If it is
/// one of several, they are listed.
inline CellStore read_table(TableReader& table, const ReadOptions& options, bool totals) {
  const CellRange whole = table.range();
  try {
    return read_layout(table, options, totals);
  } catch (InputError& error) {
    error.set_notes(table.notes());
    if (table.ranged() || !table.restart(whole)) throw;
    const auto blocks = find_blocks(table, options);
    auto tables = tables_among(blocks);
    if (tables.size() > 1) {
      std::vector<std::string> names;
      for (const auto& one : tables)
        names.push_back(text(one.range.name(), " (", in_quotes(one.title), ")"));
      fail<InputError>("there are ", tables.size(), " tables: ", listed(names, ", ", 20),
                       ". Choose one with --range. Read as one, ", error.what());
    }
    if (blocks.size() == 1 && blocks[0].range.first_column > 1) tables = blocks;
    if (tables.empty() || (blocks.size() == 1 && blocks[0].range.first_column == 1)) throw;
    // What comes next below might be the rest of the same table.
    const CellRange& own = tables[0].range;
    const auto below = std::find_if(blocks.begin(), blocks.end(), [&](const TableBlock& one) {
      return one.range.first_line > own.last_line && one.range.shares_columns(own);
    });
    if (below != blocks.end() && (below->has_header || !below->opens_with_words)) throw;
    table.restart(own);
    table.note(text("Read ", own.name(),
                    ", and skipped what stands beside it. For another part, give --range."));
  }
  return read_layout(table, options, totals);
}

}  // namespace runoff::detail
