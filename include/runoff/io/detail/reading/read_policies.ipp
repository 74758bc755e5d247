#pragma once

#include <map>
#include <numeric>
#include <runoff/core/detail/inline.hpp>
#include <runoff/io/detail/reading/rows/table_reader.hpp>
#include <runoff/io/detail/reading/text/dictionary.hpp>
#include <runoff/io/detail/reading/text/number_reader.hpp>
#include <runoff/io/detail/reading/text/vocabulary.hpp>
#include <runoff/io/read_policies.hpp>
#include <set>

namespace runoff {
namespace detail {

class PolicyReader {
 public:
  PolicyReader(TableReader& table, const PolicyColumns& wanted)
      : table_(&table), reader_(table.decimal(), table.delimiter()) {
    for (const auto& name : std::set(wanted.categories.begin(), wanted.categories.end()))
      categories_.push_back({name, table.column(name)});
    for (const auto& name : std::set(wanted.numbers.begin(), wanted.numbers.end()))
      numbers_.push_back({name, table.column(name)});
  }

  Policies read() {
    table_->preview([&](const Row& row) {
      for (const auto& column : numbers_) reader_.learn(row[column.at]);
    });
    for (Row row; table_->next(row);) {
      if (!skipped(row)) add(row);
    }
    if (rows_ == 0) table_->refuse_no_rows();
    drop_closing_total();
    Remarks remarks = table_->remarks();
    remarks.merge(reader_.remarks());
    Policies policies;
    for (auto& column : categories_) {
      note_similar_levels(column.name, column.values.levels, remarks);
      policies.add(column.name, std::move(column.values));
    }
    for (auto& column : numbers_) policies.add(column.name, std::move(column.values));
    policies.set_source(std::move(lines_), std::move(remarks));
    return policies;
  }

 private:
  struct CategoryColumn {
    std::string name;
    std::size_t at = 0;
    Categories values = {};
    Dictionary known = {};
  };

  struct NumberColumn {
    std::string name;
    std::size_t at = 0;
    std::vector<double> values = {};
  };

  bool skipped(const Row& row) {
    const std::string_view first = row.first_filled();
    if (is_digit(first[0])) return false;
    const bool footnote =
        row.filled() == 1 && table_->header().size() > 1 && !NumberReader::numeric(first);
    const bool named = first.size() > 2 && among(folded(first), "total totals grandtotal");
    if (named && is_policy(row)) {
      ++named_total_;
      last_named_ = rows_;
      return false;
    }
    const bool total = named || (first.size() > 2 && row.filled() < table_->header().size() &&
                                 names_total(first) && lacks_a_level(row));
    if (footnote || total) table_->skip(row, footnote ? "no numbers" : "a total");
    return footnote || total;
  }

  /// Whether a row that opens with "Total" has that as a level, and all else that a policy needs.
  [[nodiscard]] bool is_policy(const Row& row) const {
    const auto opens = [&](const auto& column) { return row[column.at] == row.first_filled(); };
    const auto empty = [&](const auto& column) { return row[column.at].empty(); };
    return std::any_of(categories_.begin(), categories_.end(), opens) && !lacks_a_level(row) &&
           std::none_of(numbers_.begin(), numbers_.end(), empty);
  }

  /// Such a row is a total after all if it is the only one, comes last, and has the sum of a
  /// column.
  void drop_closing_total() {
    const auto sums = [](const NumberColumn& column) {
      const double above = std::accumulate(column.values.begin(), column.values.end() - 1, 0.0);
      return above != 0 && std::abs(column.values.back() - above) <= 0.005 * std::abs(above);
    };
    if (named_total_ != 1 || last_named_ + 1 != rows_ || rows_ < 3 ||
        std::none_of(numbers_.begin(), numbers_.end(), sums))
      return;
    table_->skip(last_line_, "Total", "a total");
    for (auto& column : numbers_) column.values.pop_back();
    for (auto& column : categories_) {
      auto& [levels, codes] = column.values;
      if (std::count(codes.begin(), codes.end(), codes.back()) == 1) levels.pop_back();
      codes.pop_back();
    }
  }

  [[nodiscard]] bool lacks_a_level(const Row& row) const {
    return std::any_of(categories_.begin(), categories_.end(),
                       [&](const auto& column) { return row[column.at].empty(); });
  }

  void add(const Row& row) {
    table_->check_width(row);
    if (row.line() != last_line_ + 1 || rows_ == 0) lines_[rows_] = static_cast<Index>(row.line());
    last_line_ = row.line();
    ++rows_;
    for (auto& [name, at, values, known] : categories_) {
      auto code = known.find(row[at]);
      if (!code) {
        if (row[at].empty())
          row.place(at).refuse(Code::missing_data, in_quotes(name),
                               " is empty. Give missing values a level of their own.");
        code = static_cast<int>(values.levels.size());
        known.set(values.levels.emplace_back(row[at]), *code);
      }
      values.codes.push_back(static_cast<std::uint32_t>(*code));
    }
    for (auto& column : numbers_) column.values.push_back(reader_.require(row, column.at));
  }

  /// "North" and "north", or "1" and "1.0", are probably one level typed two ways.
  static void note_similar_levels(const std::string& name, const std::vector<std::string>& levels,
                                  Remarks& remarks) {
    std::map<std::string, std::string_view> seen;
    for (const auto& level : levels) {
      const auto number = plain_number(level);
      const std::string if_long = level.size() > 9 ? level : "";
      const std::string key = lowered(number ? text(*number, " ", if_long) : level);
      const auto [twin, is_new] = seen.emplace(key, level);
      if (is_new) continue;
      remarks.add(Code::similar_levels, RemarkPlace{.column = name}, "In ", in_quotes(name), ", ",
                  in_quotes(twin->second), " and ", in_quotes(level),
                  " are different levels. If they are one, spell them alike.");
      return;
    }
  }

  TableReader* table_;
  NumberReader reader_;
  std::vector<CategoryColumn> categories_;
  std::vector<NumberColumn> numbers_;
  std::map<Index, Index> lines_;
  std::size_t last_line_ = 0;
  Index rows_ = 0;
  Index named_total_ = 0;  ///< The policies whose first level is "Total",
  Index last_named_ = 0;   ///< and the row of the last of them.
};

}  // namespace detail

RUNOFF_INLINE Policies read_policies(std::istream& in, const PolicyColumns& columns,
                                     const Dialect& dialect) {
  std::vector<std::string> names = columns.categories;
  names.insert(names.end(), columns.numbers.begin(), columns.numbers.end());
  const auto is_header = [&](const detail::Row& row) {
    const auto found = std::count_if(names.begin(), names.end(), [&](const auto& name) {
      return !detail::TableReader::matches(row.cells(), name).empty();
    });
    return found == std::ssize(names) ||
           (found > 0 && row.filled() >= std::min<std::size_t>(3, names.size()));
  };
  detail::TableReader table(in, dialect, is_header,
                            "It needs the columns " + detail::listed(names) + ".");
  return detail::PolicyReader(table, columns).read();
}

RUNOFF_INLINE Policies read_policies(const std::filesystem::path& path,
                                     const PolicyColumns& columns, const Dialect& dialect) {
  return detail::read_file(path,
                           [&](std::istream& in) { return read_policies(in, columns, dialect); });
}

}  // namespace runoff
