#pragma once

#include <algorithm>
#include <runoff/core/forecast.hpp>
#include <vector>

namespace runoff::detail {

/// What has been seen, since a cut, of the cells that were forecast.
template <std::floating_point Real>
class Outcomes {
 public:
  /// A sum of future cells, the amount that it starts from, and what it came to.
  struct Sum {  // NOLINT(bugprone-exception-escape): a small_vector's move is seen to allocate.
    Weights<Real> cells;
    double latest = 0;
    double movement = 0;
  };

  Outcomes(const Forecast<Real>& forecast, const Triangle<Cumulative, Real>& totals)
      : forecast_(&forecast), totals_(totals) {
    for (Index i = 0; i < forecast.origins(); ++i) {
      if (!forecast.latest(i))
        fail<FitError>(Code::missing_data, "an increment of origin ", at_origin(forecast.axes(), i),
                       " is unknown, so it has no outcome.");
    }
  }

  [[nodiscard]] Sum total() const { return between(0, forecast_->origins(), limits::periods); }
  [[nodiscard]] Sum origin(Index i) const { return between(i, i + 1, limits::periods); }

  /// Future year 1, 2, ... It has no `latest`.
  [[nodiscard]] Sum year(Index number) const {
    const Index periods = std::max(1, 12 / forecast_->axes().lag_months());
    Sum sum{forecast_->weights([&](Index i, Index j) {
      return j > seen_to(i, (number - 1) * periods) && j <= seen_to(i, number * periods) ? 1 : 0;
    })};
    for (Index i = 0; i < forecast_->origins(); ++i)
      sum.movement += moved(i, number * periods) - moved(i, (number - 1) * periods);
    return sum;
  }

 private:
  /// The last lag of the cut triangle that has been seen within so many periods.
  [[nodiscard]] Index seen_to(Index i, Index periods) const {
    if (periods == 0) return forecast_->first_lag(i) - 1;
    Index j = std::min({totals_.latest_lag(i), forecast_->axes().lags() - 1,
                        forecast_->axes().age(i) - 1 + periods});
    while (j >= forecast_->first_lag(i) && !totals_.observed(i, j)) --j;
    return j;
  }

  [[nodiscard]] double moved(Index i, Index periods) const {
    const Index j = seen_to(i, periods);
    if (j < forecast_->first_lag(i)) return 0;
    return static_cast<double>(totals_.at(i, j) - forecast_->latest(i).value_or(0));
  }

  [[nodiscard]] Sum between(Index from, Index end, Index periods) const {
    Sum sum{forecast_->weights([&](Index i, Index j) {
      return i >= from && i < end && j <= seen_to(i, periods) ? 1 : 0;
    })};
    for (Index i = from; i < end; ++i) {
      sum.latest += static_cast<double>(forecast_->latest(i).value_or(0));
      sum.movement += moved(i, periods);
    }
    return sum;
  }

  const Forecast<Real>* forecast_;
  Triangle<Cumulative, Real> totals_;
};

}  // namespace runoff::detail
