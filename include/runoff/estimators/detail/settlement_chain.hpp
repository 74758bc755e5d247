#pragma once

#include <Eigen/Cholesky>
#include <cmath>
#include <runoff/core/dense.hpp>
#include <runoff/core/types.hpp>
#include <runoff/numerics/samplers.hpp>
#include <vector>

namespace runoff::detail {

/// The changing settlement rate model (Meyers 2019), counting origins w and lags d from 0:
///
///     log(C(w, d) / premium(w)) = l + a(w) + b(d) (1 - g)^w + noise of variance u(d) + ... +
///     u(last)
///
/// Given g and the u it is a linear Gaussian model, so l, a and b are integrated out. Each a(w)
/// touches one origin, and is eliminated first; that leaves one Cholesky factor the size of the
/// lags.
class SettlementModel {
 public:
  static constexpr double prior_variance = 10;
  static constexpr double prior_level = -0.4;
  static constexpr double rate_deviation = 0.05;

  /// Lags by origins. `seen` is 1 for the cells that count, and `logs` is 0 for the others.
  SettlementModel(const Matrix<>& logs, const Matrix<>& seen)
      : seen_(seen),
        y_((logs.array() - prior_level) * seen.array()),
        counts_(seen.rowwise().sum()),
        squares_(y_.rowwise().squaredNorm()),
        speeds_(origins()),
        precision_(origins()),
        pull_(origins()),
        cross_(lags(), origins()),
        gram_(lags(), lags()),
        right_(lags()) {}

  [[nodiscard]] Index lags() const { return seen_.rows(); }
  [[nodiscard]] Index origins() const { return seen_.cols(); }

  /// The log marginal likelihood, up to a constant. The last place among the lags stands for l,
  /// since b(last) = 0.
  double log_likelihood(double rate, const Eigen::ArrayXd& variances) {
    const Index last = lags() - 1;
    weights_ = variances.inverse();
    gram_.setZero();
    gram_.diagonal().setConstant(1 / prior_variance);
    right_.setZero();
    double misfit = (weights_ * squares_.array()).sum() + (counts_.array() * variances.log()).sum();
    for (Index w = 0; w < origins(); ++w) {
      const double speed = speeds_[w] = w == 0 ? 1 : speeds_[w - 1] * (1 - rate);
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
    cholesky_.compute(gram_);
    if (cholesky_.info() != Eigen::Success) return -HUGE_VAL;
    cholesky_.matrixL().solveInPlace(right_);
    return -(misfit - right_.squaredNorm() + precision_.log().sum()) / 2 -
           cholesky_.matrixLLT().diagonal().array().log().sum();
  }

  /// Draws l + a(w) and b(d) from their normal law at the last g and u that were evaluated.
  void draw_effects(Stream& stream, Eigen::Ref<Vector<>> levels, Eigen::Ref<Vector<>> pattern) {
    for (double& value : right_) value += draw_normal(stream);
    cholesky_.matrixU().solveInPlace(right_);
    levels.setConstant(prior_level + right_[lags() - 1]);
    for (Index w = 1; w < origins(); ++w)
      levels[w] += ((pull_[w] - cross_.col(w).dot(right_)) / precision_[w]) +
                   (draw_normal(stream) / std::sqrt(precision_[w]));
    pattern = right_;
    pattern[lags() - 1] = 0;
  }

 private:
  /// Only the first `reach` lags and l touch this origin.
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

  Matrix<> seen_;
  Matrix<> y_;
  Vector<> counts_;
  Vector<> squares_;
  Eigen::ArrayXd weights_, speeds_, precision_, pull_;
  Matrix<> cross_;
  Matrix<> gram_;
  Vector<> right_;
  Eigen::LLT<Matrix<>> cholesky_;
};

/// Metropolis steps on g and on the log of each u, one at a time. Step sizes adapt during warm-up
/// only.
class SettlementChain {
 public:
  /// Each u is at least this. Without a floor, amounts that stop moving make the posterior
  /// improper.
  static constexpr double least_variance = 1e-9;

  SettlementChain(const SettlementModel& model, const Stream& stream)
      : model_(model),
        stream_(stream),
        state_(model.lags() + 1),
        steps_(Eigen::ArrayXd::Constant(model.lags() + 1, 2)),
        variances_(model.lags()) {
    for (double& log_u : state_) log_u = -2 - (6 * draw_uniform(stream_));
    state_[lags()] = SettlementModel::rate_deviation * draw_normal(stream_);
    steps_[lags()] = SettlementModel::rate_deviation;
    density_ = log_density();
  }

  void sweep(double adaptation = 0) {
    for (Index k = 0; k < state_.size(); ++k) {
      const double before = state_[k];
      state_[k] += steps_[k] * draw_normal(stream_);
      const double proposed = log_density();
      const bool accepted = std::log(draw_uniform(stream_)) < proposed - density_;
      accepted ? density_ = proposed : state_[k] = before;
      if (adaptation > 0) steps_[k] *= std::exp(adaptation * (accepted ? 0.56 : -0.44));
    }
  }

  /// Fills a column with each origin's level, each lag's b, each lag's variance, and g.
  void record(Eigen::Ref<Vector<>> draw) {
    log_density();
    model_.draw_effects(stream_, draw.head(model_.origins()),
                        draw.segment(model_.origins(), lags()));
    draw.tail(lags() + 1) << variances_.matrix(), state_[lags()];
  }

 private:
  [[nodiscard]] Index lags() const { return model_.lags(); }

  /// Each u is uniform, so its log has the density u.
  double log_density() {
    const auto log_u = state_.head(lags());
    if (log_u.maxCoeff() > 0 || log_u.minCoeff() < std::log(least_variance)) return -HUGE_VAL;
    variances_ = log_u.exp();
    for (Index d = lags() - 2; d >= 0; --d) variances_[d] += variances_[d + 1];
    const double rate = state_[lags()];
    return model_.log_likelihood(rate, variances_) + log_u.sum() -
           (std::pow(rate / SettlementModel::rate_deviation, 2) / 2);
  }

  SettlementModel model_;
  Stream stream_;
  Eigen::ArrayXd state_;
  Eigen::ArrayXd steps_;
  Eigen::ArrayXd variances_;
  double density_ = 0;
};

}  // namespace runoff::detail
