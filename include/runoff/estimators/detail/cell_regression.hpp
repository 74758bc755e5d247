#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <runoff/core/dense.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/estimators/detail/cell_model.hpp>
#include <runoff/estimators/detail/term_builder.hpp>
#include <runoff/regression/coded_design.hpp>
#include <runoff/regression/detail/hglm.hpp>
#include <runoff/regression/detail/power_search.hpp>
#include <runoff/regression/two_way_design.hpp>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace runoff::detail {

template <class Real>
using CellDesign = std::variant<BasicTwoWayDesign<Real>, BasicCodedDesign<Real>>;

template <Deferred Real>
BasicCodedDesign<Real> coded_design(const CellModel& model) {
  const Index rows = std::ssize(model.data.cells);
  BasicCodedDesign<Real> design(rows, model.terms.columns());
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const AxisTerms& own = model.terms.by_axis[axis];
    const auto at = [&](Index row) {
      return model.terms.place(model.data.cells[row].origin, model.data.cells[row].lag)[axis];
    };
    if (std::holds_alternative<Factor>(effect_on(model.structure, axis)))
      design.add_factor([&](Index row) { return std::max<Index>(0, own.dummy[at(row)]); });
    for (std::size_t k = 0; k < own.columns.size(); ++k) {
      Values values(rows);
      for (Index row = 0; row < rows; ++row) values[row] = own.values[k][at(row)];
      design.add_numeric([&](Index /*row*/) { return own.columns[k]; }, std::move(values));
    }
  }
  return design;
}

/// The two-way design where the model is origin by lag, and otherwise the coded one.
template <Deferred Real>
CellDesign<Real> design_of(const CellModel& model) {
  const std::vector<Index>& by_origin = model.terms.by_axis[CellTerms::origin].dummy;
  const std::vector<Index>& by_lag = model.terms.by_axis[CellTerms::lag].dummy;
  const auto levels = [](const std::vector<Index>& columns) {
    return 1 + std::ssize(columns) - std::count(columns.begin(), columns.end(), -1);
  };
  const Index origins = levels(by_origin);
  const Index lags = levels(by_lag);
  if (!model.structure.two_factors() || origins < 2 || lags < 2) return coded_design<Real>(model);

  std::vector<typename BasicTwoWayDesign<Real>::Levels> rows(model.data.cells.size());
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const auto [i, j] = model.data.cells[k];
    rows[k] = {static_cast<int>(std::max<Index>(0, by_origin[i])),
               static_cast<int>(std::max<Index>(0, by_lag[j] - origins + 1))};
  }
  BasicTwoWayDesign<Real> design(std::move(rows), origins, lags);
  if (const auto apart = design.unconnected()) {
    fail<FitError>(Code::too_little_data, model.method,
                   ": too few cells. No chain of known increments links ",
                   model.terms.names[*apart],
                   " to the first origin, so their levels cannot be compared. Use chain ladder.");
  }
  return design;
}

