#include <runoff/estimators/case_outstanding.hpp>
#include <runoff/estimators/munich.hpp>
#include <runoff/estimators/paid_incurred.hpp>

#include "support/method_rows.hpp"

namespace {

template <class F>
Figures both_ultimates(const F& fit) {
  Figures figures{{"ultimate_paid", figures_in(summary(fit))["ultimate"]}};
  by_origin_figures(figures, "ultimate_incurred", fit.forecast().axes(),
                    [&](Index i) { return fit.incurred_ultimates()[i]; });
  return figures;
}

}  // namespace

TEST_CASE("Munich chain ladder agrees with R and Python", "[published][reference]") {
  check_method_rows("munich", [](const MethodCase& one) {
    const std::string rule = one.option("last_sigma");
    MunichOptions options{.last_sigma =
                              rule == "log_linear" ? LastSigma::log_linear : LastSigma::mack};
    if (rule != "mack" && rule != "log_linear") options.given_sigma = std::stod(rule);
    const auto fit = Munich{options}.fit(reference_experience(one.dataset));
    Figures figures = both_ultimates(fit);
    figures["lambda"] = {{"paid", fit.paid().lambda}, {"incurred", fit.incurred().lambda}};
    for (Index j = 0; j < std::ssize(fit.paid().steps); ++j) {
      const std::string lag = fit.forecast().axes().lag_label(j);
      figures["q"][lag] = fit.incurred().steps[j].ratio;
      figures["rho_paid"][lag] = fit.paid().steps[j].rho;
      figures["rho_incurred"][lag] = fit.incurred().steps[j].rho;
      figures["sigma_paid"][lag] = fit.paid().steps[j].sigma;
      figures["sigma_incurred"][lag] = fit.incurred().steps[j].sigma;
    }
    return figures;
  });
}

TEST_CASE("the paid-incurred chain agrees with a direct calculation in R",
          "[published][reference]") {
  check_method_rows("pic", [](const MethodCase& one) {
    const auto fit = PaidIncurred{}.fit(reference_experience(one.dataset));
    Figures figures = figures_in(summary(fit));
    const Axes& axes = fit.forecast().axes();
    for (Index j = 0; j < axes.lags(); ++j) {
      figures["variance_paid"][axes.lag_label(j)] = fit.paid_variances()[j];
      if (j + 1 < axes.lags())
        figures["variance_incurred"][axes.lag_label(j)] = fit.incurred_variances()[j];
    }
    return figures;
  });
}

TEST_CASE("case-outstanding development agrees with Python", "[published][reference]") {
  check_method_rows("case_outstanding", [](const MethodCase& one) {
    CaseOutstandingOptions options;
    if (one.option("latest") != "all")
      options.exclude.latest_diagonals = std::stoi(one.option("latest"));
    const auto fit = CaseOutstanding{options}.fit(reference_experience(one.dataset));
    Figures figures = both_ultimates(fit);
    for (Index j = 0; j < std::ssize(fit.steps()); ++j) {
      figures["case_ratio"][fit.forecast().axes().lag_label(j)] = fit.steps()[j].case_ratio;
      figures["paid_ratio"][fit.forecast().axes().lag_label(j)] = fit.steps()[j].paid_ratio;
    }
    return figures;
  });
}
