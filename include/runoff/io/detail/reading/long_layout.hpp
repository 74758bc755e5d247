#pragma once

#include <algorithm>
#include <optional>
#include <runoff/io/detail/reading/cell_store.hpp>
#include <runoff/io/read_options.hpp>
#include <string>
#include <utility>
#include <vector>

/// Tables with a row for each cell or each transaction.
namespace runoff::detail {

/// `cells` are those of a header, or of a row that may be one.
template <class Text>
bool is_long_header(const std::vector<Text>& cells, const ReadOptions& options) {
  if (cells.size() < 3 || std::count_if(cells.begin(), cells.end(), NumberReader<>::numeric) > 1)
    return false;
  const auto has = [&](const std::optional<std::string>& name, const auto& recognised) {
    return name ? !TableReader<>::matches(cells, *name).empty()
                : std::any_of(cells.begin(), cells.end(), recognised);
  };
  const auto lag_like = [](std::string_view cell) {
    return development_rank(cell) > 0 && !parse_count(cell);
  };
  const auto never = [](std::string_view /*cell*/) { return false; };
  // One named column is enough, so that a mistyped name is reported with the columns that there
  // are.
  return (has(options.origin, names_origin) && has(options.lag, lag_like)) ||
         has(options.lag, never) || has(options.value, never) || has(options.segment, never);
}

template <Deferred = double>
class LongLayout {
 public:
  LongLayout(TableReader<>& table, const ReadOptions& options)
      : table_(&table),
        numbers_(options.dialect.decimal, table.delimiter()),
        periods_(options.dialect.date_order, options.fiscal_start) {
    if (options.segment) segment_ = take(table.column(*options.segment));
    if (options.premium) premium_ = take(table.column(*options.premium));
    for (const auto& name : {options.origin, options.lag, options.value}) {
      if (name) take(table.column(*name));
    }
    const auto& header = table.header();
    for (const auto& filter : options.where)
      filters_.emplace_back(table.column(filter.column), filter.text);
    origin_ = choose(options.origin, "--origin",
                     [&](std::size_t k) { return names_origin(header[k]) ? 1 : 0; });
    lag_ = choose(options.lag, "--lag", [&](std::size_t k) { return development_rank(header[k]); });
    const auto numeric = numeric_columns();
    const bool one_left = std::count_if(header.begin(), header.end(), [](const auto& name) {
                            return !name.empty();
                          }) == std::ssize(taken_) + 1;
    value_ = choose(options.value, "--value", [&](std::size_t k) {
      if (header[k].empty() || development_rank(header[k]) > 0) return 0;
      return names_value(header[k]) ? 2 : static_cast<int>(one_left || numeric[k]);
    });
  }

  CellStore<> read() {
    table_->preview([&](const Row& row) {
      periods_.learn(row[origin_]);
      periods_.learn(row[lag_]);
      numbers_.learn(row[value_]);
      if (premium_) numbers_.learn(row[*premium_]);
    });
    store_.is_long = true;
    store_.by_calendar = names_valuation(table_->header()[lag_]);
    if (!segment_) store_.segments = {""};
    for (Row row; table_->next(row);) add_row(row);
    if (store_.cells.empty())
      fail<InputError>("there are no rows under the header on line ", table_->header_line(),
                       filters_.empty() ? "." : " that match the filter.");
    note_unused_columns();
    store_.notes = table_->notes();
    merge(store_.notes, numbers_.notes());
    return std::move(store_);
  }

 private:
  std::size_t take(std::size_t column) {
    if (taken(column))
      fail<OptionError>("column ", in_quotes(table_->header()[column]),
                        " is named for two purposes.");
    taken_.push_back(column);
    return column;
  }

  [[nodiscard]] bool taken(std::size_t column) const {
    return std::find(taken_.begin(), taken_.end(), column) != taken_.end();
  }

  /// The named column, or else the one free column of the highest rank.
  template <class Rank>
  std::size_t choose(const std::optional<std::string>& name, std::string_view option,
                     const Rank& rank) {
    if (name) return table_->column(*name);
    int best = 1;
    std::size_t chosen = 0;
    std::vector<std::string> tied;
    for (std::size_t k = 0; k < table_->header().size(); ++k) {
      const int here = taken(k) ? 0 : rank(k);
      if (here < best) continue;
      if (here > best) tied.clear();
      best = here;
      chosen = k;
      tied.push_back(table_->header()[k]);
    }
    if (tied.size() == 1) return take(chosen);
    fail<InputError>("line ", table_->header_line(), ": it is not clear which column holds the ",
                     option.substr(2), ". Give ", option, " with one of ",
                     listed(tied.empty() ? table_->header() : tied, ", ", 20), ".");
  }

