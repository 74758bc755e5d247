#pragma once

#include <runoff/io/detail/reading/cells/cell_store.hpp>
#include <runoff/io/detail/reading/rows/row_rates.hpp>
#include <runoff/io/detail/reading/rows/table_reader.hpp>
#include <runoff/io/read_options.hpp>

namespace runoff::detail {

/// Remembers what a column's cells stand for, by their codes.
template <class Meaning>
class ByCode {
 public:
  [[nodiscard]] bool has(int code) const {
    return static_cast<std::size_t>(code) < known_.size() && known_[code].has_value();
  }

  /// Calls `work_out()` unless the code has been seen.
  template <std::invocable<> WorkOut>
  Meaning find(int code, const WorkOut& work_out) {
    if (code == Row::no_code) return work_out();
    if (code >= std::ssize(known_)) known_.resize(code + 1);
    std::optional<Meaning>& meaning = known_[code];
    if (!meaning) meaning = work_out();
    return *meaning;
  }

 private:
  std::vector<std::optional<Meaning>> known_;
};

/// The columns that `segment` names: itself if the header has it, or else its parts between commas.
template <class Text>
std::vector<std::string> segment_columns(const std::vector<Text>& header,
                                         const std::optional<std::string>& segment) {
  if (!segment) return {};
  if (!TableReader::matches(header, *segment).empty()) return {*segment};
  std::vector<std::string> names(1);
  for (const char c : *segment) {
    if (c == ',') {
      names.emplace_back();
    } else {
      names.back() += c;
    }
  }
  return names;
}

/// What to do with a column whose levels tell apart rows of the same origin and lag. `level` is the
/// one that is likely to be wanted.
inline Message advice_on_levels(const std::string& column, std::string_view level) {
  return message_of("To pick one give ", mention("where", text(column, "=", level)),
                    ", to add them up ", mention("sum-over", column),
                    ", or to keep them apart in a portfolio ", mention("segment", column), ".");
}

/// Which rows of a table are wanted, and the segment and premium of each. Both layouts use it.
class RowGroups {
 public:
  RowGroups(TableReader& table, const ReadOptions& options)
      : table_(&table),
        keeps_totals_(options.totals == Totals::keep),
        converts_rows_(options.claim.has_value()),
        rates_(table, options.currency, options.in_currency, options.exchange_rates) {
    for (const auto& name : segment_columns(table.header(), options.segment))
      keys_.push_back(table.column(name));
    named_by_ = keys_.size();
    for (const auto& name : options.sum_over) keys_.push_back(table.column(name));
    for (const auto& filter : options.where)
      filters_.push_back({table.column(filter.column), filter.text});
    if (options.group) group_ = table.column(*options.group);
    if (options.premium) premium_ = table.column(*options.premium);
  }

  /// Those of the segments, of the levels that are added, and of the premium.
  [[nodiscard]] std::vector<std::size_t> columns() const {
    std::vector<std::size_t> all = keys_;
    if (premium_) all.push_back(*premium_);
    for (const auto& column : {group_, rates_.column()}) {
      if (column && std::find(all.begin(), all.end(), *column) == all.end()) all.push_back(*column);
    }
    return all;
  }
  [[nodiscard]] const std::optional<std::size_t>& premium() const { return premium_; }
  void set_premium(std::size_t column) { premium_ = column; }
  [[nodiscard]] bool filters(std::size_t column) const {
    return std::any_of(filters_.begin(), filters_.end(),
                       [&](const Filter& filter) { return filter.column == column; });
  }
  [[nodiscard]] bool uses(std::size_t column) const {
    const auto own = columns();
    return filters(column) || std::find(own.begin(), own.end(), column) != own.end();
  }
  [[nodiscard]] bool has_filters() const { return !filters_.empty(); }

  /// A claim is followed in the reporting currency, whatever those of its rows. Other rows are kept
  /// apart by currency, and converted once they are triangles.
  double rate_of_claim(const Row& row) { return converts_rows_ ? rates_.of(row) : 1; }

  /// The column of a filter that leaves the row out, if there is one.
  std::optional<std::size_t> left_out_by(const Row& row) {
    for (Filter& filter : filters_) {
      const std::string_view cell = row[filter.column];
      if (cell == filter.words) continue;
      if (cell.empty() && filter.empty_line == 0) filter.empty_line = row.line();
      if (cell.size() == filter.words.size() && filter.near_miss.empty() &&
          lowered(cell) == lowered(filter.words))
        filter.near_miss = cell;
      return filter.column;
    }
    return std::nullopt;
  }

