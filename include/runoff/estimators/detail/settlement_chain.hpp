#pragma once

#include <cmath>
#include <numeric>
#include <runoff/core/dense.hpp>
#include <runoff/core/types.hpp>
#include <runoff/numerics/detail/linear_algebra.hpp>
#include <runoff/numerics/samplers.hpp>
#include <vector>

namespace runoff::detail {

/// The likelihood of the model in settlement_rate.hpp, whose letters these are.
///
/// Given g and the u it is a linear Gaussian model, so l, a and b are integrated out. Each a(w)
/// touches one origin, and is eliminated first; that leaves one Cholesky factor the size of the
/// lags.
template <Deferred Real = double>
class SettlementModel {
 public:
  static constexpr double prior_variance = 10;
  static constexpr double prior_level = -0.4;
  static constexpr double rate_deviation = 0.05;

  /// Lags by origins. `seen` is 1 for the cells that count, and `logs` is 0 for the others.
  SettlementModel(const Matrix<Real>& logs, const Matrix<Real>& seen)
      : seen_(seen),
        y_(logs),
        counts_(lags(), 0),
        squares_(lags(), 0),
        weights_(lags()),
        pull_(origins()),
        precision_(origins()),
        cross_(lags(), origins()),
        gram_(lags(), lags()),
        right_(lags()) {
    for (Index w = 0; w < origins(); ++w) {
      for (Index d = 0; d < lags(); ++d) {
        y_(d, w) = (logs(d, w) - prior_level) * seen(d, w);
        counts_[d] += seen(d, w);
        squares_[d] += y_(d, w) * y_(d, w);
      }
    }
  }

  [[nodiscard]] Index lags() const { return seen_.rows(); }
  [[nodiscard]] Index origins() const { return seen_.cols(); }

  /// The log marginal likelihood, up to a constant. The last place among the lags stands for l,
  /// since b(last) = 0.
  double log_likelihood(double rate, const ArrayOf<Real>& variances) {
    const Index last = lags() - 1;
    std::fill_n(gram_.data(), gram_.size(), 0);
    logs_ = variances.log();
    double misfit = 0;  // Minus twice the log-likelihood.
    for (Index d = 0; d <= last; ++d) {
      weights_[d] = 1 / variances[d];
      gram_(d, d) = 1 / prior_variance;
      right_[d] = 0;
      misfit += (weights_[d] * squares_[d]) + (counts_[d] * logs_[d]);
    }
    double speed = 1;  // (1 - g)^w
    for (Index w = 0; w < origins(); ++w, speed *= 1 - rate) {
      double total = 0;
      double pull = 0;
      Index reach = 0;
      for (Index d = 0; d <= last; ++d) {
        const double weight = weights_[d] * seen_(d, w);
        total += weight;
        pull += weight * y_(d, w);
        if (d == last) break;
        cross_(d, w) = weight * speed;
        gram_(d, d) += weight * speed * speed;
        gram_(last, d) += weight * speed;
        right_[d] += weight * speed * y_(d, w);
        reach = weight > 0 ? d + 1 : reach;
      }
      cross_(last, w) = total;
      gram_(last, last) += total;
      right_[last] += pull;
      precision_[w] = w == 0 ? 1 : total + (1 / prior_variance);
      pull_[w] = pull;
      if (w == 0) continue;  // a(0) = 0.
      eliminate(w, reach);
      misfit -= pull * pull / precision_[w];
    }
    if (!cholesky(gram_)) return -HUGE_VAL;
    solve_lower(gram_, right_);
    for (Index d = 0; d <= last; ++d) {
      misfit -= right_[d] * right_[d];
      logs_[d] = gram_(d, d);
    }
    logs_ = logs_.log();
    log_precision_ = precision_.log();
    return -((misfit + log_precision_.sum()) / 2) - logs_.sum();
  }

  /// Draws l + a(w) and b(d) from their normal law at the last g and u that were evaluated.
  void draw_effects(Stream& stream, double* levels, double* pattern) {
    for (Index d = 0; d < lags(); ++d) right_[d] += draw_normal(stream);
    solve_upper(gram_, right_);
    std::fill_n(levels, origins(), prior_level + right_[lags() - 1]);
    for (Index w = 1; w < origins(); ++w) {
      const double explained =
          std::inner_product(right_.data(), right_.data() + lags(), &cross_(0, w), 0.0);
      levels[w] += ((pull_[w] - explained) / precision_[w]) +
                   (draw_normal(stream) / std::sqrt(precision_[w]));
    }
    std::copy_n(right_.data(), lags(), pattern);
    pattern[lags() - 1] = 0;
  }

