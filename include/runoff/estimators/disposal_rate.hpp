#pragma once

#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/detail/fit_base.hpp>
#include <runoff/estimators/detail/claim_delays.hpp>
#include <runoff/estimators/detail/origin_trend.hpp>
#include <vector>

/// Frequency and severity by disposal rates (Friedland 2010, chapter 11).
///
/// An origin's ultimate count is the mean of chain ladder on its closed and on its reported claims.
/// A lag's disposal rate D is the mean share of the ultimate count that has been closed by then,
/// and the claims still to close are spread in proportion to its later rises. Each closure costs
/// its lag's severity: payments over closures in that lag, at the origin's own level of costs.
namespace runoff {

struct DisposalRateOptions {
  double count_tail = 1;  ///< A factor on the closed claims at the last lag.
  double trend = 0;       ///< The growth of severities from one origin to the next.
  /// How many of the latest origins count in each link ratio of the counts, each rate and each
  /// severity. Empty: all.
  std::optional<int> latest_counts = std::nullopt;
  std::optional<int> latest_rates = std::nullopt;
  std::optional<int> latest_severities = std::nullopt;
  /// So many of the highest and of the lowest rates are left out, where any would remain.
  int trim_rates = 0;
  /// From this lag on, and in the tail, one severity serves: all the payments over all the
  /// closures. Empty: the last lag.
  std::optional<std::string> pool_from = std::nullopt;
  /// Rounds the factors of the counts and the rates, as a printed exhibit does.
  std::optional<int> decimals = std::nullopt;
  Exclusions exclude = {};
};

/// The lists by lag have one more place, for the tail.
struct Disposals {
  std::vector<double> ultimate_counts = {};
  std::vector<double> rates = {};
  std::vector<double> severities = {};             ///< At the latest origin's costs.
  std::vector<std::vector<double>> closures = {};  ///< Those still to come, by origin and lag.
};

/// It has no prediction error.
template <detail::Deferred Real = double>
class DisposalRateFit : public detail::FitBase<Real> {
 public:
  DisposalRateFit(Forecast<Real> forecast, Disposals disposals, Notes notes,
                  Conventions conventions)
      : detail::FitBase<Real>("disposal-rate", std::move(forecast), std::move(notes),
                              std::move(conventions)),
        disposals_(std::move(disposals)) {}

  [[nodiscard]] const Disposals& disposals() const { return disposals_; }

  [[nodiscard]] NamedTables details() const {
    const Axes& axes = this->forecast().axes();
    auto labels = axes.labels().lags;
    labels.emplace_back("tail");
    Table lags("lag", std::move(labels));
    lags.add(
            "disposal_rate", [&](std::size_t j) { return disposals_.rates[j]; },
            NumberStyle::percent)
        .add("severity", [&](std::size_t j) { return disposals_.severities[j]; });
    Table origins("origin", axes.labels().origins);
    origins.add("ultimate_count", [&](std::size_t i) { return disposals_.ultimate_counts[i]; });
    return {{"rates", std::move(lags)}, {"counts", std::move(origins)}};
  }

 private:
  Disposals disposals_;
};

class DisposalRate {
  using Totals = Triangle<Cumulative>;

 public:
  explicit DisposalRate(DisposalRateOptions options = {}) : options_(std::move(options)) {
    if (!(options_.trend > -1 && std::isfinite(options_.trend)))
      detail::fail<OptionError>("a trend must be above -1, not ", options_.trend, ".");
    if (std::min({options_.latest_rates.value_or(1), options_.latest_severities.value_or(1),
                  options_.decimals.value_or(1)}) < 1 ||
        options_.trim_rates < 0)
      detail::fail<OptionError>(
          "at least 1 origin and 1 decimal must be kept, and the rates to trim cannot be "
          "negative.");
  }

  [[nodiscard]] DisposalRateFit<double> fit(const Experience& experience) const {
    const Totals paid = detail::totals_of(experience, Measure::paid);
    const Totals closed = detail::totals_of(experience, Measure::closed);
    const Axes& axes = paid.axes();
    Notes notes;
    detail::warn_if_percent(notes, "trend", options_.trend, 1);
    detail::note_origin_trend(notes, axes, options_.trend);
    Disposals found;
    const auto by_closed = ultimate_counts(closed, options_.count_tail, notes);
    const auto by_reported =
        ultimate_counts(detail::totals_of(experience, Measure::reported), 1, notes);
    for (Index i = 0; i < axes.origins(); ++i)
      found.ultimate_counts.push_back((by_closed[i] + by_reported[i]) / 2);
    const detail::ExcludedMovements excluded(options_.exclude, paid,
                                             detail::ExcludedMovements::Of::increments);
    for (Index j = 0; j < axes.lags(); ++j)
      found.rates.push_back(rate_at(closed, found.ultimate_counts, excluded, j));
    found.rates.push_back(1);
    found.severities = severities(incremental(paid), incremental(closed), excluded, notes);
    bool any_tail = false;
    for (Index i = 0; i < axes.origins(); ++i) {
      if (closed.latest_lag(i) != paid.latest_lag(i))
        detail::fail<FitError>("disposal rates: origin ", axes.origin_label(i),
                               " needs both payments and closed claims at its latest lag.");
      const Index last = closed.latest_lag(i);
      const double open = found.ultimate_counts[i] - closed.at(i, last);
      auto& own = found.closures.emplace_back(axes.lags() + 1, 0.0);
      // If the rates have nothing left, the open claims close in the next period.
      const bool spent = !(found.rates[last] < 1 - 1e-9);
      for (Index j = last + 1; j <= axes.lags() && !spent; ++j)
        own[j] = open * (found.rates[j] - found.rates[j - 1]) / (1 - found.rates[last]);
      if (spent) own[last + 1] = open;
      any_tail = any_tail || std::abs(own.back()) > 1e-9;
    }
    const auto cell = [&](Index i, Index j) {
      return found.closures[i][j] * found.severities[j] / to_latest(axes, i);
    };
    Conventions conventions{{"trend", detail::text(options_.trend)},
                            {"tail of closed claims", detail::text(options_.count_tail)},
                            {"severities pooled from lag", axes.lag_label(pooled_from(paid))}};
    if (!options_.exclude.empty())
      conventions.push_back({"excluded", detail::describe(options_.exclude)});
    return {Forecast<>(paid, cell, any_tail ? 1 : 0), found, std::move(notes),
            std::move(conventions)};
  }

