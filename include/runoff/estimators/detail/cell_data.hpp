#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <numeric>
#include <optional>
#include <runoff/core/conversions.hpp>
#include <runoff/core/dense.hpp>
#include <runoff/core/detail/excluded_movements.hpp>
#include <runoff/core/exclusions.hpp>
#include <runoff/estimators/detail/mirrored_increments.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace runoff::detail {

/// A number for every cell of a triangle, past and future, or one default for all.
class CellTable {
 public:
  CellTable(const std::optional<Matrix<>>& given, double otherwise, const Axes& axes,
            std::string_view what)
      : otherwise_(otherwise) {
    if (!given) return;
    values_ = *given;
    if (values_.rows() != axes.origins() || values_.cols() != axes.lags()) {
      fail<OptionError>(Code::mismatched_data, "the ", what, "s are ", values_.rows(), " by ",
                        values_.cols(), ", but the triangle is ", axes.origins(), " by ",
                        axes.lags(), ".");
    }
    for (Index k = 0; k < values_.size(); ++k) {
      if (std::isfinite(values_(k))) continue;
      fail<OptionError>(Code::invalid_value, "the ", what, " of ",
                        at_cell(axes, k % values_.rows(), k / values_.rows()), " is not finite.");
    }
  }

  [[nodiscard]] bool given() const { return values_.size() > 0; }

  /// A tail takes the value of the last lag.
  [[nodiscard]] double operator()(Index origin, Index lag) const {
    return given() ? values_(origin, std::min(lag, values_.cols() - 1)) : otherwise_;
  }

 private:
  Matrix<> values_;
  double otherwise_;
};

/// The increments or averages that a regression sees.
struct CellData {
  Axes axes;
  Context context;
  CellTable weights;
  CellTable offsets;
  std::vector<Cell> cells = {};
  std::vector<double> values = {};
  Remarks remarks = {};  ///< On the cells that were left out.

  /// Keeps the cells for which `keep(cell)` holds.
  template <class Keep>
  void filter(const Keep& keep) {
    std::size_t kept = 0;
    for (std::size_t k = 0; k < cells.size(); ++k) {
      if (!keep(cells[k])) continue;
      cells[kept] = cells[k];
      values[kept++] = values[k];
    }
    cells.resize(kept);
    values.resize(kept);
  }

  /// Leaves out the lags after this one, and warns if they hold over 5% of the values.
  [[nodiscard]] Remarks cut_lags(const std::optional<std::string>& label) {
    const auto last = find_lag({axes, context}, label);
    if (!last) return {};
    const auto sum = [&] { return std::accumulate(values.begin(), values.end(), 0.0); };
    const double all = sum();
    filter([&](Cell cell) { return cell.lag <= *last; });
    if (!(sum() < 0.95 * all)) return {};
    const std::string& lag = axes.lag_label(*last);
    return {
        Remark(Code::large_cut_lags, message_of(RemarkPlace{.lag = lag}, "The lags after ", lag,
                                                " hold ", std::round(100 * (1 - (sum() / all))),
                                                "% of the data, yet are forecast as zero. Raise ",
                                                mention("last-lag"), ", or add a tail."))};
  }

  /// Refuses the first value for which `admits(value)` fails.
  template <class Admits>
  void require(const Admits& admits, std::string_view method, std::string_view need) const {
    for (std::size_t k = 0; k < cells.size(); ++k) {
      if (admits(values[k])) continue;
      fail<FitError>(Code::invalid_value, method, ": ",
                     at_cell(axes, cells[k].origin, cells[k].lag), " is ", values[k],
                     ", but the model needs ", need,
                     " increments or averages. Use Mack or the "
                     "over-dispersed Poisson model, or exclude the cell.");
    }
  }
};

template <AnyBasis Basis, std::floating_point Real>
void check_weights(const CellTable& weights, const Triangle<Basis, Real>& triangle) {
  const Axes& axes = triangle.axes();
  for (Index i = 0; i < axes.origins(); ++i) {
    for (Index j = 0; j < axes.lags(); ++j) {
      const double weight = weights(i, j);
      if (weight > 0 || (weight == 0 && j <= triangle.latest_lag(i))) continue;
      fail<OptionError>(Code::invalid_value, "the weight of ", at_cell(axes, i, j), " is ", weight,
                        ". A weight cannot be negative, nor zero in a cell that is forecast.");
    }
  }
}

/// The increments, or averages as they are. Leaves out excluded cells and those of weight zero.
template <AnyBasis Basis, std::floating_point Real>
CellData cell_data(const Triangle<Basis, Real>& triangle, const Exclusions& exclusions,
                   const std::optional<Matrix<>>& weights, const std::optional<Matrix<>>& offsets) {
  const Axes& axes = triangle.axes();
  CellData data{axes, triangle.context(), CellTable(weights, 1, axes, "weight"),
                CellTable(offsets, 0, axes, "offset")};
  if (weights) check_weights(data.weights, triangle);
  const ExcludedMovements excluded(exclusions, triangle, ExcludedMovements::Of::increments);
  Index most = 0;
  for (Index i = 0; i < axes.origins(); ++i) most += triangle.latest_lag(i) + 1;
  data.cells.resize(most);
  data.values.resize(most);
  Index kept = 0;
  for (Index i = 0; i < axes.origins(); ++i) {
    const Real* const row = raw_row(triangle, i);
    for (Index j = 0, last = triangle.latest_lag(i); j <= last; ++j) {
      const Real value = std::same_as<Basis, Cumulative> && j > 0 ? row[j] - row[j - 1] : row[j];
      if (std::isnan(value) || excluded(i, j) || data.weights(i, j) == 0) continue;
      if (std::isinf(value))
        fail<InputError>(Code::invalid_value, at_cell(axes, i, j), " is not a finite number.");
      data.cells[kept] = {i, j};
      data.values[kept++] = static_cast<double>(value);
    }
  }
  data.cells.resize(kept);
  data.values.resize(kept);
  data.remarks = mirrored_increments(triangle, exclusions);
  return data;
}

}  // namespace runoff::detail
