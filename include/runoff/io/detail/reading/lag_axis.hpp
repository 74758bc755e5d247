#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <runoff/io/detail/reading/origin_axis.hpp>
#include <set>
#include <string>
#include <vector>

namespace runoff::detail {

/// The columns of a triangle, and the column of each stored cell.
struct LagAxis {
  std::vector<std::string> labels = {};
  std::vector<int> ages = {};       ///< Each column's number, or its age in months.
  int unit_months = 0;              ///< What 1 is in `ages`; 0 if the file does not say.
  std::vector<int> column_of = {};  ///< -1 for a cell that is left out.
  std::optional<Month> valuation = std::nullopt;  ///< Of transactions.
  int step = 0;                                   ///< Between ages; 0 if it varies.

  [[nodiscard]] Index size() const { return std::ssize(labels); }

  /// The first column before a hole in lags that are evenly spaced around it. Lags that only grow
  /// further apart, as 3, 6, 12 and 24 do, have none. After three even gaps, a last one of twice
  /// the length is a hole too, and so is any gap of two or three years in yearly lags.
  [[nodiscard]] std::optional<Index> before_hole() const {
    const auto gap = [&](Index k) { return k >= 0 && k + 1 < size() ? ages[k + 1] - ages[k] : 0; };
    for (Index k = 0; k + 2 < size(); ++k) {
      const int usual = gap(k + 1);
      if (gap(k) > usual && gap(k) % usual == 0 && (gap(k - 1) == usual || gap(k + 2) == usual))
        return k;
    }
    for (Index k = 3; k + 1 < size(); ++k) {
      const int usual = gap(k - 1);
      if (gap(k - 2) != usual || gap(k - 3) != usual) continue;
      if (k + 2 == size() && gap(k) == 2 * usual) return k;
      if (usual == 12 && (gap(k) == 24 || gap(k) == 36)) return k;
    }
    return std::nullopt;
  }
};

class LagAxisBuilder {
 public:
  LagAxisBuilder(CellStore& store, OriginAxis& origins, const ReadOptions& options)
      : store_(&store), origins_(&origins), options_(&options) {}

  LagAxis build(bool transactions, bool sparse) {
    const LabelKind kind = kind_of(store_->developments);
    const AxisLabel& first = store_->developments[0];
    if (kind == LabelKind::words)
      fail<InputError>(first.place.name(), ": ", in_quotes(first.text),
                       " is neither a lag nor a date.");
    ages_.reserve(store_->cells.size());
    if (kind == LabelKind::number) {
      from_numbers();
    } else if (origins_->kind != LabelKind::period) {
      fail<InputError>(first.place.name(), ": ", in_quotes(first.text),
                       " is a valuation date, so the origins must be years or dates too.");
    } else {
      check_no_stray_year(store_->developments);
      if (transactions) {
        from_transactions();
      } else {
        from_valuations(sparse);
      }
    }
    return finish(sparse);
  }

 private:
  [[nodiscard]] Month origin_start(const StoredCell& cell) const {
    return origins_->start(origins_->row_of[cell.origin]);
  }

  /// The last month of the cell's valuation period.
  [[nodiscard]] Month valued(const StoredCell& cell) const {
    const Period period = store_->developments[cell.development].period.value_or(Period{});
    return period.start + (period.months - 1);
  }

  /// Blanks and zeros before an origin begins are the padding of a table by calendar period.
  [[nodiscard]] std::optional<int> checked(const StoredCell& cell, int age) const {
    if (age > 0) return age;
    if (cell.entry.value == 0) return std::nullopt;
    fail<InputError>(cell.place.name(), ": ",
                     in_quotes(store_->developments[cell.development].text), " is before origin ",
                     in_quotes(store_->origins[cell.origin].text), ".");
  }

