#pragma once

#include <runoff/io/detail/reading/rows/row.hpp>
#include <runoff/io/detail/reading/text/dictionary.hpp>
#include <runoff/io/periods.hpp>

namespace runoff::detail {

/// Reads a file's periods with one order of day and month, which it learns from dates that allow
/// only one.
class PeriodReader {
 public:
  PeriodReader(std::optional<DateOrder> given, int fiscal_start)
      : order_(given), fiscal_start_(fiscal_start) {
    if (fiscal_start < 1 || fiscal_start > 12)
      fail<OptionError>(Code::out_of_range, "a fiscal year starts in month 1 to 12, not ",
                        fiscal_start, ".");
  }

  /// Nothing shorter has a day and a month.
  static bool may_be_date(std::string_view label) { return label.size() >= 5; }

  void learn(std::string_view label) {
    if (order_ || !may_be_date(label) || iso_date(label) || taught_.find(label)) return;
    if (taught_.size() < limits::periods) taught_.set(label, 0);
    const bool day_first = parse_period(label, DateOrder::day_first).has_value();
    if (day_first != parse_period(label, DateOrder::month_first).has_value()) {
      order_ = day_first ? DateOrder::day_first : DateOrder::month_first;
    }
  }

  std::optional<Period> read(std::string_view label, const Place& place) {
    learn(label);
    const auto period = as_written(label);
    if (is_clear(label, period)) return period;
    place.refuse(
        Code::ambiguous_date, in_quotes(label), " could have the day or the month first. Give ",
        mention("date-order", "day-first"), " or ", mention("date-order", "month-first"), ".");
  }

  /// Empty also for a date whose order is not known.
  [[nodiscard]] std::optional<Period> read_if_clear(std::string_view label) const {
    if (const auto date = iso_date(label)) return date;
    const auto period = as_written(label);
    return is_clear(label, period) ? period : std::nullopt;
  }

  /// Whether the label is a period in either order.
  static bool dated(std::string_view label) {
    return parse_period(label) || parse_period(label, DateOrder::month_first);
  }

 private:
  [[nodiscard]] std::optional<Period> as_written(std::string_view label) const {
    return parse_period(label, order_.value_or(DateOrder::day_first), fiscal_start_);
  }

  [[nodiscard]] bool is_clear(std::string_view label, const std::optional<Period>& period) const {
    return order_ || !period || !period->day ||
           period == parse_period(label, DateOrder::month_first);
  }

  std::optional<DateOrder> order_;
  int fiscal_start_;
  Dictionary taught_;  ///< Labels that did not settle the order.
};

}  // namespace runoff::detail
