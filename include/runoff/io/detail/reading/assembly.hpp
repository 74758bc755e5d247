#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <runoff/core/experience.hpp>
#include <runoff/core/origin_values.hpp>
#include <runoff/core/reshape.hpp>
#include <runoff/io/detail/reading/cell_basis.hpp>
#include <runoff/io/detail/reading/data_notes.hpp>
#include <runoff/io/detail/reading/lag_axis.hpp>
#include <runoff/io/detail/reading/period_codes.hpp>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace runoff::detail {

/// Puts a file's cells on common axes, finds its valuation, and hands out each segment's triangle.
template <Deferred = double>
class Assembly {
 public:
  /// Takes the cells out of `store`, and adds to its notes.
  Assembly(CellStore<>& store, ReadOptions options, CellBasis basis)
      : store_(store),
        options_(std::move(options)),
        snapshots_(store.by_claim && basis == CellBasis::cumulative),
        basis_(snapshots_ ? CellBasis::incremental : basis),
        sparse_(store_.is_long && basis_ == CellBasis::incremental) {
    settle_period_codes(store_, options_, sparse_);
    settle_years_back(store_.origins);
    const bool dated = store_.origins[0].period && store_.developments[0].period;
    transactions_ = sparse_ && !snapshots_ &&
                    (store_.origins.scattered() || store_.developments.scattered() ||
                     (dated && options_.grain));
    if (options_.valuation_day && !transactions_)
      fail<OptionError>("only dated transactions can be valued in mid-month.");
    store_.origins.settle_split_years(options_.fiscal_start);
    store_.developments.settle_split_years(options_.fiscal_start);
    origins_ = origin_axis(
        store_, options_,
        (transactions_ || (snapshots_ && dated)) && (options_.grain || store_.origins.scattered()),
        sparse_);
    lags_ = LagAxisBuilder<>(store_, origins_, options_).build(transactions_, sparse_);
    place_cells();
    find_ages();
    if (!transactions_) follow_other_rows();
    settle_marks();
    settle_case_column();
    check_size();
  }

  [[nodiscard]] const std::vector<std::string>& segments() const { return store_.segments; }
  [[nodiscard]] const Notes& notes() const { return store_.notes; }
  /// Whether transactions were put into periods.
  [[nodiscard]] bool binned() const { return lags_.valuation.has_value(); }

  /// A segment's triangles have its own span of origins. The file's notes are attached if it has
  /// only this segment. With `count_rows`, its reported claims are the rows in each cell.
  [[nodiscard]] Experience experience(int segment, bool count_rows = false) const {
    const Axes axes = axes_of(segment);
    std::optional<Experience> all;
    const auto add = [&](Measure measure, const AdditiveTriangle& triangle) {
      all = all ? all->with(measure, triangle)
                : std::visit(
                      [&](const auto& own) {
                        return Experience(own.with_measure(measure), premiums(segment));
                      },
                      triangle);
    };
    for (const Measure measure : store_.measures) add(measure, triangle(segment, measure, axes));
    if (count_rows)
      add(Measure::reported, cells_of<Incremental>(segment, store_.measures[0], axes, true));
    return all.value().with_measure(
        all.value().measures().front() == Measure::paid ? Measure::paid : store_.measures[0]);
  }

  /// Whether a segment has a number by the valuation that was asked for.
  [[nodiscard]] bool has_data(int segment) const {
    const auto& time = labels_.timeline;
    const auto ages = time && options_.valuation ? ages_at(*time, *options_.valuation) : ages_;
    const auto counts = [&](const Placed& one) {
      return one.cell.entry.kind == Entry::Kind::number &&
             one.at.lag + options_.cut_back < ages[one.at.origin];
    };
    return std::any_of(store_.measures.begin(), store_.measures.end(), [&](Measure measure) {
      const auto& cells = placed_[series_of(segment, measure)];
      return std::any_of(cells.begin(), cells.end(), counts);
    });
  }

 private:
  struct Placed {
    Cell at;
    StoredCell cell;
  };

