#pragma once

namespace runoff::detail {

/// How much a step counts where the logarithm or the inverse of its variance is taken. A variance
/// of zero has neither and is left out, so one that is next to zero must count for next to nothing.
/// The weight is 1 down to a sigma of a millionth of the largest step's.
inline double weight_of_variance(double variance, double largest) {
  const double faint = 1e-12 * largest;
  return variance < faint ? variance / faint : 1;
}

}  // namespace runoff::detail
