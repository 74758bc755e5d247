#pragma once

#include <cmath>
#include <runoff/core/detail/excluded_movements.hpp>
#include <runoff/core/detail/inline.hpp>
#include <runoff/estimators/detail/faint_variance.hpp>
#include <runoff/estimators/munich.hpp>
#include <runoff/estimators/project.hpp>

namespace runoff {
namespace detail {

/// (I/P - q) sqrt(P).
inline double ratio_gap(const MunichSide::Step& step, double own, double other) {
  return (other - (step.ratio * own)) / std::sqrt(own);
}

/// Whether every link ratio into or out of a cell is excluded. An origin's only cell has none, and
/// is left out if it is excluded itself.
inline bool is_left_out(const ExcludedMovements& excluded, Index i, Index j, Index latest_lag) {
  if (latest_lag == 0) return excluded(i, 0);
  const bool ends_kept_ratio = j > 0 && !excluded(i, j);
  const bool starts_kept_ratio = j < latest_lag && !excluded(i, j + 1);
  return !ends_kept_ratio && !starts_kept_ratio;
}

/// Sets q and rho at lag j. A cell that is not positive has no ratio, and is left out.
inline void estimate_ratio(MunichSide::Step& step, const Triangle<Cumulative>& own,
                           const Triangle<Cumulative>& other, const ExcludedMovements& excluded,
                           Index j) {
  std::vector<Index> origins;
  double volume = 0;
  double others = 0;
  for (Index i = 0; i < own.origins(); ++i) {
    if (!(own(i, j) > 0 && other(i, j) > 0)) continue;
    if (is_left_out(excluded, i, j, own.latest_lag(i))) continue;
    origins.push_back(i);
    volume += own.at(i, j);
    others += other.at(i, j);
  }
  if (origins.size() < 2) return;
  step.ratio = others / volume;  // q = sum of I / sum of P
  double squares = 0;
  for (const Index i : origins)
    squares += std::pow(ratio_gap(step, own.at(i, j), other.at(i, j)), 2);
  step.rho = std::sqrt(squares / static_cast<double>(origins.size() - 1));
  // The correction divides by rho, so ratios that agree to seven digits count as equal.
  if (step.rho < 1e-7 * step.ratio * std::sqrt(volume)) step.rho = 0;
}

/// lambda = sum of x y / sum of x².
inline double munich_lambda(const std::vector<MunichSide::Step>& steps, const MackFit<>& mack,
                            const Triangle<Cumulative>& other) {
  double largest = 0;
  for (const MunichSide::Step& step : steps) largest = std::max(largest, step.sigma);
  double products = 0;
  double squares = 0;
  for (Index j = 0; j < std::ssize(steps); ++j) {
    const MunichSide::Step& step = steps[j];
    if (mack.steps()[j].ratios < 2 || step.rho == 0 || step.sigma == 0) continue;
    const double weight = weight_of_variance(step.sigma * step.sigma, largest * largest);
    mack.link_ratios().for_each(j, [&](Index i, double from, double to) {
      if (!(from > 0 && other(i, j) > 0)) return;
      const double x = ratio_gap(step, from, other.at(i, j)) / step.rho;
      products += weight * x * (to - (step.factor * from)) / std::sqrt(from) / step.sigma;
      squares += weight * x * x;
    });
  }
  return squares > 0 ? products / squares : 0;
}

inline MunichSide munich_side(const MackFit<>& mack, const Triangle<Cumulative>& other,
                              const MunichOptions& options) {
  const ExcludedMovements excluded(options.exclude, other, ExcludedMovements::Of::link_ratios);
  MunichSide side;
  for (Index j = 0; j + 1 < other.lags(); ++j) {
    MunichSide::Step step{.factor = mack.factors()[j], .sigma = mack.sigma(j).value_or(0)};
    if (options.given_sigma && mack.steps()[j].ratios < 2) step.sigma = *options.given_sigma;
    estimate_ratio(step, mack.triangle(), other, excluded, j);
    side.steps.push_back(step);
  }
  side.lambda = munich_lambda(side.steps, mack, other);
  return side;
}

}  // namespace detail

RUNOFF_INLINE MunichFit<>::MunichFit(MunichSide paid, MunichSide incurred,
                                     detail::JointProjection both, const Remarks& remarks,
                                     const MunichOptions& options)
    : FitBase("munich", both.forecast, both.remarks()),
      paid_(std::move(paid)),
      incurred_(std::move(incurred)),
      both_(std::move(both)) {
  add_remarks(remarks);
  add_convention("lambda", detail::text(detail::roughly(paid_.lambda), " for paid, ",
                                        detail::roughly(incurred_.lambda), " for incurred"));
  const char* rule = options.last_sigma == LastSigma::mack ? "Mack's rule" : "log-linear";
  add_convention("last sigma", options.given_sigma ? detail::text(*options.given_sigma) : rule);
  if (!options.exclude.empty()) add_convention("excluded", detail::describe(options.exclude));
}

RUNOFF_INLINE NamedTables MunichFit<>::details() const {
  using Step = MunichSide::Step;
  Table steps = detail::step_table(forecast().axes(), std::ssize(paid_.steps));
  const auto add = [&](const char* key, const MunichSide& side, double Step::* figure,
                       NumberStyle style) {
    steps.add(key, [&](std::size_t j) { return side.steps[j].*figure; }, style);
  };
  add("paid_factor", paid_, &Step::factor, NumberStyle::factor);
  add("paid_sigma", paid_, &Step::sigma, NumberStyle::general);
  add("paid_rho", paid_, &Step::rho, NumberStyle::general);
  add("incurred_factor", incurred_, &Step::factor, NumberStyle::factor);
  add("incurred_sigma", incurred_, &Step::sigma, NumberStyle::general);
  add("incurred_rho", incurred_, &Step::rho, NumberStyle::general);
  add("paid_over_incurred", incurred_, &Step::ratio, NumberStyle::percent);
  return {{"factors", std::move(steps)}, {"projections", both_.table()}};
}

RUNOFF_INLINE Munich::Munich(MunichOptions options) : options_(std::move(options)) {
  const double sigma = options_.given_sigma.value_or(0);
  if (!(sigma >= 0 && std::isfinite(sigma)))
    detail::fail<OptionError>(Code::out_of_range, "a sigma must be zero or more, not ", sigma, ".");
}

RUNOFF_INLINE MunichFit<> Munich::fit(const Experience& experience) const {
  const detail::PaidAndIncurred data(experience, "Munich chain ladder");
  const Mack mack{{options_.last_sigma, {.exclude = options_.exclude}}};
  const MackFit<> on_paid = project(mack, data.paid);
  const MackFit<> on_incurred = project(mack, data.incurred);
  const MunichSide paid = detail::munich_side(on_paid, data.incurred, options_);
  const MunichSide incurred = detail::munich_side(on_incurred, data.paid, options_);
  const auto next = [&](Index j, detail::JointAmounts now) -> detail::JointAmounts {
    return {paid.next(j, now.paid, now.incurred), incurred.next(j, now.incurred, now.paid)};
  };
  Remarks remarks;
  remarks.merge(on_paid.remarks().warnings(), {"In paid: "});
  remarks.merge(remarks_of(on_incurred).warnings(), {"In incurred: "});
  return {paid, incurred, detail::carry_forward(data, next), remarks, options_};
}

}  // namespace runoff