  [[nodiscard]] bool alone() const { return segments().size() == 1 && segments()[0].empty(); }

  /// A segment's first row of the common grid, and the one after its last.
  [[nodiscard]] std::pair<Index, Index> rows_of(int segment) const {
    Index first = origins_.size();
    Index last = 0;
    for (const Measure measure : store_.measures) {
      const auto& cells = placed_[series_of(segment, measure)];
      if (cells.empty()) continue;
      first = std::min(first, cells.front().at.origin);
      last = std::max(last, cells.back().at.origin + 1);
    }
    if (alone() || last == 0) first = 0;
    Index end = alone() || sparse_ || last == 0 ? origins_.size() : last;
    while (end > first && ages_[end - 1] == 0) --end;
    return {end == first ? 0 : first, end};
  }

  [[nodiscard]] Axes axes_of(int segment) const {
    const auto [first, end] = rows_of(segment);
    return sub_axes(Axes(labels_, ages_), first, end);
  }

  template <AdditiveBasis Basis>
  [[nodiscard]] Triangle<Basis> cells_of(int segment, Measure measure, const Axes& axes,
                                         bool count_rows = false) const {
    const auto& cells = placed_[series_of(segment, measure)];
    const Index first = rows_of(segment).first;
    const bool balances = measure == Measure::case_reserves && case_balances_;
    auto next = cells.begin();
    std::optional<double> last;
    return {axes, [&](Index i, Index j) {
              while (next != cells.end() && before(next->at, {first + i, j})) ++next;
              if (next != cells.end() && next->at == Cell{first + i, j}) {
                last = count_rows ? next->cell.rows : next->cell.entry.value;
                if (next->cell.entry.kind != Entry::Kind::number) last.reset();
              } else if (!balances || j == 0) {  // A balance without a row stays as it was.
                last = sparse_ ? std::optional<double>(0) : std::nullopt;
              }
              return last;
            }};
  }

  /// A claim's movements are known only in sum between snapshots, and before the first of them.
  [[nodiscard]] Triangle<Cumulative> at_snapshots(const Triangle<Incremental>& movements) const {
    const Triangle<Cumulative> totals = cumulative(movements);
    std::set<Index> seen;
    for (const auto& cells : placed_) {
      for (const Placed& one : cells) seen.insert(one.at.lag - ages_[one.at.origin] + 1);
    }
    const Axes& axes = totals.axes();
    return {axes, [&](Index i, Index j) {
              return !axes.timeline() || axes.calendar(i, j) == 0 ||
                             seen.contains(axes.calendar(i, j))
                         ? totals(i, j)
                         : std::nullopt;
            }};
  }

  [[nodiscard]] AdditiveTriangle triangle(int segment, Measure measure, const Axes& axes) const {
    const auto noted = [&]<AdditiveBasis Basis>(const Triangle<Basis>& found) {
      Notes all = alone() ? notes() : Notes{};
      if (basis_ != CellBasis::average) note_unknown_cells(found, all);
      const bool doubtful =
          basis_ != CellBasis::average && !store_.by_claim && !store_.developments.scattered();
      Notes doubts;
      if (doubtful && measure != Measure::case_reserves && measure != Measure::open)
        note_doubtful_basis(found, doubts);
      merge(all, doubts, measure == Measure::paid ? "" : text("In ", name_of(measure), ": "));
      return AdditiveTriangle(Triangle<Basis>(axes, found, std::move(all)));
    };
    if (snapshots_) return noted(at_snapshots(cells_of<Incremental>(segment, measure, axes)));
    const bool movements =
        basis_ == CellBasis::incremental && !(measure == Measure::case_reserves && case_balances_);
    return movements ? noted(cells_of<Incremental>(segment, measure, axes))
                     : noted(cells_of<Cumulative>(segment, measure, axes));
  }