  /// Numbered columns are calendar periods if each origin's values start under its own number and
  /// run to the last column.
  [[nodiscard]] bool numbered_by_calendar() const {
    if (origins_->kind != LabelKind::number || origins_->size() < 2 || options_->days_a_year)
      return false;
    std::vector<int> last(origins_->size(), 0);
    for (const auto& cell : store_->cells) {
      if (cell.entry.value == 0) continue;
      const Index row = origins_->row_of[cell.origin];
      if (number(cell) < origins_->keys[row]) return false;
      last[row] = std::max(last[row], number(cell));
    }
    const int newest = origins_->keys.back();
    return store_->by_calendar || std::count(last.begin(), last.end(), newest) == std::ssize(last);
  }

  [[nodiscard]] int number(const StoredCell& cell) const {
    return store_->developments[cell.development].number();
  }

  void from_numbers() {
    const auto& labels = store_->developments.labels();
    const Count form = labels[0].count.value_or(Count{});
    for (const auto& label : labels) {
      const Count own = label.count.value_or(Count{});
      if (own.unit_months == form.unit_months && own.prefix == form.prefix) continue;
      fail<InputError>(label.place.name(), ": lag ", in_quotes(label.text), " is not written like ",
                       in_quotes(labels[0].text), ".");
    }
    if (numbered_by_calendar()) {
      store_->notes.emplace_back(
          "The columns were read as calendar periods, since each origin starts under its own "
          "number.");
      for (const auto& cell : store_->cells)
        ages_.push_back(
            checked(cell, number(cell) - origins_->keys[origins_->row_of[cell.origin]] + 1));
      return;
    }
    axis_.unit_months = form.unit_months;
    named_by_labels_ = true;
    for (const auto& label : labels) names_.emplace(label.number(), label.text);
    std::vector<std::optional<int>> by_label;
    by_label.reserve(labels.size());
    for (const auto& label : labels) by_label.emplace_back(label.number());
    for (const auto& cell : store_->cells) ages_.push_back(by_label[cell.development]);
  }

  /// The first valuation that is out of step with the others, and their spacing.
  [[nodiscard]] std::optional<std::pair<const AxisLabel*, int>> out_of_step() const {
    std::map<Month, const AxisLabel*> dates;
    for (const auto& label : store_->developments.labels()) {
      const Month month = label.period.value_or(Period{}).start;
      if (label.period && label.period->months == 1 && !after_valuation(month))
        dates.emplace(month, &label);
    }
    if (dates.size() < 3) return std::nullopt;
    std::map<int, std::size_t> gaps;
    for (auto at = dates.begin(); std::next(at) != dates.end(); ++at)
      ++gaps[std::next(at)->first - at->first];
    const int usual = std::max_element(gaps.rbegin(), gaps.rend(), [](auto a, auto b) {
                        return a.second < b.second;
                      })->first;
    for (const auto& [month, label] : dates) {
      if (12 % usual == 0 && (month - dates.begin()->first) % usual != 0)
        return std::pair(label, usual);
    }
    return std::nullopt;
  }

  /// A date on the first of the next month may still stand for the valuation itself.
  [[nodiscard]] bool after_valuation(Month month) const {
    return options_->valuation &&
           month > *options_->valuation + (store_->developments.first_days() ? 1 : 0);
  }

  [[nodiscard]] bool evenly_spaced() const {
    std::set<Month> months;
    for (const auto& label : store_->developments.labels())
      months.insert(label.period.value_or(Period{}).start);
    std::set<int> gaps;
    for (auto at = months.begin(); std::next(at) != months.end(); ++at)
      gaps.insert(*std::next(at) - *at);
    return gaps.size() < 2;
  }

