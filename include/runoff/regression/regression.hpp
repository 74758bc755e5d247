#pragma once

#include <cmath>
#include <functional>
#include <optional>
#include <runoff/core/dense.hpp>
#include <runoff/regression/irls.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

/// One estimate, on the scale of the link.
struct Coefficient {
  std::string term = {};
  double estimate = 0;
  std::optional<double> se = std::nullopt;
};

enum class ResidualKind { response, pearson, deviance };

/// A fitted generalised linear model.
struct Regression {
  Family family;
  Link link;
  Observations data = {};
  Vector<> estimates = {};
  Matrix<> unscaled_covariance = {};  ///< The inverse of X'WX.
  Values fitted = {};
  Values information = {};  ///< The diagonal of that W.
  Convergence convergence = {};
  Index degrees_of_freedom = 0;
  /// 1 where the family fixes it, or else Pearson's estimate. Empty without degrees of freedom.
  std::optional<double> dispersion = std::nullopt;

  double pearson = 0;  ///< The sum of the squared Pearson residuals.

  /// Empty if a response is negative, as it may be in an over-dispersed Poisson model.
  [[nodiscard]] std::optional<double> deviance() const {
    if (!has_deviance()) return std::nullopt;
    return residuals(ResidualKind::deviance).square().sum();
  }

  /// Not divided by the dispersion.
  [[nodiscard]] Values residuals(ResidualKind kind = ResidualKind::pearson) const {
    if (kind == ResidualKind::deviance && !has_deviance()) {
      detail::fail<OptionError>(
          "a negative value has no deviance residual. Use Pearson residuals.");
    }
    Values out = data.response - fitted;
    for (Index k = 0; k < out.size() && kind != ResidualKind::response; ++k) {
      const double weight = data.weights[k];
      out[k] = kind == ResidualKind::pearson
                   ? out[k] * std::sqrt(weight / family.variance(fitted[k]))
                   : std::copysign(std::sqrt(weight * family.deviance(data.response[k], fitted[k])),
                                   out[k]);
    }
    return out;
  }

  [[nodiscard]] std::optional<double> se(Index column) const {
    if (!dispersion) return std::nullopt;
    return std::sqrt(*dispersion * unscaled_covariance(column, column));
  }

  [[nodiscard]] bool has_deviance() const {
    return family.power() == 0 || (data.response >= 0).all();
  }
};

/// Names a row in an error message.
using RowNamer = std::function<std::string(Index row)>;

namespace detail {

[[noreturn]] inline void fail_to_converge(const Convergence& report, const RowNamer& name) {
  const Index row = report.slowest_row;
  if (report.last_change == 0) {
    fail<FitError>(
        "the model cannot be estimated: its terms are not independent, or the values "
        "are all zero or of extreme size.");
  }
  fail<FitError>("the fit did not converge in ", counted(report.iterations, "iteration"),
                 ": the mean of ", name ? name(row) : text("row ", row + 1),
                 " was still moving, at ", report.slowest_mean,
                 ". A mean that heads for zero has too few positive values behind it. "
                 "Use fewer parameters or another method.");
}

/// Fills in the estimates, their covariance and the dispersion of `fit`, and its figures by row if
/// it has room for them. `fit.estimates` may hold a start. Returns the deviance if `fit` does not
/// hold the data to give it.
template <Design D>
double estimate(Regression& fit, D& design, const Observations& data, const IrlsOptions& options,
                const RowNamer& name) {
  if (fit.family.open()) fail<OptionError>("regress needs a given power or theta.");
  if (data.response.size() != design.rows() || design.rows() < design.columns()) {
    fail<FitError>("the model has ", counted(design.columns(), "parameter"), " and ",
                   counted(design.rows(), "row"), " for ",
                   counted(data.response.size(), "observation"), ".");
  }
  check(data, fit.family);
  Likelihood likelihood(data, fit.family, fit.link);
  if (fit.estimates.size() != design.columns()) fit.estimates = starting_values(design, likelihood);
  fit.convergence = Irls{}.run(design, likelihood, fit.estimates, options);
  if (!fit.convergence.converged) fail_to_converge(fit.convergence, name);

  fit.pearson = 0;
  double deviance = 0;
  design.clear();
  sweep(design, likelihood, fit.estimates, [&](Index first, Index size) {
    const RowBlock information = likelihood.information();
    design.add(first, RowBlock::Zero(size), information);
    fit.pearson += likelihood.pearson().sum();
    if (fit.data.response.size() == 0) deviance += likelihood.deviance();
    if (fit.fitted.size() == 0) return;
    fit.fitted.segment(first, size) = likelihood.mean();
    fit.information.segment(first, size) = information;
  });
  if (!design.factor()) fail_to_converge({}, name);
  fit.unscaled_covariance = design.inverse();
  fit.degrees_of_freedom = design.rows() - design.columns();
  if (fit.family.unit_dispersion()) {
    fit.dispersion = 1;
  } else if (fit.degrees_of_freedom > 0) {
    fit.dispersion = fit.pearson / static_cast<double>(fit.degrees_of_freedom);
  }
  return deviance;
}

}  // namespace detail

/// Fits a GLM with the family's power or theta as given. `start` may hold coefficients near the
/// answer.
template <Design D>
Regression regress(D& design, Observations data, Family family, Link link = Link::log(),
                   const IrlsOptions& options = {}, const RowNamer& name = {},
                   Vector<> start = {}) {
  const Index rows = data.response.size();
  if (data.weights.size() == 0) data.weights.setOnes(rows);
  Regression fit{family, link, std::move(data), std::move(start), {}, Values(rows), Values(rows)};
  detail::estimate(fit, design, fit.data, options, name);
  return fit;
}

}  // namespace runoff
