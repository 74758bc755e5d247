#pragma once

#include <runoff/core/types.hpp>
#include <runoff/io/detail/reading/layouts/amount_checks.hpp>
#include <runoff/io/detail/reading/layouts/claim_rows.hpp>
#include <runoff/io/detail/reading/layouts/loss_ratios.hpp>
#include <runoff/io/detail/reading/layouts/measure_rows.hpp>
#include <runoff/io/detail/reading/layouts/repeated_rows.hpp>
#include <runoff/io/detail/reading/layouts/running_premiums.hpp>
#include <runoff/io/detail/reading/layouts/skipped_levels.hpp>
#include <runoff/io/detail/reading/layouts/split_transactions.hpp>
#include <runoff/io/detail/reading/layouts/total_rows.hpp>
#include <runoff/io/detail/reading/layouts/unknown_amounts.hpp>

namespace runoff::detail {

/// Tables with a row for each cell, each transaction, or each claim at each valuation.
class LongLayout {
  using Label = AxisLabels::Found;

 public:
  /// `totals` says whether the amounts are totals to date.
  LongLayout(TableReader& table, const ReadOptions& options, bool totals)
      : table_(&table),
        options_(&options),
        numbers_(table.decimal(), table.delimiter()),
        periods_(options.dialect.date_order, options.fiscal_start),
        groups_(table, options),
        columns_(table, groups_, options),
        total_rows_(table, columns_, options),
        levels_(columns_),
        transactions_(totals ? std::vector<std::size_t>() : columns_.unused_texts(),
                      columns_.likely_claim()),
        currencies_(table, columns_),
        claim_column_(columns_.likely_claim()),
        totals_(totals) {
    learn();
    check_added_measures(table, columns_, options, totals);
    check_paid_is_not_incurred(table, columns_, numbers_, options);
    store_.on_plain_values = doubts_on_long_values(table, columns_, numbers_);
    if (columns_.claim) claims_.emplace(table, columns_, options, periods_, totals);
    if (const auto column = columns_.measure_names) measures_.emplace(table, *column, options);
    store_.is_long = true;
    store_.by_calendar = !options.days_a_year && names_valuation(columns_.header(columns_.lag));
    store_.blank_is_zero = options.blank == Blank::zero || (claims_ && !options.blank);
    store_.lag_unit = unit_named_by(columns_.header(columns_.lag));
    store_.origin_unit = unit_named_by(columns_.header(columns_.origin));
    store_.origin_heading = columns_.header(columns_.origin);
    store_.measures.clear();
    for (const auto& value : columns_.values) store_.measures.push_back(value.first);
  }

  CellStore read() {
    if (!claims_) store_.cells.reserve(table_->lines_ahead() * columns_.values.size());
    for (Row row; table_->next(row);) add_row(row);
    if (measures_) store_.measures = measures_->finish();
    premiums_.finish(store_);
    groups_.finish(store_);
    total_rows_.finish(store_);
    if (claims_) claims_->finish(store_);
    if (store_.cells.empty()) table_->refuse_no_rows(groups_.has_filters());
    check_sums();
    if (is_listing()) store_.on_plain_values = Remarks();
    if (is_listing() && !totals_ && store_.blank_is_zero)
      unknowns_.remark(store_.remarks, options_->blank.has_value());
    if (after_the_day_ > 0)
      store_.remarks.add(Code::later_transactions, "Left out ",
                         counted(after_the_day_, "transaction"),
                         " later in the month of the valuation.");
    Remarks remarks = table_->remarks();
    remarks.merge(numbers_.remarks());
    remarks.merge(store_.remarks);
    store_.remarks = std::move(remarks);
    return std::move(store_);
  }

  /// The same, with each claim in the origin that a first reading found for it.
  CellStore read_corrected(const CellStore& first) {
    store_.origins = first.origins;
    store_.corrected = first.corrected;
    rereading_ = true;
    return read();
  }