  /// Where dates are put into origins, each row repeats its origin's premium. Where periods are,
  /// each has its own.
  [[nodiscard]] OriginValues premiums(int segment) const {
    if (segment >= std::ssize(store_.premiums)) return {};
    std::map<Index, double> by_row;
    for (const auto& [origin, premium] : store_.premiums[segment]) {
      const auto [held, is_new] = by_row.emplace(origins_.row_of[origin], premium);
      if (!is_new && !store_.origins.scattered()) held->second += premium;
      if (is_new || !store_.origins.scattered() || held->second == premium) continue;
      fail<InputError>("origin ", origins_.labels[held->first], " has the premiums ", held->second,
                       " and ", premium, ". Its rows must all repeat one.");
    }
    OriginValues found;
    for (const auto& [row, premium] : by_row) {
      found.origins.push_back(origins_.labels[row]);
      found.values.push_back(premium);
    }
    return found;
  }

  /// Balances are seldom negative, and their movements must be as claims settle.
  void settle_case_column() {
    const auto& measures = store_.measures;
    if (basis_ != CellBasis::incremental || store_.by_claim ||
        std::find(measures.begin(), measures.end(), Measure::case_reserves) == measures.end())
      return;
    Index negative = 0;
    Index cells = 0;
    for (int segment = 0; segment < std::ssize(segments()); ++segment) {
      for (const Placed& one : placed_[series_of(segment, Measure::case_reserves)]) {
        negative += one.cell.entry.value < 0 ? 1 : 0;
        cells += one.cell.entry.value != 0 ? 1 : 0;
      }
    }
    case_balances_ = options_.case_column ? options_.case_column == CaseColumn::balances
                                          : 6 * negative < std::max<Index>(1, cells);
    if (case_balances_ && transactions_)
      fail<InputError>(
          "balances of case reserves cannot be added over transactions. Give --claim, or "
          "--case-column movements if that is what they are.");
    if (options_.case_column) return;
    store_.notes.push_back(case_balances_
                               ? text(negative > 0 ? warning_mark : "",
                                      "The case reserves were read as balances",
                                      negative > 0 ? ", though a few are negative" : "",
                                      ". If they are movements, give --case-column movements.")
                               : "The case reserves were read as movements, since many are "
                                 "negative. If they are balances, give --case-column balances.");
  }

  static bool before(Cell a, Cell b) {
    return std::tie(a.origin, a.lag) < std::tie(b.origin, b.lag);
  }

  [[nodiscard]] std::string name(Cell at) const {
    return text("origin ", origins_.labels[at.origin], ", lag ", lags_.labels[at.lag]);
  }

  void place_cells() {
    placed_.resize(segments().size() * all_measures.size());
    for (std::size_t k = 0; k < store_.cells.size(); ++k) {
      const StoredCell& cell = store_.cells[k];
      if (lags_.column_of[k] >= 0)
        placed_[cell.series].push_back({{origins_.row_of[cell.origin], lags_.column_of[k]}, cell});
    }
    store_.cells = {};
    store_.slots = {};
    Index repeated = 0;
    for (auto& cells : placed_) {
      std::sort(cells.begin(), cells.end(), [](const Placed& a, const Placed& b) {
        return a.at == b.at ? a.cell.place.line < b.cell.place.line : before(a.at, b.at);
      });
      std::vector<Placed> merged;
      for (const Placed& one : cells) {
        if (!merged.empty() && merged.back().at == one.at) {
          store_.merge(merged.back().cell, one.cell);
        } else {
          merged.push_back(one);
        }
      }
      cells = std::move(merged);
    }
    for_each([&](const Placed& one) {
      if (one.cell.second_line == 0) return;
      ++repeated;
      if (sparse_) return;
      fail<InputError>(name(one.at), " is on line ", one.cell.place.line, " and again on line ",
                       one.cell.second_line, ". ", store_.on_repeats);
    });
    if (repeated == 0 || transactions_ || store_.by_claim || options_.days_a_year) return;
    if (!store_.premiums.empty())
      store_.notes.push_back(warning(
          "Rows that share an origin and a lag were added, but their premium was counted once. If "
          "each has its own, give --sum-over with the column that tells them apart."));
    store_.notes.push_back(text("Summed the rows that share an origin and a lag, in ",
                                counted(repeated / std::ssize(store_.measures), "cell"), "."));
  }

