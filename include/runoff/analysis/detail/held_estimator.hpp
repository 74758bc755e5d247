#pragma once

#include <optional>
#include <runoff/analysis/any_fit.hpp>
#include <runoff/estimators/book_fit.hpp>
#include <utility>

namespace runoff::detail {

template <class E>
concept FitsOneSegment =
    ExperienceEstimator<E> || TakesBasis<E, Cumulative> || TakesBasis<E, Incremental>;

template <class E>
concept FitsJointly = BookEstimator<E> || JointEstimator<E, Portfolio<Cumulative>> ||
                      JointEstimator<E, Portfolio<Incremental>>;

template <class E>
concept FitsAnything = FitsOneSegment<E> || FitsJointly<E> || Estimator<E, Triangle<Average>>;

/// What an AnyEstimator asks of the estimator that it holds.
class HeldEstimator {
 public:
  virtual ~HeldEstimator() = default;
  [[nodiscard]] virtual bool joint() const = 0;

  [[nodiscard]] virtual AnyFit fit(const Experience& experience) const = 0;
  [[nodiscard]] virtual AnyFit fit(const Triangle<Average>& averages) const = 0;
  [[nodiscard]] virtual AnyFit fit(const Triangle<Average>& averages,
                                   const Triangle<Incremental>& counts) const = 0;
  /// Empty unless it is a joint estimator.
  [[nodiscard]] virtual std::optional<AnyPortfolioFit> fit_jointly(
      const Book& book, const Execution& execution) const = 0;
};

template <FitsAnything E>
class HeldEstimatorOf final : public HeldEstimator {
 public:
  explicit HeldEstimatorOf(E estimator) : estimator_(std::move(estimator)) {}

  [[nodiscard]] bool joint() const override { return FitsJointly<E>; }

  [[nodiscard]] AnyFit fit(const Experience& experience) const override {
    if constexpr (FitsOneSegment<E>) {
      return AnyFit(fit_experience(estimator_, experience));
    } else {
      fail<OptionError>("this method cannot be fitted to one triangle of amounts.");
    }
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
      const Book& book, const Execution& execution) const override {
    if constexpr (FitsJointly<E>) {
      return any_portfolio_fit(fit_portfolio(estimator_, book, execution));
    } else {
      return std::nullopt;
    }
  }

 private:
  E estimator_;
};

}  // namespace runoff::detail