  /// Reads only the rows of some claims, under the labels that a first reading gave.
  std::vector<ListedClaim> read_followed(const CellStore& first, const FollowedClaims& followed) {
    if (!claims_) return {};
    store_.origins = first.origins;
    store_.developments = first.developments;
    store_.corrected = first.corrected;
    rereading_ = !first.corrected.empty();
    followed_ = &followed;
    claims_->follow();
    for (Row row; table_->next(row);) add_row(row);
    claims_->finish_tracking(store_);
    return std::move(store_.listed);
  }

 private:
  void learn() {
    check_ratios_beside(*table_, columns_);
    store_.in_percent = !columns_.claim && opens_with_percent_sign(*table_, columns_.values);
    bool day_numbers = folded(columns_.header(columns_.origin)).ends_with("day") &&
                       folded(columns_.header(columns_.lag)).ends_with("day");
    bool any_date = false;
    const auto learn_from = [&](const Row& row) {
      any_date = any_date || PeriodReader::may_be_date(row[columns_.origin]) ||
                 PeriodReader::may_be_date(row[columns_.lag]);
      periods_.learn(row[columns_.origin]);
      periods_.learn(row[columns_.lag]);
      for (const auto& value : columns_.values) numbers_.learn(without_percent(row[value.second]));
      if (const auto& premium = groups_.premium()) numbers_.learn(row[*premium]);
      const std::string_view origin = row[columns_.origin];
      if (day_numbers && PeriodReader::may_be_date(origin) && PeriodReader::dated(origin))
        day_numbers = false;
    };
    // With the decimal mark known and no dates, later rows have nothing to teach.
    table_->preview(learn_from, 100);
    if (any_date || day_numbers || !numbers_.settled()) table_->preview(learn_from);
    if (day_numbers && !options_->days_a_year) {
      fail<InputError>(Code::missing_option, table_->at_header(), ": ",
                       in_quotes(columns_.header(columns_.origin)), " and ",
                       in_quotes(columns_.header(columns_.lag)), " seem to count days. Give ",
                       mention("days-a-year", "365"), ", or the length of their year.");
    }
    if (const double days = options_->days_a_year.value_or(365); !(days >= 12 && days <= 366))
      fail<OptionError>(Code::out_of_range, "a year has 12 to 366 days, not ", days, ".");
  }

  /// Whether the rows are those of claims or of days, and not the cells of a table.
  [[nodiscard]] bool is_listing() const {
    return claims_ || options_->days_a_year || store_.origins.scattered() ||
           store_.developments.scattered();
  }

  /// Questions what was added up.
  void check_sums() {
    store_.on_repeats = levels_.advice_on_repeats();
    const auto is_sum = [](const StoredCell& cell) { return cell.second_line != 0; };
    const bool adds_rows =
        !totals_ && std::any_of(store_.cells.begin(), store_.cells.end(), is_sum);
    if (claims_ || adds_rows || (is_listing() && !totals_))
      check_listed_amounts(*table_, columns_, *options_);
    const Remarks said = table_->remarks();
    // Where dates stand for whole months, a claim may well have equal payments in each.
    if (store_.developments.scattered() && !said.has(Code::overlapping_files))
      repeats_.remark(store_.remarks);
    const bool questioned = said.has(Code::measures_added) || said.has(Code::currencies_added);
    if (questioned) return;
    if (is_listing()) return check_transactions();
    if (adds_rows) levels_.check_dimensions(*table_, total_rows_.totalled());
  }