  std::vector<bool> numeric_columns() {
    std::vector<int> balance(table_->header().size(), 0);
    int rows = 0;
    table_->preview([&](const Row& row) {
      if (++rows > 100) return;
      for (std::size_t k = 0; k < balance.size() && k < row.size(); ++k)
        balance[k] += NumberReader<>::numeric(row[k]) ? 1 : -1;
    });
    std::vector<bool> numeric;
    numeric.reserve(balance.size());
    for (const int count : balance) numeric.push_back(count > 0);
    return numeric;
  }

  /// Skips a footnote or a total. Only a row whose labels do not begin with digits can be one.
  bool skipped(const Row& row) {
    const auto plain = [](std::string_view label) {
      return !label.empty() && is_digit(label.front()) && is_digit(label.back());
    };
    if (plain(row[origin_]) && plain(row[lag_])) return false;
    if (row.filled() == 1 && !NumberReader<>::numeric(row.first_filled())) {
      table_->skip(row, "no numbers");
      return true;
    }
    const bool unlabelled = row[origin_].empty() || row[lag_].empty();
    if (names_total(row[origin_]) || names_total(row[lag_]) ||
        (unlabelled && names_total(row.first_filled()))) {
      table_->skip(row, "a total or earlier years");
      return true;
    }
    if (!unlabelled) return false;
    const std::size_t column = row[origin_].empty() ? origin_ : lag_;
    fail<InputError>(row.place(column).name(), ": ", in_quotes(table_->header()[column]),
                     " is empty.");
  }

  /// Negative for a row of totals over the segments.
  int segment_in(const Row& row, std::size_t column) {
    const std::string_view name = row[column];
    if (const auto id = segments_.find(name)) return *id;
    if (name.empty()) fail<InputError>(row.place(column).name(), ": the segment is empty.");
    if (among(folded(name), "total totals grandtotal")) return -1;
    segments_.set(name, static_cast<int>(store_.segments.size()));
    store_.segments.emplace_back(name);
    return static_cast<int>(store_.segments.size()) - 1;
  }

  void add_row(const Row& row) {
    if (skipped(row)) return;
    table_->check_width(row);
    bool wanted = true;
    bool by_period = false;  // Whether the row is left out for its origin or its date.
    for (const auto& [column, words] : filters_) {
      if (row[column] == words) continue;
      wanted = false;
      by_period = by_period || column == origin_ || column == lag_;
    }
    if (!wanted) {
      const bool has_amount = row[value_].find_first_of("123456789") != std::string_view::npos;
      if (has_amount && !by_period) store_.others.add(row[origin_], row[lag_], periods_);
      return;
    }
    const int segment = segment_ ? segment_in(row, *segment_) : 0;
    if (segment < 0) return table_->skip(row, "a total of the segments");
    const auto origin = store_.origins.add(row[origin_], row.place(origin_), periods_);
    const auto development = store_.developments.add(row[lag_], row.place(lag_), periods_);
    if (development.day > 0 && development.day < origin.day && !store_.backdated &&
        store_.origins[origin.id].period->start ==
            store_.developments[development.id].period->start) {
      store_.backdated = row.place(lag_);
    }
    store_.add(segment, origin.id, development.id, numbers_.read(row[value_], row.place(value_)),
               row.place(value_));
    if (premium_) add_premium(row, *premium_, segment, origin.id);
  }

  void add_premium(const Row& row, std::size_t column, int segment, int origin) {
    const Entry entry = numbers_.read(row[column], row.place(column));
    if (entry.kind != Entry::Kind::number) return;
    store_.premiums.resize(store_.segments.size());
    const double earlier = store_.premiums[segment].emplace(origin, entry.value).first->second;
    if (earlier == entry.value) return;
    fail<InputError>(row.place(column).name(), ": the premium is ", entry.value, ", but ", earlier,
                     " on an earlier row of the same origin.");
  }

  void note_unused_columns() {
    const auto& header = table_->header();
    std::vector<std::string> unused;
    for (std::size_t k = 0; k < header.size(); ++k) {
      const bool filtered = std::any_of(filters_.begin(), filters_.end(),
                                        [&](const auto& filter) { return filter.first == k; });
      if (!taken(k) && !filtered && !header[k].empty()) unused.push_back(in_quotes(header[k]));
    }
    if (unused.empty()) return;
    table_->note(text("Read ", in_quotes(header[value_]), " by ", in_quotes(header[origin_]),
                      " and ", in_quotes(header[lag_]), ". Skipped the column",
                      unused.size() > 1 ? "s " : " ", listed(unused), "."));
  }

  TableReader<>* table_;
  NumberReader<> numbers_;
  PeriodReader<> periods_;
  std::vector<std::size_t> taken_;
  std::size_t origin_ = 0;
  std::size_t lag_ = 0;
  std::size_t value_ = 0;
  std::optional<std::size_t> segment_;
  std::optional<std::size_t> premium_;
  std::vector<std::pair<std::size_t, std::string>> filters_;
  Dictionary<> segments_;
  CellStore<> store_;
};

}  // namespace runoff::detail
