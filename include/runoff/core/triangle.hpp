#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <initializer_list>
#include <limits>
#include <memory>
#include <optional>
#include <runoff/core/axes.hpp>
#include <runoff/core/context.hpp>
#include <runoff/core/detail/shape.hpp>
#include <runoff/core/remarks.hpp>
#include <utility>
#include <vector>

namespace runoff {

struct Incremental {};  ///< Each cell is the movement in its period.
struct Cumulative {};   ///< Each cell is the total to date.
struct Average {};      ///< Each cell is a mean, such as the average claim, and cannot be summed.

template <class B>
concept AdditiveBasis = std::same_as<B, Incremental> || std::same_as<B, Cumulative>;

template <class B>
concept AnyBasis = AdditiveBasis<B> || std::same_as<B, Average>;

enum class CellState { observed, unknown, future };

/// Stands for a past cell that was not recorded: `{{unknown, 150, 165}, {110, 176}, {120}}`.
inline constexpr std::nullopt_t unknown = std::nullopt;

template <AnyBasis Basis, std::floating_point Real = double>
class Triangle;

namespace detail {

/// An origin's cells, with NaN where there is no value. The next origin's follow them.
template <AnyBasis Basis, std::floating_point Real>
const Real* raw_row(const Triangle<Basis, Real>& triangle, Index origin) {
  return triangle.data_->values.data() + (origin * triangle.lags_);
}

}  // namespace detail

/// A triangle from one row an origin, oldest first.
template <AnyBasis Basis, std::floating_point Real = double>
Triangle<Basis, Real> from_rows(const std::vector<std::vector<std::optional<Real>>>& rows,
                                Labels labels = {});

/// Claims by origin and lag. Immutable and cheap to copy; every observed value is finite, and zero
/// is a value.
template <AnyBasis Basis, std::floating_point Real>
class Triangle {
 public:
  using basis_type = Basis;
  using value_type = Real;
  using Row = std::vector<std::optional<Real>>;

  /// One list an origin, oldest first.
  Triangle(std::initializer_list<std::initializer_list<std::optional<Real>>> rows)
      : Triangle(from_rows<Basis, Real>(std::vector<Row>(rows.begin(), rows.end()))) {}

  /// A copy shares the cells. There is no move, so a triangle can be read after `std::move`.
  Triangle(const Triangle&) = default;
  Triangle& operator=(const Triangle&) = default;

  /// Calls `cell(origin, lag)` for each past cell, origin by origin and lag by lag. An empty
  /// optional is an unknown cell.
  template <std::invocable<Index, Index> Source>
  Triangle(Axes axes, const Source& cell, Remarks remarks = {})
      : axes_(std::move(axes)), origins_(axes_.origins()), lags_(axes_.lags()) {
    const auto data = std::make_shared<Data>(
        Data{std::vector<Real>(origins_ * lags_, std::numeric_limits<Real>::quiet_NaN()),
             std::vector<Index>(origins_, 0), std::move(remarks)});
    data_ = data;
    for (Index i = 0; i < origins(); ++i) {
      for (Index j = 0, end = std::min(lags_, axes_.age(i)); j < end; ++j) {
        const std::optional<Real> value(cell(i, j));
        if (!value) continue;
        if (!std::isfinite(*value)) {
          detail::fail<InputError>(Code::invalid_value, detail::at_cell(axes_, i, j),
                                   " is not a finite number.");
        }
        data->values[(i * lags_) + j] = *value;
        data->recorded[i] = j + 1;
      }
    }
  }

  /// The same, on the axes of another triangle and in its context.
  template <AnyBasis Other, std::floating_point OtherReal, std::invocable<Index, Index> Source>
  Triangle(const Triangle<Other, OtherReal>& like, const Source& cell, Remarks remarks = {})
      : Triangle(like.axes(), cell, std::move(remarks)) {
    context_ = like.context_;
  }

  /// A triangle in `float` or `long double` serves wherever one in `double` is wanted.
  template <std::floating_point OtherReal>
    requires std::same_as<Real, double> && (!std::same_as<OtherReal, double>)
  Triangle(const Triangle<Basis, OtherReal>& other) : Triangle(other, other, other.remarks()) {}

  [[nodiscard]] const Axes& axes() const { return axes_; }
  [[nodiscard]] Index origins() const { return origins_; }
  [[nodiscard]] Index lags() const { return lags_; }

