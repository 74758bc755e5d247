#pragma once

#include <runoff/core/notes.hpp>
#include <runoff/numerics/parallel.hpp>
#include <runoff/regression/likelihood.hpp>

namespace runoff {

/// A Tweedie power and dispersion by maximum likelihood. Powers from 1.01 to 1.99 are searched.
struct PowerEstimate {
  double power = 1.5;
  double lower = 1.01;  ///< The 95% profile-likelihood interval, cut at the ends of the search.
  double upper = 1.99;
  bool at_boundary = false;
  double dispersion = 1;
  double log_likelihood = 0;
};

}  // namespace runoff
