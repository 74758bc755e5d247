#pragma once

#include <runoff/core/detail/deferred.hpp>
#include <runoff/rating/tariff.hpp>
#include <utility>

namespace runoff {

namespace detail {

/// `exposures`, if given, stand in for the exposure column.
template <Deferred Real = double>
Tariff fit_tariff(const Policies& policies, const RatingOptions& options,
                  const double* exposures = nullptr);

}  // namespace detail

/// A GLM of policies, or with a `cluster` an HGLM. By default it is a Tweedie model of cost with
/// its power estimated.
template <detail::Deferred Real = double>
class BasicRating {
 public:
  explicit BasicRating(RatingOptions options) : options_(std::move(options)) {}

  /// What `fit` needs of a table.
  [[nodiscard]] PolicyColumns columns() const {
    PolicyColumns needed = detail::pricing_columns(options_);
    needed.numbers.push_back(options_.response);
    return needed;
  }

  [[nodiscard]] Tariff fit(const Policies& policies) const {
    return detail::fit_tariff<Real>(policies, options_);
  }

 private:
  RatingOptions options_;
};

using Rating = BasicRating<>;

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/rating/detail/fitter.ipp>
#endif
