#pragma once

#include <numeric>
#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/detail/review/common.ipp>

namespace runoff::detail {

/// The shortest periods from the valuation that are a whole number of every line's lags.
class CommonPeriods {
 public:
  /// There must be a line.
  explicit CommonPeriods(const std::vector<Axes>& lines) : longest_(lines.at(0)) {
    for (const Axes& axes : lines) {
      months_ = std::lcm(months_, axes.lag_months());
      if (axes.lag_months() > longest_.lag_months()) longest_ = axes;
    }
  }

  explicit CommonPeriods(const BookReview& review) : CommonPeriods(axes_of_payments(review)) {}

  /// The number of a line's lags in one period.
  [[nodiscard]] Index lags_of(const Axes& axes) const { return months_ / axes.lag_months(); }

  /// Adds a line's future payments to `figure` of each period's row, with new rows as needed.
  template <std::default_initializable Row>
  void add(std::vector<Row>& rows, double Row::* figure, const Forecast<>& payments) const {
    const auto own = cash_flow(payments).periods;
    for (Index k = 0; k < std::ssize(own); ++k) {
      const Index period = k / lags_of(payments.axes());
      if (period == std::ssize(rows))
        rows.emplace_back().label = longest_.calendar_label((period + 1) * lags_of(longest_));
      rows[period].*figure += own[k].reserve;
    }
  }

 private:
  static std::vector<Axes> axes_of_payments(const BookReview& review) {
    std::vector<Axes> all;
    all.reserve(review.lines.size());
    for (const LineReview& line : review.lines) all.push_back(line.payments.axes());
    return all;
  }

  Axes longest_;
  int months_ = 1;
};

}  // namespace runoff::detail