  /// Negative for a row of totals over the segments.
  int segment_of(const Row& row, CellStore& store) {
    const int code = keys_.size() == 1 ? row.code(keys_[0]) : Row::no_code;
    const int segment =
        keys_.empty() ? 0 : segments_.find(code, [&] { return named_segment(row, store); });
    if (group_ && segment >= 0)
      check_group(row, *group_, keys_.empty() ? "" : store.segments[segment], store);
    return segment;
  }

  void skip_total(const Row& row) {
    table_->skip(row.line(), row.first_filled(), "a total of the segments", Code::skipped_totals,
                 message_of(". If it is a segment, give ", mention("totals", "keep")));
  }

  /// Names the one segment of a table that has none, and warns of names that differ only in case.
  void finish(CellStore& store) {
    if (keys_.empty()) store.segments = {""};
    if (keys_.empty() && !converts_rows_) store.rates = {rates_.of_file()};
    check_spelling(store);
    check_filters();
  }

 private:
  void check_spelling(const CellStore& store) {
    std::map<std::string, std::string_view> seen;
    for (const std::string& name : store.segments) {
      const std::string_view twin = seen.emplace(lowered(name), name).first->second;
      if (twin == name) continue;
      table_->remark(Code::similar_segments, RemarkPlace{.segment = name}, in_quotes(twin), " and ",
                     in_quotes(name),
                     " are different segments. If they are one, spell them alike.");
    }
  }

  void check_filters() {
    for (const Filter& filter : filters_) {
      if (filter.empty_line > 0)
        table_->remark(Code::empty_filter_cells,
                       Place{filter.empty_line, filter.column + 1}.where(), "Rows with an empty ",
                       in_quotes(table_->header()[filter.column]), " were left out, from ",
                       Place{filter.empty_line}.name(),
                       ". If it is written only on the first row of each segment, fill it down.");
      if (filter.near_miss.empty()) continue;
      table_->remark(Code::filter_near_miss, table_->heading_place(filter.column).where(),
                     "The rows of ", in_quotes(filter.near_miss), " were left out, since only ",
                     in_quotes(filter.words), " was asked for. If they are one, spell them alike.");
    }
  }

  struct Filter {
    std::size_t column;
    std::string words;
    std::string near_miss = {};
    std::size_t empty_line = 0;  ///< The first with nothing in the column.
  };

  static void check_group(const Row& row, std::size_t column, const std::string& segment,
                          CellStore& store) {
    const std::string& group = store.groups.try_emplace(segment, row[column]).first->second;
    if (group == row[column] && !group.empty()) return;
    row.place(column).refuse(Code::mismatched_data, "the group is ", in_quotes(row[column]),
                             ". Each segment needs one, on all its rows.");
  }

  int named_segment(const Row& row, CellStore& store) {
    std::string_view key = row[keys_[0]];
    if (keys_.size() > 1) {
      joined_.clear();
      for (const std::size_t column : keys_) joined_.append(row[column]).push_back('\n');
      key = joined_;
    }
    const auto id = known_.find(key);
    return id ? *id : new_segment(key, row, store);
  }

  [[gnu::noinline]] int new_segment(std::string_view key, const Row& row, CellStore& store) {
    std::vector<std::string> names;
    for (const std::size_t column : keys_) {
      if (row[column].empty() && column != rates_.column())
        row.place(column).refuse(Code::missing_data, "the segment is empty.");
      if (!keeps_totals_ && among(folded(row[column]), "total totals grandtotal")) return -1;
      if (names.size() < named_by_) names.emplace_back(row[column]);
    }
    const double rate = rates_.of(row);
    if (!converts_rows_) store.rates.push_back(rate);
    const auto id = static_cast<int>(store.segments.size());
    known_.set(key, id);
    store.segments.push_back(listed(names, " / ", names.size()));
    return id;
  }

  TableReader* table_;
  bool keeps_totals_;
  bool converts_rows_;
  RowRates rates_;
  std::vector<std::size_t> keys_;
  std::size_t named_by_ = 0;  ///< The first so many keys name the segment.
  std::vector<Filter> filters_;
  std::optional<std::size_t> premium_;
  std::optional<std::size_t> group_;
  Dictionary known_;
  ByCode<int> segments_;
  std::string joined_;
};

}  // namespace runoff::detail
