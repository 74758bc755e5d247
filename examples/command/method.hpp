#pragma once

#include <functional>
#include <memory>
#include <runoff/runoff.hpp>
#include <string>
#include <utility>
#include <vector>

#include "settings.hpp"

namespace command {

using namespace runoff;

using NamedTables = std::vector<std::pair<std::string, Table>>;

template <class F>
NamedTables details_of(const F& fit) {
  if constexpr (requires { factor_table(fit); }) {
    return {{"factors", factor_table(fit)}};
  } else if constexpr (requires { fit.coefficients(); }) {
    return {{"coefficients", to_table(fit.coefficients())}};
  } else {
    return {};
  }
}

template <class F>
NamedTables tests_of(const F& fit) {
  if constexpr (requires { fit.link_ratios(); }) {
    return {{"tests", rank_test_table(fit.link_ratios())}};
  } else if constexpr (requires { statistics_table(fit); }) {
    return {{"statistics", statistics_table(fit)}};
  } else {
    return {};
  }
}

/// A fit whose method was chosen at run time.
class AnyFit {
 public:
  template <Fit F>
  explicit AnyFit(F fit, std::optional<BreakSearch> search = std::nullopt)
      : self_(std::make_shared<const Holder<F>>(std::move(fit))), search_(std::move(search)) {}

  [[nodiscard]] const Forecast<>& forecast() const { return self_->forecast(); }
  [[nodiscard]] std::string method() const { return self_->method(); }
  [[nodiscard]] Notes notes() const {
    Notes all = self_->notes();
    if (search_) detail::merge(all, search_->notes);
    return all;
  }
  [[nodiscard]] Conventions conventions() const { return self_->conventions(); }
  [[nodiscard]] std::optional<Variance<>> variance(const Weights<>& sum) const {
    return self_->variance(sum);
  }
  [[nodiscard]] std::optional<double> cell_variance(Index i, Index j) const {
    return self_->cell_variance(i, j);
  }
  [[nodiscard]] NamedTables details() const { return self_->details(); }
  [[nodiscard]] NamedTables tests() const { return self_->tests(); }
  /// The search that chose its breaks, if there was one.
  [[nodiscard]] const std::optional<BreakSearch>& search() const { return search_; }

  friend Residuals standardised_residuals(const AnyFit& fit) { return fit.self_->residuals(); }
  friend OneYearView one_year_view(const AnyFit& fit, std::optional<Index> years = std::nullopt) {
    return fit.self_->one_year(years);
  }
  friend detail::Sampler sampler_for(detail::SamplerTag /*tag*/, const AnyFit& fit,
                                     const SimulationOptions& options) {
    return fit.self_->sampler(options);
  }

 private:
  struct Interface {
    virtual ~Interface() = default;
    [[nodiscard]] virtual const Forecast<>& forecast() const = 0;
    [[nodiscard]] virtual std::string method() const = 0;
    [[nodiscard]] virtual Notes notes() const = 0;
    [[nodiscard]] virtual Conventions conventions() const = 0;
    [[nodiscard]] virtual std::optional<Variance<>> variance(const Weights<>& sum) const = 0;
    [[nodiscard]] virtual std::optional<double> cell_variance(Index i, Index j) const = 0;
    [[nodiscard]] virtual NamedTables details() const = 0;
    [[nodiscard]] virtual NamedTables tests() const = 0;
    [[nodiscard]] virtual Residuals residuals() const = 0;
    [[nodiscard]] virtual OneYearView one_year(std::optional<Index> years) const = 0;
    [[nodiscard]] virtual detail::Sampler sampler(const SimulationOptions& options) const = 0;
  };

  template <Fit F>
  struct Holder final : Interface {
    explicit Holder(F held) : fit(std::move(held)) {}
    [[nodiscard]] const Forecast<>& forecast() const override { return fit.forecast(); }
    [[nodiscard]] std::string method() const override { return method_of(fit); }
    [[nodiscard]] Notes notes() const override { return notes_of(fit); }
    [[nodiscard]] Conventions conventions() const override { return conventions_of(fit); }
    [[nodiscard]] std::optional<Variance<>> variance(const Weights<>& sum) const override {
      return variance_of(fit, sum);
    }
    [[nodiscard]] std::optional<double> cell_variance(Index i, Index j) const override {
      return cell_variance_of(fit, i, j);
    }
    [[nodiscard]] NamedTables details() const override { return details_of(fit); }
    [[nodiscard]] NamedTables tests() const override { return tests_of(fit); }
    [[nodiscard]] Residuals residuals() const override {
      if constexpr (requires { runoff::standardised_residuals(fit); }) {
        return runoff::standardised_residuals(fit);
      } else {
        return {fit.forecast().axes()};
      }
    }
    [[nodiscard]] OneYearView one_year(std::optional<Index> years) const override {
      if constexpr (LadderFit<F>) {
        return runoff::one_year_view(fit, years);
      } else {
        throw OptionError("the method " + method() +
                          " has no one-year view. A risk margin then needs --capital.");
      }
    }
    [[nodiscard]] detail::Sampler sampler(const SimulationOptions& options) const override {
      if constexpr (SimulatedFit<F>) {
        return detail::sampler_for(detail::SamplerTag{}, fit, options);
      } else {
        throw OptionError("the method " + method() + " cannot be simulated.");
      }
    }

    F fit;
  };

  std::shared_ptr<const Interface> self_;
  std::optional<BreakSearch> search_;
};

/// The estimator that the options name.
class Method {
 public:
  explicit Method(MethodSettings settings, const Dialect& dialect = {});

  [[nodiscard]] AnyFit fit(const Triangle<Cumulative>& triangle) const;
  [[nodiscard]] AnyFit fit(const Triangle<Incremental>& triangle) const;
  [[nodiscard]] PortfolioFit<AnyFit> fit(const Portfolio<Cumulative>& portfolio,
                                         const Execution& execution) const;
  [[nodiscard]] PortfolioFit<AnyFit> fit(const Portfolio<Incremental>& portfolio,
                                         const Execution& execution) const;
  [[nodiscard]] AnyFit fit(const Triangle<Average>& triangle) const;
  [[nodiscard]] AnyFit fit(const Triangle<Average>& triangle,
                           const Triangle<Incremental>& counts) const;

  template <AdditiveBasis Basis>
  [[nodiscard]] Draws simulate(const Portfolio<Basis>& portfolio,
                               const SimulationOptions& options) const {
    const Execution execution{options.threads};
    if (settings_.name == "credibility")
      return runoff::simulate(credibility().fit(portfolio, execution), options);
    if (settings_.name == "multivariate")
      return runoff::simulate(multivariate().fit(portfolio, execution), options);
    return runoff::simulate(fit(portfolio, execution), options);
  }

 private:
  template <AnyBasis Basis>
  [[nodiscard]] AnyFit fit_any(const Triangle<Basis>& triangle, const OriginValues& premiums,
                               const Progress& progress) const;
  template <AdditiveBasis Basis>
  [[nodiscard]] PortfolioFit<AnyFit> fit_all(const Portfolio<Basis>& portfolio,
                                             const Execution& execution) const;
  [[nodiscard]] Credibility credibility() const;
  [[nodiscard]] Multivariate multivariate() const;
  [[nodiscard]] Glm glm() const;

  MethodSettings settings_;
  BenktanderOptions priors_;
};

}  // namespace command
