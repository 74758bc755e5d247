#pragma once

#include <Eigen/Cholesky>
#include <optional>
#include <runoff/core/arithmetic.hpp>
#include <runoff/core/dense.hpp>
#include <runoff/estimators/factor_fit.hpp>
#include <runoff/estimators/mack.hpp>
#include <runoff/estimators/portfolio_fit.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

/// One step of all the lines together. The covariances are empty if a sigma could not be estimated.
struct JointStep {
  Vector<> factors = {};
  Matrix<> correlation = {};  ///< Between the lines' link ratios in one origin.
  std::optional<Matrix<>> covariance = std::nullopt;  ///< The same with the sigmas multiplied in.
  std::optional<Matrix<>> factor_covariance = std::nullopt;
  bool joint = false;  ///< Whether the factors were estimated together.
};

template <std::floating_point Real = double>
struct MultivariateFit : PortfolioFit<FactorFit<Real>> {
  std::vector<JointStep> steps = {};
};

namespace detail {

/// One step as regressions through the origin with constant variance: y = C'/sqrt(C) on x =
/// sqrt(C). There is a column for each line, and a row for each origin whose pair is used and
/// starts above zero in all of them.
struct StepRegressions {
  Matrix<> x;
  Matrix<> y;

  template <std::floating_point Real>
  StepRegressions(const std::vector<MackFit<Real>>& lines, Index j) {
    std::vector<Index> origins;
    for (Index i = 0; i < lines[0].triangle().origins(); ++i) {
      const auto usable = [&](const MackFit<Real>& line) {
        return line.link_ratios().used(i, j) && line.triangle().at(i, j) > 0;
      };
      if (std::all_of(lines.begin(), lines.end(), usable)) origins.push_back(i);
    }
    const auto amounts = [&](Index lag) -> Matrix<> {
      return Matrix<>::NullaryExpr(std::ssize(origins), std::ssize(lines), [&](Index row, Index k) {
        return static_cast<double>(lines[k].triangle().at(origins[row], lag));
      });
    };
    x = amounts(j).cwiseSqrt();
    y = amounts(j + 1).cwiseQuotient(x);
  }