  /// Parts that are summed over each count their claims, so that is not advised.
  void check_transactions() {
    for (const auto& [column, levels] : transactions_.splits()) {
      if (column == total_rows_.totalled()) continue;
      const std::string& name = columns_.header(column);
      // With no claims to show it, rows on the same dates need not be one transaction.
      if (!columns_.likely_claim() && names_line(name)) continue;
      const Message advice = claims_
                                 ? message_of("Unless they are parts of one amount, pick one with ",
                                              mention("where", text(name, "=", levels[0])), ".")
                                 : advice_on_levels(name, levels[0]);
      table_->remark(Code::levels_added, table_->heading_place(column).where(), "Column ",
                     in_quotes(name), " splits most transactions into ", listed(levels),
                     ", and these were added together. ", advice,
                     " If they are measures, such as paid and incurred, give ",
                     mention("measure-column", name), ".");
    }
  }

  /// A row without an amount adds nothing, so it splits nothing.
  [[gnu::noinline]] void follow_transaction(const Row& row, int segment, Label origin,
                                            Label development) {
    if (!has_amount(row)) return;
    transactions_.add(row, key_of(segment, origin, development));
  }

  static std::uint64_t key_of(int segment, Label origin, Label development) {
    std::uint64_t key = 0;
    for (const int part : {segment, origin.id, origin.day, development.id, development.day})
      key = (key * 1'000'003U) + static_cast<std::uint64_t>(part);
    return key;
  }

  [[nodiscard]] bool has_amount(const Row& row) const {
    return row[columns_.values[0].second].find_first_of("123456789") != std::string_view::npos;
  }

  /// Notes what would show that dated transactions are missing, or given twice.
  void note_dated(const Row& row, int segment, Label origin, Label development) {
    store_.add_day(segment, development);
    if (!claim_column_) return;
    const std::uint64_t key = key_of(segment, origin, development);
    if (!repeats_.wants(key) || !has_amount(row)) return;
    if (claims_ && claims_->is_level(columns_.values[0].first)) return;
    repeats_.add(row, key, segment, store_.developments[development.id].dates().start);
  }

  /// Skips a footnote or a total. Only a row whose labels do not begin with digits can be one.
  bool skipped(const Row& row) {
    const std::string_view origin = row[columns_.origin];
    const std::string_view lag = row[columns_.lag];
    const auto plain = [](std::string_view label) {
      return !label.empty() && is_digit(label.front()) && is_digit(label.back());
    };
    if (plain(origin) && plain(lag)) return false;
    if (row.filled() == 1 && !NumberReader::numeric(row.first_filled())) {
      table_->skip(row, "no numbers");
      return true;
    }
    const bool unlabelled = origin.empty() || lag.empty();
    if (names_total(origin) || names_total(lag) ||
        (unlabelled && names_total(row.first_filled()))) {
      table_->skip(row, "a total or earlier years");
      return true;
    }
    if (!unlabelled) return false;
    const std::size_t column = origin.empty() ? columns_.origin : columns_.lag;
    row.place(column).refuse(Code::missing_data, in_quotes(columns_.header(column)),
                             " is empty. Fill it in, or if the row is a total, leave it out with ",
                             mention("range"), ".");
  }

  /// The period, from 1, of a day that is counted from 1.
  std::pair<int, int> period_and_day(const Row& row, std::size_t column) {
    const double day = numbers_.require(row[column], row.place(column));
    if (day < 1 || day > 1e6)
      row.place(column).refuse(Code::unreadable_label, in_quotes(row[column]),
                               " is not a day counted from 1.");
    const double length =
        options_->days_a_year.value_or(365) * months_in(options_->grain.value_or(Grain::year)) / 12;
    return {1 + static_cast<int>((std::floor(day) - 1) / length), static_cast<int>(day)};
  }

  Label origin_of(const Row& row) {
    const Place place = row.place(columns_.origin);
    if (!options_->days_a_year) return store_.origins.add(row[columns_.origin], place, periods_);
    return store_.origins.add(text(period_and_day(row, columns_.origin).first), place, periods_);
  }

