#pragma once

#include <runoff/estimators/book_fit.hpp>
#include <runoff/estimators/rescheduled.hpp>

/// Explicit inflation: past payments are brought to the money of the latest period, any method is
/// fitted to them, and its forecast is inflated at a chosen rate.
namespace runoff {

struct Inflation {
  /// A price index for each calendar period, or for each year, labelled as the diagonals are.
  OriginValues index = {};
  std::optional<double> past_rate = std::nullopt;  ///< By year, in place of an index.
  double future_rate = 0;                          ///< By year. It is taken as exact.

  void describe(Describer auto& list) {
    list.heading("Adjustments");
    list.option("inflation-index", index, "A level of prices for each calendar period")
        .form("FILE")
        .needs("future-inflation");
    list.option("past-inflation", past_rate, "By year, in place of an index")
        .form("RATE")
        .needs("future-inflation")
        .excludes("inflation-index");
    list.option("future-inflation", future_rate, "By year").form("RATE");
  }
};

/// Payments and case reserves in the money of the latest calendar period. Premiums stay as they
/// are.
Experience in_latest_money(const Experience& experience, const Inflation& inflation);

namespace detail {
Rescheduling inflating(const Forecast<>& own, const Experience& experience,
                       const Inflation& inflation);
}

/// A fit to `in_latest_money(experience)` in the money of each future period. Its amounts to date
/// are the actual ones.
template <Fit F>
RescheduledFit<F> inflated(const F& fit, const Experience& experience, const Inflation& inflation) {
  return {fit, detail::inflating(fit.forecast(), experience, inflation)};
}

template <std::copy_constructible E>
struct InflationAdjusted {
  E estimator;
  Inflation inflation;

  [[nodiscard]] auto fit(const Experience& experience) const {
    const auto in_constant_money = project(estimator, in_latest_money(experience, inflation));
    return inflated(in_constant_money, experience, inflation);
  }
};

template <class E>
InflationAdjusted(E, Inflation) -> InflationAdjusted<E>;

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/inflation.ipp>
#endif
