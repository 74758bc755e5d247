#pragma once

#include <cmath>
#include <runoff/core/error.hpp>
#include <runoff/regression/design.hpp>
#include <runoff/regression/family.hpp>
#include <runoff/regression/link.hpp>

namespace runoff {

/// The data of a regression, one entry a row.
struct Observations {
  Values response = {};
  Values weights = {};  ///< Positive; the variance is divided by them. Empty: all 1.
  Values offsets = {};  ///< Added to the linear predictor. Empty: all 0.

  [[nodiscard]] double weight(Index row) const { return weights.size() > 0 ? weights[row] : 1; }
  [[nodiscard]] double offset(Index row) const { return offsets.size() > 0 ? offsets[row] : 0; }
};

namespace detail {

inline void check(const Observations& data, const Family& family) {
  const Index rows = data.response.size();
  for (const Index size : {data.weights.size(), data.offsets.size()}) {
    if (size != 0 && size != rows)
      fail<InputError>("responses, weights and offsets differ in number.");
  }
  for (Index k = 0; k < rows; ++k) {
    const double y = data.response[k];
    if (std::isfinite(y + data.weight(k) + data.offset(k)) && family.admits(y) &&
        data.weight(k) > 0)
      continue;
    fail<InputError>("row ", k + 1, " has response ", y, ", weight ", data.weight(k),
                     " and offset ", data.offset(k), ", which a ", family.name(),
                     " model cannot take.");
  }
}

/// Minus the quasi-likelihood, and the sum of its terms' sizes, which scales its rounding error.
struct Loss {
  double value = 0;
  double size = 0;

  void operator+=(const Loss& more) {
    value += more.value;
    size += more.size;
  }
};

/// A family and a link over some observations, which must outlive it. It stands at one block of
/// rows and one linear predictor at a time.
class Likelihood {
 public:
  Likelihood(const Observations& data, Family family, Link link)
      : data_(&data), family_(family), link_(link) {}

  [[nodiscard]] const Observations& data() const { return *data_; }
  [[nodiscard]] const Link& link() const { return link_; }
  [[nodiscard]] const RowBlock& response() const { return y_; }
  [[nodiscard]] const RowBlock& weights() const { return weights_; }
  [[nodiscard]] const RowBlock& mean() const { return mean_; }

  /// Whether this is plain least squares, where means may have any sign.
  [[nodiscard]] bool linear() const { return family_.power() == 0 && link_ == Link::identity(); }

  /// Whether `curvature` is the observed information, which makes convergence quadratic.
  [[nodiscard]] bool newton() const {
    if (counts()) return link_.is_log();
    const double k = bend();
    if (family_.admits(-1)) return k == 0;
    return k >= 0 && (k < 1 || (k == 1 && !family_.admits(0)));
  }

  void add_offsets(Index first, RowBlock& predictor) const {
    if (data_->offsets.size() > 0) predictor += data_->offsets.segment(first, predictor.size());
  }

  /// Moves to the rows from `first`, at this predictor. The loss is not finite if a mean is
  /// invalid.
  Loss move_to(Index first, const RowBlock& predictor) {
    const Index size = predictor.size();
    y_ = data_->response.segment(first, size);
    data_->weights.size() > 0 ? void(weights_ = data_->weights.segment(first, size))
                              : void(weights_.setOnes(size));
    if (linear()) {
      mean_ = predictor;
      return {(weights_ * (y_ - mean_).square()).sum() / 2,
              (weights_ * (mean_.square() + y_.square())).sum()};
    }
    RowBlock log_mean = predictor;
    if (!link_.is_log()) {
      if (!(predictor.minCoeff() > 0)) return {HUGE_VAL, 0};
      log_slope_ = 1 / (link_.exponent() * predictor);
      log_mean = predictor.log() / link_.exponent();
    }
    if (!(log_mean.abs().maxCoeff() < 700)) return {HUGE_VAL, 0};
    mean_ = log_mean.exp();
    const RowBlock terms = loss_terms(log_mean);
    return {(weights_ * terms).sum(), (weights_ * (terms.abs() + mean_ * ratio_)).sum()};
  }