  /// The same cells, known to be of this measure. Results then say so.
  [[nodiscard]] Triangle with_measure(Measure measure) const {
    Triangle other = *this;
    other.axes_ = axes_.with_measure(measure);
    return other;
  }
  /// The same cells, with origins whose exposure passes in this way.
  [[nodiscard]] Triangle with_exposure(const Exposure& exposure) const {
    Triangle other = *this;
    other.axes_ = axes_.with_exposure(exposure);
    return other;
  }
  /// What was decided in reading or reshaping the data. Summaries of any fit repeat these.
  [[nodiscard]] const Remarks& remarks() const { return data_->remarks; }
  [[nodiscard]] const Notes& notes() const { return remarks().notes(); }

  /// Its segment, the wider data and its case reserves, if it was taken from larger data.
  [[nodiscard]] const Context& context() const {
    static const Context none;
    return context_ ? *context_ : none;
  }
  [[nodiscard]] Triangle with_context(Context context) const {
    Triangle other = *this;
    other.context_.reset();
    if (!context.empty()) other.context_ = std::make_shared<const Context>(std::move(context));
    return other;
  }
  [[nodiscard]] Triangle alone() const { return with_context({}); }

  /// False also for a place outside the triangle.
  [[nodiscard]] bool observed(Index origin, Index lag) const {
    return origin >= 0 && origin < origins() && lag >= 0 && lag < data_->recorded[origin] &&
           !std::isnan(data_->values[(origin * lags_) + lag]);
  }

  [[nodiscard]] CellState state(Index origin, Index lag) const {
    if (observed(origin, lag)) return CellState::observed;
    return lag < axes_.ages().at(origin) ? CellState::unknown : CellState::future;
  }

  /// Empty unless the cell is observed.
  [[nodiscard]] std::optional<Real> operator()(Index origin, Index lag) const {
    if (!observed(origin, lag)) return std::nullopt;
    return data_->values[(origin * lags_) + lag];
  }

  /// The value of a cell that must be observed.
  [[nodiscard]] Real at(Index origin, Index lag) const {
    if (!observed(origin, lag)) refuse_cell(origin, lag);
    return data_->values[(origin * lags_) + lag];
  }

  /// The last observed lag of an origin, or -1. The cells after it are the ones to forecast.
  [[nodiscard]] Index latest_lag(Index origin) const { return data_->recorded.at(origin) - 1; }

  /// Each origin's cell in one calendar period: 0 is the latest diagonal, -1 the one before.
  [[nodiscard]] Row diagonal(Index period = 0) const {
    Row cells;
    for (Index i = 0; i < origins(); ++i) cells.push_back((*this)(i, axes_.age(i) - 1 + period));
    return cells;
  }

  /// The observed cells, origin by origin.
  [[nodiscard]] std::vector<Cell> cells() const {
    std::vector<Cell> found;
    found.reserve(data_->values.size());
    for (Index i = 0; i < origins(); ++i) {
      for (Index j = 0; j < data_->recorded[i]; ++j) {
        if (observed(i, j)) found.push_back({i, j});
      }
    }
    return found;
  }

  /// Equal axes and cells. Remarks and the context do not count.
  friend bool operator==(const Triangle& a, const Triangle& b) {
    const auto same = [](Real x, Real y) { return x == y || (std::isnan(x) && std::isnan(y)); };
    return a.axes_ == b.axes_ && std::equal(a.data_->values.begin(), a.data_->values.end(),
                                            b.data_->values.begin(), same);
  }

 private:
  template <AnyBasis, std::floating_point>
  friend class Triangle;
  friend const Real* detail::raw_row<>(const Triangle&, Index);

  [[noreturn, gnu::noinline]] static void refuse_cell(Index origin, Index lag) {
    detail::fail<InputError>(Code::missing_data, "the cell in row ", origin, " and column ", lag,
                             " (counted from 0) has no value.");
  }

  struct Data {
    std::vector<Real> values;
    std::vector<Index> recorded;  ///< For each origin, the lags up to its last observed one.
    Remarks remarks;
  };

  Axes axes_;
  Index origins_;
  Index lags_;
  std::shared_ptr<const Data> data_;
  std::shared_ptr<const Context> context_;
};

template <AnyBasis Basis, std::floating_point Real>
Triangle<Basis, Real> from_rows(const std::vector<std::vector<std::optional<Real>>>& rows,
                                Labels labels) {
  Index lags = std::ssize(labels.lags);
  std::vector<Index> recorded(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    Index count = std::ssize(rows[i]);
    while (count > 0 && !rows[i][count - 1]) --count;
    recorded[i] = count;
    lags = std::max(lags, count);
  }
  return {detail::infer_axes(std::move(labels), recorded, lags),
          [&](Index i, Index j) { return j < recorded[i] ? rows[i][j] : std::nullopt; }};
}

}  // namespace runoff
