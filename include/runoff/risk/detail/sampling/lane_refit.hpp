#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/estimators/detail/cell_model.hpp>
#include <runoff/numerics/lanes.hpp>
#include <runoff/risk/detail/sampling/factor_refit.hpp>
#include <utility>
#include <variant>
#include <vector>

namespace runoff::detail {

/// Refits a regression to a whole block of pseudo-data at once, starting from its own estimates.
///
/// These are shortcuts to the answer of the IRLS loop, for the usual models. A lane that they do
/// not settle is left to that loop.
template <Deferred Real = double>
class LaneRefit {
 public:
  /// For each lane: 1 if its coefficients are found, -1 if there are none, and 0 if that is open.
  using Verdicts = Lanes;

  explicit LaneRefit(SharedCells fit)
      : fit_(std::move(fit)), power_(fit_->regression.family.power()) {
    const Regression& regression = fit_->regression;
    const bool log_power = regression.link.is_log() && power_ >= 1 && power_ <= 2 &&
                           !regression.family.is(Family::Kind::negative_binomial);
    if (power_ == 0 && regression.link == Link::identity()) way_ = Way::linear;
    if (log_power && columns() <= most_columns) way_ = Way::newton;
    if (log_power && FactorRefit<Real>::suits(*fit_)) factors_.emplace(*fit_);
    for (const auto [i, j] : fit_->model.data.cells) {
      auto& row = rows_.emplace_back();
      fit_->model.terms.for_each(i, j, [&](Index column, double x) {
        if (x != 0) row.emplace_back(column, x);
      });
      std::sort(row.begin(), row.end());
    }
  }

  /// If so, `run` gives the exponentials of the coefficients, whose products are the means.
  [[nodiscard]] bool gives_factors() const { return factors_.has_value(); }

  /// `responses` has a Lanes for each fitted cell.
  Verdicts run(const std::vector<Lanes>& responses, std::vector<Lanes>& coefficients) {
    for (Index k = 0; !factors_ && k < columns(); ++k)
      coefficients[k] = Lanes(fit_->regression.estimates[k]);
    if (way_ == Way::none && !factors_) return Lanes(0);
    if (way_ == Way::linear) return project(responses, coefficients);
    const Lanes possible = find_possible(responses);
    const Lanes change = factors_ ? factors_->run(responses, possible, coefficients)
                                  : newton(responses, possible, coefficients);
    return Lanes::of(
        [&](int k) { return possible[k] < 0 ? -1.0 : static_cast<double>(change[k] < 1); });
  }

 private:
  enum class Way { none, linear, newton };

  /// Beyond this, the equations of 64 lanes no longer fit the processor's cache.
  static constexpr Index most_columns = 48;

  [[nodiscard]] Index columns() const { return fit_->regression.estimates.size(); }
  [[nodiscard]] Index cells() const { return std::ssize(rows_); }

  /// The larger in each lane. NaN is passed on.
  static void raise(Lanes& most, const Lanes& value) {
    for_lanes(lane_count, [&](int k) {
      most[k] = value[k] > most[k] || value[k] != value[k] ? value[k] : most[k];
    });
  }

  /// x^(1 - power).
  [[nodiscard]] Lanes ratio_of(const Lanes& x) const {
    if (power_ == 1) return Lanes(1);
    if (power_ == 2) return 1 / x;
    return power_ == 1.5 ? 1 / x.sqrt() : ((1 - power_) * x.log()).exp();
  }

  /// Least squares: the estimates move by (X'WX)^-1 X'W times the change in the responses.
  Verdicts project(const std::vector<Lanes>& responses, std::vector<Lanes>& coefficients) {
    const Regression& fit = fit_->regression;
    scores_.assign(columns(), Lanes(0));
    for (Index c = 0; c < cells(); ++c) {
      const Lanes miss = responses[c] - fit.fitted[c];
      for (const auto& [column, x] : rows_[c]) scores_[column].add(x * fit.information[c], miss);
    }
    // Half the lanes at a time keep the sum in registers.
    using Half = Eigen::Array<Real, lane_count / 2, 1>;
    for (const int first : {0, lane_count / 2}) {
      for (Index k = 0; k < columns(); ++k) {
        Half sum = Half::Map(&coefficients[k][first]);
        for (Index l = 0; l < columns(); ++l)
          sum += fit.unscaled_covariance(l, k) * Half::Map(&scores_[l][first]);
        Half::Map(&coefficients[k][first]) = sum;
      }
    }
    return Lanes(1);
  }