  Label development_of(const Row& row, std::size_t column) {
    if (!options_->days_a_year)
      return store_.developments.add(row[column], row.place(column), periods_);
    const auto [origin, lost] = period_and_day(row, columns_.origin);
    const auto [period, day] = period_and_day(row, column);
    if (day < lost)
      row.place(column).refuse(Code::before_origin, "the date is before the date of the loss.");
    return {store_.developments.add(text(period - origin + 1), row.place(column), periods_).id,
            day};
  }

  [[nodiscard]] bool after_the_day(Label development) const {
    return options_->valuation_day && development.day > *options_->valuation_day &&
           store_.developments[development.id].dates().start == options_->valuation;
  }

  void add_row(const Row& row) {
    const int origin_code = options_->days_a_year ? Row::no_code : row.code(columns_.origin);
    const int lag_code = options_->days_a_year ? Row::no_code : row.code(columns_.lag);
    if (!(origins_.has(origin_code) && lags_.has(lag_code)) && skipped(row)) return;
    table_->check_width(row);
    if (const auto column = groups_.has_filters() ? groups_.left_out_by(row) : std::nullopt)
      return leave_out(row, *column);
    if (measures_ && !take_measure(*measures_, row)) return;
    const int segment = groups_.segment_of(row, store_);
    if (segment < 0) return groups_.skip_total(row);
    if (followed_ != nullptr && !is_followed(row, segment)) return;

    const Label written = origins_.find(origin_code, [&] { return origin_of(row); });
    const Label origin = rereading_ ? corrected(row, segment, written) : written;
    const Label development =
        lags_.find(lag_code, [&] { return development_of(row, columns_.lag); });
    if (after_the_day(development)) {
      ++after_the_day_;
      return;
    }
    if (development.day > 0 && !totals_ && !options_->days_a_year)
      note_dated(row, segment, origin, development);
    if (!store_.backdated && is_backdated(origin, development))
      store_.backdated = row.place(columns_.lag);
    if (claims_) begin_claim(*claims_, row, segment, origin, development);
    add_amounts(row, segment, origin, development, written);
  }

  [[nodiscard]] bool is_followed(const Row& row, int segment) const {
    return followed_->contains(ClaimHistories::hash_of(row[columns_.claim.value_or(0)], segment));
  }

  /// Makes the value that of the row's measure. False if that is not wanted.
  bool take_measure(MeasureRows& measures, const Row& row) {
    const auto measure = measures.of(row);
    if (measure) columns_.values[0].first = *measure;
    return measure.has_value();
  }

  [[nodiscard]] Label corrected(const Row& row, int segment, Label written) const {
    const auto found =
        store_.corrected.find({segment, std::string(row[columns_.claim.value_or(0)])});
    if (found == store_.corrected.end() || found->second.origin == written.id) return written;
    return {found->second.origin};
  }

  /// A row that a filter leaves out still shows how far the file reaches.
  void leave_out(const Row& row, std::size_t filtered) {
    if (filtered == columns_.origin || filtered == columns_.lag || options_->days_a_year) return;
    if (!has_amount(row)) return;
    store_.others.add(row[columns_.origin], row[columns_.lag], periods_);
  }

  /// Whether a date is before that of the loss, within one month.
  [[nodiscard]] bool is_backdated(Label origin, Label development) const {
    return development.day > 0 && development.day < origin.day &&
           store_.origins[origin.id].dates().start ==
               store_.developments[development.id].dates().start;
  }

