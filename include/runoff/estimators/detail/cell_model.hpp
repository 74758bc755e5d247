#pragma once

#include <runoff/core/dense.hpp>
#include <runoff/core/notes.hpp>
#include <runoff/estimators/detail/cell_data.hpp>
#include <runoff/estimators/detail/cell_terms.hpp>
#include <runoff/estimators/detail/term_builder.hpp>
#include <runoff/regression/coded_design.hpp>
#include <runoff/regression/detail/hglm.hpp>
#include <runoff/regression/two_way_design.hpp>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace runoff::detail {

using CellDesign = std::variant<TwoWayDesign, CodedDesign>;

/// A triangle's cells set against the terms of a model, ready to be fitted.
class CellModel {
 public:
  /// `method` opens each error message. `of_logs` says that the values are logarithms.
  CellModel(CellData data, Structure structure, const Family& family, const Link& link,
            std::string method, bool of_logs = false)
      : data_(std::move(data)),
        structure_(std::move(structure)),
        terms_{data_.axes},
        method_(std::move(method)) {
    check(structure_, of_logs || link.is_log());
    const Axes& axes = data_.axes;
    if (axes.origins() < 2 || axes.lags() < 2 || data_.cells.size() < 3) {
      fail<FitError>(method_,
                     ": too few cells. It needs two origins, two lags and three cells, and has ",
                     axes.origins(), ", ", axes.lags(), " and ", data_.cells.size(), ".");
    }
    const Index lags = axes.lags() + tail_lags();
    terms_.by_axis = {AxisTerms(axes.origins()), AxisTerms(lags),
                      AxisTerms(terms_.diagonals + lags)};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (is_factor(axis)) classify(axis, link.is_log() && family.power() >= 1);
    }
    settle_future();
    data_.filter([&](Cell cell) { return terms_.level(cell.origin, cell.lag) == Level::fitted; });
    if (data_.cells.empty())
      fail<FitError>(method_, ": every cell is zero, so there is nothing to fit.");
    add_columns();
  }

  [[nodiscard]] const CellData& data() const { return data_; }
  [[nodiscard]] const CellTerms& terms() const { return terms_; }
  [[nodiscard]] const Notes& notes() const { return notes_; }
  [[nodiscard]] const std::string& method() const { return method_; }

  [[nodiscard]] const std::vector<std::string>& aliased() const { return aliased_; }
  [[nodiscard]] const Structure& structure() const { return structure_; }
  [[nodiscard]] Index tail_lags() const { return structure_.tail_lags; }
  [[nodiscard]] std::vector<Contrast> contrasts() const {
    auto all = contrasts_of(terms_, structure_);
    for (Index k = terms_.columns() - data_.axes.origins(); random_ && k < terms_.columns(); ++k)
      all.push_back({terms_.names[k], {{k, 1}}});
    return all;
  }
  [[nodiscard]] double offset(Index i, Index j) const {
    return data_.offsets(i, j) + terms_.offset(i, j);
  }

  [[nodiscard]] Observations observations() const {
    const Index rows = std::ssize(data_.cells);
    Observations out{Eigen::Map<const Values>(data_.values.data(), rows), Values(rows),
                     Values(rows)};
    for (Index k = 0; k < rows; ++k) {
      const auto [i, j] = data_.cells[k];
      out.weights[k] = data_.weights(i, j);
      out.offsets[k] = offset(i, j);
    }
    return out;
  }

  [[nodiscard]] CellDesign design() const {
    const Index origins = 1 + factor_columns(CellTerms::origin);
    const Index lags = 1 + factor_columns(CellTerms::lag);
    if (structure_.two_factors() && origins > 1 && lags > 1) return two_way(origins, lags);
    return coded();
  }

  [[nodiscard]] Regression regress(const Family& family, const Link& link,
                                   const IrlsOptions& options) const {
    CellDesign x = design();
    return named([&] {
      return std::visit(
          [&](auto& one) {
            return runoff::regress(one, observations(), family, link, options, namer());
          },
          x);
    });
  }

  /// Fits a random effect for each origin, and gives the origins columns after the fixed ones. The
  /// covariance is then that of the errors of estimation and prediction together (Lee and Ha 2010).
  [[nodiscard]] std::pair<Regression, HglmEstimate> regress(const Family& family,
                                                            const RandomEffects& effects,
                                                            const IrlsOptions& options) {
    std::vector<std::uint32_t> origins;
    for (const Cell cell : data_.cells) origins.push_back(static_cast<std::uint32_t>(cell.origin));
    ClusteredDesign x(coded(), std::move(origins), data_.axes.origins());
    Regression fit{family, Link::log(), observations()};
    const HglmEstimate found =
        named([&] { return Hglm(x, fit.data, x.rows(), family, effects).run(options, namer()); });
    for (Index i = 0; i < data_.axes.origins(); ++i) {
      terms_.by_axis[CellTerms::origin].dummy[i] = terms_.columns();
      terms_.names.push_back(terms_.level_name(CellTerms::origin, i, "="));
    }
    fit.estimates = found.estimates;
    fit.unscaled_covariance = x.inverse();
    fit.fitted = Values::NullaryExpr(x.rows(), [&](Index k) {
      return std::exp(terms_.times(data_.cells[k].origin, data_.cells[k].lag, fit.estimates) +
                      fit.data.offsets[k]);
    });
    fit.information = fit.data.weights * fit.fitted.unaryExpr([&](double mean) {
      return mean * mean / family.variance(mean);
    });
    fit.convergence = found.convergence;
    fit.degrees_of_freedom = std::lround(found.degrees_of_freedom);
    fit.dispersion = found.dispersion;
    fit.pearson = found.pearson;
    random_ = true;
    return {std::move(fit), found};
  }

  /// Whether the origins' columns are random effects.
  [[nodiscard]] bool random() const { return random_; }

  /// Explains why a cell at a missing level has no forecast.
  [[noreturn]] void fail_missing(Index i, Index j) const {
    const auto at = terms_.place(i, j);
    std::size_t axis = 0;
    while (axis < CellTerms::calendar && terms_.by_axis[axis].levels[at[axis]] != Level::missing)
      ++axis;
    fail<FitError>(method_, ": ", terms_.level_name(axis, at[axis]),
                   " has no known, included increment, so ", data_.axes.cell_name(i, j),
                   " cannot be forecast. Use a trend in place of the factor, or chain ladder "
                   "(--method chain-ladder).");
  }

 private:
  [[nodiscard]] RowNamer namer() const {
    return
        [this](Index k) { return data_.axes.cell_name(data_.cells[k].origin, data_.cells[k].lag); };
  }

  /// Puts the method's name before any failure of `work`.
  template <class Work>
  [[nodiscard]] std::invoke_result_t<Work> named(const Work& work) const {
    try {
      return work();
    } catch (const FitError& error) {
      fail<FitError>(method_, ": ", error.what());
    }
  }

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

  [[nodiscard]] bool is_factor(std::size_t axis) const {
    return std::holds_alternative<Factor>(effect_on(structure_, axis));
  }

  /// Sets what the structure says about cells that are not fitted: cut lags, future periods,
  /// offsets.
  void settle_future() {
    auto& [origins, lags, calendar] = terms_.by_axis;
    if (const auto& last = structure_.last_lag)
      std::fill(lags.levels.begin() + data_.axes.lag_index(*last) + 1, lags.levels.end(),
                Level::zero);
    const Index now = terms_.diagonals - 1;
    const double rate = structure_.future.value_or(FutureCalendar{}).rate;
    note_if_percent(notes_, "future rate", rate, 1);
    const double growth = std::log1p(rate);
    for (Index at = now + 1; at < std::ssize(calendar.levels); ++at) {
      calendar.levels[at] = calendar.levels[now] == Level::fitted ? Level::fitted : Level::missing;
      calendar.offsets[at] = growth * static_cast<double>(at - now);
    }
    if (structure_.exposures.empty()) return;
    origins.offsets = for_origins(structure_.exposures, data_.axes, "exposure");
    for (double& exposure : origins.offsets) exposure = std::log(exposure);
    merge(notes_, structure_.exposures.notes);
  }

  void add_columns() {
    if (structure_.two_factors()) {
      terms_ = TermBuilder(std::move(terms_), structure_, {}).take();
      return;
    }
    const CellTerms bare = terms_;
    terms_ = TermBuilder(bare, structure_, {}).take();
    for (const Index column : coded().aliased()) aliased_.push_back(terms_.names[column]);
    if (aliased_.empty()) return;
    terms_ = TermBuilder(bare, structure_, aliased_).take();
    notes_.push_back(
        text("The term ", listed(aliased_),
             " is aliased: the data cannot tell it from the terms before it. It is held at zero, "
             "so any trend that it stood for goes on in the others."));
  }

  [[nodiscard]] CodedDesign coded() const {
    const Index rows = std::ssize(data_.cells);
    CodedDesign design(rows, terms_.columns());
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const AxisTerms& own = terms_.by_axis[axis];
      const auto at = [&](Index row) {
        return terms_.place(data_.cells[row].origin, data_.cells[row].lag)[axis];
      };
      if (is_factor(axis))
        design.add_factor([&](Index row) { return std::max<Index>(0, own.dummy[at(row)]); });
      for (Index k = 0; k < own.values.cols(); ++k) {
        design.add_numeric(
            [&](Index /*row*/) { return own.columns[k]; },
            Values::NullaryExpr(rows, [&](Index row) { return own.values(at(row), k); }));
      }
    }
    return design;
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
  Structure structure_;
  CellTerms terms_;
  std::string method_;
  std::vector<std::string> aliased_;
  bool random_ = false;
  Notes notes_;
};

}  // namespace runoff::detail