  /// The derivative of the quasi-likelihood by each predictor.
  [[nodiscard]] RowBlock score() const {
    RowBlock out = weights_ * (y_ - mean_);
    if (!linear()) out *= ratio_;
    if (!linear() && !link_.is_log()) out *= log_slope_;
    return out;
  }

  /// Fisher's expected information for each predictor.
  [[nodiscard]] RowBlock information() const {
    RowBlock out = weights_;
    if (!linear()) out *= mean_ * ratio_;
    if (!linear() && !link_.is_log()) out *= log_slope_.square();
    return out;
  }

  /// The working weights: the observed information, held above a twentieth of Fisher's where it
  /// could turn negative. Fisher's alone makes some fits swing about the optimum without end.
  [[nodiscard]] RowBlock curvature() const {
    RowBlock out = information();
    if (counts()) {
      if (link_.is_log()) out *= ratio_ * (1 + (y_ / family_.theta()));
    } else if (const double k = bend(); k != 0) {
      out *= ((1 - k) + k * y_ / mean_).max(newton() ? 0 : 0.05);
    }
    return out;
  }

  /// The squares of the Pearson residuals.
  [[nodiscard]] RowBlock pearson() const {
    RowBlock out = weights_ * (y_ - mean_).square();
    if (!linear()) out *= ratio_ / mean_;
    return out;
  }

  /// The sum over the block. A negative response, which has none, counts as zero.
  [[nodiscard]] double deviance() const {
    if (family_.power() == 0) return pearson().sum();
    double sum = 0;
    for (Index k = 0; k < y_.size(); ++k) {
      const bool shortcut = y_[k] <= 0 && !counts();
      sum += weights_[k] * (shortcut ? 2 * mean_[k] * ratio_[k] / (2 - family_.power())
                                     : family_.deviance(y_[k], mean_[k]));
    }
    return sum;
  }

 private:
  [[nodiscard]] bool counts() const { return family_.is(Family::Kind::negative_binomial); }

  /// The observed information is Fisher's times 1 + k (y / mean - 1). This is k: 0 for a canonical
  /// link.
  [[nodiscard]] double bend() const { return family_.power() + link_.exponent() - 1; }

  /// Also sets `ratio_`.
  RowBlock loss_terms(const RowBlock& log_mean) {
    const double p = family_.power();
    if (counts()) {
      ratio_ = 1 / (1 + (mean_ / family_.theta()));
      return (y_ + family_.theta()) * (mean_ / family_.theta()).log1p() - y_ * log_mean;
    }
    if (p == 1) {
      ratio_.setOnes(y_.size());
      return mean_ - y_ * log_mean;
    }
    if (p == 2) {
      ratio_ = 1 / mean_;
      return y_ * ratio_ + log_mean;
    }
    if (p == 1.5) {
      ratio_ = 1 / mean_.sqrt();
    } else {
      ratio_ = ((1 - p) * log_mean).exp();
    }
    return ratio_ * (mean_ * (1 / (2 - p)) - y_ * (1 / (1 - p)));
  }

  const Observations* data_;
  Family family_;
  Link link_;
  RowBlock y_;
  RowBlock weights_;
  RowBlock mean_;
  RowBlock log_slope_;  ///< The derivative of the log mean by the predictor.
  RowBlock ratio_;      ///< The mean over its variance function.
};

/// Moves `likelihood` through all the rows, calling `visit(first, size)` at each block, until a
/// mean is invalid.
template <Design D, class Visit>
Loss sweep(D& design, Likelihood& likelihood, const Vector<>& coefficients, const Visit& visit) {
  Loss loss;
  for_blocks(design.rows(), [&](Index first, Index size) {
    if (!std::isfinite(loss.value)) return;
    RowBlock predictor(size);
    design.times(coefficients, first, predictor);
    likelihood.add_offsets(first, predictor);
    loss += likelihood.move_to(first, predictor);
    if (std::isfinite(loss.value)) visit(first, size);
  });
  return loss;
}

}  // namespace detail
}  // namespace runoff
