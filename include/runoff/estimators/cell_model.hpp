#pragma once

#include <runoff/core/notes.hpp>
#include <runoff/estimators/cell_data.hpp>
#include <runoff/estimators/cell_terms.hpp>
#include <runoff/regression/dense_design.hpp>
#include <runoff/regression/regression.hpp>
#include <runoff/regression/two_way_design.hpp>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace runoff::detail {

using CellDesign = std::variant<TwoWayDesign, DenseDesign>;

/// A triangle's cells set against the terms of a model, ready to be fitted.
class CellModel {
 public:
  /// `method` opens each error message.
  CellModel(CellData data, const Family& family, const Link& link, std::string method)
      : data_(std::move(data)), terms_{data_.axes}, method_(std::move(method)) {
    const Axes& axes = data_.axes;
    if (axes.origins() < 2 || axes.lags() < 2 || data_.cells.size() < 3) {
      fail<FitError>(method_,
                     ": too few cells. It needs two origins, two lags and three cells, and has ",
                     axes.origins(), ", ", axes.lags(), " and ", data_.cells.size(), ".");
    }
    terms_.by_axis = {AxisTerms(axes.origins()), AxisTerms(axes.lags()),
                      AxisTerms(axes.diagonals() + axes.lags())};
    const bool zero_is_a_mean = link.is_log() && family.power() >= 1;
    for (const std::size_t axis : {CellTerms::origin, CellTerms::lag})
      classify(axis, zero_is_a_mean);
    data_.filter([&](Cell cell) { return terms_.level(cell.origin, cell.lag) == Level::fitted; });
    if (data_.cells.empty())
      fail<FitError>(method_, ": every cell is zero, so there is nothing to fit.");
    for (const std::size_t axis : {CellTerms::origin, CellTerms::lag}) add_factor(axis);
  }

  [[nodiscard]] const CellData& data() const { return data_; }
  [[nodiscard]] const CellTerms& terms() const { return terms_; }
  [[nodiscard]] const Notes& notes() const { return notes_; }
  [[nodiscard]] const std::string& method() const { return method_; }

  [[nodiscard]] Observations observations() const {
    const Index rows = std::ssize(data_.cells);
    Observations out{Eigen::Map<const Values>(data_.values.data(), rows), Values(rows),
                     Values(rows)};
    for (Index k = 0; k < rows; ++k) {
      const auto [i, j] = data_.cells[k];
      out.weights[k] = data_.weights(i, j);
      out.offsets[k] = data_.offsets(i, j);
    }
    return out;
  }

  [[nodiscard]] CellDesign design() const {
    const Index origins = 1 + factor_columns(CellTerms::origin);
    const Index lags = 1 + factor_columns(CellTerms::lag);
    if (origins > 1 && lags > 1) return two_way(origins, lags);
    Matrix<> x = Matrix<>::Zero(std::ssize(data_.cells), terms_.columns());
    for (Index k = 0; k < x.rows(); ++k) {
      terms_.for_each(data_.cells[k].origin, data_.cells[k].lag,
                      [&](Index column, double value) { x(k, column) = value; });
    }
    return DenseDesign(std::move(x));
  }

  [[nodiscard]] Regression regress(const Family& family, const Link& link,
                                   const IrlsOptions& options) const {
    const RowNamer name = [&](Index k) {
      return data_.axes.cell_name(data_.cells[k].origin, data_.cells[k].lag);
    };
    CellDesign x = design();
    try {
      return std::visit(
          [&](auto& one) {
            return runoff::regress(one, observations(), family, link, options, name);
          },
          x);
    } catch (const FitError& error) {
      fail<FitError>(method_, ": ", error.what());
    }
  }

  /// Explains why a cell at a missing level has no forecast.
  [[noreturn]] void fail_missing(Index i, Index j) const {
    const auto at = terms_.place(i, j);
    std::size_t axis = 0;
    while (axis < CellTerms::calendar && terms_.by_axis[axis].levels[at[axis]] != Level::missing)
      ++axis;
    fail<FitError>(method_, ": ", terms_.level_name(axis, at[axis]),
                   " has no known, included increment, so ", data_.axes.cell_name(i, j),
                   " cannot be forecast. Use chain ladder, or a trend in place of the factor.");
  }

 private:
  /// Under a log link, the means of a factor's level add up to about its total, so that cannot be
  /// negative. If it is all zeros, the likelihood is greatest with the mean at zero.
  void classify(std::size_t axis, bool zero_is_a_mean) {
    auto& levels = terms_.by_axis[axis].levels;
    Values count = Values::Zero(std::ssize(levels));
    Values total = count;
    Values size = count;
    for (std::size_t k = 0; k < data_.cells.size(); ++k) {
      const auto [i, j] = data_.cells[k];
      const Index at = terms_.place(i, j)[axis];
      count[at] += 1;
      total[at] += data_.weights(i, j) * data_.values[k];
      size[at] += data_.weights(i, j) * std::abs(data_.values[k]);
    }
    std::vector<std::string> zeros;
    for (Index at = 0; at < count.size(); ++at) {
      if (count[at] == 0) {
        levels[at] = Level::missing;
      } else if (zero_is_a_mean && size[at] == 0) {
        levels[at] = Level::zero;
        zeros.push_back(terms_.level_label(axis, at));
      } else if (zero_is_a_mean && total[at] <= 1e-14 * size[at]) {
        fail<FitError>(
            method_, ": the increments of ", terms_.level_name(axis, at), " sum to ", total[at],
            ", but a log link needs a positive sum. Use Mack, or exclude the negative cells.");
      }
    }
    if (zeros.empty()) return;
    notes_.push_back(text("Every cell is zero for ", CellTerms::axis_name(axis), " ", listed(zeros),
                          ". It is fitted as zero, and its cells give no degrees of freedom."));
  }

  /// The first level that has cells is the base.
  void add_factor(std::size_t axis) {
    AxisTerms& terms = terms_.by_axis[axis];
    bool has_base = false;
    for (Index at = 0; at < std::ssize(terms.levels); ++at) {
      if (terms.levels[at] != Level::fitted || !std::exchange(has_base, true)) continue;
      terms.dummy[at] = terms_.columns();
      terms_.names.push_back(terms_.level_name(axis, at, "="));
    }
  }

  [[nodiscard]] Index factor_columns(std::size_t axis) const {
    const auto& dummy = terms_.by_axis[axis].dummy;
    return std::count_if(dummy.begin(), dummy.end(), [](Index column) { return column >= 0; });
  }

  [[nodiscard]] TwoWayDesign two_way(Index origins, Index lags) const {
    std::vector<TwoWayDesign::Levels> rows;
    rows.reserve(data_.cells.size());
    for (const auto [i, j] : data_.cells) {
      rows.push_back(
          {static_cast<int>(std::max<Index>(0, terms_.by_axis[CellTerms::origin].dummy[i])),
           static_cast<int>(
               std::max<Index>(0, terms_.by_axis[CellTerms::lag].dummy[j] - origins + 1))});
    }
    TwoWayDesign design(std::move(rows), origins, lags);
    if (const auto apart = design.unconnected()) {
      fail<FitError>(method_, ": too few cells. No chain of known increments links ",
                     terms_.names[*apart],
                     " to the first origin, so their levels cannot be compared. Use chain ladder.");
    }
    return design;
  }

  CellData data_;
  CellTerms terms_;
  std::string method_;
  Notes notes_;
};

}  // namespace runoff::detail
