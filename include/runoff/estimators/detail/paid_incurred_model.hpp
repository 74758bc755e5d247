#pragma once

#include <array>
#include <cmath>
#include <numeric>
#include <runoff/core/dense.hpp>
#include <runoff/core/detail/excluded_movements.hpp>
#include <runoff/estimators/detail/paid_and_incurred.hpp>
#include <runoff/numerics/detail/line.hpp>
#include <runoff/numerics/detail/linear_algebra.hpp>
#include <runoff/numerics/samplers.hpp>
#include <utility>
#include <vector>

namespace runoff::detail {

/// The posterior of the paid-incurred chain; paid_incurred.hpp has the model.
///
/// With n lags, parameter j < n is the mean Phi of paid's log increment into lag j, and parameter
/// n + j the mean Psi of incurred's out of lag j. Noise j has the variance `variances[j]`.
class PaidIncurredModel {
 public:
  std::vector<double> variances;
  Notes notes;

  PaidIncurredModel(const PaidAndIncurred& data, const Exclusions& exclusions)
      : lags_(data.paid.lags()) {
    const auto logs = log_increments(data, exclusions);
    variances.assign(size(), 0);
    estimate_variances(logs, 0, lags_, data.paid.axes());
    estimate_variances(logs, lags_, size(), data.paid.axes());
    passed_.assign(size() + 1, 0);
    std::partial_sum(variances.begin(), variances.end(), passed_.begin() + 1);
    for (Index i = 0; i < data.paid.origins(); ++i) {
      const Index k = data.paid.latest_lag(i);
      origins_.push_back(
          {k, data.paid.at(i, k), std::log(data.incurred.at(i, k) / data.paid.at(i, k))});
    }
    estimate_means(logs);
  }

  /// Of the cumulative paid amount at the origin's latest lag or a later one.
  [[nodiscard]] double expected(Index origin, Index lag) const {
    const Point at = point(origin, lag);
    double mean = at.share * origins_[origin].gap;
    for (const Range& range : at.ranges)
      mean += range.weight * (summed_means_[range.end] - summed_means_[range.from]);
    return origins_[origin].paid * std::exp(mean + ((process(at, at) + parameter(at, at)) / 2));
  }

  /// A weighted sum of increments is one of cumulative amounts, which are jointly log-normal.
  [[nodiscard]] Variance<> variance(const Weights<>& sum) const {
    std::vector<std::pair<Point, double>> terms;
    const auto add = [&](Index i, Index j, double weight) {
      if (weight != 0 && j > origins_[i].lag)
        terms.emplace_back(point(i, j), weight * expected(i, j));
    };
    for_each_total(sum, add);
    Variance<> found;
    for (std::size_t a = 0; a < terms.size(); ++a) {
      for (std::size_t b = 0; b <= a; ++b) {
        const double both = (a == b ? 1 : 2) * terms[a].second * terms[b].second;
        const double shared = std::expm1(parameter(terms[a].first, terms[b].first));
        found.parameter += both * shared;
        found.process += both * (1 + shared) * std::expm1(process(terms[a].first, terms[b].first));
      }
    }
    return {not_below_zero(found.process), not_below_zero(found.parameter)};
  }

  /// Draws the means, then the noise, and moves that so as to close each origin's gap.
  template <class Future>
  void draw(Stream& stream, Future& future, bool with_process) const {
    Vector<> steps(size());
    for (Index p = 0; p < size(); ++p) steps[p] = draw_normal(stream);
    solve_upper(root_, steps);
    std::vector<double> own(size());
    for (Index i = 0; i < std::ssize(origins_); ++i) {
      const auto [k, paid, gap] = origins_[i];
      if (k + 1 == lags_) continue;
      double left = gap;
      for (Index p = 0; p < size(); ++p) {
        if (sign(k, p) == 0) continue;
        own[p] = summed_means_[p + 1] - summed_means_[p] + steps[p] +
                 (with_process ? std::sqrt(variances[p]) * draw_normal(stream) : 0);
        left -= sign(k, p) * own[p];
      }
      double before = paid;
      double growth = 0;
      for (Index j = k + 1; j < lags_; ++j) {
        growth += own[j];
        const Point at = point(i, j);
        const double amount =
            paid * std::exp(growth + (at.share * left) + (with_process ? 0 : process(at, at) / 2));
        future.pay(i, j, amount - std::exchange(before, amount));
      }
    }
  }

 private:
  struct Origin {
    Index lag;
    double paid;
    double gap;  ///< log(I / P).
  };
  struct Range {
    Index from;
    Index end;
    double weight;
  };
  /// A future log paid amount. `ranges` are its loadings e on the parameters.
  struct Point {
    Index origin;
    double noise;  ///< The variance of the increments up to it,
    double share;  ///< over that of the gap: beta, at the last lag.
    std::array<Range, 3> ranges;
  };
  using Columns = std::vector<std::vector<double>>;

  [[nodiscard]] Index size() const { return (2 * lags_) - 1; }
  /// Of parameter p in the gap at lag k.
  [[nodiscard]] double sign(Index k, Index p) const {
    if (p < lags_) return p > k ? 1 : 0;
    return p - lags_ >= k ? -1 : 0;
  }
  [[nodiscard]] double gap_variance(Index k) const {
    return passed_[lags_] - passed_[k + 1] + passed_[size()] - passed_[lags_ + k];
  }

  [[nodiscard]] Point point(Index origin, Index lag) const {
    const Index k = origins_[origin].lag;
    const double noise = passed_[lag + 1] - passed_[k + 1];
    const double share = lag > k ? noise / gap_variance(k) : 0;
    return {origin,
            noise,
            share,
            {{{k + 1, lag + 1, 1}, {k + 1, lags_, -share}, {lags_ + k, size(), share}}}};
  }

