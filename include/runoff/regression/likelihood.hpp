#pragma once

#include <cmath>
#include <runoff/core/error.hpp>
#include <runoff/regression/design.hpp>
#include <runoff/regression/family.hpp>
#include <runoff/regression/link.hpp>
#include <utility>

namespace runoff {

/// The data of a regression, one entry a row.
struct Observations {
  Values response = {};
  Values weights = {};  ///< Positive; the variance is divided by them. Empty: all 1.
  Values offsets = {};  ///< Added to the linear predictor. Empty: all 0.
};

namespace detail {

/// Minus the quasi-likelihood, and the sum of its terms' sizes, which scales its rounding error.
struct Loss {
  double value = 0;
  double size = 0;
};

/// A family and a link over some observations, evaluated at one linear predictor at a time.
class Likelihood {
 public:
  Likelihood(Observations data, Family family, Link link)
      : data_(std::move(data)), family_(family), link_(link) {
    const Index rows = data_.response.size();
    if (data_.weights.size() == 0) data_.weights.setOnes(rows);
    if (data_.offsets.size() == 0) data_.offsets.setZero(rows);
    if (data_.weights.size() != rows || data_.offsets.size() != rows) {
      fail<InputError>("responses, weights and offsets differ in number.");
    }
    for (Index k = 0; k < rows; ++k) {
      const double y = data_.response[k];
      if (!std::isfinite(y) || !family.admits(y) || !(data_.weights[k] > 0) ||
          !std::isfinite(data_.weights[k] + data_.offsets[k])) {
        fail<InputError>("row ", k + 1, " has response ", y, ", weight ", data_.weights[k],
                         " and offset ", data_.offsets[k], ", which a ", family.name(),
                         " model cannot take.");
      }
    }
  }

  [[nodiscard]] const Observations& data() const { return data_; }
  [[nodiscard]] Observations& data() { return data_; }
  [[nodiscard]] const Family& family() const { return family_; }
  [[nodiscard]] const Link& link() const { return link_; }
  [[nodiscard]] const Values& mean() const { return mean_; }

  /// Whether this is plain least squares, where means may have any sign.
  [[nodiscard]] bool linear() const { return family_.power() == 0 && link_ == Link::identity(); }

  /// Whether `curvature` is the observed information, which makes convergence quadratic.
  [[nodiscard]] bool newton() const {
    if (family_.is(Family::Kind::negative_binomial)) return link_.is_log();
    const double k = bend();
    if (family_.is(Family::Kind::overdispersed_poisson) || family_.is(Family::Kind::normal))
      return k == 0;
    return k >= 0 && (k < 1 || (k == 1 && !family_.admits(0)));
  }

  /// Moves to the predictor `x_beta` plus the offsets. The loss is not finite where a mean is
  /// invalid.
  Loss move_to(const Eigen::Ref<const Values>& x_beta) {
    const Values& y = data_.response;
    const double p = family_.power();
    log_mean_ = x_beta + data_.offsets;
    if (linear()) {
      mean_ = log_mean_;
      terms_ = (y - mean_).square() / 2;
      return {(data_.weights * terms_).sum(), (data_.weights * (terms_ + y.square())).sum()};
    }
    if (!link_.is_log()) {
      if (!(log_mean_ > 0).all()) return {HUGE_VAL, 0};
      log_slope_ = 1 / (link_.exponent() * log_mean_);
      log_mean_ = log_mean_.log() / link_.exponent();
    }
    if (!(log_mean_.abs().maxCoeff() < 700)) return {HUGE_VAL, 0};
    mean_ = log_mean_.exp();
    if (family_.is(Family::Kind::negative_binomial)) {
      ratio_ = 1 / (1 + (mean_ / family_.theta()));
      terms_ = (y + family_.theta()) * (mean_ / family_.theta()).log1p() - y * log_mean_;
    } else if (p == 1) {
      ratio_.setOnes(y.size());
      terms_ = mean_ - y * log_mean_;
    } else if (p == 2) {
      ratio_ = 1 / mean_;
      terms_ = y * ratio_ + log_mean_;
    } else {
      ratio_ = ((1 - p) * log_mean_).exp();
      terms_ = ratio_ * (mean_ / (2 - p) - y / (1 - p));
    }
    return {(data_.weights * terms_).sum(),
            (data_.weights * (terms_.abs() + mean_ * ratio_)).sum()};
  }

  /// The derivative of the quasi-likelihood by each predictor.
  void score(Eigen::Ref<Values> out) const {
    out = data_.weights * (data_.response - mean_);
    if (linear()) return;
    out *= ratio_;
    if (!link_.is_log()) out *= log_slope_;
  }

  /// Fisher's expected information for each predictor.
  void information(Eigen::Ref<Values> out) const {
    out = data_.weights;
    if (linear()) return;
    out *= mean_ * ratio_;
    if (!link_.is_log()) out *= log_slope_.square();
  }

  /// The working weights: the observed information, held above a twentieth of Fisher's where it
  /// could turn negative. Fisher's alone makes some fits swing about the optimum without end.
  void curvature(Eigen::Ref<Values> out) const {
    information(out);
    if (family_.is(Family::Kind::negative_binomial)) {
      if (link_.is_log()) out *= ratio_ * (1 + (data_.response / family_.theta()));
    } else if (const double k = bend(); k != 0) {
      out *= ((1 - k) + k * data_.response / mean_).max(newton() ? 0 : 0.05);
    }
  }

  /// Turns a step in the predictors into the relative change of each mean.
  void relative(Eigen::Ref<Values> step) const {
    if (linear()) {
      step /= 1 + data_.response.abs().maxCoeff();
    } else if (!link_.is_log()) {
      step *= log_slope_;
    }
  }

 private:
  /// The observed information is Fisher's times 1 + k (y / mean - 1). This is k: 0 for a canonical
  /// link.
  [[nodiscard]] double bend() const { return family_.power() + link_.exponent() - 1; }

  Observations data_;
  Family family_;
  Link link_;
  Values mean_;
  Values log_mean_;
  Values log_slope_;  ///< The derivative of the log mean by the predictor.
  Values ratio_;      ///< The mean over its variance function.
  Values terms_;
};

}  // namespace detail
}  // namespace runoff
