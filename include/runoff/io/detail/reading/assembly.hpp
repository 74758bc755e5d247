#pragma once

#include <algorithm>
#include <optional>
#include <runoff/core/origin_values.hpp>
#include <runoff/core/reshape.hpp>
#include <runoff/io/detail/reading/data_notes.hpp>
#include <runoff/io/detail/reading/lag_axis.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff::detail {

enum class CellBasis { incremental, cumulative, average };

/// Puts a file's cells on common axes, finds its valuation, and hands out each segment's triangle.
template <Deferred = double>
class Assembly {
 public:
  Assembly(CellStore<> store, ReadOptions options, CellBasis basis)
      : store_(std::move(store)),
        options_(std::move(options)),
        basis_(basis),
        sparse_(store_.is_long && basis == CellBasis::incremental) {
    const bool dated = store_.origins[0].period && store_.developments[0].period;
    transactions_ = sparse_ && (store_.origins.scattered() || store_.developments.scattered() ||
                                (dated && options_.grain));
    store_.origins.settle_split_years(options_.fiscal_start);
    store_.developments.settle_split_years(options_.fiscal_start);
    origins_ = origin_axis(
        store_, options_, transactions_ && (options_.grain || store_.origins.scattered()), sparse_);
    lags_ = LagAxisBuilder<>(store_, origins_, options_).build(transactions_, sparse_);
    place_cells();
    find_ages();
    if (!transactions_) follow_other_rows();
    settle_marks();
    check_size();
  }

  [[nodiscard]] const std::vector<std::string>& segments() const { return store_.segments; }
  [[nodiscard]] const Notes& notes() const { return store_.notes; }
  /// Whether transactions were put into periods.
  [[nodiscard]] bool binned() const { return lags_.valuation.has_value(); }

  /// A segment's triangle has its own span of origins. `counts` gives the rows in each cell in
  /// place of their sum. The file's notes are attached if it has only this segment.
  template <AnyBasis B>
  [[nodiscard]] Triangle<B> triangle(std::size_t segment, bool counts = false) const {
    const auto& cells = placed_[segment];
    const bool alone = segments().size() == 1 && segments()[0].empty();
    Index first = alone || cells.empty() ? 0 : cells.front().at.origin;
    Index end = origins_.size();
    const Index last = alone || sparse_ || cells.empty() ? end : cells.back().at.origin + 1;
    while (end > first && (ages_[end - 1] == 0 || end > last)) --end;
    if (end == first) first = 0;
    const Axes axes = sub_axes(Axes(labels_, ages_), first, end);
    auto next = cells.begin();
    const auto value = [&](Index i, Index j) -> std::optional<double> {
      while (next != cells.end() && before(next->at, {first + i, j})) ++next;
      if (next == cells.end() || next->at != Cell{first + i, j})
        return sparse_ ? std::optional<double>(0) : std::nullopt;
      if (next->cell.entry.kind != Entry::Kind::number) return std::nullopt;
      return counts ? next->cell.rows : next->cell.entry.value;
    };
    const Triangle<B> found(axes, value);
    Notes all = alone ? notes() : Notes{};
    if (AdditiveBasis<B>) note_unknown_cells(found, all);
    if (AdditiveBasis<B> && !transactions_) note_doubtful_basis(found, all);
    return {axes, found, std::move(all)};
  }

  /// Whether a segment has a number by the valuation that was asked for.
  [[nodiscard]] bool has_data(std::size_t segment) const {
    const auto& time = labels_.timeline;
    const auto ages = time && options_.valuation ? ages_at(*time, *options_.valuation) : ages_;
    return std::any_of(placed_[segment].begin(), placed_[segment].end(), [&](const Placed& one) {
      return one.cell.entry.kind == Entry::Kind::number &&
             one.at.lag + options_.cut_back < ages[one.at.origin];
    });
  }

  [[nodiscard]] OriginValues premiums(std::size_t segment) const {
    OriginValues found;
    if (segment >= store_.premiums.size()) return found;
    if (transactions_ || options_.grain)
      fail<OptionError>("a premium column needs a table of cells in its own grain.");
    for (const auto& [origin, premium] : store_.premiums[segment]) {
      found.origins.push_back(origins_.labels[origins_.row_of[origin]]);
      found.values.push_back(premium);
    }
    return found;
  }

 private:
  struct Placed {
    Cell at;
    StoredCell cell;
  };

  static bool before(Cell a, Cell b) {
    return std::tie(a.origin, a.lag) < std::tie(b.origin, b.lag);
  }

  [[nodiscard]] std::string name(Cell at) const {
    return text("origin ", origins_.labels[at.origin], ", lag ", lags_.labels[at.lag]);
  }

  void place_cells() {
    placed_.resize(segments().size());
    for (std::size_t k = 0; k < store_.cells.size(); ++k) {
      const StoredCell& cell = store_.cells[k];
      if (lags_.column_of[k] >= 0)
        placed_[cell.segment].push_back({{origins_.row_of[cell.origin], lags_.column_of[k]}, cell});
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
          CellStore<>::merge(merged.back().cell, one.cell);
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
                       one.cell.second_line,
                       ". Only incremental rows are summed; several segments need a portfolio.");
    });
    if (repeated > 0 && !transactions_)
      store_.notes.push_back(text("Summed the rows that share an origin and a lag, in ",
                                  counted(repeated, "cell"), "."));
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

  /// `on_one_diagonal` rules out equal ages, for data whose trailing cells may be absent or zero.
  void set_ages(const std::vector<Index>& records, bool on_one_diagonal) {
    labels_ = {origins_.labels, lags_.labels, timeline(records), options_.lag_months};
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
    if (options_.detect_filled_future && !transactions_ && origins_.size() > 1) {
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
    for (const auto& own : placed_) {
      const Index first = own.empty() ? 0 : own.front().at.origin;
      const Index end = sparse_ || own.empty() ? origins_.size() : own.back().at.origin + 1;
      cells += static_cast<double>((end - first) * std::min(ages_[first], lags_.size()));
    }
    check_memory(48 * cells, options_.memory_budget,
                 text("the triangles of ", counted(std::ssize(placed_), "segment")),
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
    for (Index i = 0; i < origins_.size(); ++i) {
      past += std::min(ages_[i], lags_.size());
      if (ages_[i] == 0 && !transactions_)
        store_.notes.push_back(
            text("Skipped origin ", origins_.labels[i], ": it has no values yet."));
    }
    if (sparse_ && segments().size() == 1 && present < past) {
      store_.notes.push_back(
          text("There are no rows for ", counted(past - present, "past cell"), ", taken as zero."));
    }
    const Index reached = *std::max_element(ages_.begin(), ages_.end());
    if (reached < lags_.size())
      store_.notes.push_back(text("Skipped the lags from ", lags_.labels[reached],
                                  " on: no origin has reached them."));
  }

  CellStore<> store_;
  ReadOptions options_;
  CellBasis basis_;
  bool sparse_;  ///< Whether rows are movements, so that repeats add up and an absent cell is zero.
  bool transactions_ = false;
  OriginAxis<> origins_;
  LagAxis lags_;
  std::vector<std::vector<Placed>> placed_;  ///< For each segment, by origin and lag.
  Labels labels_;
  std::vector<Index> ages_;
};

}  // namespace runoff::detail
