#pragma once

#include <runoff/core/dense.hpp>
#include <runoff/core/types.hpp>

namespace runoff {

/// How well some Markov chains have mixed (Gelman and others 2013, chapter 11).
struct Mixing {
  double r_hat = 1;  ///< Split R-hat: near 1 when the halves of all chains agree.
  double effective_draws = 0;
};

/// `chains` has one chain of eight draws or more in each column.
Mixing mixing_of(const Matrix<>& chains);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/numerics/detail/chains.ipp>
#endif