  template <class Visit>
  void for_each(const Visit& visit) {
    for (auto& cells : placed_) std::for_each(cells.begin(), cells.end(), visit);
  }

  /// For each origin, the lags up to the last cell that passes `counts(cell, the cell before it)`.
  template <class Counts>
  [[nodiscard]] std::vector<Index> recorded(const Counts& counts) const {
    std::vector<Index> found(origins_.size(), 0);
    for (const auto& cells : placed_) {
      for (std::size_t k = 0; k < cells.size(); ++k) {
        const auto& [at, cell] = cells[k];
        const double previous =
            k > 0 && cells[k - 1].at.origin == at.origin ? cells[k - 1].cell.entry.value : 0;
        if (cell.entry.kind == Entry::Kind::number && counts(cell.entry.value, previous))
          found[at.origin] = std::max(found[at.origin], at.lag + 1);
      }
    }
    return found;
  }

  /// Lags are months if the file says so or they step by 3, 6 or 12. If they step by 1 they count
  /// periods, whose length shows in how many an origin is behind the one before.
  [[nodiscard]] std::optional<Timeline> timeline(const std::vector<Index>& records) const {
    if (origins_.kind != LabelKind::period) return std::nullopt;
    const int step = lags_.size() == 1 && !lags_.valuation ? 0 : lags_.step;
    int unit = lags_.unit_months;
    if (unit == 0 && (step == 3 || step == 6 || step == 12)) unit = 1;
    if (unit == 0 && step == 1) {
      const auto behind = static_cast<int>(staircase(origins_.positions(), records).step);
      unit = origins_.months % behind == 0 ? origins_.months / behind : 0;
    }
    if (unit == 0 || step == 0 || lags_.ages.back() > 12 * limits::periods) return std::nullopt;
    Timeline time{.origin_months = origins_.months,
                  .lag_months = unit * step,
                  .first_age = unit * (lags_.ages[0] == 0 ? step : lags_.ages[0])};
    for (Index i = 0; i < origins_.size(); ++i) time.origin_starts.push_back(origins_.start(i));
    return time;
  }

  /// The length of a lag where the origins have no dates: as the labels or the headers state it.
  [[nodiscard]] int undated_lag_months(const std::vector<Index>& records) const {
    const int step = lags_.step;
    if (options_.days_a_year) return months_in(options_.grain.value_or(Grain::year));
    if (step < 1 || step > 12) return 12;
    if (lags_.unit_months > 0) return lags_.unit_months * step;
    if (step == 3 || step == 6 || store_.lag_unit == 1) return step;
    if (step == 1 && store_.lag_unit > 0) return store_.lag_unit;
    const auto behind = static_cast<int>(staircase(origins_.positions(), records).step);
    return step == 1 && store_.origin_unit > 0 && store_.origin_unit % behind == 0
               ? store_.origin_unit / behind
               : 12;
  }

  /// `on_one_diagonal` rules out equal ages, for data whose trailing cells may be absent or zero.
  void set_ages(const std::vector<Index>& records, bool on_one_diagonal) {
    labels_ = {origins_.labels, lags_.labels, timeline(records), options_.lag_months};
    if (const int months = undated_lag_months(records);
        !labels_.timeline && !labels_.lag_months && months != 12)
      labels_.lag_months = months;
    if (labels_.timeline && lags_.valuation) {
      ages_ = ages_at(*labels_.timeline, *lags_.valuation);
      return;
    }
    ages_ = infer_axes(labels_, records, lags_.size()).ages();
    if (!labels_.timeline && on_one_diagonal)
      ages_ = ages_on(staircase(origins_.positions(), records), origins_.positions());
  }

