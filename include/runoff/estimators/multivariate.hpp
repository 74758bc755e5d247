#pragma once

#include <algorithm>
#include <concepts>
#include <runoff/core/arithmetic.hpp>
#include <runoff/core/dense.hpp>
#include <runoff/core/describer.hpp>
#include <runoff/estimators/detail/joint_steps.hpp>
#include <runoff/estimators/factor_fit.hpp>
#include <runoff/estimators/joint_step.hpp>
#include <runoff/estimators/mack.hpp>
#include <runoff/estimators/portfolio_fit.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

template <std::floating_point Real = double>
struct MultivariateFit : PortfolioFit<FactorFit<Real>> {
  std::vector<JointStep> steps = {};
};

struct MultivariateOptions {
  LastSigma last_sigma = LastSigma::mack;
  Exclusions exclude = {};

  void describe(Describer auto& list) {
    list.choice("last-sigma", last_sigma,
                {{"mack", LastSigma::mack}, {"log-linear", LastSigma::log_linear}},
                "For steps with one link ratio");
    list.part(exclude);
  }
};

/// Chain ladder for correlated lines, by seemingly unrelated regressions (Zhang 2010). The lines
/// must have the same shape. Each follows Mack's model, and within an origin, for lines a and b,
///
///     Cov[Ca(i, j+1), Cb(i, j+1) | lag j] = S(j, a, b) sqrt(Ca(i, j) Cb(i, j))
///
/// where S(j) is the step's `covariance`. With one line it is Mack's model. The joint steps are
/// computed in double, whatever the triangles' type.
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
        detail::fail<FitError>(error.code(), "multivariate chain ladder needs every line. For ",
                               detail::in_quotes(line.name), RemarkPlace{.segment = line.name},
                               ": ", error.refusal());
      }
    }
    MultivariateFit<Real> all;
    Remarks remarks = portfolio.remarks();
    all.steps = joint_steps(lines, remarks);
    set_remarks(all, std::move(remarks));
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
  template <std::floating_point Real>
  static std::vector<JointStep> joint_steps(const std::vector<MackFit<Real>>& lines,
                                            Remarks& remarks) {
    const Index count = std::ssize(lines);
    const LinkRatios<Real>& first = lines[0].link_ratios();
    if (count > 1 && first.origins() < count + 3) {
      detail::fail<FitError>(
          Code::too_little_data, "multivariate chain ladder: ", count, " lines need ", count + 3,
          " origins to estimate their correlations, and there are ", first.origins(), ".");
    }
    std::vector<JointStep> steps(first.steps());
    Matrix<> sum = detail::matrix_of(count, count, [](Index /*a*/, Index /*b*/) { return 0.0; });
    for (Index j = 0; j < first.steps(); ++j) {
      const detail::StepRegressions data(lines, j);
      steps[j] = detail::seemingly_unrelated(data).value_or(JointStep{});
      if (!steps[j].joint) continue;
      for (Index k = 0; k < sum.size(); ++k) sum(k) += steps[j].correlation(k);
      const auto short_of = [&](const MackFit<Real>& line) {
        return line.steps()[j].ratios > data.x.rows();
      };
      if (std::any_of(lines.begin(), lines.end(), short_of)) {
        remarks.add(Code::origin_left_out_of_lines, "At ",
                    detail::at_step(lines[0].triangle().axes(), j),
                    ", an origin that is missing or not positive in one line is left out of all.");
      }
    }
    if (count > 1 && sum(0, 0) == 0) detail::refuse_uncorrelatable(lines);
    if (count == 1) sum(0, 0) = 1;
    fill_separate_steps(lines, detail::correlation_of(sum), steps, remarks);
    return steps;
  }

  /// Steps with too few origins keep each line's own factor, and take the `usual` correlation.
  template <std::floating_point Real>
  static void fill_separate_steps(const std::vector<MackFit<Real>>& lines, const Matrix<>& usual,
                                  std::vector<JointStep>& steps, Remarks& remarks) {
    const LinkRatios<Real>& first = lines[0].link_ratios();
    std::vector<std::string> separate;
    for (Index j = 0; j < first.steps(); ++j) {
      if (steps[j].joint) continue;
      steps[j] = detail::separate_step(lines, j, detail::StepRegressions(lines, j), usual);
      separate.push_back(first.step_label(j));
    }
    if (lines.size() > 1 && !separate.empty()) {
      remarks.add(Code::separate_steps, "At ", detail::listed(separate),
                  " each line keeps its own factor and sigma, and the correlation "
                  "is the mean of the other steps'.");
    }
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
            std::move(risks), line.remarks(),  line.conventions()};
  }

  MultivariateOptions options_;
};

}  // namespace runoff
