#pragma once

// The definitions of this folder, for compiled mode.
#include <runoff/regression/detail/estimate.ipp>

namespace runoff::detail {

template double estimate(Regression&, AnyDesign&, const Observations&, const IrlsOptions&,
                         const RowNamer&);

}  // namespace runoff::detail
