#pragma once

#include <cmath>
#include <concepts>
#include <optional>
#include <runoff/core/concepts.hpp>
#include <runoff/core/describer.hpp>
#include <runoff/estimators/detail/claim_triangles.hpp>
#include <runoff/estimators/detail/fit_parts.hpp>
#include <runoff/estimators/project.hpp>
#include <string>
#include <utility>

namespace runoff {

/// What the variance of the severity model describes.
enum class SeverityOf {
  cell_average,  ///< The average claim of a cell. The fit is unweighted.
  one_claim      ///< A single claim. The fit is weighted by counts.
};

struct CollectiveOptions {
  SeverityOf severity = SeverityOf::cell_average;
  /// Which of an Experience's counts to take. Empty: closed claims if it has them, or else
  /// reported.
  std::optional<Measure> counts = std::nullopt;

  void describe(Describer auto& list) {
    const auto weight_by_counts = [&] { severity = SeverityOf::one_claim; };
    list.option("weight-by-counts", weight_by_counts,
                "The severity's variance is that of one claim, not of a cell's average");
    list.choice("claim-counts", counts,
                {{"closed", Measure::closed}, {"reported", Measure::reported}},
                "Unless given: closed, if the data have them");
  }
};

namespace detail {

struct CountsAndAmounts {
  Triangle<Incremental> counts;
  Triangle<Incremental> amounts;
};

/// Those of an Experience, with every amount in a cell that has claims.
CountsAndAmounts counts_and_amounts(const Experience& experience, std::optional<Measure> chosen);

template <class Frequency, class Severity, class Real>
concept BothKeep = std::same_as<RealOf<FitOf<Frequency, Triangle<Incremental, Real>>>, Real> &&
                   std::same_as<RealOf<FitOf<Severity, Triangle<Average, Real>>>, Real>;

}  // namespace detail

template <Fit Frequency, Fit Severity>
class CollectiveFit : public detail::FitBase<RealOf<Frequency>> {
  using Real = RealOf<Frequency>;
  static_assert(!detail::VarianceLacksConst<Frequency> && !detail::VarianceLacksConst<Severity>,
                "runoff: a fit's variance(sum) must be const");

 public:
  CollectiveFit(const Triangle<Incremental, Real>& counts,
                const Triangle<Average, Real>& severities, Frequency frequency, Severity severity,
                CollectiveOptions options)
      : detail::FitBase<Real>("collective",
                              detail::product_forecast(counts, severities, frequency.forecast(),
                                                       severity.forecast())),
        frequency_(std::move(frequency)),
        severity_(std::move(severity)),
        options_(options) {
    describe("frequency", frequency_);
    describe("severity", severity_);
    this->add_convention("severity variance",
                         per_claim() ? "of one claim, weighted by counts" : "of a cell's average");
  }

  [[nodiscard]] const Frequency& frequency() const { return frequency_; }
  [[nodiscard]] const Severity& severity() const { return severity_; }
  [[nodiscard]] const CollectiveOptions& options() const { return options_; }

  /// The two fits are independent, and so are the severities of different cells. With count N of
  /// mean L and severity X of mean m, a cell's process variance is m² Var N, plus L Var X where X
  /// is one claim, or (L² + Var N) Var X where it is the cell's average.
  [[nodiscard]] std::optional<Variance<Real>> variance(const Weights<Real>& sum) const
    requires StochasticFit<Frequency> && StochasticFit<Severity>
  {
    const auto& claims = frequency_.forecast();
    const auto& sizes = severity_.forecast();
    const Weights<Real> live =
        sum.scaled([&](Index i, Index j) { return claims(i, j) == 0 ? Real{0} : Real{1}; });
    const std::optional<Variance<Real>> of_counts = frequency_.variance(live.scaled(sizes));
    const std::optional<Variance<Real>> of_sizes = severity_.variance(live.scaled(claims));
    if (!of_counts || !of_sizes) return std::nullopt;

    Variance<Real> total{of_counts->process + (per_claim() ? 0 : of_sizes->process),
                         of_counts->parameter + of_sizes->parameter};
    for (const auto& [i, j, weight] : live) {
      const auto size_variance = cell_variance_of(severity_, i, j);
      const auto multiple =
          per_claim() ? std::abs(claims(i, j)) : cell_variance_of(frequency_, i, j);
      if (!size_variance || !multiple) return std::nullopt;
      total.process += weight * weight * *multiple * *size_variance;
    }
    return total;
  }

