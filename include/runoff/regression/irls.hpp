#pragma once

#include <cmath>
#include <runoff/numerics/parallel.hpp>
#include <runoff/regression/design.hpp>
#include <runoff/regression/likelihood.hpp>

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

namespace detail {

/// A penalty adds its own score and curvature to the design's, and returns its loss.
struct NoPenalty {
  template <class D>
  Loss operator()(D& /*design*/, const Vector<>& /*coefficients*/) const {
    return {};
  }
};

/// Iteratively reweighted least squares with step halving. Holds its scratch, so that a refit
/// allocates nothing.
class Irls {
 public:
  /// Improves `coefficients`, at which all means must be valid.
  template <Design D, class Penalty = NoPenalty>
  Convergence run(D& design, Likelihood& likelihood, Vector<>& coefficients,
                  const IrlsOptions& options, const Penalty& penalty = {}) {
    const auto visit = [&](const Vector<>& at) {
      design.clear();
      Loss found = sweep(design, likelihood, at, [&](Index first, Index /*size*/) {
        design.add(first, likelihood.score(), likelihood.curvature());
      });
      found += penalty(design, at);
      return found;
    };
    // After a Newton step of size e the error is about e², after any other about e.
    const double enough =
        likelihood.newton() ? std::sqrt(options.tolerance) / 10 : options.tolerance;
    Convergence report;
    Loss loss = visit(coefficients);
    while (std::isfinite(loss.value) && report.iterations < options.most_iterations &&
           design.factor()) {
      ++report.iterations;
      design.solve(step_);
      if (!step_.allFinite()) break;
      measure_step(design, likelihood, coefficients, report);
      detail::report(
          options.progress,
          std::clamp(std::log(report.last_change + 1e-300) / std::log(enough), 0.0, 1.0));
      report.converged = report.last_change < enough;
      if (report.converged) {
        coefficients += step_;
        break;
      }
      // The longest of 1, 1/2, 1/4, ... that raises the loss by no more than rounding.
      const double allowed = loss.value + (1e-13 * loss.size);
      for (int halvings = 0;; ++halvings, ++report.halvings) {
        if (halvings == 60) return report;
        trial_ = coefficients + std::ldexp(1.0, -halvings) * step_;
        loss = visit(trial_);
        if (std::isfinite(loss.value) && loss.value <= allowed) break;
      }
      coefficients.swap(trial_);
    }
    return report;
  }

 private:
  template <Design D>
  void measure_step(D& design, const Likelihood& likelihood, const Vector<>& coefficients,
                    Convergence& report) const {
    const Link& link = likelihood.link();
    const double size_of_data =
        likelihood.linear() ? 1 + likelihood.data().response.abs().maxCoeff() : 1;
    const auto predictors = [&](Index first, Index size) {
      RowBlock predictor(size);
      design.times(coefficients, first, predictor);
      likelihood.add_offsets(first, predictor);
      return predictor;
    };
    report.last_change = 0;
    for_blocks(design.rows(), [&](Index first, Index size) {
      RowBlock change(size);
      design.times(step_, first, change);
      if (!link.is_log() && !likelihood.linear())
        change /= link.exponent() * predictors(first, size);
      if (change.abs().maxCoeff() / size_of_data <= report.last_change) return;
      report.last_change = change.abs().maxCoeff(&report.slowest_row) / size_of_data;
      report.slowest_row += first;
    });
    report.slowest_mean = link.mean(predictors(report.slowest_row, 1)[0]);
  }

  Vector<> step_;
  Vector<> trial_;
};

/// An intercept alone, at which every mean is valid under any link.
inline Vector<> flat_start(const Likelihood& likelihood, Index columns) {
  const Observations& data = likelihood.data();
  const bool shifted = data.offsets.size() > 0;
  const bool log = likelihood.link().is_log();
  double shift = 0;
  if (shifted) shift = log ? data.offsets.maxCoeff() : data.offsets.minCoeff();
  double amount = 0;
  double exposure = 0;
  for (Index k = 0; k < data.response.size(); ++k) {
    amount += data.weight(k) * std::abs(data.response[k]);
    exposure +=
        data.weight(k) * (log && data.offset(k) != shift ? std::exp(data.offset(k) - shift) : 1);
  }
  Vector<> start = Vector<>::Zero(columns);
  start[0] = likelihood.link().predictor(amount / exposure) - shift;
  return start;
}

/// A least-squares fit to the linked responses, unless it is far out and the flat start is better.
template <Design D>
Vector<> starting_values(D& design, Likelihood& likelihood) {
  const Observations& data = likelihood.data();
  const Link& link = likelihood.link();
  Vector<> flat = flat_start(likelihood, design.columns());
  if (likelihood.linear() || (data.response <= 0).any()) return flat;

  bool valid = true;
  double near = 0;  // The loss of means that each miss by about their own size.
  design.clear();
  for_blocks(design.rows(), [&](Index first, Index size) {
    RowBlock linked = data.response.segment(first, size).log();
    if (!link.is_log()) linked = (link.exponent() * linked).exp();
    if (valid) near += likelihood.move_to(first, linked).value;
    valid = std::isfinite(near);
    if (!valid) return;
    if (data.offsets.size() > 0) linked -= data.offsets.segment(first, size);
    const RowBlock weights = likelihood.information();
    design.add(first, weights * linked, weights);
    if (link.is_log()) near += weights.sum() / 2;
  });
  if (!valid || !design.factor()) return flat;
  Vector<> fitted;
  design.solve(fitted);
  const auto loss_at = [&](const Vector<>& at) {
    return sweep(design, likelihood, at, [](Index /*first*/, Index /*size*/) {}).value;
  };
  const double loss = loss_at(fitted);
  return loss <= near || loss < loss_at(flat) ? fitted : flat;
}

}  // namespace detail
}  // namespace runoff