/// Builds a CellModel, and fits it.
template <Deferred Real = double>
class CellRegression {
 public:
  /// `method` opens each error message. `of_logs` says that the values are logarithms.
  CellRegression(CellData data, Structure structure, const Family& family, const Link& link,
                 std::string method, bool of_logs = false)
      : model_(bare_model(std::move(data), std::move(structure), std::move(method))) {
    check(model_.structure, of_logs || link.is_log());
    const Axes& axes = model_.data.axes;
    if (axes.origins() < 2 || axes.lags() < 2 || model_.data.cells.size() < 3) {
      fail<FitError>(Code::too_little_data, model_.method,
                     ": too few cells. It needs two origins, two lags and three cells, and has ",
                     axes.origins(), ", ", axes.lags(), " and ", model_.data.cells.size(), ".");
    }
    const Index lags = axes.lags() + model_.structure.tail_lags;
    model_.terms.by_axis = {AxisTerms(axes.origins()), AxisTerms(lags),
                            AxisTerms(model_.terms.diagonals + lags)};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (is_factor(axis)) classify(axis, link.is_log() && family.power() >= 1);
    }
    settle_future();
    if (!model_.terms.all_fitted())
      model_.data.filter(
          [&](Cell cell) { return model_.terms.level(cell.origin, cell.lag) == Level::fitted; });
    if (model_.data.cells.empty())
      fail<FitError>(Code::too_little_data, model_.method,
                     ": every cell is zero, so there is nothing to fit.");
    add_columns();
  }

  [[nodiscard]] const CellModel& model() const { return model_; }

  /// The model, with these remarks after its own.
  [[nodiscard]] CellModel take(const Remarks& more) {
    model_.remarks.merge(more);
    return std::move(model_);
  }

  [[nodiscard]] Observations observations() const {
    const Index rows = std::ssize(model_.data.cells);
    Observations out{Values(rows), Values(rows), Values(rows)};
    for (Index k = 0; k < rows; ++k) {
      const auto [i, j] = model_.data.cells[k];
      out.weights[k] = model_.data.weights(i, j);
      out.offsets[k] = model_.offset(i, j);
      out.response[k] = model_.data.values[k];
    }
    return out;
  }

  [[nodiscard]] Regression regress(const Family& family, const Link& link,
                                   const IrlsOptions& options) const {
    CellDesign<Real> x = design_of<Real>(model_);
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
    for (const Cell cell : model_.data.cells)
      origins.push_back(static_cast<std::uint32_t>(cell.origin));
    ClusteredDesign<Real> x(coded_design<Real>(model_), std::move(origins),
                            model_.data.axes.origins());
    Regression fit{family, Link::log(), observations()};
    const HglmEstimate found = named(
        [&] { return Hglm<Real>(x, fit.data, x.rows(), family, effects).run(options, namer()); });
    for (Index i = 0; i < model_.data.axes.origins(); ++i) {
      model_.terms.by_axis[CellTerms::origin].dummy[i] = model_.terms.columns();
      model_.terms.names.push_back(model_.terms.level_name(CellTerms::origin, i, "="));
    }
    fit.estimates = found.estimates;
    fit.unscaled_covariance = x.inverse();
    fit.fitted.resize(x.rows());
    fit.information.resize(x.rows());
    for (Index k = 0; k < x.rows(); ++k) {
      const auto [i, j] = model_.data.cells[k];
      const double mean = std::exp(model_.terms.times(i, j, fit.estimates) + fit.data.offsets[k]);
      fit.fitted[k] = mean;
      fit.information[k] = fit.data.weights[k] * (mean * mean / family.variance(mean));
    }
    fit.convergence = found.convergence;
    fit.degrees_of_freedom = std::lround(found.degrees_of_freedom);
    fit.dispersion = found.dispersion;
    fit.pearson = found.pearson;
    model_.random = true;
    return {std::move(fit), found};
  }

  [[nodiscard]] PowerEstimate estimate_power(const GlmOptions& options) const {
    const auto fit_at = [&](double power) {
      if (!options.random_origins) return regress(Tweedie{power}, options.link, options.irls);
      return CellRegression(*this)
          .regress(Tweedie{power}, *options.random_origins, options.irls)
          .first;
    };
    if (fit_at(1.5).degrees_of_freedom == 0)
      fail<FitError>(Code::too_little_data, model_.method,
                     ": too few cells to estimate the power.");
    const auto deviance_at = [&](double power) { return fit_at(power).deviance().value_or(0); };
    return PowerProfile<Real>(observations(), deviance_at).estimate();
  }

 private:
  static CellModel bare_model(CellData data, Structure structure, std::string method) {
    CellTerms terms{data.axes};
    return {std::move(data), std::move(structure), std::move(terms), std::move(method)};
  }

  [[nodiscard]] RowNamer namer() const {
    return [this](Index k) {
      return model_.data.axes.cell_name(model_.data.cells[k].origin, model_.data.cells[k].lag);
    };
  }

  /// Puts the method's name before any failure of `work`.
  template <class Work>
  [[nodiscard]] std::invoke_result_t<Work> named(const Work& work) const {
    try {
      return work();
    } catch (const FitError& error) {
      fail<FitError>(error.code(), model_.method, ": ", error.refusal());
    }
  }

  /// Of the weighted values at one level of a factor.
  struct LevelSums {
    Index count = 0;
    double total = 0;
    double size = 0;
  };

  [[nodiscard]] std::vector<LevelSums> sums_by_level(std::size_t axis) const {
    std::vector<LevelSums> sums(model_.terms.by_axis[axis].levels.size());
    const CellData& data = model_.data;
    for (std::size_t k = 0; k < data.cells.size();) {
      // A run of cells at one level is summed in registers.
      const auto level = [&] { return model_.terms.place_on(axis, data.cells[k]); };
      const Index at = level();
      LevelSums own = sums[at];
      do {
        const double amount =
            data.weights(data.cells[k].origin, data.cells[k].lag) * data.values[k];
        own = {own.count + 1, own.total + amount, own.size + std::abs(amount)};
      } while (++k < data.cells.size() && level() == at);
      sums[at] = own;
    }
    return sums;
  }

  /// Under a log link, the means of a factor's level add up to about its total, so that cannot be
  /// negative. If it is all zeros, the likelihood is greatest with the mean at zero.
  void classify(std::size_t axis, bool zero_is_a_mean) {
    auto& levels = model_.terms.by_axis[axis].levels;
    const std::vector<LevelSums> sums = sums_by_level(axis);
    std::vector<Index> zeros;
    for (Index at = 0; at < std::ssize(sums); ++at) {
      const auto [count, total, size] = sums[at];
      if (count == 0) {
        levels[at] = Level::missing;
      } else if (zero_is_a_mean && size == 0) {
        levels[at] = Level::zero;
        zeros.push_back(at);
      } else if (zero_is_a_mean && total <= 1e-14 * size) {
        fail<FitError>(
            Code::invalid_value, model_.terms.level_place(axis, at), model_.method,
            ": the increments of ", model_.terms.level_name(axis, at), " sum to ", total,
            ", but a log link needs a positive sum. Use Mack, or exclude the negative cells.");
      }
    }
    if (!zeros.empty()) remark_on_zeros(axis, zeros);
  }

  void remark_on_zeros(std::size_t axis, const std::vector<Index>& zeros) {
    if (axis == CellTerms::lag) warn_of_unseen_lags();
    const Axes& axes = model_.data.axes;
    std::vector<std::string> labels;
    bool unpaid = false;  // Whether an origin with a future is fitted as zero.
    for (const Index at : zeros) {
      const bool begun = std::ssize(labels) < at;  // Earlier zeros are years without business.
      if (axis == CellTerms::origin && begun && axes.age(at) < axes.lags()) unpaid = true;
      labels.push_back(model_.terms.level_label(axis, at));
    }
    const Message words =
        message_of(model_.terms.level_place(axis, zeros[0]), "Every cell is zero for ",
                   CellTerms::axis_name(axis), " ", listed(labels),
                   ". It is fitted as zero, and its cells give no degrees of freedom.");
    if (unpaid) {
      model_.remarks.add(Code::origin_without_claims, words,
                         " If the origin has exposure, use Bornhuetter-Ferguson or Cape Cod.");
    } else {
      model_.remarks.add(Code::zero_level, words);
    }
  }

  /// The zeros of years without business say nothing of how a year with claims will develop.
  void warn_of_unseen_lags() {
    const CellData& data = model_.data;
    std::vector<bool> has_claims(data.axes.origins(), false);
    for (std::size_t k = 0; k < data.cells.size(); ++k) {
      if (data.values[k] != 0) has_claims[data.cells[k].origin] = true;
    }
    Index seen = -1;
    Index last = -1;
    for (const Cell& cell : data.cells) {
      last = std::max(last, cell.lag);
      if (has_claims[cell.origin]) seen = std::max(seen, cell.lag);
    }
    if (seen < 0 || seen == last) return;
    model_.remarks.add(
        Code::lags_without_claims, model_.terms.level_place(CellTerms::lag, seen),
        "No origin with claims has gone beyond lag ", data.axes.lag_label(seen),
        ", so nothing is forecast after it. If claims will develop further, use chain "
        "ladder with a ",
        mention("pattern"), " from a longer history.");
  }

  [[nodiscard]] bool is_factor(std::size_t axis) const {
    return std::holds_alternative<Factor>(effect_on(model_.structure, axis));
  }

  /// Sets what the structure says about cells that are not fitted: cut lags, future periods,
  /// offsets.
  void settle_future() {
    auto& [origins, lags, calendar] = model_.terms.by_axis;
    const LabelScope scope{model_.data.axes, model_.data.context};
    if (const auto last = find_lag(scope, model_.structure.last_lag))
      std::fill(lags.levels.begin() + *last + 1, lags.levels.end(), Level::zero);
    const Index now = model_.terms.diagonals - 1;
    const double rate = model_.structure.future.value_or(FutureCalendar{}).rate;
    warn_if_percent(model_.remarks, "future rate", rate, 1);
    const double growth = std::log1p(rate);
    for (Index at = now + 1; at < std::ssize(calendar.levels); ++at) {
      calendar.levels[at] = calendar.levels[now] == Level::fitted ? Level::fitted : Level::missing;
      calendar.offsets[at] = growth * static_cast<double>(at - now);
    }
    if (model_.structure.exposures.empty()) return;
    origins.offsets = for_origins(model_.structure.exposures, scope, "exposure");
    for (double& exposure : origins.offsets) exposure = std::log(exposure);
    model_.remarks.merge(remarks_on(model_.structure.exposures, model_.data.context, "exposure"));
  }

  void add_columns() {
    if (model_.structure.two_factors()) {
      model_.terms =
          TermBuilder(std::move(model_.terms), model_.structure, model_.data.context, {}).take();
      return;
    }
    const CellTerms bare = model_.terms;
    model_.terms = TermBuilder(bare, model_.structure, model_.data.context, {}).take();
    for (const Index column : coded_design<Real>(model_).aliased())
      model_.aliased.push_back(model_.terms.names[column]);
    if (model_.aliased.empty()) return;
    model_.terms = TermBuilder(bare, model_.structure, model_.data.context, model_.aliased).take();
    model_.remarks.add(
        Code::aliased_term, "The term ", listed(model_.aliased),
        " is aliased: the data cannot tell it from the terms before it. It is held at zero, "
        "so any trend that it stood for goes on in the others.");
  }

  CellModel model_;
};

}  // namespace runoff::detail
