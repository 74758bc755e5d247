#pragma once

#include <numeric>
#include <runoff/core/experience.hpp>
#include <runoff/core/forecast.hpp>
#include <runoff/core/table.hpp>
#include <runoff/estimators/detail/factor_columns.hpp>
#include <runoff/estimators/detail/ladder_variance.hpp>
#include <string_view>
#include <vector>

/// What the methods that join paid and incurred have in common.
namespace runoff::detail {

/// A measure as totals, ready to build a Forecast on.
inline Triangle<Cumulative> totals_of(const Experience& experience, Measure measure) {
  return std::visit([](const auto& own) { return ladder_input(own); },
                    experience.to_forecast(measure));
}

struct PaidAndIncurred {
  Triangle<Cumulative> paid;
  Triangle<Cumulative> incurred;

  /// Refuses an origin whose latest amounts are not of the same date.
  PaidAndIncurred(const Experience& experience, std::string_view method)
      : paid(totals_of(experience, Measure::paid)),
        incurred(totals_of(experience, Measure::incurred)) {
    if (paid.origins() < 2 || paid.lags() < 2)
      fail<FitError>(method, ": too few cells. It needs two origins and two lags.");
    for (Index i = 0; i < paid.origins(); ++i) {
      const Index last = std::max<Index>({0, paid.latest_lag(i), incurred.latest_lag(i)});
      if (!both(i, last))
        fail<FitError>(method, ": ", paid.axes().cell_name(i, last),
                       " needs both a paid and an incurred amount. Fill it in.");
    }
  }

  [[nodiscard]] bool both(Index origin, Index lag) const {
    return paid.observed(origin, lag) && incurred.observed(origin, lag);
  }
};

/// Says how much a reserve leaves out by stopping at the last lag, unless that is under a
/// thousandth of the largest amount in the data. Over a tenth of the reserve is a warning.
inline void note_still_open(Notes& notes, double open, const Forecast<>& forecast,
                            std::string_view remedy) {
  if (!(open > 1e-3 * forecast.scale() / static_cast<double>(forecast.origins()))) return;
  const bool much = open > 0.1 * std::abs(forecast.mean(forecast.total_weights()));
  notes.push_back(text(much ? warning_mark : "", "Case reserves of ", roughly(open),
                       " are expected to be still open at lag ",
                       age_label(forecast.axes(), forecast.lags() - 1),
                       ", the last, and are not in the reserve. ", remedy));
}

/// Paid and incurred, carried forward together.
class JointProjection {
 public:
  /// `next(step, paid, incurred)` gives the two amounts at the following lag.
  template <std::invocable<Index, double, double> Next>
  JointProjection(const PaidAndIncurred& data, const Next& next) : forecast_(project(data, next)) {}

  [[nodiscard]] const Forecast<>& forecast() const { return forecast_; }
  [[nodiscard]] const std::vector<double>& incurred() const { return incurred_; }

  [[nodiscard]] Table table() const {
    return Table("origin", forecast_.axes().labels().origins)
        .add("paid", [&](std::size_t i) { return paid_[i]; })
        .add("incurred", [&](std::size_t i) { return incurred_[i]; })
        .add("open", [&](std::size_t i) { return incurred_[i] - paid_[i]; });
  }

  [[nodiscard]] Notes notes() const {
    Notes found;
    double open = 0;
    std::vector<std::string> apart;
    for (Index i = 0; i < forecast_.origins(); ++i) {
      open += incurred_[i] - paid_[i];
      const double largest = forecast_.scale() / static_cast<double>(forecast_.origins());
      const bool material = std::abs(incurred_[i] - paid_[i]) > 0.05 * largest &&
                            forecast_.first_lag(i) < forecast_.lags();
      if (material && (paid_[i] < 0 || paid_[i] > 1.25 * incurred_[i]))
        apart.push_back(forecast_.axes().origin_label(i));
    }
    if (!apart.empty())
      found.push_back(
          warning("Projected paid is negative, or far above projected incurred, for origin ",
                  listed(apart), ". Look at the ratios (--details), or use --method consensus."));
    double known = 0;
    for (Index i = 0; i < forecast_.origins(); ++i)
      known += forecast_.latest(i).value_or(0) + forecast_.case_reserves(i).value_or(0);
    if (known > 0 && std::accumulate(paid_.begin(), paid_.end(), 0.0) > 2 * known)
      found.push_back(
          warning("The projection is over twice all that has been incurred, so a few ratios may be "
                  "driving it. Look at them (--details), or use --method consensus."));
    note_still_open(found, open, forecast_,
                    "--details has the incurred projection, which includes them.");
    return found;
  }

 private:
  template <class Next>
  Forecast<> project(const PaidAndIncurred& data, const Next& next) {
    for (Index i = 0; i < data.paid.origins(); ++i) {
      paid_.push_back(data.paid.at(i, data.paid.latest_lag(i)));
      incurred_.push_back(data.incurred.at(i, data.paid.latest_lag(i)));
    }
    return {data.paid, [&](Index i, Index j) {
              const double before = paid_[i];
              std::tie(paid_[i], incurred_[i]) = next(j - 1, paid_[i], incurred_[i]);
              return paid_[i] - before;
            }};
  }

  std::vector<double> paid_;
  std::vector<double> incurred_;
  Forecast<> forecast_;
};

}  // namespace runoff::detail