  [[nodiscard]] Matrix<> residual_covariance(const Vector<>& factors) const {
    const Matrix<> residuals = y - x * factors.asDiagonal();
    return residuals.transpose() * residuals / static_cast<double>(x.rows() - 1);
  }
};

inline Matrix<> correlation_of(const Matrix<>& covariance) {
  const Vector<> scale = covariance.diagonal().cwiseSqrt().cwiseInverse();
  return scale.asDiagonal() * covariance * scale.asDiagonal();
}

/// Zellner's two-stage estimate. Empty unless there are two more origins than lines, and their
/// residuals have a covariance that can be inverted.
inline std::optional<JointStep> seemingly_unrelated(const StepRegressions& data) {
  const Index lines = data.x.cols();
  if (lines < 2 || data.x.rows() < lines + 2) return std::nullopt;
  const Matrix<> xx = data.x.transpose() * data.x;
  const Matrix<> xy = data.x.transpose() * data.y;
  const Matrix<> first = data.residual_covariance(xy.diagonal().cwiseQuotient(xx.diagonal()));
  if (!(first.diagonal().array() > 1e-24 * xx.diagonal().array()).all()) return std::nullopt;
  const Eigen::LLT<Matrix<>> correlation(correlation_of(first));
  if (correlation.info() != Eigen::Success || correlation.matrixLLT().diagonal().minCoeff() < 1e-4)
    return std::nullopt;

  const Matrix<> identity = Matrix<>::Identity(lines, lines);
  const Matrix<> precision = first.llt().solve(identity);
  const Matrix<> spread = precision.cwiseProduct(xx).llt().solve(identity);
  const Vector<> factors = spread * precision.cwiseProduct(xy).rowwise().sum();
  const Matrix<> covariance = data.residual_covariance(factors);
  return JointStep{factors, correlation_of(covariance), covariance, spread, true};
}

/// Each line's own factor and sigma, with a given correlation.
template <std::floating_point Real>
JointStep separate_step(const std::vector<MackFit<Real>>& lines, Index j,
                        const StepRegressions& data, const Matrix<>& correlation) {
  const Index count = std::ssize(lines);
  JointStep step{Vector<>(count), correlation};
  Vector<> sigma(count);
  Vector<> se(count);
  Vector<> share(count);
  bool known = true;
  for (Index k = 0; k < count; ++k) {
    step.factors[k] = static_cast<double>(lines[k].factors()[j]);
    known = known && lines[k].sigma(j) && lines[k].factor_se(j);
    sigma[k] = static_cast<double>(lines[k].sigma(j).value_or(0));
    se[k] = static_cast<double>(lines[k].factor_se(j).value_or(0));
    share[k] = lines[k].steps()[j].average
                   ? sigma[k] / static_cast<double>(lines[k].steps()[j].weight)
                   : 0;
  }
  if (!known) return step;
  step.covariance = sigma.asDiagonal() * correlation * sigma.asDiagonal();
  Matrix<> spread = share.asDiagonal() * correlation.cwiseProduct(data.x.transpose() * data.x) *
                    share.asDiagonal();
  spread.diagonal() = se.cwiseAbs2();
  step.factor_covariance = std::move(spread);
  return step;
}

/// Mack's recursion with the lines' effects multiplied in pairs (Merz and Wüthrich 2008).
template <std::floating_point Real>
std::optional<Variance<Real>> covariance_of_lines(const std::vector<JointStep>& steps,
                                                  const PortfolioFit<FactorFit<Real>>& all,
                                                  const std::vector<Weights<Real>>& sums) {
  const Index lines = std::ssize(sums);
  const Index origins = all.segments[0].value().forecast().origins();
  std::vector<Matrix<>> noise(steps.size(), Matrix<>::Zero(origins, lines));
  Matrix<> gradient = Matrix<>::Zero(lines, std::ssize(steps));
  for (Index k = 0; k < lines; ++k) {
    const auto& projection = all.segments[k].value().internals();
    projection.effects(sums[k], [&](Index i, Index j, Real effect) {
      noise[j](i, k) = static_cast<double>(effect * std::sqrt(std::abs(projection(i, j))));
      gradient(k, j) += static_cast<double>(effect * projection(i, j));
    });
  }
  const auto off_diagonal = [](const Matrix<>& products) {
    return static_cast<Real>(products.sum() - products.trace());
  };
  Variance<Real> between;
  for (Index j = 0; j < gradient.cols(); ++j) {
    const JointStep& step = steps[j];
    if (noise[j].isZero(0)) continue;
    if (!step.covariance || !step.factor_covariance) return std::nullopt;
    between.process += off_diagonal(step.covariance->cwiseProduct(noise[j].transpose() * noise[j]));
    between.parameter += off_diagonal(
        step.factor_covariance->cwiseProduct(gradient.col(j) * gradient.col(j).transpose()));
  }
  return between;
}

}  // namespace detail

struct MultivariateOptions {
  LastSigma last_sigma = LastSigma::mack;
  Exclusions exclude = {};
};

