#pragma once

#include <cmath>
#include <optional>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/estimators/detail/paid_and_incurred.hpp>
#include <runoff/estimators/mack.hpp>
#include <vector>

/// Munich chain ladder (Quarg and Mack 2004). An origin that has paid unusually little of its
/// incurred amount is given a higher paid factor and a lower incurred one, so that the two
/// projections draw together.
///
/// P is paid, I incurred, and a prime marks the next lag. f and sigma are Mack's for P. Over the m
/// origins that have reached a lag,
///
///     q = sum of I / sum of P        rho² = sum of P (I/P - q)² / (m - 1)
///     x = (I/P - q) sqrt(P) / rho    y = (P'/P - f) sqrt(P) / sigma
///     lambda = sum of x y / sum of x², over the steps that have two link ratios or more
///
///     P' = f P + lambda sigma / rho (I - q P)
///
/// Incurred is projected in the same way, with P and I exchanged.
namespace runoff {

struct MunichOptions {
  LastSigma last_sigma = LastSigma::mack;
  /// In place of that rule, for both triangles. Quarg and Mack take 0.1.
  std::optional<double> given_sigma = std::nullopt;
  /// They apply to the link ratios of both triangles.
  Exclusions exclude = {};
};

/// The figures that project one of the two triangles.
struct MunichSide {
  struct Step {
    double factor = 1;
    double sigma = 0;
    double ratio = 0;  ///< q: the other triangle over this one.
    double rho = 0;
  };
  std::vector<Step> steps = {};
  double lambda = 0;

  /// There is no correction where all origins had the same ratio.
  [[nodiscard]] double next(Index step, double own, double other) const {
    const auto [factor, sigma, ratio, rho] = steps[step];
    return (factor * own) + (rho > 0 ? lambda * sigma / rho * (other - (ratio * own)) : 0);
  }
};

namespace detail {

/// A cell that is not positive has no ratio, and is left out of q, rho and lambda.
inline MunichSide munich_side(const MackFit<double>& mack, const Triangle<Cumulative>& other,
                              const MunichOptions& options) {
  const auto& own = mack.triangle();
  const auto usable = [&](Index i, Index j) { return own(i, j) > 0 && other(i, j) > 0; };
  MunichSide side;
  double products = 0;
  double squares = 0;
  for (Index j = 0; j + 1 < own.lags(); ++j) {
    const bool estimated = mack.steps()[j].ratios > 1;
    MunichSide::Step& step = side.steps.emplace_back();
    step.factor = mack.factors()[j];
    step.sigma =
        !estimated && options.given_sigma ? *options.given_sigma : mack.sigma(j).value_or(0);
    const auto sum = [&](const auto& term) {
      double total = 0;
      for (Index i = 0; i < own.origins(); ++i)
        total += usable(i, j) ? term(own.at(i, j), other.at(i, j)) : 0;
      return total;
    };
    const double count = sum([](double /*mine*/, double /*theirs*/) { return 1.0; });
    if (count < 2) continue;
    const double volume = sum([](double mine, double /*theirs*/) { return mine; });
    step.ratio = sum([](double /*mine*/, double theirs) { return theirs; }) / volume;
    const auto gap = [&](double mine, double theirs) {
      return (theirs - (step.ratio * mine)) / std::sqrt(mine);
    };
    step.rho =
        std::sqrt(sum([&](double mine, double theirs) { return std::pow(gap(mine, theirs), 2); }) /
                  (count - 1));
    if (step.rho < 1e-12 * step.ratio * std::sqrt(volume)) step.rho = 0;  // It is rounding.
    if (!estimated || step.rho == 0 || step.sigma == 0) continue;
    mack.link_ratios().for_each(j, [&](Index i, double from, double to) {
      if (!usable(i, j)) return;
      const double x = gap(from, other.at(i, j)) / step.rho;
      products += x * (to - (step.factor * from)) / std::sqrt(from) / step.sigma;
      squares += x * x;
    });
  }
  side.lambda = squares > 0 ? products / squares : 0;
  return side;
}

}  // namespace detail

/// Its forecast is the paid projection. It has no prediction error.
template <detail::Deferred Real = double>
class MunichFit : public detail::FitBase<Real> {
 public:
  MunichFit(MunichSide paid, MunichSide incurred, detail::JointProjection both, const Notes& notes,
            const MunichOptions& options)
      : detail::FitBase<Real>("munich", both.forecast(), both.notes()),
        paid_(std::move(paid)),
        incurred_(std::move(incurred)),
        both_(std::move(both)) {
    this->add_notes(notes);
    this->add_convention("lambda",
                         detail::text(detail::roughly(paid_.lambda), " for paid, ",
                                      detail::roughly(incurred_.lambda), " for incurred"));
    const char* rule = options.last_sigma == LastSigma::mack ? "Mack's rule" : "log-linear";
    this->add_convention("last sigma",
                         options.given_sigma ? detail::text(*options.given_sigma) : rule);
    if (!options.exclude.empty())
      this->add_convention("excluded", detail::describe(options.exclude));
  }