 private:
  /// Takes a(w) out of the equations. Only the first `reach` lags and l touch this origin.
  void eliminate(Index w, Index reach) {
    const Index last = lags() - 1;
    const double inverse = 1 / precision_[w];
    for (Index d = 0; d < reach; ++d) {
      const double share = cross_(d, w) * inverse;
      for (Index e = d; e < reach; ++e) gram_(e, d) -= share * cross_(e, w);
      gram_(last, d) -= share * cross_(last, w);
      right_[d] -= share * pull_[w];
    }
    gram_(last, last) -= cross_(last, w) * cross_(last, w) * inverse;
    right_[last] -= cross_(last, w) * inverse * pull_[w];
  }

  Matrix<Real> seen_;
  Matrix<Real> y_;               ///< The logs less their prior mean.
  std::vector<double> counts_;   ///< For each lag: its cells,
  std::vector<double> squares_;  ///< the sum of their y²,
  std::vector<double> weights_;  ///< and 1 over their variance.
  std::vector<double> pull_;     ///< For each origin: the weighted sum of its y,
  ArrayOf<Real> precision_;      ///< and the precision of its a(w).
  Matrix<Real> cross_;           ///< The equations' terms in b and l, down, times a(w), across.
  Matrix<Real> gram_;            ///< The equations in b and l, and then their Cholesky factor.
  Vector<Real> right_;
  ArrayOf<Real> logs_, log_precision_;  ///< Scratch.
};

/// Metropolis steps on g and on the log of each u, one at a time. Step sizes adapt during warm-up
/// only.
template <Deferred Real = double>
class SettlementChain {
 public:
  /// Each u is at least this. Without a floor, amounts that stop moving make the posterior
  /// improper.
  static constexpr double least_variance = 1e-9;

  SettlementChain(const SettlementModel<Real>& model, const Stream& stream)
      : model_(model),
        stream_(stream),
        state_(model.lags() + 1),
        steps_(model.lags() + 1, 2),
        variances_(model.lags()) {
    for (double& log_u : state_) log_u = -2 - (6 * draw_uniform(stream_));
    state_[lags()] = SettlementModel<Real>::rate_deviation * draw_normal(stream_);
    steps_[lags()] = SettlementModel<Real>::rate_deviation;
    density_ = log_density();
  }

  void sweep(double adaptation = 0) {
    for (Index k = 0; k < std::ssize(state_); ++k) {
      const double before = state_[k];
      state_[k] += steps_[k] * draw_normal(stream_);
      const double proposed = log_density();
      const bool accepted = std::log(draw_uniform(stream_)) < proposed - density_;
      if (accepted) {
        density_ = proposed;
      } else {
        state_[k] = before;
      }
      // The step size settles where 44% of the proposals are accepted.
      if (adaptation > 0) steps_[k] *= std::exp(adaptation * (accepted ? 0.56 : -0.44));
    }
  }

  /// Fills a column with each origin's level, each lag's b, each lag's variance, and g.
  void record(Vector<Real>& draw) {
    log_density();
    double* const pattern = draw.data() + model_.origins();
    model_.draw_effects(stream_, draw.data(), pattern);
    std::copy_n(variances_.data(), lags(), pattern + lags());
    pattern[2 * lags()] = state_[lags()];
  }

 private:
  [[nodiscard]] Index lags() const { return model_.lags(); }

  /// Each u is uniform, so its log has the density u.
  double log_density() {
    double log_prior = 0;
    for (Index d = 0; d < lags(); ++d) {
      if (state_[d] > 0 || state_[d] < std::log(least_variance)) return -HUGE_VAL;
      variances_[d] = state_[d];
      log_prior += state_[d];
    }
    variances_ = variances_.exp();
    for (Index d = lags() - 2; d >= 0; --d) variances_[d] += variances_[d + 1];
    const double rate = state_[lags()];
    return model_.log_likelihood(rate, variances_) + log_prior -
           (std::pow(rate / SettlementModel<Real>::rate_deviation, 2) / 2);
  }

  SettlementModel<Real> model_;
  Stream stream_;
  std::vector<double> state_;  ///< The log of each u, then g.
  std::vector<double> steps_;
  ArrayOf<Real> variances_;
  double density_ = 0;
};

}  // namespace runoff::detail
