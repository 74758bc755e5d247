#pragma once

#include <memory>
#include <optional>
#include <runoff/analysis/any_fit.hpp>
#include <runoff/core/conversions.hpp>
#include <runoff/core/portfolio.hpp>
#include <type_traits>
#include <utility>
#include <vector>

namespace runoff::detail {

template <class E>
concept FitsAnything =
    Estimator<E, Triangle<Cumulative>> || Estimator<E, Triangle<Incremental>> ||
    Estimator<E, Triangle<Average>> || Estimator<E, Triangle<Cumulative>, OriginValues> ||
    Estimator<E, Triangle<Incremental>, OriginValues> || JointEstimator<E, Portfolio<Cumulative>> ||
    JointEstimator<E, Portfolio<Incremental>>;

/// What an AnyEstimator asks of the estimator that it holds.
class HeldEstimator {
 public:
  virtual ~HeldEstimator() = default;
  [[nodiscard]] virtual AnyFit fit(const Triangle<Cumulative>& triangle,
                                   const OriginValues& premiums) const = 0;
  [[nodiscard]] virtual AnyFit fit(const Triangle<Incremental>& triangle,
                                   const OriginValues& premiums) const = 0;
  [[nodiscard]] virtual AnyFit fit(const Triangle<Average>& averages) const = 0;
  [[nodiscard]] virtual AnyFit fit(const Triangle<Average>& averages,
                                   const Triangle<Incremental>& counts) const = 0;
  /// Empty unless it is a joint estimator.
  [[nodiscard]] virtual std::optional<AnyPortfolioFit> fit_jointly(
      const Portfolio<Cumulative>& portfolio, const Execution& execution) const = 0;
  [[nodiscard]] virtual std::optional<AnyPortfolioFit> fit_jointly(
      const Portfolio<Incremental>& portfolio, const Execution& execution) const = 0;
};

/// A held estimator as one that is not joint.
template <AdditiveBasis Basis>
struct EachSegment {
  const HeldEstimator* held;

  [[nodiscard]] AnyFit fit(const Triangle<Basis>& triangle,
                           const OriginValues& premiums = {}) const {
    return held->fit(triangle, premiums);
  }
};

template <AdditiveBasis Basis>
using OtherBasis = std::conditional_t<std::same_as<Basis, Cumulative>, Incremental, Cumulative>;

template <AdditiveBasis Basis>
Triangle<OtherBasis<Basis>> on_other_basis(const Triangle<Basis>& triangle) {
  if constexpr (std::same_as<Basis, Cumulative>) {
    return incremental(triangle);
  } else {
    return cumulative(triangle);
  }
}

template <FitsAnything E>
class HeldEstimatorOf final : public HeldEstimator {
 public:
  explicit HeldEstimatorOf(E estimator) : estimator_(std::move(estimator)) {}

  [[nodiscard]] AnyFit fit(const Triangle<Cumulative>& triangle,
                           const OriginValues& premiums) const override {
    return fit_amounts(triangle, premiums);
  }

  [[nodiscard]] AnyFit fit(const Triangle<Incremental>& triangle,
                           const OriginValues& premiums) const override {
    return fit_amounts(triangle, premiums);
  }

  [[nodiscard]] AnyFit fit(const Triangle<Average>& averages) const override {
    if constexpr (Estimator<E, Triangle<Average>>) {
      return AnyFit(estimator_.fit(averages));
    } else {
      fail<OptionError>("this method cannot model averages. Use a regression.");
    }
  }

  [[nodiscard]] AnyFit fit(const Triangle<Average>& averages,
                           const Triangle<Incremental>& counts) const override {
    if constexpr (Estimator<E, Triangle<Average>, Triangle<Incremental>>) {
      return AnyFit(estimator_.fit(averages, counts));
    } else {
      fail<OptionError>("this method cannot weight averages by counts. Use a GLM.");
    }
  }

  [[nodiscard]] std::optional<AnyPortfolioFit> fit_jointly(
      const Portfolio<Cumulative>& portfolio, const Execution& execution) const override {
    return fit_segments(portfolio, execution);
  }

  [[nodiscard]] std::optional<AnyPortfolioFit> fit_jointly(
      const Portfolio<Incremental>& portfolio, const Execution& execution) const override {
    return fit_segments(portfolio, execution);
  }

 private:
  template <AdditiveBasis Basis>
  static constexpr bool takes =
      Estimator<E, Triangle<Basis>> || Estimator<E, Triangle<Basis>, OriginValues>;

  template <AdditiveBasis Basis>
  [[nodiscard]] AnyFit fit_amounts(const Triangle<Basis>& triangle,
                                   const OriginValues& premiums) const {
    if constexpr (Estimator<E, Triangle<Basis>, OriginValues>) {
      if (!premiums.empty()) return AnyFit(estimator_.fit(triangle, premiums));
    }
    if constexpr (Estimator<E, Triangle<Basis>>) {
      return AnyFit(estimator_.fit(triangle));
    } else if constexpr (takes<Basis>) {
      fail<OptionError>("this method needs premiums.");
    } else if constexpr (takes<OtherBasis<Basis>>) {
      return fit_amounts(on_other_basis(triangle), premiums);
    } else {
      fail<OptionError>("this method cannot be fitted to one triangle of amounts.");
    }
  }

  template <AdditiveBasis Basis>
  [[nodiscard]] std::optional<AnyPortfolioFit> fit_segments(const Portfolio<Basis>& portfolio,
                                                            const Execution& execution) const {
    if constexpr (JointEstimator<E, Portfolio<Basis>>) {
      return any_portfolio_fit(estimator_.fit(portfolio, execution));
    } else if constexpr (JointEstimator<E, Portfolio<OtherBasis<Basis>>>) {
      std::vector<Segment<OtherBasis<Basis>>> segments;
      for (const auto& [name, triangle, premiums] : portfolio)
        segments.push_back({name, on_other_basis(triangle), premiums});
      return fit_segments(Portfolio<OtherBasis<Basis>>(std::move(segments), portfolio.notes()),
                          execution);
    } else {
      return std::nullopt;
    }
  }

  E estimator_;
};

}  // namespace runoff::detail