  /// A premium stays with the origin that is `written` beside it.
  [[gnu::always_inline]] void add_amounts(const Row& row, int segment, Label origin,
                                          Label development, Label written) {
    CellStore& store = total_rows_.store_for(row, store_);
    if (!columns_.unused.empty() && &store == &store_) {
      currencies_.add(*table_, row, segment);
      const bool may_be_cell = !is_listing() || (totals_ && !claims_);
      if (may_be_cell) {
        levels_.add(row, segment, origin.id, development.id);
      } else if (transactions_.is_following()) {
        follow_transaction(row, segment, origin, development);
      }
    }
    const double rate = groups_.rate_of_claim(row);
    for (const auto& [measure, column] : columns_.values) {
      Entry entry = store_.in_percent && is_money(measure) ? read_percent(row, column)
                                                           : numbers_.read(row, column);
      entry.value *= rate;  // A listing of claims has only money.
      if (!claims_ || !claims_->is_level(measure)) {
        store.add(series_of(segment, measure), origin.id, development.id, entry, row.place(column));
        if (claims_) claims_->add_movement(measure, entry.value);
        if (entry.kind != Entry::Kind::number && &store == &store_)
          note_unknown(row, column, entry, development);
      } else if (entry.kind != Entry::Kind::blank) {
        if (entry.kind == Entry::Kind::not_a_number)
          numbers_.refuse(row[column], row.place(column));
        claims_->set(measure, entry.value);
      } else if (totals_) {
        claims_->set_blank(measure);
      }
    }
    if (const auto& column = groups_.premium(); column && &store == &store_) {
      Entry premium = numbers_.read(row, *column);
      premium.value *= rate;
      if (totals_ && !claims_) {
        premiums_.add(segment, written.id, development.id, premium, row.place(*column));
      } else {
        store_.add_premium(segment, written.id, premium, row.place(*column));
      }
    }
  }

  /// For a movement that is no number. One after the valuation is left out, so it hides nothing.
  void note_unknown(const Row& row, std::size_t column, const Entry& entry, Label development) {
    if (entry.kind == Entry::Kind::dash || row[column].empty()) return;
    const auto& date = store_.developments[development.id].period;
    if (date && options_->valuation && date->start > *options_->valuation) return;
    unknowns_.add(row, column, columns_, numbers_);
  }

  Entry read_percent(const Row& row, std::size_t column) {
    if (const auto entry = numbers_.try_read_percent(row[column], row.place(column))) return *entry;
    numbers_.refuse(row[column], row.place(column));
  }

  void read_limit(ClaimRows& claims, const Row& row, std::size_t column) {
    if (among(folded(row[column]), "none unlimited")) return;
    const Entry limit = numbers_.read(row, column);
    if (limit.kind == Entry::Kind::number)
      claims.set_limit(limit.value * groups_.rate_of_claim(row), row.place(column));
  }

  void begin_claim(ClaimRows& claims, const Row& row, int segment, Label origin,
                   Label development) {
    claims.begin(row, store_, segment, origin.id,
                 claims.moment(store_, development, row[columns_.lag]));
    if (followed_ != nullptr && columns_.policy_limit)
      read_limit(claims, row, *columns_.policy_limit);
    const auto& column = columns_.report_date;
    // A snapshot counts the claims that are in it, and only a listing can go back before its first
    // row.
    if (!column || row[*column].empty() || claims.is_level(Measure::paid)) return;
    if (options_->days_a_year || store_.developments[development.id].period)
      claims.report(claims.moment(store_, development_of(row, *column), {}));
  }

  TableReader* table_;
  const ReadOptions* options_;
  NumberReader numbers_;
  PeriodReader periods_;
  RowGroups groups_;
  LongColumns columns_;
  TotalRows total_rows_;
  SkippedLevels levels_;
  SplitTransactions transactions_;
  Currencies currencies_;
  RepeatedRows repeats_;
  std::optional<std::size_t> claim_column_;  ///< Even if the claims are not followed.
  bool totals_;
  std::optional<ClaimRows> claims_;
  std::optional<MeasureRows> measures_;
  RunningPremiums premiums_;
  UnknownAmounts unknowns_;
  bool rereading_ = false;
  const FollowedClaims* followed_ = nullptr;  ///< Only in the second reading of large claims.
  CellStore store_;
  ByCode<Label> origins_;
  ByCode<Label> lags_;
  Index after_the_day_ = 0;
};

}  // namespace runoff::detail
