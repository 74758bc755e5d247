#pragma once

#include <cmath>
#include <functional>
#include <optional>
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

enum class Residual { response, pearson, deviance };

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

  /// Empty if a response is negative, as it may be in an over-dispersed Poisson model.
  [[nodiscard]] std::optional<double> deviance() const {
    if (!has_deviance()) return std::nullopt;
    return residuals(Residual::deviance).square().sum();
  }

  /// Not divided by the dispersion.
  [[nodiscard]] Values residuals(Residual kind = Residual::pearson) const {
    if (kind == Residual::deviance && !has_deviance()) {
      detail::fail<OptionError>(
          "a negative value has no deviance residual. Use Pearson residuals.");
    }
    Values out = data.response - fitted;
    for (Index k = 0; k < out.size() && kind != Residual::response; ++k) {
      const double weight = data.weights[k];
      out[k] = kind == Residual::pearson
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

[[noreturn]] inline void fail_to_converge(const Convergence& report, const Values& mean,
                                          const RowNamer& name) {
  const Index row = report.slowest_row;
  if (report.last_change == 0 || mean.size() <= row) {
    fail<FitError>(
        "the model cannot be estimated: its terms are not independent, or the values "
        "are all zero or of extreme size.");
  }
  fail<FitError>("the fit did not converge in ", counted(report.iterations, "iteration"),
                 ": the mean of ", name ? name(row) : text("row ", row + 1),
                 " was still moving, at ", mean[row],
                 ". A mean that heads for zero has too few positive values behind it. "
                 "Use fewer parameters or another method.");
}

}  // namespace detail

/// Fits a GLM with the family's power or theta as given. `start` may hold coefficients near the
/// answer.
template <Design D>
Regression regress(D& design, Observations data, Family family, Link link = Link::log(),
                   const IrlsOptions& options = {}, const RowNamer& name = {},
                   Vector<> start = {}) {
  if (family.open()) detail::fail<OptionError>("regress needs a given power or theta.");
  if (data.response.size() != design.rows() || design.rows() < design.columns()) {
    detail::fail<FitError>("the model has ", detail::counted(design.columns(), "parameter"),
                           " and ", detail::counted(design.rows(), "row"), " for ",
                           detail::counted(data.response.size(), "observation"), ".");
  }
  detail::Likelihood likelihood(std::move(data), family, link);
  Regression fit{.family = family, .link = link};
  fit.estimates = start.size() == design.columns() ? std::move(start)
                                                   : detail::starting_values(design, likelihood);
  fit.convergence = detail::Irls{}.run(design, likelihood, fit.estimates, options);
  if (!fit.convergence.converged)
    detail::fail_to_converge(fit.convergence, likelihood.mean(), name);
  fit.information.resize(design.rows());
  likelihood.information(fit.information);
  if (!design.factor(fit.information)) detail::fail_to_converge({}, {}, name);

  fit.unscaled_covariance = design.inverse();
  fit.fitted = likelihood.mean();
  fit.data = std::move(likelihood.data());
  fit.degrees_of_freedom = design.rows() - design.columns();
  if (family.unit_dispersion()) {
    fit.dispersion = 1;
  } else if (fit.degrees_of_freedom > 0) {
    fit.dispersion = fit.residuals().square().sum() / static_cast<double>(fit.degrees_of_freedom);
  }
  return fit;
}

}  // namespace runoff
