#pragma once

#include <cmath>
#include <numeric>
#include <runoff/core/detail/excluded_movements.hpp>
#include <runoff/estimators/detail/faint_variance.hpp>
#include <runoff/estimators/detail/paid_and_incurred.hpp>
#include <runoff/numerics/detail/line.hpp>
#include <vector>

namespace runoff::detail {

/// Of weighted least squares, A x = b.
struct ChainEquations {
  std::vector<double> precision;  ///< A, column by column. Only its lower triangle is filled.
  std::vector<double> sums;       ///< b.
};

/// What the paid-incurred chain reads from the data; paid_incurred.hpp has the model.
///
/// With n lags, parameter j < n is the mean Phi of paid's log increment into lag j, and parameter
/// n + j the mean Psi of incurred's out of lag j. Each has a noise with its own variance.
class PaidIncurredChain {
 public:
  struct Origin {
    Index lag;
    double paid;
    double gap;  ///< log(I / P).
  };

  PaidIncurredChain(const PaidAndIncurred& data, const Exclusions& exclusions)
      : lags_(data.paid.lags()), logs_(size()), variances_(size(), 0), passed_(size() + 1, 0) {
    const ExcludedMovements excluded(exclusions, data.paid, ExcludedMovements::Of::link_ratios);
    read_logs(data.paid, excluded);
    read_logs(data.incurred, excluded);
    estimate_variances(data.paid.axes());
    estimate_variances(data.incurred.axes());
    std::partial_sum(variances_.begin(), variances_.end(), passed_.begin() + 1);
    for (Index i = 0; i < data.paid.origins(); ++i) {
      const Index k = data.paid.latest_lag(i);
      const double paid = data.paid.at(i, k);
      origins_.push_back({k, paid, std::log(data.incurred.at(i, k) / paid)});
    }
  }

  [[nodiscard]] Index lags() const { return lags_; }
  /// The number of parameters.
  [[nodiscard]] Index size() const { return (2 * lags_) - 1; }
  [[nodiscard]] const std::vector<Origin>& origins() const { return origins_; }
  [[nodiscard]] const std::vector<double>& variances() const { return variances_; }
  [[nodiscard]] const Remarks& remarks() const { return remarks_; }

  /// Of parameter p in the gap at lag k.
  [[nodiscard]] double sign(Index k, Index p) const {
    if (p < lags_) return p > k ? 1 : 0;
    return p - lags_ >= k ? -1 : 0;
  }
  /// The sum of s² after lag k, up to a later lag.
  [[nodiscard]] double paid_noise(Index k, Index lag) const {
    return passed_[lag + 1] - passed_[k + 1];
  }
  /// a + b.
  [[nodiscard]] double gap_variance(Index k) const {
    return paid_noise(k, lags_ - 1) + passed_[size()] - passed_[lags_ + k];
  }

  /// For the means, from the link ratios and the gaps, weighted by the inverse variances.
  [[nodiscard]] ChainEquations equations() const {
    const Index n = size();
    ChainEquations found{std::vector<double>(n * n, 0), std::vector<double>(n)};
    for (Index p = 0; p < n; ++p) {
      found.precision[(p * n) + p] = static_cast<double>(logs_[p].size()) / variances_[p];
      found.sums[p] = std::accumulate(logs_[p].begin(), logs_[p].end(), 0.0) / variances_[p];
    }
    for (const auto& [k, paid, gap] : origins_) {
      if (k + 1 == lags_) continue;
      for (Index p = k + 1; p < n; ++p) {
        const double weight = sign(k, p) / gap_variance(k);
        if (weight == 0) continue;
        found.sums[p] += weight * gap;
        for (Index q = p; q < n; ++q) found.precision[(p * n) + q] += weight * sign(k, q);
      }
    }
    return found;
  }

 private:
  /// The first lag that a measure's link ratios lead into. Paid starts from 1.
  static Index first_lag(const Axes& axes) { return axes.measure() == Measure::paid ? 0 : 1; }

  [[nodiscard]] Index parameter_into(const Axes& axes, Index lag) const {
    return axes.measure() == Measure::paid ? lag : lags_ + lag - 1;
  }

  static double positive_at(const Triangle<Cumulative>& totals, Index i, Index j) {
    if (totals.at(i, j) > 0) return totals.at(i, j);
    fail<FitError>(Code::invalid_value, "paid-incurred chain: ", name_of(totals.axes().measure()),
                   " is not positive at ", at_cell(totals.axes(), i, j),
                   ", and the model takes logarithms. Exclude the cell, or use ",
                   mention("method", "consensus"), ".");
  }

  void read_logs(const Triangle<Cumulative>& totals, const ExcludedMovements& excluded) {
    for (const auto [i, j] : totals.cells()) {
      const bool has_start = j == 0 || totals.observed(i, j - 1);
      if (j >= first_lag(totals.axes()) && has_start && !excluded(i, j)) {
        const double from = j > 0 ? positive_at(totals, i, j - 1) : 1;
        const double to = positive_at(totals, i, j);
        logs_[parameter_into(totals.axes(), j)].push_back(std::log(to / from));
      }
      if (j == totals.latest_lag(i)) positive_at(totals, i, j);
    }
  }

  static double sample_variance(const std::vector<double>& values) {
    if (values.size() < 2) return 0;
    const auto count = static_cast<double>(values.size());
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
    double variance = 0;
    for (const double value : values) variance += (value - mean) * (value - mean) / (count - 1);
    return variance < rounding ? 0 : variance;
  }

  /// A lag with one link ratio, or with equal or all but equal ones, takes its variance from a line
  /// through the logs of the others.
  void estimate_variances(const Axes& axes) {
    const std::string_view name = name_of(axes.measure());
    Line line;
    std::vector<Index> lacking;
    std::vector<std::string> constant;
    double largest = 0;
    for (Index j = first_lag(axes); j < lags_; ++j)
      largest = std::max(largest, sample_variance(logs_[parameter_into(axes, j)]));
    for (Index j = first_lag(axes); j < lags_; ++j) {
      const Index p = parameter_into(axes, j);
      if (logs_[p].empty())
        fail<FitError>(Code::too_little_data, "paid-incurred chain: no ", name,
                       " link ratio is left that ends at lag ", axes.lag_label(j), ".");
      variances_[p] = sample_variance(logs_[p]);
      if (variances_[p] > 0 && weight_of_variance(variances_[p], largest) == 1) {
        line.add(static_cast<double>(p), std::log(variances_[p]));
        continue;
      }
      lacking.push_back(p);
      if (logs_[p].size() > 1) constant.push_back(axes.lag_label(j));
    }
    if (!lacking.empty() && !line.determined())
      fail<FitError>(Code::too_little_data, "paid-incurred chain: too few ", name,
                     " link ratios vary. It needs two lags at which they do.");
    for (const Index p : lacking)
      variances_[p] = std::max(rounding, std::exp(line(static_cast<double>(p))));
    if (!constant.empty())
      remarks_.add(Code::constant_link_ratios, "The ", name, " link ratios into lag ",
                   listed(constant),
                   " do not vary, so their variance is taken from the other lags.");
  }

  static constexpr double rounding = 1e-24;  ///< A smaller variance is none.

  Index lags_;
  std::vector<std::vector<double>> logs_;  ///< Of the link ratios, by parameter.
  std::vector<double> variances_;
  std::vector<double> passed_;  ///< The sum of the variances before each parameter.
  std::vector<Origin> origins_;
  Remarks remarks_;
};

}  // namespace runoff::detail
