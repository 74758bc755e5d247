#pragma once

#include <algorithm>
#include <array>
#include <runoff/core/axes.hpp>
#include <runoff/core/dense.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace runoff::detail {

/// What the data say about one origin, lag or calendar period.
enum class Level : unsigned char {
  fitted,
  zero,    ///< All its cells are zero, and so is its mean.
  missing  ///< It has no cells to be estimated from.
};

/// The columns of a model matrix that depend on one axis alone.
struct AxisTerms {
  std::vector<Level> levels = {};
  std::vector<Index> dummy = {};    ///< For each level, the column that is 1 there, or -1.
  std::vector<Index> columns = {};  ///< The numeric columns,
  std::vector<std::vector<double>> values = {};  ///< and their values at each level.

  std::vector<double> offsets = {};  ///< Added to the linear predictor at each level.

  AxisTerms() = default;
  explicit AxisTerms(Index size) : levels(size, Level::fitted), dummy(size, -1), offsets(size, 0) {}
};

/// The row of the model matrix for any cell, past or future: an intercept, and terms for the cell's
/// origin, lag and calendar period.
struct CellTerms {
  static constexpr std::size_t origin = 0, lag = 1, calendar = 2;

  Axes axes;
  Index diagonals = axes.diagonals();
  std::array<AxisTerms, 3> by_axis{};
  std::vector<std::string> names = {"intercept"};

  [[nodiscard]] Index columns() const { return std::ssize(names); }

  /// The cell's level on each axis. Calendar periods count from the first diagonal.
  [[nodiscard]] std::array<Index, 3> place(Index i, Index j) const {
    return {i, j, j - axes.age(i) + diagonals};
  }

  [[nodiscard]] Index place_on(std::size_t axis, Cell cell) const {
    if (axis == calendar) return place(cell.origin, cell.lag)[calendar];
    return axis == origin ? cell.origin : cell.lag;
  }

  [[nodiscard]] bool all_fitted() const {
    return std::all_of(by_axis.begin(), by_axis.end(), [](const AxisTerms& own) {
      return std::count(own.levels.begin(), own.levels.end(), Level::fitted) ==
             std::ssize(own.levels);
    });
  }

  /// A cell whose level is zero on one axis is zero, even if its level on another is missing.
  [[nodiscard]] Level level(Index i, Index j) const {
    const auto at = place(i, j);
    Level found = Level::fitted;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const Level here = by_axis[axis].levels[at[axis]];
      if (here == Level::zero) return here;
      if (here == Level::missing) found = here;
    }
    return found;
  }

  /// Calls `visit(column, value)` for the entries of a cell's row that can be other than zero.
  template <class Visit>
  void for_each(Index i, Index j, const Visit& visit) const {
    const auto at = place(i, j);
    visit(Index{0}, 1.0);
    for (std::size_t axis = 0; axis < 3; ++axis) for_level(axis, at[axis], visit);
  }

  template <class Visit>
  void for_level(std::size_t axis, Index at, const Visit& visit) const {
    const AxisTerms& terms = by_axis[axis];
    if (terms.dummy[at] >= 0) visit(terms.dummy[at], 1.0);
    for (std::size_t k = 0; k < terms.columns.size(); ++k)
      visit(terms.columns[k], terms.values[k][at]);
  }

  /// The cell's row times a vector.
  [[nodiscard]] double times(Index i, Index j, const Vector<>& vector) const {
    double sum = 0;
    for_each(i, j, [&](Index column, double value) { sum += value * vector[column]; });
    return sum;
  }

  [[nodiscard]] double offset(Index i, Index j) const {
    const auto at = place(i, j);
    return by_axis[origin].offsets[at[origin]] + by_axis[calendar].offsets[at[calendar]];
  }

  /// x' M x for the cell's row x.
  [[nodiscard]] double quadratic(Index i, Index j, const Matrix<>& matrix) const {
    double sum = 0;
    for_each(i, j, [&](Index a, double x) {
      for_each(i, j, [&](Index b, double y) { sum += x * y * matrix(b, a); });
    });
    return sum;
  }

  /// "origin 2019", "lag 36" or "calendar 2024".
  [[nodiscard]] std::string level_name(std::size_t axis, Index at,
                                       std::string_view between = " ") const {
    return std::string(axis_name(axis)).append(between).append(level_label(axis, at));
  }

  /// A calendar period is no place that a remark can hold.
  [[nodiscard]] RemarkPlace level_place(std::size_t axis, Index at) const {
    if (axis == origin) return {.origin = axes.origin_label(at)};
    if (axis == lag) return {.lag = axes.lag_label(at)};
    return {};
  }

  [[nodiscard]] std::string level_label(std::size_t axis, Index at) const {
    if (axis == origin) return axes.origin_label(at);
    return axis == lag ? axes.lag_label(at) : axes.calendar_label(at + 1 - diagonals);
  }

  static std::string_view axis_name(std::size_t axis) {
    constexpr std::array<std::string_view, 3> names{"origin", "lag", "calendar"};
    return names.at(axis);
  }
};

}  // namespace runoff::detail