  void find_ages() {
    const auto records = recorded([](double /*value*/, double /*previous*/) { return true; });
    const bool on_one_diagonal = sparse_ && origins_.kind != LabelKind::words;
    set_ages(records, on_one_diagonal);
    if (options_.detect_filled_future && !transactions_ && !store_.by_claim &&
        origins_.size() > 1) {
      const auto notes = store_.notes.size();
      if (try_filled_future("zeros", records,
                            recorded([](double value, double /*previous*/) { return value != 0; })))
        return;
      set_ages(records, on_one_diagonal);
      if (basis_ == CellBasis::cumulative && notes == store_.notes.size()) {
        if (try_filled_future("repeats of the latest amount", records,
                              recorded(std::not_equal_to<>())))
          return;
        set_ages(records, on_one_diagonal);
      }
    }
    if (lags_.step == 0 && lags_.size() > 2)
      store_.notes.emplace_back(
          "The lags are unevenly spaced, so calendar periods count columns, not time.");
  }

  /// Whether the cells below some diagonal hold only a filler, and stand for the future. `moved`
  /// counts each origin's lags up to its last cell that is not a filler. The diagonal that those
  /// give is taken if it leaves the newest origin in its first period, or if several origins end on
  /// it.
  bool try_filled_future(std::string_view filler, const std::vector<Index>& records,
                         const std::vector<Index>& moved) {
    if (*std::max_element(moved.begin(), moved.end()) == 0) return false;
    const Index step = std::max<Index>(1, ages_[0] - ages_[1]);
    const std::vector<Index> stated = ages_;
    set_ages(moved, true);
    Index dropped = 0;
    Index on_the_edge = 0;
    Index newest = 0;
    bool clear_of_data = true;
    for (Index i = 0; i < origins_.size(); ++i) {
      dropped += std::max<Index>(0, records[i] - ages_[i]);
      on_the_edge += moved[i] > 0 && moved[i] == ages_[i] && ages_[i] < records[i] ? 1 : 0;
      if (ages_[i] > 0) newest = i;
      clear_of_data = clear_of_data && ages_[i] <= stated[i];
    }
    if (dropped == 0 || !clear_of_data) return false;
    // A valuation that was asked for shows the cells up to it to be data.
    if (const auto found = Axes(labels_, ages_).valuation(); found && options_.valuation > found)
      return false;
    const bool falls_to_zero = basis_ != CellBasis::incremental && filler == "zeros";
    const bool square = records.back() + 1 >= lags_.size();
    const bool young = ages_[newest] <= std::max(step, ages_[0] - ages_[1]) &&
                       (dropped >= 3 || records.back() == lags_.size());
    const bool future =
        falls_to_zero ? young || on_the_edge >= 2
                      : (young && (square || filler == "zeros")) || (square && on_the_edge >= 3);
    if (!future && (options_.cut_back > 0 || options_.valuation)) return false;
    store_.notes.push_back(
        future ? text("The cells after the latest diagonal are all ", filler,
                      ", and were read as the future. If they are data, give --full-square.")
               : warning("The latest diagonal holds nothing but ", filler,
                         ", and was read as data. If it is the future, empty those cells or give "
                         "--valuation."));
    return future;
  }

  /// Where the rows that a filter left out reach later diagonals, absent movements are zero up to
  /// there. Absent totals are unknown, so they keep their own valuation.
  void follow_other_rows() {
    Index ahead = 0;
    if (const auto own = Axes(labels_, ages_).valuation())
      ahead = (store_.others.latest_from(*own) - *own) /
              labels_.timeline.value_or(Timeline{}).lag_months;
    for (std::size_t k = 0; k < origins_.row_of.size() && lags_.step > 0; ++k) {
      const auto lag = store_.others.lags.find(store_.origins.labels()[k].text);
      if (lag == store_.others.lags.end()) continue;
      const Index reached = 1 + ((Index{lag->second} - lags_.ages[0]) / lags_.step);
      if (reached <= limits::periods) ahead = std::max(ahead, reached - ages_[origins_.row_of[k]]);
    }
    if (ahead == 0 || (!sparse_ && options_.valuation)) return;
    const std::string gap =
        text("The other rows of the file go on for ", counted(ahead, "more diagonal"));
    store_.notes.push_back(
        sparse_
            ? text(gap, ", in which these are taken to have no movement.")
            : warning(
                  gap,
                  ", so these are valued earlier. Add their latest totals, or give --valuation."));
    for (Index& age : ages_) age += sparse_ && age > 0 ? ahead : 0;
  }

