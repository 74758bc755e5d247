#pragma once

#include <functional>
#include <runoff/numerics/parallel.hpp>
#include <runoff/regression/design.hpp>
#include <runoff/regression/likelihood.hpp>
#include <string>

namespace runoff {

struct IrlsOptions {
  double tolerance = 1e-10;  ///< On the relative error of every fitted mean.
  int most_iterations = 200;
  Progress progress = {};
};

struct Convergence {
  bool converged = false;
  int iterations = 0;
  int halvings = 0;         ///< Of steps that made the fit worse or a mean invalid.
  double last_change = 0;   ///< The largest relative change of a mean in the last full step,
  Index slowest_row = 0;    ///< the row that had it,
  double slowest_mean = 0;  ///< and that row's mean.
};

/// Names a row in an error message.
using RowNamer = std::function<std::string(Index row)>;

}  // namespace runoff
