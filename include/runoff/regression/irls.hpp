#pragma once

#include <cmath>
#include <runoff/regression/design.hpp>
#include <runoff/regression/likelihood.hpp>

namespace runoff {

struct IrlsOptions {
  double tolerance = 1e-10;  ///< On the relative error of every fitted mean.
  int most_iterations = 200;
};

struct Convergence {
  bool converged = false;
  int iterations = 0;
  int halvings = 0;        ///< Of steps that made the fit worse or a mean invalid.
  double last_change = 0;  ///< The largest relative change of a mean in the last full step.
  Index slowest_row = 0;   ///< The row that had it.
};

namespace detail {

/// Iteratively reweighted least squares with step halving. Holds its scratch, so that a refit
/// allocates nothing.
class Irls {
 public:
  /// Improves `coefficients`, at which all means must be valid, and leaves `likelihood` at them.
  template <Design D, class L>
  Convergence run(D& design, L& likelihood, Vector<>& coefficients, const IrlsOptions& options) {
    // After a Newton step of size e the error is about e², after any other about e.
    const double enough =
        likelihood.newton() ? std::sqrt(options.tolerance) / 10 : options.tolerance;
    Convergence report;
    score_.resize(design.rows());
    weights_.resize(design.rows());
    design.times(coefficients, predictor_);
    Loss loss = likelihood.move_to(predictor_);
    while (std::isfinite(loss.value) && report.iterations < options.most_iterations) {
      ++report.iterations;
      likelihood.score(score_);
      likelihood.curvature(weights_);
      if (!design.factor(weights_)) break;
      design.transpose_times(score_, step_);
      design.solve(step_);
      if (!step_.allFinite()) break;
      design.times(step_, change_);

      trial_ = change_;
      likelihood.relative(trial_);
      report.last_change = trial_.abs().maxCoeff(&report.slowest_row);
      const int halvings = advance(likelihood, loss);
      report.halvings += halvings;
      if (halvings == most_halvings) break;
      coefficients += std::ldexp(1.0, -halvings) * step_;
      report.converged = report.last_change < enough;
      if (report.converged) break;
    }
    return report;
  }

 private:
  static constexpr int most_halvings = 60;

  /// Takes the longest step of 1, 1/2, 1/4, ... that raises the loss by no more than rounding.
  template <class L>
  int advance(L& likelihood, Loss& loss) {
    for (int halvings = 0; halvings < most_halvings; ++halvings) {
      trial_ = predictor_ + std::ldexp(1.0, -halvings) * change_;
      const Loss next = likelihood.move_to(trial_);
      if (std::isfinite(next.value) && next.value <= loss.value + (1e-13 * loss.size)) {
        predictor_.swap(trial_);
        loss = next;
        return halvings;
      }
    }
    likelihood.move_to(predictor_);
    return most_halvings;
  }

  Values predictor_, change_, trial_, score_, weights_;
  Vector<> step_;
};

/// An intercept alone, at which every mean is valid under any link.
inline Vector<> flat_start(const Likelihood& likelihood, Index columns) {
  const auto& [y, weights, offsets] = likelihood.data();
  const double mean = (weights * y.abs()).sum() / weights.sum();
  Vector<> start = Vector<>::Zero(columns);
  start[0] = likelihood.link().predictor(mean);
  if (likelihood.link().is_log()) {
    const double top = offsets.maxCoeff();
    start[0] -= top + std::log((weights * (offsets - top).exp()).sum() / weights.sum());
  } else {
    start[0] -= offsets.minCoeff();
  }
  return start;
}

/// The better of the flat start and a least-squares fit to the linked responses.
template <Design D>
Vector<> starting_values(D& design, Likelihood& likelihood) {
  const Observations& data = likelihood.data();
  const Link& link = likelihood.link();
  Vector<> flat = flat_start(likelihood, design.columns());
  if (likelihood.linear() || (data.response <= 0).any()) return flat;

  Values linked = data.response.log();
  if (!link.is_log()) linked = (link.exponent() * linked).exp();
  linked -= data.offsets;
  Values work(design.rows());
  if (!std::isfinite(likelihood.move_to(linked).value)) return flat;
  likelihood.information(work);
  if (!design.factor(work)) return flat;
  Vector<> fitted;
  linked *= work;
  design.transpose_times(linked, fitted);
  design.solve(fitted);
  const auto loss_at = [&](const Vector<>& coefficients) {
    design.times(coefficients, work);
    return likelihood.move_to(work).value;
  };
  return loss_at(fitted) < loss_at(flat) ? fitted : flat;
}

}  // namespace detail
}  // namespace runoff