  [[nodiscard]] const MunichSide& paid() const { return paid_; }
  [[nodiscard]] const MunichSide& incurred() const { return incurred_; }
  /// Each origin's incurred projection at the last lag.
  [[nodiscard]] const std::vector<double>& incurred_ultimates() const { return both_.incurred(); }

  [[nodiscard]] NamedTables details() const {
    Table steps = detail::step_table(this->forecast().axes(), std::ssize(paid_.steps));
    for (const MunichSide* side : {&paid_, &incurred_}) {
      const std::string name = side == &paid_ ? "paid" : "incurred";
      steps
          .add(
              name + "_factor", [&](std::size_t j) { return side->steps[j].factor; },
              NumberStyle::factor)
          .add(
              name + "_sigma", [&](std::size_t j) { return side->steps[j].sigma; },
              NumberStyle::general)
          .add(
              name + "_rho", [&](std::size_t j) { return side->steps[j].rho; },
              NumberStyle::general);
    }
    steps.add(
        "paid_over_incurred", [&](std::size_t j) { return incurred_.steps[j].ratio; },
        NumberStyle::percent);
    return {{"factors", std::move(steps)}, {"projections", both_.table()}};
  }

 private:
  MunichSide paid_;
  MunichSide incurred_;
  detail::JointProjection both_;
};

class Munich {
 public:
  explicit Munich(MunichOptions options = {}) : options_(std::move(options)) {
    if (const double sigma = options_.given_sigma.value_or(0);
        !(sigma >= 0 && std::isfinite(sigma)))
      detail::fail<OptionError>("a sigma must be zero or more, not ", sigma, ".");
  }

  [[nodiscard]] MunichFit<double> fit(const Experience& experience) const {
    const detail::PaidAndIncurred data(experience, "Munich chain ladder");
    const Mack mack{{options_.last_sigma, {.exclude = options_.exclude}}};
    const auto on_paid = mack.fit(data.paid);
    const auto on_incurred = mack.fit(data.incurred);
    const MunichSide paid = detail::munich_side(on_paid, data.incurred, options_);
    const MunichSide incurred = detail::munich_side(on_incurred, data.paid, options_);
    const auto next = [&](Index j, double p, double i) {
      return std::pair(paid.next(j, p, i), incurred.next(j, i, p));
    };
    Notes notes;
    detail::merge(notes, warnings_in(on_paid.notes()), "In paid: ");
    detail::merge(notes, warnings_in(notes_of(on_incurred)), "In incurred: ");
    return {paid, incurred, {data, next}, notes, options_};
  }

 private:
  MunichOptions options_;
};

/// An earlier spelling of Munich.
template <std::same_as<double> = double>
using BasicMunich = Munich;

}  // namespace runoff
