#pragma once

#include <numeric>
#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/detail/review/common.ipp>

/// What a review must do where its lines differ in grain.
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

/// Reserves at different dates add up to no balance.
inline void check_one_date(const ReviewData& data) {
  if (data.book.is_aligned()) return;
  const auto date_of = [&](const LineChoices& line) {
    return data.book.at(line.name).experience.axes().valuation();
  };
  const auto ending = [&](const LineChoices& line) {
    const auto date = date_of(line);
    return text(in_quotes(line.name), date ? " end at " + to_string(*date) : " have no dates");
  };
  for (const LineChoices& line : data.lines) {
    if (date_of(line) == date_of(data.lines[0])) continue;
    fail<InputError>(Code::mismatched_data, RemarkPlace{.segment = line.name}, "the data of ",
                     ending(line), ", and those of ", ending(data.lines[0]),
                     ". Every line needs a diagonal at one date: give that as the ",
                     mention("valuation"), ", or as ", mention("data-to"), " for an early close.");
  }
}

inline void remark_on_peers(LineChoices& line, const Book& book) {
  if (book.is_aligned()) return;
  for (const MethodChoice& method : line.methods) {
    if (!method.estimator.joint()) continue;
    line.remarks.add(Code::peers_of_one_grain, "Method ", at_method(method.name),
                     " draws only on the lines that have the same periods and labels: ",
                     listed(names_in(book.aligned_with(line.name))), ".");
  }
}

}  // namespace runoff::detail