  /// One valuation out of step would halve the lags, and fill the new ones with zeros or with gaps.
  void check_even_valuations(bool sparse) const {
    const auto odd = out_of_step();
    if (!odd) return;
    const auto [label, usual] = *odd;
    const Month month = label->period.value_or(Period{}).start;
    Month before = month - 600;
    bool last = true;
    for (const auto& other : store_->developments.labels()) {
      const Month own = other.period.value_or(Period{}).start;
      if (own < month) before = std::max(before, own);
      last = last && (own <= month || after_valuation(own));
    }
    const bool by_day = label->period.value_or(Period{}).day.has_value();
    if (sparse ? !store_->by_claim && (!by_day || store_->origins[0].period.value_or(Period{}).day)
               : !last)
      return;
    fail<InputError>(
        label->place.name(), ": the valuation ", in_quotes(label->text),
        " is out of step with the others, which are ", usual,
        " months apart, so it has no link ratios to go with it. To leave it out, give --valuation ",
        before.month() == 12 ? text(before.year()) : to_string(before), ".",
        sparse && !store_->by_claim
            ? " If the dates are those of payments, give --grain and --valuation."
            : "");
  }

  /// The first of a month stands for the period that it opens if an origin is valued on its own
  /// first day, and otherwise for the day before.
  void from_valuations(bool sparse) {
    by_valuation_ = true;
    check_even_valuations(sparse);
    int shift = 0;
    const auto is_month = [](const AxisLabel& label) {
      return label.period && label.period->months == 1 && !label.period->day;
    };
    const bool by_month = is_month(store_->origins[0]) && is_month(store_->developments[0]);
    if (store_->developments.first_days() || by_month) {
      int spacing = 12;
      bool opens = false;
      for (const auto& cell : store_->cells) {
        spacing = std::gcd(spacing, valued(cell) - valued(store_->cells[0]));
        opens = opens || (cell.entry.value != 0 && valued(cell) == origin_start(cell));
      }
      if (opens && (!by_month || spacing == origins_->months)) shift = spacing - 1;
      if (!opens && !by_month) shift = -1;
    }
    axis_.unit_months = 1;
    // Later valuations are cut away once the triangle is made, unless they would upset its lags.
    const bool uneven = options_->valuation && !evenly_spaced();
    for (const auto& cell : store_->cells) {
      const auto age = checked(cell, valued(cell) + shift - origin_start(cell) + 1);
      ages_.push_back(uneven && valued(cell) + shift > options_->valuation ? std::nullopt : age);
    }
  }

  /// The most months in a row without a transaction. A longer silence at the end means that the
  /// data
  /// probably stop there.
  [[nodiscard]] int longest_silence() const {
    std::set<Month> months = store_->others.months;
    for (const auto& cell : store_->cells) months.insert(valued(cell));
    int longest = months.size() < 3 ? 12 : 0;
    for (auto at = months.begin(); std::next(at) != months.end(); ++at)
      longest = std::max(longest, *std::next(at) - *at - 1);
    return longest;
  }

