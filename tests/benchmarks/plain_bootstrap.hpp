#pragma once

#include <cmath>
#include <cstddef>
#include <random>
#include <vector>

/// The ODP bootstrap of a square triangle as one would first write it: one replicate at a time over
/// <random>, with its arrays allocated once. It is the yardstick for runoff's, and shares no code
/// with it.
class PlainBootstrap {
 public:
  using Rows = std::vector<std::vector<double>>;

  explicit PlainBootstrap(const Rows& increments)
      : n_(increments.size()),
        fitted_(increments),
        root_(increments),
        totals_(increments),
        factors_(n_) {
    accumulate([&](std::size_t i, std::size_t j) { return increments[i][j]; });
    for (std::size_t i = 0; i < n_; ++i) {
      double total = totals_[i].back();
      for (std::size_t j = n_ - i; j-- > 0;) {
        fitted_[i][j] = j == 0 ? total : total - (total / factors_[j]);
        total -= fitted_[i][j];
        root_[i][j] = std::sqrt(fitted_[i][j]);
        residuals_.push_back((increments[i][j] - fitted_[i][j]) / root_[i][j]);
      }
    }
    const auto cells = static_cast<double>(residuals_.size());
    const double freedom = cells - static_cast<double>((2 * n_) - 1);
    for (double& residual : residuals_) {
      dispersion_ += residual * residual / freedom;
      residual *= std::sqrt(cells / freedom);
    }
  }

  /// For each replicate: the total, the origins, and the calendar periods if they are kept.
  std::vector<double> run(std::size_t replicates, bool cash_flows) {
    std::mt19937_64 engine(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
    std::uniform_int_distribution<std::size_t> pick(0, residuals_.size() - 1);
    std::gamma_distribution<double> gamma;
    const std::size_t width = cash_flows ? 2 * n_ : n_ + 1;
    std::vector<double> out(replicates * width, 0.0);
    for (std::size_t at = 0; at < out.size(); at += width) {
      accumulate([&](std::size_t i, std::size_t j) {
        return fitted_[i][j] + (root_[i][j] * residuals_[pick(engine)]);
      });
      for (std::size_t i = 1; i < n_; ++i) {
        double total = totals_[i].back();
        for (std::size_t j = n_ - i; j < n_; ++j) {
          const double mean = total * (factors_[j] - 1);
          total += mean;
          const double paid =
              std::copysign(gamma(engine, Gamma(std::abs(mean) / dispersion_, dispersion_)), mean);
          out[at] += paid;
          out[at + 1 + i] += paid;
          if (cash_flows) out[at + 1 + i + j] += paid;
        }
      }
    }
    return out;
  }

 private:
  using Gamma = std::gamma_distribution<double>::param_type;

  template <class Increment>
  void accumulate(const Increment& increment) {
    for (std::size_t i = 0; i < n_; ++i) {
      double total = 0;
      for (std::size_t j = 0; j < n_ - i; ++j) totals_[i][j] = total += increment(i, j);
    }
    for (std::size_t j = 1; j < n_; ++j) {
      double from = 0;
      double to = 0;
      for (std::size_t i = 0; i < n_ - j; ++i) {
        from += totals_[i][j - 1];
        to += totals_[i][j];
      }
      factors_[j] = to / from;
    }
  }

  std::size_t n_;
  Rows fitted_, root_, totals_;
  std::vector<double> factors_, residuals_;
  double dispersion_ = 0;
};