 private:
  [[nodiscard]] double to_latest(const Axes& axes, Index origin) const {
    return std::pow(1 + options_.trend, axes.origins() - 1 - origin);
  }
  [[nodiscard]] double rounded(double value) const {
    const double unit = std::pow(10, std::min(15, options_.decimals.value_or(0)));
    return options_.decimals ? std::round(value * unit) / unit : value;
  }
  [[nodiscard]] Index pooled_from(detail::LabelScope scope) const {
    const Axes& axes = scope.axes;
    return std::min(axes.lags() - 1, detail::lag_of_tail(scope, options_.pool_from, axes.lags()));
  }

  [[nodiscard]] std::vector<double> ultimate_counts(const Totals& counts, double tail,
                                                    Notes& notes) const {
    DevelopmentOptions development{.exclude = options_.exclude,
                                   .latest_ratios = options_.latest_counts};
    if (tail != 1) development.tail.factor = tail;
    const auto fit = ChainLadder{development}.fit(counts);
    detail::merge(notes, warnings_in(notes_of(fit)),
                  detail::text("In ", name_of(counts.axes().measure()), ": "));
    std::vector<double> ultimates;
    for (Index i = 0; i < counts.origins(); ++i) {
      double to_ultimate = 1;
      for (Index j = counts.latest_lag(i); j < std::ssize(fit.factors()); ++j)
        to_ultimate *= rounded(fit.factors()[j]);
      ultimates.push_back(counts.at(i, counts.latest_lag(i)) * to_ultimate);
    }
    return ultimates;
  }

  /// The mean of the latest so many values, less `trim` at each end.
  static double mean_of(std::vector<double> values, std::optional<int> latest, Index trim) {
    values.erase(values.begin(), values.end() - std::min<Index>(std::ssize(values),
                                                                latest.value_or(limits::periods)));
    std::sort(values.begin(), values.end());
    if (std::ssize(values) <= 2 * trim) trim = 0;
    return std::accumulate(values.begin() + trim, values.end() - trim, 0.0) /
           static_cast<double>(std::ssize(values) - (2 * trim));
  }

  [[nodiscard]] double rate_at(const Totals& closed, const std::vector<double>& ultimates,
                               const detail::ExcludedMovements& excluded, Index j) const {
    std::vector<double> shares;
    for (Index i = 0; i < closed.origins(); ++i) {
      if (closed.observed(i, j) && ultimates[i] > 0 && !excluded(i, j))
        shares.push_back(closed.at(i, j) / ultimates[i]);
    }
    if (shares.empty())
      detail::fail<FitError>(
          "disposal rates: no origin with claims is known, and included, at lag ",
          closed.axes().lag_label(j), ".");
    return rounded(mean_of(std::move(shares), options_.latest_rates, options_.trim_rates));
  }

  /// A lag in which nothing has closed is pooled too, and the pool reaches back until it has a
  /// closure.
  [[nodiscard]] std::vector<double> severities(const Triangle<Incremental>& paid,
                                               const Triangle<Incremental>& closed,
                                               const detail::ExcludedMovements& excluded,
                                               Notes& notes) const {
    const Axes& axes = paid.axes();
    std::vector<std::optional<double>> own(axes.lags() + 1);
    double payments = 0;
    double closures = 0;
    double all = 0;
    double unmatched = 0;
    for (Index j = axes.lags() - 1; j >= 0; --j) {
      const bool pooled = j >= pooled_from(paid) || closures <= 0;
      std::vector<double> averages;
      for (Index i = 0; i < axes.origins(); ++i) {
        if (!paid.observed(i, j) || !closed.observed(i, j) || excluded(i, j)) continue;
        const double amount = paid.at(i, j) * to_latest(axes, i);
        all += std::abs(amount);
        payments += pooled ? amount : 0;
        closures += pooled ? closed.at(i, j) : 0;
        if (!pooled && closed.at(i, j) > 0) averages.push_back(amount / closed.at(i, j));
        unmatched += !pooled && closed.at(i, j) <= 0 ? std::abs(amount) : 0;
      }
      if (!averages.empty()) own[j] = mean_of(std::move(averages), options_.latest_severities, 0);
    }
    if (closures <= 0)
      detail::fail<FitError>("disposal rates: no claim has closed, so there is no severity.");
    if (unmatched > 0.05 * all)
      notes.push_back(
          detail::warning(std::round(100 * unmatched / all),
                          "% of the payments are in cells where no claim closed, and count in no "
                          "severity. Pool from an earlier lag (--pool-from)."));
    std::vector<double> found;
    found.reserve(own.size());
    for (const auto& severity : own) found.push_back(severity.value_or(payments / closures));
    return found;
  }

  DisposalRateOptions options_;
};

/// An earlier spelling of DisposalRate.
template <std::same_as<double> = double>
using BasicDisposalRate = DisposalRate;

}  // namespace runoff
