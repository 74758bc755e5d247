#pragma once

// The definitions of this folder, for compiled mode.
#include <runoff/rating/detail/fitter.ipp>

namespace runoff {

namespace detail {

template Tariff fit_tariff(const Policies&, const RatingOptions&, const double*);

}  // namespace detail
}  // namespace runoff
