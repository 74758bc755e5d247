#pragma once

#include <runoff/core/detail/fit_base.hpp>
#include <runoff/core/experience.hpp>
#include <runoff/estimators/detail/origin_trend.hpp>
#include <runoff/estimators/pattern.hpp>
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
  /// In place of `trend`, for each origin but the first, its growth over the origin before.
  OriginValues trends = {};

  void describe(Describer auto& list) {
    list.option("trend", trend, "Growth of the severities from one origin to the next")
        .form("X")
        .default_value(trend);
    detail::describe_trends(list, trends);
    list.option("count-tail", count_tail, "On the closed claims at the last lag").form("FACTOR");
    list.option("pool-from", pool_from, "One severity serves from here on. Default: the last lag")
        .form("LAG");
    list.option("latest-counts", latest_counts, "Use the latest N link ratios of the counts")
        .form("N");
    list.option("latest-rates", latest_rates, "Use each lag's latest N disposal rates").form("N");
    list.option("trim-rates", trim_rates, "Leave out the N highest and N lowest of those")
        .form("N");
    list.option("latest-severities", latest_severities, "Use each lag's latest N severities")
        .form("N");
    list.option("decimals", decimals, "Round the factors and the rates, as a printed exhibit does")
        .form("N");
    list.part(exclude);
  }
};

/// The lists by lag have one more place, for the tail.
struct Disposals {
  std::vector<double> ultimate_counts = {};
  std::vector<double> rates = {};
  std::vector<double> severities = {};             ///< At the latest origin's costs.
  std::vector<std::vector<double>> closures = {};  ///< Those still to come, by origin and lag.
};

template <std::same_as<double> = double>
class DisposalRateFit;

/// It has no prediction error.
template <>
class DisposalRateFit<double> : public detail::FitBase<double> {
 public:
  DisposalRateFit(Forecast<> forecast, Disposals disposals, Remarks remarks,
                  Conventions conventions)
      : FitBase("disposal-rate", std::move(forecast), std::move(remarks), std::move(conventions)),
        disposals_(std::move(disposals)) {}

  [[nodiscard]] const Disposals& disposals() const { return disposals_; }
  [[nodiscard]] NamedTables details() const;

 private:
  Disposals disposals_;
};

/// It computes in double.
class DisposalRate {
 public:
  explicit DisposalRate(DisposalRateOptions options = {});

  [[nodiscard]] DisposalRateFit<> fit(const Experience& experience) const;

 private:
  DisposalRateOptions options_;
};

/// An earlier spelling of DisposalRate.
template <std::same_as<double> = double>
using BasicDisposalRate = DisposalRate;

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/disposal_rate.ipp>
#endif
