#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <runoff/estimators/detail/cell_model.hpp>
#include <runoff/numerics/lanes.hpp>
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
    if (log_power && fit_->model.structure.two_factors()) way_ = Way::alternating;
    for (const auto [i, j] : fit_->model.data.cells) {
      auto& row = rows_.emplace_back();
      fit_->model.terms.for_each(i, j, [&](Index column, double x) {
        if (x != 0) row.emplace_back(column, x);
      });
      std::sort(row.begin(), row.end());
    }
  }

  /// `responses` has a Lanes for each fitted cell.
  Verdicts run(const std::vector<Lanes>& responses, std::vector<Lanes>& coefficients) {
    for (Index k = 0; k < columns(); ++k) coefficients[k] = Lanes(fit_->regression.estimates[k]);
    if (way_ == Way::none) return Lanes(0);
    if (way_ == Way::linear) return project(responses, coefficients);
    const Lanes possible = find_possible(responses);
    const Lanes change = way_ == Way::alternating ? alternate(responses, possible, coefficients)
                                                  : newton(responses, possible, coefficients);
    return Lanes::of(
        [&](int k) { return possible[k] < 0 ? -1.0 : static_cast<double>(change[k] < 1); });
  }

 private:
  enum class Way { none, linear, alternating, newton };

  /// Beyond this, the equations of 64 lanes no longer fit the processor's cache.
  static constexpr Index most_columns = 48;
  /// What a level's mean is multiplied by when all its cells are zero.
  static constexpr double vanished = 1e-100;

  [[nodiscard]] Index columns() const { return fit_->regression.estimates.size(); }
  [[nodiscard]] Index cells() const { return std::ssize(rows_); }

  /// The larger in each lane. NaN is passed on.
  static void raise(Lanes& most, const Lanes& value) {
    for_lanes(lane_count, [&](int k) {
      most[k] = value[k] > most[k] || value[k] != value[k] ? value[k] : most[k];
    });
  }

  /// Whether any lane that has a solution is still changing by 1 or more.
  static bool moving(const Lanes& change, const Lanes& possible) {
    int count = 0;
    for (int k = 0; k < lane_count; ++k)
      count += static_cast<int>(change[k] >= 1) & static_cast<int>(possible[k] >= 0);
    return count > 0;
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
    for (Index k = 0; k < columns(); ++k) {
      for (Index l = 0; l < columns(); ++l)
        coefficients[k].add(fit.unscaled_covariance(l, k), scores_[l]);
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

  /// Origin by lag, with the means m(i, j) a(i) b(j) for the fitted m. Given the b, the score
  /// equation of each a is solved exactly, and the other way round:
  ///
  ///     a(i) = sum of w y (m b)^(1 - p)  over  sum of w (m b)^(2 - p)
  ///
  /// Returns the last relative change, in millionths.
  Lanes alternate(const std::vector<Lanes>& responses, const Lanes& possible,
                  std::vector<Lanes>& coefficients) {
    if (levels_[0].empty()) list_levels();
    work_.resize(cells());
    const Regression& fit = fit_->regression;
    for (Index c = 0; c < cells(); ++c)
      work_[c] = (fit.information[c] / fit.fitted[c]) * responses[c];
    for (auto& side : levels_) {
      for (Level& level : side) level.multiplier = level.ratio = level.scaled = Lanes(1);
    }
    Lanes change(1);
    for (int sweep = 0; sweep < 100 && moving(change, possible); ++sweep) {
      change = Lanes(0);
      for (Level& origin : levels_[0]) solve_level(origin, levels_[1]);
      for (Level& lag : levels_[1]) {
        const Lanes before = lag.multiplier;
        solve_level(lag, levels_[0]);
        raise(change, Lanes::of([&](int k) {
                return 1e6 * std::abs((lag.multiplier[k] / before[k]) - 1);
              }));
      }
    }
    for (auto& side : levels_) {
      const Lanes base = side[0].multiplier.log();
      coefficients[0] += base;
      for (std::size_t k = 1; k < side.size(); ++k)
        coefficients[side[k].column] += side[k].multiplier.log() - base;
    }
    // A multiplier that is not finite leaves the lane open.
    for (const Lanes& one : coefficients) raise(change, 0 * one);
    return change;
  }

  struct Level {
    Index column = 0;
    std::vector<std::pair<Index, Index>> cells = {};  ///< Each with its level on the other side.
    Lanes multiplier{1};
    Lanes ratio{1};   ///< Its power 1 - p,
    Lanes scaled{1};  ///< and 2 - p.
  };

  /// The base level of each side comes first.
  void list_levels() {
    std::vector<Index> places(columns(), 0);
    for (auto& side : levels_) side.emplace_back();
    for (Index c = 0; c < cells(); ++c) {
      const auto [i, j] = fit_->model.data.cells[c];
      std::array<Index, 2> at{};
      for (std::size_t axis = 0; axis < 2; ++axis) {
        const Index column =
            std::max<Index>(0, fit_->model.terms.by_axis.at(axis).dummy[axis == 0 ? i : j]);
        if (column > 0 && places[column] == 0) {
          places[column] = std::ssize(levels_.at(axis));
          levels_.at(axis).push_back({column});
        }
        at.at(axis) = places[column];
      }
      levels_[0][at[0]].cells.emplace_back(c, at[1]);
      levels_[1][at[1]].cells.emplace_back(c, at[0]);
    }
  }

  void solve_level(Level& level, const std::vector<Level>& others) const {
    // A few lanes at a time keep both sums in registers.
    constexpr int width = 16;
    const double* const information = fit_->regression.information.data();
    for (int first = 0; first < lane_count; first += width) {
      std::array<double, width> above{};
      std::array<double, width> below{};
      for (const auto& [cell, other] : level.cells) {
        const double* const response = &work_[cell][first];
        const double* const ratio = &others[other].ratio[first];
        const double* const scaled = &others[other].scaled[first];
        const double weight = information[cell];
#pragma GCC unroll 1
        for (int k = 0; k < width; ++k) {
          above[k] += response[k] * ratio[k];
          below[k] += weight * scaled[k];
        }
      }
      for (int k = 0; k < width; ++k) level.multiplier[first + k] = above[k] / below[k];
    }
    // A sum below zero gives NaN in the end, and so leaves the lane open.
    for_lanes(lane_count, [&](int k) {
      level.multiplier[k] = level.multiplier[k] == 0 ? vanished : level.multiplier[k];
    });
    level.ratio = ratio_of(level.multiplier);
    for_lanes(lane_count, [&](int k) {
      level.scaled[k] = level.multiplier[k] == vanished ? 0 : level.multiplier[k] * level.ratio[k];
    });
  }

  /// Newton's steps, each shortened so that no mean changes more than e² times. Returns the last
  /// change in a log mean, in ten-thousandths, after which the error is about its square.
  Lanes newton(const std::vector<Lanes>& responses, const Lanes& possible,
               std::vector<Lanes>& coefficients) {
    const Regression& fit = fit_->regression;
    work_.assign(cells(), Lanes(0));  // The log of each mean over the fitted one.
    moves_.resize(cells());
    Lanes change(1);
    for (int iteration = 0; iteration < 12 && moving(change, possible); ++iteration) {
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
      const Lanes inverse = gram(pivot, pivot) = 1 / gram(pivot, pivot);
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
  std::vector<std::vector<std::pair<Index, double>>>
      rows_;                                  ///< Of the model matrix, without zeros.
  std::array<std::vector<Level>, 2> levels_;  ///< Of the origins, and of the lags.
  std::vector<Lanes> work_;
  std::vector<Lanes> moves_;
  std::vector<Lanes> scores_;
  std::vector<Lanes> gram_;
};

}  // namespace runoff::detail