  /// Lags count back from the valuation, so that the latest diagonal is a whole period.
  void from_transactions() {
    const int step = options_->lag_grain ? months_in(*options_->lag_grain) : origins_->months;
    if (step > origins_->months) fail<OptionError>("a lag cannot be longer than an origin.");
    if (const auto place = store_->backdated)
      fail<InputError>(place->name(), ": the date is before the date of the loss.");
    Month last = origins_->start(0);
    for (const auto& cell : store_->cells) last = std::max(last, valued(cell));
    last = store_->others.latest_from(last);
    const int stated = store_->developments[0].period.value_or(Period{}).months;
    if (stated > step)
      fail<OptionError>(in_quotes(store_->developments[0].text),
                        " cannot be split into a finer grain.");
    const bool closed =
        stated > 1 || (store_->developments.last_days() && !store_->origins.scattered());
    const Month end = options_->valuation.value_or(
        closed ? last : period_start(last, step, origins_->start(0).month()) + (step - 1));
    if (end < origins_->start(0))
      fail<OptionError>("the valuation, ", to_string(end), ", is before the first origin.");
    double later = 0;
    for (const auto& cell : store_->cells) {
      const Period loss = store_->origins[cell.origin].period.value_or(Period{});
      const bool kept =
          checked(cell,
                  valued(cell) -
                      (loss.day && !store_->origins.scattered() ? origin_start(cell) : loss.start) +
                      1) &&
          valued(cell) <= end;
      if (valued(cell) > end &&
          cell.series % std::ssize(all_measures) == static_cast<Index>(store_->measures[0]))
        later += cell.rows;
      ages_.push_back(
          kept ? std::optional(end - ((end - valued(cell)) / step * step) - origin_start(cell) + 1)
               : std::nullopt);
      if (kept && cell.entry.kind == Entry::Kind::blank && !store_->blank_is_zero)
        fail<InputError>(cell.place.name(),
                         ": the amount is missing. If nothing was paid, give --blank zero.");
    }
    origins_->extend_to(end);
    check_periods(1 + ((end - origins_->start(0)) / step), "lags");
    for (int age = end - origins_->start(0) + 1; age > 0; age -= step)
      names_.emplace(age, text(age));
    axis_.unit_months = 1;
    axis_.valuation = end;
    axis_.step = step;
    if (later > 0)
      store_->notes.push_back(text("Left out ", counted(static_cast<Index>(later), "transaction"),
                                   " after ", to_string(end), "."));
    if (const auto day = options_->valuation_day; day && *day < days_in(end)) {
      store_->notes.push_back(warning(
          "The valuation is on day ", *day, " of its month, so the latest diagonal is ",
          counted(days_in(end) - *day, "day"),
          " short of the others and its amounts are low. Value at the end of a month if you can."));
    }
    if (last < end && !options_->valuation) {
      store_->notes.push_back(text(end - last > longest_silence() ? warning_mark : "",
                                   "The last transaction is in ", to_string(last),
                                   ", and the data were taken as complete to the end of ",
                                   to_string(end), ". If they stop earlier, give --valuation."));
    }
  }

  LagAxis finish(bool sparse) {
    // Labels that are lags name every age already.
    for (std::size_t k = 0; k < ages_.size() && !named_by_labels_; ++k) {
      const auto& age = ages_[k];
      if (age && !names_.contains(*age)) names_.emplace(*age, text(*age));
    }
    if (names_.empty()) fail<InputError>("the triangle has no cells.");
    check_periods(std::ssize(names_), "lags");
    const int first = names_.begin()->first;
    const int last = names_.rbegin()->first;
    int step = axis_.step;
    for (const auto& name : names_) step = std::gcd(step, name.first - first);
    if (sparse && axis_.unit_months == 0) step = sparse_lag_step(first, step, std::ssize(names_));
    if (sparse && step > 0) {
      check_periods(1 + ((last - first) / step), "lags");
      for (int age = first; age < last; age += step) names_.emplace(age, text(age));
      for (int age = first - step; age > 0 && by_valuation_; age -= step)
        names_.emplace(age, text(age));
    }
    axis_.step = Index{step} * (std::ssize(names_) - 1) == last - names_.begin()->first ? step : 0;
    for (const auto& [age, label] : names_) {
      axis_.ages.push_back(age);
      axis_.labels.push_back(label);
    }
    axis_.column_of.reserve(ages_.size());
    for (const auto& age : ages_) axis_.column_of.push_back(age ? column_at(*age) : -1);
    return std::move(axis_);
  }

  [[nodiscard]] int column_at(int age) const {
    if (axis_.step > 0) return (age - axis_.ages[0]) / axis_.step;
    return static_cast<int>(std::lower_bound(axis_.ages.begin(), axis_.ages.end(), age) -
                            axis_.ages.begin());
  }

  CellStore* store_;
  OriginAxis* origins_;
  const ReadOptions* options_;
  std::vector<std::optional<int>> ages_;  ///< Of each stored cell.
  std::map<int, std::string> names_;
  bool by_valuation_ = false;
  bool named_by_labels_ = false;
  LagAxis axis_;
};

}  // namespace runoff::detail
