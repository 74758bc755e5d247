#pragma once

#include <concepts>
#include <runoff/io/detail/reading/text/period_reader.hpp>
#include <runoff/io/detail/reading/text/vocabulary.hpp>

namespace runoff::detail {

struct AxisLabel {
  std::string text;
  Place place;
  std::optional<Period> period;
  std::optional<Count> count;

  [[nodiscard]] int number() const { return count ? count->number : 0; }
  [[nodiscard]] Period dates() const { return period.value_or(Period{}); }

  /// Throws an InputError that opens with the label's place and text.
  template <class... Parts>
  [[noreturn]] void refuse(Code code, const Parts&... parts) const {
    place.refuse(code, in_quotes(text), parts...);
  }
};

/// The distinct labels of one axis. All the dates of a month share one, so they do not pile up.
class AxisLabels {
 public:
  explicit AxisLabels(std::string_view what) : what_(what) {}

  struct Found {
    int id = 0;
    int day = 0;  ///< 0 unless the label is a date.
  };

  Found add(std::string_view label, const Place& place, PeriodReader& periods) {
    if (const auto date = iso_date(label))
      return {add_date(label, place, *date), date->day.value_or(0)};
    if (known_.size() > 0) {
      if (const auto id = known_.find(label)) return {*id};
    }
    return add_other(label, place, periods);
  }

  [[nodiscard]] const std::vector<AxisLabel>& labels() const { return labels_; }
  [[nodiscard]] const AxisLabel& operator[](int id) const { return labels_[id]; }
  [[nodiscard]] std::string_view what() const { return what_; }

  template <std::invocable<AxisLabel&> Change>
  void relabel(const Change& change) {
    std::for_each(labels_.begin(), labels_.end(), change);
  }

  /// "2010/11" is a year, not November, if all the other labels are of that form too.
  void settle_split_years(int fiscal_start) {
    const auto split = [](const AxisLabel& label) {
      const auto tokens = Tokens::of(label.text);
      return tokens && label.period && tokens->shape == "Yn" &&
             tokens->value[1] == (tokens->value[0] + 1) % 100;
    };
    if (labels_.size() < 2 || !std::all_of(labels_.begin(), labels_.end(), split)) return;
    for (auto& label : labels_)
      label.period = Period{Month(label.period->start.year(), fiscal_start), 12};
  }

  /// Whether dates fall on any day, and not all on the first or all on the last of a month.
  [[nodiscard]] bool scattered() const { return !all_first_ && !all_last_; }
  [[nodiscard]] bool last_days() const { return !by_month_.empty() && all_last_; }
  [[nodiscard]] bool first_days() const { return !by_month_.empty() && all_first_; }

 private:
  /// A date in another form than 2025-12-31, or a new label.
  [[gnu::noinline]] Found add_other(std::string_view label, const Place& place,
                                    PeriodReader& periods) {
    const auto period = periods.read(label, place);
    if (period && period->day) return {add_date(label, place, *period), *period->day};
    if (known_.size() >= 2 * limits::periods) {
      fail<LimitError>(Code::over_limit, place.name(), ": there are more than ", limits::periods,
                       " ", what_, "s. Is this the right column, and are dates written as dates?");
    }
    known_.set(label, static_cast<int>(labels_.size()));
    labels_.push_back({std::string(label), place, period, parse_count(label)});
    return {static_cast<int>(labels_.size()) - 1};
  }

  int add_date(std::string_view label, const Place& place, const Period& date) {
    all_first_ = all_first_ && date.day == 1;
    all_last_ = all_last_ && date.day == days_in(date.start);
    if (by_month_.empty()) by_month_.assign(Month(3000, 1) - Month(1800, 1), -1);
    int& id = by_month_[date.start - Month(1800, 1)];
    if (id < 0) {
      id = static_cast<int>(labels_.size());
      labels_.push_back({std::string(label), place, date, std::nullopt});
    }
    return id;
  }

  std::string_view what_;
  std::vector<AxisLabel> labels_;
  Dictionary known_;
  std::vector<int> by_month_;
  bool all_first_ = true;
  bool all_last_ = true;
};

}  // namespace runoff::detail