  /// Each part's own draws, multiplied cell by cell.
  [[nodiscard]] Sampler sampler(const SimulationOptions& options) const
    requires detail::CanBeDrawn<Frequency> && detail::CanBeDrawn<Severity>;

 private:
  [[nodiscard]] bool per_claim() const { return options_.severity == SeverityOf::one_claim; }

  template <Fit Part>
  void describe(const std::string& role, const Part& part) {
    this->add_convention(role, method_of(part));
    for (const auto& convention : conventions_of(part))
      this->add_convention(detail::text(role, " ", convention.name), convention.value);
    this->add_remarks(remarks_of(part), message_of("In the ", role, " model: "));
  }

  Frequency frequency_;
  Severity severity_;
  CollectiveOptions options_;
};

/// Multiplies any forecast of claim counts by any forecast of average claims, cell by cell. The
/// collective paper takes each from its equation 13, with a Poisson and a gamma family.
/// `SeverityOf::one_claim` needs a severity estimator with `fit(averages, counts)`.
///
/// The frequency may be an estimator of any shape that `project` takes. Data in `float` or
/// `long double` keep their type if both parts do, and are otherwise converted to double.
template <std::copy_constructible Frequency, std::copy_constructible Severity>
class Collective {
 public:
  Collective(Frequency frequency, Severity severity, CollectiveOptions options = {})
      : frequency_(std::move(frequency)), severity_(std::move(severity)), options_(options) {}

  /// `second` holds average claims, or the amounts that they are worked out from.
  template <AdditiveBasis CountBasis, AnyBasis Basis, std::floating_point Real>
    requires Estimator<Severity, Triangle<Average, Real>> || Estimator<Severity, Triangle<Average>>
  [[nodiscard]] auto fit(const Triangle<CountBasis, Real>& counts,
                         const Triangle<Basis, Real>& second) const {
    if constexpr (!std::same_as<Real, double> && !detail::BothKeep<Frequency, Severity, Real>) {
      return fit(cast<double>(counts), cast<double>(second));
    } else if constexpr (AdditiveBasis<Basis>) {
      return fit_parts(incremental(counts), incremental(second));
    } else {
      return fit_parts(incremental(counts), second);
    }
  }

  /// Takes the counts, and the amounts of the chosen measure. A cell with an amount but no claims
  /// is first pooled with a neighbour that has some.
  [[nodiscard]] auto fit(const Experience& experience) const
    requires Estimator<Severity, Triangle<Average>>
  {
    const auto [counts, amounts] = detail::counts_and_amounts(experience, options_.counts);
    return fit_parts(counts, amounts, experience.premiums());
  }

 private:
  template <AnyBasis Basis, std::floating_point Real>
  [[nodiscard]] auto fit_parts(const Triangle<Incremental, Real>& counts,
                               const Triangle<Basis, Real>& second,
                               const OriginValues& premiums = {}) const {
    const auto severities = detail::aligned_severities(counts, second);
    // Premiums go only to a frequency that cannot do without them.
    constexpr bool needs_premiums = !Estimator<Frequency, Triangle<Incremental, Real>>;
    auto frequency = project(frequency_, counts, needs_premiums ? premiums : OriginValues{});
    return CollectiveFit(counts, severities, std::move(frequency), fit_severity(severities, counts),
                         options_);
  }

  template <std::floating_point Real>
  [[nodiscard]] auto fit_severity(const Triangle<Average, Real>& severities,
                                  const Triangle<Incremental, Real>& counts) const {
    using Averages = Triangle<Average, Real>;
    using Counts = Triangle<Incremental, Real>;
    static_assert(!detail::FitLacksConst<Severity, Averages, Counts>,
                  "runoff: an estimator's fit() must be const");
    if (options_.severity == SeverityOf::cell_average) return project(severity_, severities);
    if constexpr (Estimator<Severity, Averages, Counts>) {
      return project(severity_, severities, counts);
    } else {
      detail::fail<OptionError>(
          Code::not_applicable,
          "collective model: this severity estimator cannot be weighted by counts. Use a GLM.");
    }
  }

  Frequency frequency_;
  Severity severity_;
  CollectiveOptions options_;
};

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/pooled_claims.ipp>
#endif
