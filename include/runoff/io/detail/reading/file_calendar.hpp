#pragma once

#include <algorithm>
#include <optional>
#include <runoff/core/reshape.hpp>
#include <runoff/io/detail/reading/cell_basis.hpp>
#include <runoff/io/detail/reading/placed_cells.hpp>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace runoff::detail {

/// What the rows of a file are.
struct RowKind {
  CellBasis basis;
  bool sparse;  ///< Whether rows are movements, so that repeats add up and an absent cell is zero.
  bool transactions = false;
};

/// Finds a file's valuation, and so the age of each origin. It adds to the store's notes.
class FileCalendar {
 public:
  FileCalendar(CellStore& store, const OriginAxis& origins, const LagAxis& lags,
               const ReadOptions& options, RowKind kind)
      : store_(store), origins_(origins), lags_(lags), options_(options), kind_(kind) {}

  /// The labels and the ages.
  std::pair<Labels, std::vector<Index>> find(std::span<const StoredCell> cells) {
    find_ages(reach_of(cells));
    note_missing_lags();
    if (!kind_.transactions) follow_other_rows();
    return {labels_, ages_};
  }

 private:
  /// For each origin, the lags up to its last number, its last that is not zero, and its last that
  /// differs from the one before.
  struct Reach {
    std::vector<Index> records;
    std::vector<Index> nonzero;
    std::vector<Index> changed;
  };

  [[nodiscard]] Reach reach_of(std::span<const StoredCell> cells) const {
    const std::vector<Index> none(origins_.size(), 0);
    Reach reach{none, none, none};
    const StoredCell* before = nullptr;
    for (const StoredCell& cell : cells) {
      const bool follows =
          before != nullptr && before->series == cell.series && before->origin == cell.origin;
      const double previous = follows ? before->entry.value : 0;
      before = &cell;
      if (cell.entry.kind != Entry::Kind::number) continue;
      const auto extend = [&](std::vector<Index>& lags, bool counts) {
        if (cell.development >= lags[cell.origin] && counts)
          lags[cell.origin] = cell.development + 1;
      };
      extend(reach.records, true);
      extend(reach.nonzero, cell.entry.value != 0);
      extend(reach.changed, cell.entry.value != previous);
    }
    return reach;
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

  void find_ages(const Reach& reach) {
    const auto& [records, nonzero, changed] = reach;
    const bool on_one_diagonal = kind_.sparse && origins_.kind != LabelKind::words;
    set_ages(records, on_one_diagonal);
    if (options_.detect_filled_future && !kind_.transactions && !store_.by_claim &&
        origins_.size() > 1) {
      const auto notes = store_.notes.size();
      if (try_filled_future("zeros", records, nonzero)) return;
      set_ages(records, on_one_diagonal);
      if (kind_.basis == CellBasis::cumulative && notes == store_.notes.size()) {
        if (try_filled_future("repeats of the latest amount", records, changed)) return;
        set_ages(records, on_one_diagonal);
      }
    }
  }

  void note_missing_lags() {
    if (lags_.size() <= 2) return;
    const bool increments = kind_.basis == CellBasis::incremental;
    if (lags_.step == 0) {
      store_.notes.emplace_back(
          "The lags are unevenly spaced, so calendar periods count columns, not time.");
    }
    if (const auto k = lags_.before_hole()) {
      store_.notes.push_back(
          warning("There is no lag between ", lags_.labels[*k], " and ", lags_.labels[*k + 1], ". ",
                  increments ? "If a column was left out, its amounts are missing both to date and "
                               "from the forecast."
                             : "An origin of the missing age is projected from an earlier amount, "
                               "so its reserve includes what is already paid.",
                  " Add the missing lag."));
    }
    // Totals to date need no first lag, unless an origin is still in it.
    const bool starts_late = lags_.step > 0 && lags_.ages[0] == 2 * lags_.step;
    if (starts_late && !kind_.transactions && (increments || ages_.back() == 0)) {
      store_.notes.push_back(warning("The lags step by ", lags_.step, " but start at ",
                                     lags_.labels[0],
                                     ". If the first was left out, nothing is reserved for the "
                                     "newest origin. Add the missing lag."));
    }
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
    const bool falls_to_zero = kind_.basis != CellBasis::incremental && filler == "zeros";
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
    if (ahead == 0 || (!kind_.sparse && options_.valuation)) return;
    const std::string gap =
        text("The other rows of the file go on for ", counted(ahead, "more diagonal"));
    store_.notes.push_back(
        kind_.sparse
            ? text(gap, ", in which these are taken to have no movement.")
            : warning(
                  gap,
                  ", so these are valued earlier. Add their latest totals, or give --valuation."));
    for (Index& age : ages_) age += kind_.sparse && age > 0 ? ahead : 0;
  }

  // NOLINTBEGIN(cppcoreguidelines-avoid-const-or-ref-data-members)
  CellStore& store_;
  const OriginAxis& origins_;
  const LagAxis& lags_;
  const ReadOptions& options_;
  // NOLINTEND(cppcoreguidelines-avoid-const-or-ref-data-members)
  RowKind kind_;
  Labels labels_;
  std::vector<Index> ages_;
};

}  // namespace runoff::detail
