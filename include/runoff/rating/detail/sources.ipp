#pragma once

// The definitions of this folder, for compiled mode.
#include <runoff/rating/detail/fitter.ipp>
#include <runoff/rating/detail/policies.ipp>
#include <runoff/rating/detail/tariff.ipp>

namespace runoff::detail {

template Tariff fit_tariff(const Policies&, const RatingOptions&, const double*);

}  // namespace runoff::detail