  /// Negative where a level of a factor sums below zero, which a log link cannot fit.
  Lanes find_possible(const std::vector<Lanes>& responses) {
    Lanes least(0);
    const CellModel& model = fit_->model;
    for (std::size_t axis = 0; axis < 3 && fit_->regression.family.admits(-1); ++axis) {
      if (!std::holds_alternative<Factor>(effect_on(model.structure, axis))) continue;
      scores_.assign(model.terms.by_axis.at(axis).levels.size(), Lanes(0));
      for (Index c = 0; c < cells(); ++c) {
        const auto [i, j] = model.data.cells[c];
        scores_[model.terms.place(i, j).at(axis)].add(fit_->regression.data.weights[c],
                                                      responses[c]);
      }
      for (const Lanes& sum : scores_)
        for_lanes(lane_count, [&](int k) { least[k] = std::min(least[k], sum[k]); });
    }
    return least;
  }

  /// Newton's steps, each shortened so that no mean changes more than e² times. Returns the last
  /// change in a log mean, in ten-thousandths, after which the error is about its square.
  Lanes newton(const std::vector<Lanes>& responses, const Lanes& possible,
               std::vector<Lanes>& coefficients) {
    const Regression& fit = fit_->regression;
    work_.assign(cells(), Lanes(0));  // The log of each mean over the fitted one.
    moves_.resize(cells());
    Lanes change(1);
    for (int iteration = 0; iteration < 12 && any_moving(change, possible); ++iteration) {
      scores_.assign(columns(), Lanes(0));
      gram_.assign(columns() * (columns() + 1) / 2, Lanes(0));
      for (Index c = 0; c < cells(); ++c) {
        const Lanes mean = iteration == 0 ? Lanes(1) : work_[c].exp();
        const Lanes ratio = fit.information[c] * ratio_of(mean);
        const Lanes response = responses[c] * (1 / fit.fitted[c]);
        const Lanes score = Lanes::of([&](int k) { return ratio[k] * (response[k] - mean[k]); });
        const Lanes curvature = Lanes::of([&, p = power_](int k) {
          return ratio[k] * (((2 - p) * mean[k]) + ((p - 1) * response[k]));
        });
        for (auto one = rows_[c].begin(); one != rows_[c].end(); ++one) {
          scores_[one->first].add(one->second, score);
          for (auto other = rows_[c].begin(); other <= one; ++other)
            gram(one->first, other->first).add(one->second * other->second, curvature);
        }
      }
      solve_in_place();
      change = Lanes(0);
      for (Index c = 0; c < cells(); ++c) {
        moves_[c] = Lanes(0);
        for (const auto& [column, x] : rows_[c]) moves_[c].add(x, scores_[column]);
        raise(change, moves_[c].abs());
      }
      const Lanes share = (2 / change).at_most(1);
      for (Index c = 0; c < cells(); ++c) work_[c] += share * moves_[c];
      for (Index k = 0; k < columns(); ++k) coefficients[k] += share * scores_[k];
      change = 1e4 * change;
    }
    return change;
  }

  Lanes& gram(Index row, Index column) { return gram_[(row * (row + 1) / 2) + column]; }

  /// Gaussian elimination on the lower triangle. It turns the scores into the step.
  void solve_in_place() {
    const auto take = [](Lanes& from, const Lanes& a, const Lanes& b) {
      for_lanes(lane_count, [&](int k) { from[k] -= a[k] * b[k]; });
    };
    for (Index pivot = columns() - 1; pivot >= 0; --pivot) {
      const Lanes inverse = 1 / gram(pivot, pivot);
      gram(pivot, pivot) = inverse;
      for (Index row = 0; row < pivot; ++row) {
        const Lanes share = gram(pivot, row) * inverse;
        for (Index column = 0; column <= row; ++column)
          take(gram(row, column), share, gram(pivot, column));
        take(scores_[row], share, scores_[pivot]);
      }
    }
    for (Index pivot = 0; pivot < columns(); ++pivot) {
      for (Index column = 0; column < pivot; ++column)
        take(scores_[pivot], gram(pivot, column), scores_[column]);
      scores_[pivot] = scores_[pivot] * gram(pivot, pivot);
    }
  }

  SharedCells fit_;
  double power_;
  Way way_ = Way::none;
  /// Of the model matrix, without zeros.
  std::vector<std::vector<std::pair<Index, double>>> rows_;
  std::optional<FactorRefit<Real>> factors_;
  std::vector<Lanes> work_;
  std::vector<Lanes> moves_;
  std::vector<Lanes> scores_;
  std::vector<Lanes> gram_;
};

}  // namespace runoff::detail