  /// A few rows can stand for many large triangles. A cell takes about 48 bytes by the time that it
  /// has been read, accumulated, projected and forecast.
  void check_size() const {
    double cells = 0;
    for (int segment = 0; segment < std::ssize(segments()); ++segment) {
      const auto [first, end] = rows_of(segment);
      cells += static_cast<double>((end - first) * std::min(ages_[first], lags_.size()));
    }
    check_memory((40 + (8 * static_cast<double>(store_.measures.size()))) * cells,
                 options_.memory_budget,
                 text("the triangles of ", counted(std::ssize(segments()), "segment")),
                 "use a coarser grain");
  }

  /// Decides what dashes and NaNs mean, now that the past is known, and notes what was filled or
  /// dropped.
  void settle_marks() {
    const auto past = [&](const Placed& one) { return one.at.lag < ages_[one.at.origin]; };
    bool future_dashes = false;
    for_each([&](const Placed& one) {
      future_dashes = future_dashes || (!past(one) && one.cell.entry.kind == Entry::Kind::dash);
    });
    Index dashes = 0;
    Index present = 0;
    for_each([&](Placed& one) {
      if (!past(one)) return;
      ++present;
      Entry::Kind& kind = one.cell.entry.kind;
      if (kind == Entry::Kind::not_a_number) {
        fail<InputError>(one.cell.place.name(), " (", name(one.at),
                         "): NaN is not a finite number. Leave the cell empty if it is unknown.");
      }
      if (kind == Entry::Kind::blank && store_.blank_is_zero) kind = Entry::Kind::number;
      if (kind != Entry::Kind::dash) return;
      if (!options_.dash && future_dashes && basis_ == CellBasis::cumulative) {
        fail<InputError>(one.cell.place.name(), " (", name(one.at),
                         "): the dash could be zero or unknown, as dashes also fill the future. "
                         "Give --dash zero or --dash unknown.");
      }
      const bool zero = options_.dash ? *options_.dash == Dash::zero : basis_ != CellBasis::average;
      kind = zero ? Entry::Kind::number : Entry::Kind::blank;
      dashes += zero && !options_.dash ? 1 : 0;
    });
    if (dashes > 0)
      store_.notes.push_back(text("Read a dash as zero in ", counted(dashes, "past cell"),
                                  ". If it means unknown, give --dash unknown."));
    note_shape(present);
  }

  void note_shape(Index present) {
    Index past = 0;
    std::vector<std::string> empty;
    for (Index i = 0; i < origins_.size(); ++i) {
      past += std::min(ages_[i], lags_.size());
      if (ages_[i] == 0 && !transactions_) empty.push_back(origins_.labels[i]);
    }
    if (!empty.empty())
      store_.notes.push_back(text("Skipped origin ", listed(empty), ": no values yet."));
    present /= std::ssize(store_.measures);
    if (sparse_ && !store_.by_claim && segments().size() == 1 && present < past)
      store_.notes.push_back(
          text("There are no rows for ", counted(past - present, "past cell"), ", taken as zero."));
    const Index reached = *std::max_element(ages_.begin(), ages_.end());
    if (reached < lags_.size())
      store_.notes.push_back(text("Skipped the lags from ", lags_.labels[reached],
                                  " on: no origin has reached them."));
  }

  CellStore<>& store_;  // NOLINT(cppcoreguidelines-avoid-const-or-ref-data-members)
  ReadOptions options_;
  bool snapshots_;  ///< Whether the cells are the changes between snapshots of claims.
  CellBasis basis_;
  bool sparse_;  ///< Whether rows are movements, so that repeats add up and an absent cell is zero.
  bool transactions_ = false;
  bool case_balances_ = false;
  OriginAxis<> origins_;
  LagAxis lags_;
  std::vector<std::vector<Placed>> placed_;  ///< For each series, by origin and lag.
  Labels labels_;
  std::vector<Index> ages_;
};

}  // namespace runoff::detail
