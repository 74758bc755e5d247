#pragma once

#include <concepts>
#include <optional>
#include <runoff/core/forecast.hpp>
#include <utility>
#include <vector>

namespace runoff {
namespace detail {

[[noreturn]] inline void refuse_empty_origin(const Axes& axes, Index origin) {
  fail<FitError>(Code::missing_data, "origin ", at_origin(axes, origin),
                 " has no value to project. Fill in its latest cell or remove the row.");
}

}  // namespace detail

/// A cumulative triangle carried forward by one factor a step. Factors beyond its lags are a tail.
template <std::floating_point Real = double>
class Projection {
 public:
  /// Each of `own` is a factor for one origin alone, as the weight of the cell that it starts from.
  Projection(const Triangle<Cumulative, Real>& triangle, std::vector<Real> factors,
             const std::vector<WeightedCell<Real>>& own = {})
      : factors_(std::move(factors)),
        first_(triangle.origins()),
        values_(triangle.origins() * width()) {
    if (!own.empty()) by_origin_.assign(triangle.origins(), factors_);
    for (const auto& [origin, step, factor] : own) by_origin_.at(origin).at(step) = factor;
    for (Index i = 0; i < triangle.origins(); ++i) {
      first_[i] = triangle.latest_lag(i);
      if (first_[i] < 0) detail::refuse_empty_origin(triangle.axes(), i);
      Real* row = values_.data() + (i * width());
      row[first_[i]] = triangle.at(i, first_[i]);
      const Real* const by = this->factors(i).data();
      for (Index j = first_[i]; j < steps(); ++j) row[j + 1] = row[j] * by[j];
    }
  }

  [[nodiscard]] Index origins() const { return std::ssize(first_); }
  [[nodiscard]] Index steps() const { return std::ssize(factors_); }
  [[nodiscard]] const std::vector<Real>& factors() const { return factors_; }
  /// Whether any origin has a factor of its own.
  [[nodiscard]] bool differs_by_origin() const { return !by_origin_.empty(); }
  /// Those that carry one origin forward.
  [[nodiscard]] const std::vector<Real>& factors(Index origin) const {
    return by_origin_.empty() ? factors_ : by_origin_[origin];
  }
  /// The first step that is still ahead of an origin.
  [[nodiscard]] Index first_step(Index origin) const { return first_[origin]; }

  /// The cumulative amount at the origin's latest lag or a later one.
  [[nodiscard]] Real operator()(Index origin, Index lag) const {
    return values_[(origin * width()) + lag];
  }

  /// `triangle` is the one that was projected.
  [[nodiscard]] Forecast<Real> forecast(const Triangle<Cumulative, Real>& triangle) const {
    const auto increment = [&](Index i, Index j) {
      return (*this)(i, j - 1) * (factors(i)[j - 1] - 1);
    };
    return {triangle, increment, width() - triangle.lags()};
  }

  /// Calls `visit(origin, step, effect)` for each step that a weighted sum depends on. The effect
  /// e(j) is the change in the sum for one unit more at the end of step j. With w(j) the weight on
  /// that step's increment, it comes from the last lag backwards:
  ///
  ///     e(j) = w(j) + later(j)        later(j - 1) = w(j) (f(j) - 1) + f(j) later(j)
  template <std::invocable<Index, Index, Real> Visit>
  void effects(const Weights<Real>& sum, const Visit& visit) const {
    for (Index k = sum.size() - 1; k >= 0;) {
      const Index origin = sum[k].origin;
      if (origin >= origins() || sum[k].lag > steps() || sum[k].lag <= first_[origin]) {
        detail::fail<OptionError>(Code::mismatched_data,
                                  "these weights are not for this fit's future cells.");
      }
      const Real* const by = factors(origin).data();
      Real later = 0;
      for (Index j = sum[k].lag - 1; j >= first_[origin]; --j) {
        const bool weighted = k >= 0 && sum[k].origin == origin && sum[k].lag == j + 1;
        const Real weight = weighted ? sum[k].weight : Real{0};
        if (weighted) --k;
        visit(origin, j, weight + later);
        later = (weight * (by[j] - 1)) + (by[j] * later);
      }
    }
  }

  /// The derivative of a weighted sum by each factor.
  [[nodiscard]] std::vector<Real> gradient(const Weights<Real>& sum) const {
    std::vector<Real> slopes(factors_.size(), 0);
    effects(sum, [&](Index i, Index j, Real effect) { slopes[j] += effect * (*this)(i, j); });
    return slopes;
  }

  /// An origin whose forecast depends on this step's factor.
  [[nodiscard]] std::optional<Index> needing(Index step) const {
    for (Index i = 0; i < origins(); ++i) {
      if (first_[i] <= step && (*this)(i, step) != 0) return i;
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] Index width() const { return steps() + 1; }

  std::vector<Real> factors_;
  std::vector<Index> first_;
  std::vector<Real> values_;
  std::vector<std::vector<Real>> by_origin_;
};

}  // namespace runoff
