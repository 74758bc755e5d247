#pragma once

#include <algorithm>
#include <map>
#include <numeric>
#include <optional>
#include <runoff/core/experience.hpp>
#include <runoff/core/origin_values.hpp>
#include <runoff/core/reshape.hpp>
#include <runoff/io/detail/reading/cell_basis.hpp>
#include <runoff/io/detail/reading/data_notes.hpp>
#include <runoff/io/detail/reading/file_calendar.hpp>
#include <runoff/io/detail/reading/period_codes.hpp>
#include <set>
#include <span>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace runoff::detail {

/// Puts a file's cells on common axes, finds its valuation, and hands out each segment's triangle.
class Assembly {
 public:
  /// Takes the cells out of `store`, and adds to its notes.
  Assembly(CellStore& store, ReadOptions options, CellBasis basis)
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
    lags_ = LagAxisBuilder(store_, origins_, options_).build(transactions_, sparse_);
    placed_ = PlacedCells(store_, origins_, lags_);
    check_repeats();
    std::tie(labels_, ages_) =
        FileCalendar(store_, origins_, lags_, options_, {basis_, sparse_, transactions_})
            .find(placed_.all());
    settle_marks();
    settle_case_column();
    note_early_ends();
    check_size();
  }

  [[nodiscard]] const std::vector<std::string>& segments() const { return store_.segments; }
  [[nodiscard]] const Notes& notes() const { return store_.notes; }
  /// Whether transactions were put into periods.
  [[nodiscard]] bool binned() const { return lags_.valuation.has_value(); }

  /// A segment's triangles have its own span of origins. The file's notes are attached if it has
  /// only this segment. With `count_rows`, its reported claims are the rows in each cell.
  [[nodiscard]] Experience experience(int segment, bool count_rows = false) {
    const Axes axes = axes_of(segment);
    const Measure first = store_.measures[0];
    Experience all = std::visit([&](const auto& own) { return Experience(own, premiums(segment)); },
                                triangle(segment, first, axes.with_measure(first)));
    for (const Measure measure : std::span(store_.measures).subspan(1))
      all = all.with(measure, triangle(segment, measure, axes));
    if (count_rows)
      all = all.with(Measure::reported, cells_of<Incremental>(segment, first, axes, true));
    if (first != Measure::paid && all.has(Measure::paid)) all = all.with_measure(Measure::paid);
    return all;
  }

  /// Whether a segment has a number by the valuation that was asked for.
  [[nodiscard]] bool has_data(int segment) const {
    const auto& time = labels_.timeline;
    const auto ages = time && options_.valuation ? ages_at(*time, *options_.valuation) : ages_;
    const auto counts = [&](const StoredCell& one) {
      return one.entry.kind == Entry::Kind::number &&
             one.development + options_.cut_back < ages[one.origin];
    };
    return std::any_of(store_.measures.begin(), store_.measures.end(), [&](Measure measure) {
      const auto cells = placed_.of(segment, measure);
      return std::any_of(cells.begin(), cells.end(), counts);
    });
  }

 private:
  [[nodiscard]] bool alone() const { return segments().size() == 1 && segments()[0].empty(); }

  /// A segment's first row of the common grid, and the one after its last.
  [[nodiscard]] std::pair<Index, Index> rows_of(int segment) const {
    Index first = origins_.size();
    Index last = 0;
    for (const Measure measure : store_.measures) {
      const auto cells = placed_.of(segment, measure);
      if (cells.empty()) continue;
      first = std::min<Index>(first, cells.front().origin);
      last = std::max<Index>(last, cells.back().origin + 1);
    }
    if (alone() || last == 0) first = 0;
    Index end = alone() || sparse_ || last == 0 ? origins_.size() : last;
    while (end > first && ages_[end - 1] == 0) --end;
    return {end == first ? 0 : first, end};
  }

  /// Segments with the same origins share theirs.
  [[nodiscard]] Axes axes_of(int segment) {
    const auto rows = rows_of(segment);
    if (const auto found = axes_.find(rows); found != axes_.end()) return found->second;
    return axes_.emplace(rows, sub_axes(Axes(labels_, ages_), rows.first, rows.second))
        .first->second;
  }

  template <AdditiveBasis Basis>
  [[nodiscard]] Triangle<Basis> cells_of(int segment, Measure measure, const Axes& axes,
                                         bool count_rows = false) const {
    const auto cells = placed_.of(segment, measure);
    const Index first = rows_of(segment).first;
    const bool balances = measure == Measure::case_reserves && case_balances_;
    auto next = cells.begin();
    // A balance without a row stays as it was.
    double last = 0;
    bool known = false;
    return {axes, [&](Index i, Index j) {
              const auto at = [&] {
                return std::pair<Index, Index>(next->origin - first, next->development);
              };
              while (next != cells.end() && at() < std::pair(i, j)) ++next;
              if (next != cells.end() && at() == std::pair(i, j)) {
                last = count_rows ? next->rows : next->entry.value;
                known = next->entry.kind == Entry::Kind::number;
                ++next;
              } else if (!balances || j == 0) {
                last = 0;
                known = sparse_;
              }
              return known ? std::optional(last) : std::nullopt;
            }};
  }

  /// A claim's movements are known only in sum between snapshots, and before the first of them.
  [[nodiscard]] Triangle<Cumulative> at_snapshots(const Triangle<Incremental>& movements) const {
    const Triangle<Cumulative> totals = cumulative(movements);
    std::set<Index> seen;
    for (const StoredCell& one : placed_.all())
      seen.insert(one.development - ages_[one.origin] + 1);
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
      return AdditiveTriangle(all.empty() ? found : Triangle<Basis>(axes, found, std::move(all)));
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
      for (const StoredCell& one : placed_.of(segment, Measure::case_reserves)) {
        negative += one.entry.value < 0 ? 1 : 0;
        cells += one.entry.value != 0 ? 1 : 0;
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

  [[nodiscard]] std::string name(const StoredCell& cell) const {
    return text("origin ", origins_.labels[cell.origin], ", lag ", lags_.labels[cell.development]);
  }

  void check_repeats() {
    Index repeated = 0;
    for (const StoredCell& cell : placed_.all()) {
      if (cell.second_line == 0) continue;
      ++repeated;
      if (sparse_) continue;
      fail<InputError>(name(cell), " is on line ", cell.place.line, " and again on line ",
                       cell.second_line, ". ", store_.on_repeats);
    }
    if (repeated == 0 || transactions_ || store_.by_claim || options_.days_a_year) return;
    if (!store_.premiums.empty())
      store_.notes.push_back(warning(
          "Rows that share an origin and a lag were added, but their premium was counted once. If "
          "each has its own, give --sum-over with the column that tells them apart."));
    store_.notes.push_back(text("Summed the rows that share an origin and a lag, in ",
                                counted(repeated / std::ssize(store_.measures), "cell"), "."));
  }

  /// A line may have closed, but the row of its newest origin may also have been lost.
  void note_early_ends() {
    Index newest = origins_.size() - 1;
    while (newest > 0 && ages_[newest] == 0) --newest;
    std::vector<std::string> names;
    for (int segment = 0; segment < std::ssize(segments()); ++segment) {
      if (rows_of(segment).second <= newest) names.push_back(in_quotes(segments()[segment]));
    }
    if (names.empty()) return;
    store_.notes.push_back(text("There are no rows for origin ", origins_.labels[newest], " in ",
                                options_.sum_over.empty()
                                    ? listed(names)
                                    : counted(std::ssize(names), "part") + " of the sum",
                                ", so nothing is reserved for it there."));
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
    const auto past = [&](const StoredCell& one) { return one.development < ages_[one.origin]; };
    const auto cells = placed_.all();
    const auto future_dashes = [&] {
      return std::any_of(cells.begin(), cells.end(), [&](const StoredCell& one) {
        return !past(one) && one.entry.kind == Entry::Kind::dash;
      });
    };
    Index dashes = 0;
    std::vector<Index> present(lags_.size(), 0);
    for (StoredCell& one : cells) {
      if (!past(one)) continue;
      ++present[one.development];
      Entry::Kind& kind = one.entry.kind;
      if (kind == Entry::Kind::not_a_number) {
        fail<InputError>(one.place.name(), " (", name(one),
                         "): NaN is not a finite number. Leave the cell empty if it is unknown.");
      }
      if (kind == Entry::Kind::blank && store_.blank_is_zero) kind = Entry::Kind::number;
      if (kind != Entry::Kind::dash) continue;
      if (!options_.dash && basis_ == CellBasis::cumulative && dashes == 0 && future_dashes()) {
        fail<InputError>(one.place.name(), " (", name(one),
                         "): the dash could be zero or unknown, as dashes also fill the future. "
                         "Give --dash zero or --dash unknown.");
      }
      const bool zero = options_.dash ? *options_.dash == Dash::zero : basis_ != CellBasis::average;
      kind = zero ? Entry::Kind::number : Entry::Kind::blank;
      dashes += zero && !options_.dash ? 1 : 0;
    }
    if (dashes > 0)
      store_.notes.push_back(text("Read a dash as zero in ", counted(dashes, "past cell"),
                                  ". If it means unknown, give --dash unknown."));
    note_shape(present);
  }

  /// Absent rows are zeros. But a lag without any, before one that has them all, was probably lost.
  void warn_of_empty_lags(const std::vector<Index>& present) {
    std::vector<std::string> lost;
    for (Index j = 0; j + 1 < lags_.size(); ++j) {
      if (present[j] > 0) continue;
      const auto due =
          std::count_if(ages_.begin(), ages_.end(), [&](Index age) { return age > j + 1; });
      if (due > 1 && present[j + 1] >= due * std::ssize(store_.measures))
        lost.push_back(lags_.labels[j]);
    }
    if (lost.empty()) return;
    store_.notes.push_back(warning("No origin has a row for lag ", listed(lost),
                                   ", so it is taken as zero. If the rows were lost, the reserve "
                                   "is too low. If not, add a row with a zero."));
  }

  /// `at_lag` counts the past cells that the file has.
  void note_shape(const std::vector<Index>& at_lag) {
    Index past = 0;
    std::vector<std::string> empty;
    for (Index i = 0; i < origins_.size(); ++i) {
      past += std::min(ages_[i], lags_.size());
      if (ages_[i] == 0 && !transactions_) empty.push_back(origins_.labels[i]);
    }
    if (!empty.empty())
      store_.notes.push_back(text("Skipped origin ", listed(empty), ": no values yet."));
    if (const auto absent = origins_.absent(); !absent.empty())
      store_.notes.push_back(text("There are no rows for origin ", listed(absent),
                                  ", so nothing is reserved for it."));
    if (sparse_ && !transactions_ && !store_.by_claim && !options_.days_a_year)
      warn_of_empty_lags(at_lag);
    const Index present =
        std::accumulate(at_lag.begin(), at_lag.end(), Index{0}) / std::ssize(store_.measures);
    if (sparse_ && !store_.by_claim && segments().size() == 1 && present < past)
      store_.notes.push_back(
          text("There are no rows for ", counted(past - present, "past cell"), ", taken as zero."));
    const Index reached = *std::max_element(ages_.begin(), ages_.end());
    if (reached < lags_.size())
      store_.notes.push_back(text("Skipped the lags from ", lags_.labels[reached],
                                  " on: no origin has reached them."));
  }

  CellStore& store_;  // NOLINT(cppcoreguidelines-avoid-const-or-ref-data-members)
  ReadOptions options_;
  bool snapshots_;  ///< Whether the cells are the changes between snapshots of claims.
  CellBasis basis_;
  bool sparse_;  ///< Whether rows are movements, so that repeats add up and an absent cell is zero.
  bool transactions_ = false;
  bool case_balances_ = false;
  OriginAxis origins_;
  LagAxis lags_;
  PlacedCells placed_;
  Labels labels_;
  std::vector<Index> ages_;
  std::map<std::pair<Index, Index>, Axes> axes_;  ///< By the rows that they span.
};

}  // namespace runoff::detail