/// Chain ladder for correlated lines, by seemingly unrelated regressions (Zhang 2010). The lines
/// must have the same shape. With one line it is Mack's model.
class Multivariate {
 public:
  Multivariate() = default;
  explicit Multivariate(MultivariateOptions options) : options_(std::move(options)) {}

  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] MultivariateFit<Real> fit(const Portfolio<Basis, Real>& portfolio,
                                          const Execution& execution = {}) const {
    const Mack mack{{options_.last_sigma, {.exclude = options_.exclude}}};
    std::vector<MackFit<Real>> lines;
    for (const auto& line : portfolio) {
      try {
        detail::require_same_axes(portfolio[0].triangle.axes(), line.triangle.axes());
        lines.push_back(mack.fit(line.triangle));
      } catch (const Error& error) {
        detail::fail<FitError>("multivariate chain ladder needs every line. For ",
                               detail::in_quotes(line.name), ": ", error.what());
      }
    }
    MultivariateFit<Real> all;
    all.notes = portfolio.notes();
    all.steps = joint_steps(lines, all.notes);
    all.segments = detail::attempt_each(portfolio, execution,
                                        [&](Index k) { return line_fit(lines[k], k, all.steps); });
    all.between = [steps = all.steps](const auto& fits, const auto& sums) {
      return detail::covariance_of_lines<Real>(steps, fits, sums);
    };
    return all;
  }

  template <AdditiveBasis Basis, std::floating_point Real>
  [[nodiscard]] FactorFit<Real> fit(const Triangle<Basis, Real>& triangle) const {
    return fit(Portfolio<Basis, Real>({{"the triangle", triangle}}), {.threads = 1})
        .segments[0]
        .value();
  }

 private:
  /// Steps with too few origins keep each line's own factor, and take the mean correlation of the
  /// others.
  template <std::floating_point Real>
  static std::vector<JointStep> joint_steps(const std::vector<MackFit<Real>>& lines, Notes& notes) {
    const Index count = std::ssize(lines);
    const LinkRatios<Real>& first = lines[0].link_ratios();
    if (count > 1 && first.origins() < count + 3) {
      detail::fail<FitError>("multivariate chain ladder: ", count, " lines need ", count + 3,
                             " origins to estimate their correlations, and there are ",
                             first.origins(), ".");
    }
    std::vector<JointStep> steps(first.steps());
    Matrix<> sum = Matrix<>::Zero(count, count);
    for (Index j = 0; j < first.steps(); ++j) {
      const detail::StepRegressions data(lines, j);
      steps[j] = detail::seemingly_unrelated(data).value_or(JointStep{});
      if (!steps[j].joint) continue;
      sum += steps[j].correlation;
      const auto short_of = [&](const MackFit<Real>& line) {
        return line.steps()[j].ratios > data.x.rows();
      };
      if (std::any_of(lines.begin(), lines.end(), short_of)) {
        notes.push_back(detail::text(
            "At ", first.step_label(j),
            ", an origin that is missing or not positive in one line is left out of all."));
      }
    }
    if (count > 1 && sum(0, 0) == 0)
      detail::fail<FitError>(
          "multivariate chain ladder: no step has enough varying link ratios to estimate a "
          "correlation.");
    const Matrix<> usual = count > 1 ? detail::correlation_of(sum) : Matrix<>::Ones(1, 1);
    std::vector<std::string> separate;
    for (Index j = 0; j < first.steps(); ++j) {
      if (steps[j].joint) continue;
      steps[j] = detail::separate_step(lines, j, detail::StepRegressions(lines, j), usual);
      separate.push_back(first.step_label(j));
    }
    if (count > 1 && !separate.empty()) {
      notes.push_back(detail::text("At ", detail::listed(separate),
                                   " each line keeps its own factor and sigma, and the correlation "
                                   "is the mean of the other steps'."));
    }
    return steps;
  }

  template <std::floating_point Real>
  static FactorFit<Real> line_fit(const MackFit<Real>& line, Index k,
                                  const std::vector<JointStep>& steps) {
    std::vector<Real> factors;
    std::vector<detail::StepRisk<Real>> risks(steps.size());
    for (std::size_t j = 0; j < steps.size(); ++j) {
      factors.push_back(static_cast<Real>(steps[j].factors[k]));
      if (const auto& covariance = steps[j].covariance)
        risks[j].sigma_squared = static_cast<Real>((*covariance)(k, k));
      if (const auto& spread = steps[j].factor_covariance)
        risks[j].factor_variance = static_cast<Real>((*spread)(k, k));
    }
    return {"multivariate",   line.triangle(), {line.triangle(), std::move(factors)},
            std::move(risks), line.notes(),    line.conventions()};
  }

  MultivariateOptions options_;
};

}  // namespace runoff
