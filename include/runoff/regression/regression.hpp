#pragma once

#include <cmath>
#include <optional>
#include <runoff/core/dense.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/regression/detail/blocks.hpp>
#include <runoff/regression/irls.hpp>
#include <string>
#include <utility>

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
    double sum = 0;
    for (Index k = 0; k < fitted.size(); ++k)
      sum += data.weights[k] * family.deviance(data.response[k], fitted[k]);
    return sum;
  }

  /// Not divided by the dispersion.
  [[nodiscard]] Values residuals(ResidualKind kind = ResidualKind::pearson) const {
    if (kind == ResidualKind::deviance && !has_deviance()) {
      detail::fail<OptionError>(
          Code::not_applicable,
          "a negative value has no deviance residual. Use Pearson residuals.");
    }
    Values out(fitted.size());
    for (Index k = 0; k < out.size(); ++k) {
      const double y = data.response[k];
      const double weight = data.weights[k];
      out[k] = y - fitted[k];
      if (kind == ResidualKind::pearson) out[k] *= std::sqrt(weight / family.variance(fitted[k]));
      if (kind == ResidualKind::deviance)
        out[k] = std::copysign(std::sqrt(weight * family.deviance(y, fitted[k])), out[k]);
    }
    return out;
  }

  [[nodiscard]] std::optional<double> se(Index column) const {
    if (!dispersion) return std::nullopt;
    return std::sqrt(*dispersion * unscaled_covariance(column, column));
  }

  [[nodiscard]] bool has_deviance() const {
    return family.power() == 0 ||
           detail::all_values(data.response, [](double y) { return y >= 0; });
  }
};

namespace detail {

/// Fills in the estimates, their covariance and the dispersion of `fit`, and its figures by row if
/// it has room for them. `fit.estimates` may hold a start. Returns the deviance if `fit` does not
/// hold the data to give it.
template <Deferred = double>
double estimate(Regression& fit, AnyDesign& design, const Observations& data,
                const IrlsOptions& options, const RowNamer& name);

}  // namespace detail

/// Fits a GLM with the family's power or theta as given. `start` may hold coefficients near the
/// answer.
template <Design D>
Regression regress(D& design, Observations data, Family family, Link link = Link::log(),
                   const IrlsOptions& options = {}, const RowNamer& name = {},
                   Vector<> start = {}) {
  const Index rows = data.response.size();
  if (data.weights.size() == 0) {
    data.weights.resize(rows);
    std::fill_n(data.weights.data(), rows, 1);
  }
  Regression fit{family, link, std::move(data), std::move(start), {}, Values(rows), Values(rows)};
  detail::DesignView<D> view(design);
  detail::estimate(fit, view, fit.data, options, name);
  return fit;
}

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/regression/detail/estimate.ipp>
#endif