  static double process(const Point& a, const Point& b) {
    return a.origin == b.origin ? std::min(a.noise, b.noise) - (a.noise * b.share) : 0;
  }

  /// e(a)' V e(b).
  [[nodiscard]] double parameter(const Point& a, const Point& b) const {
    double sum = 0;
    for (const Range& x : a.ranges) {
      for (const Range& y : b.ranges)
        sum += x.weight * y.weight *
               (corners_(x.end, y.end) - corners_(x.from, y.end) - corners_(x.end, y.from) +
                corners_(x.from, y.from));
    }
    return sum;
  }

  [[nodiscard]] Columns log_increments(const PaidAndIncurred& data,
                                       const Exclusions& exclusions) const {
    const Axes& axes = data.paid.axes();
    const ExcludedMovements excluded(exclusions, data.paid, ExcludedMovements::Of::link_ratios);
    Columns logs(size());
    for (const auto* triangle : {&data.paid, &data.incurred}) {
      const bool is_paid = triangle == &data.paid;
      for (const auto [i, j] : triangle->cells()) {
        const double to = triangle->at(i, j);
        const auto from = j > 0 ? (*triangle)(i, j - 1) : std::optional<double>(1);
        const bool used = from && !excluded(i, j) && (is_paid || j > 0);
        const bool bad_start = used && *from <= 0;
        if (bad_start || (to <= 0 && (used || j == triangle->latest_lag(i))))
          fail<FitError>(
              "paid-incurred chain: ", is_paid ? "paid" : "incurred", " is not positive at ",
              axes.cell_name(i, bad_start ? j - 1 : j),
              ", and the model takes logarithms. Exclude the cell, or use --method consensus.");
        if (used) logs[is_paid ? j : lags_ + j - 1].push_back(std::log(to / *from));
      }
    }
    return logs;
  }

  /// A column with one value, or with equal ones, takes its variance from a line through the logs
  /// of the others.
  void estimate_variances(const Columns& logs, Index from, Index end, const Axes& axes) {
    const char* name = from == 0 ? "paid" : "incurred";
    Line line;
    std::vector<std::string> constant;
    for (Index p = from; p < end; ++p) {
      const std::string lag = axes.lag_label(from == 0 ? p : p - from + 1);
      if (logs[p].empty())
        fail<FitError>("paid-incurred chain: no ", name, " link ratio is left that ends at lag ",
                       lag, ".");
      const auto count = static_cast<double>(logs[p].size());
      const double mean = std::accumulate(logs[p].begin(), logs[p].end(), 0.0) / count;
      for (const double value : logs[p])
        variances[p] += count > 1 ? (value - mean) * (value - mean) / (count - 1) : 0;
      if (variances[p] < 1e-24) variances[p] = 0;  // It is rounding.
      if (variances[p] > 0) line.add(static_cast<double>(p), std::log(variances[p]));
      if (variances[p] == 0 && count > 1) constant.push_back(lag);
    }
    for (Index p = from; p < end; ++p) {
      if (variances[p] > 0) continue;
      if (!line.determined())
        fail<FitError>("paid-incurred chain: too few ", name,
                       " link ratios vary. It needs two lags at which they do.");
      variances[p] = std::max(1e-24, std::exp(line(static_cast<double>(p))));
    }
    if (!constant.empty())
      notes.push_back(text("The ", name, " link ratios into lag ", listed(constant),
                           " do not vary, so their variance is taken from the other lags."));
  }

  /// Least squares, weighted by the inverse variances.
  void estimate_means(const Columns& logs) {
    root_.setZero(size(), size());
    Vector<> means(size());
    for (Index p = 0; p < size(); ++p) {
      root_(p, p) = static_cast<double>(logs[p].size()) / variances[p];
      means[p] = std::accumulate(logs[p].begin(), logs[p].end(), 0.0) / variances[p];
    }
    for (const auto& [k, paid, gap] : origins_) {
      for (Index p = k + 1; p < size() && k + 1 < lags_; ++p) {
        const double weight = sign(k, p) / gap_variance(k);
        means[p] += weight * gap;
        for (Index q = p; q < size() && weight != 0; ++q) root_(q, p) += weight * sign(k, q);
      }
    }
    if (!cholesky(root_))
      fail<FitError>(
          "paid-incurred chain: the variances of the lags differ too much to be weighed against "
          "each other.");
    solve_lower(root_, means);
    solve_upper(root_, means);
    const Matrix<> covariance = inverse_from_cholesky(root_);
    summed_means_.assign(size() + 1, 0);
    corners_.setZero(size() + 1, size() + 1);
    // The first paid amount says nothing of the future, and its variance would swamp the sums.
    for (Index q = 1; q < size(); ++q) {
      summed_means_[q + 1] = summed_means_[q] + means[q];
      double column = 0;
      for (Index p = 1; p < size(); ++p) {
        column += covariance(std::max(p, q), std::min(p, q));
        corners_(p + 1, q + 1) = corners_(p + 1, q) + column;
      }
    }
  }

  Index lags_;
  std::vector<Origin> origins_;
  std::vector<double> passed_;        ///< The sum of the variances before each parameter,
  std::vector<double> summed_means_;  ///< of the means,
  Matrix<> corners_;                  ///< and of V above and to the left of each place.
  Matrix<> root_;                     ///< Cholesky's, of the inverse of V.
};

}  // namespace runoff::detail
