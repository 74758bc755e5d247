#pragma once

#include <concepts>
#include <runoff/core/book.hpp>
#include <runoff/estimators/concepts.hpp>
#include <runoff/estimators/detail/segments.hpp>
#include <runoff/estimators/portfolio_fit.hpp>
#include <variant>

/// The one verb: `project(estimator, data)` takes any estimator to a triangle, an experience, a
/// portfolio or a book. An estimator needs just one const `fit`, of any of these:
///
///     fit(triangle)               on either basis; the data are converted to the one that it takes
///     fit(triangle, premiums)     chosen whenever there are premiums
///     fit(experience)             for a method of several measures
///     fit(portfolio, execution)   or of a book, for a method that needs all the segments at once
///
/// One segment gives a fit, and several a PortfolioFit. Data in `float` or `long double` keep their
/// type if the estimator takes it, and are converted to `double` if not.
namespace runoff {

template <class E>
auto project(const E& estimator, const Book& book, const Execution& execution = {});

/// A joint estimator sees a book of this one segment, and its fit of that is returned. An estimator
/// of one triangle is given the chosen measure.
template <class E>
auto project(const E& estimator, const Experience& experience);

template <class E, AdditiveBasis Basis, std::floating_point Real>
auto project(const E& estimator, const Triangle<Basis, Real>& triangle,
             const OriginValues& premiums = {}) {
  using Data = Triangle<Basis, Real>;
  using Other = detail::OtherBasis<Basis>;
  if constexpr (detail::TriangleFitLacksConst<E, Basis, Real>) {
    return detail::refuse_estimator<E, true>();
  } else if constexpr (Estimator<E, Data, OriginValues>) {
    if constexpr (Estimator<E, Data>) {
      if (premiums.empty()) return estimator.fit(triangle);
    }
    detail::require_premiums(premiums, "this method");
    return estimator.fit(triangle, premiums);
  } else if constexpr (Estimator<E, Data>) {
    // An experience is the only other way to hand over premiums.
    if constexpr (detail::TakesExperienceAlike<E, Data>) {
      if (!premiums.empty()) return estimator.fit(Experience(triangle, premiums));
    }
    return estimator.fit(triangle);
  } else if constexpr (detail::TakesBasis<E, Other, Real>) {
    return project(estimator, on_basis<Other>(triangle), premiums);
  } else {
    return project(estimator, Experience(triangle, premiums));
  }
}

template <class E>
auto project(const E& estimator, const AdditiveTriangle& triangle,
             const OriginValues& premiums = {}) {
  constexpr bool totals = detail::TakesBasis<E, Cumulative>;
  constexpr bool increments = detail::TakesBasis<E, Incremental>;
  constexpr bool alike = detail::TakesBothAlike<E> || detail::TakesBothAlike<E, OriginValues>;
  if constexpr (totals && increments && alike) {
    return std::visit([&](const auto& own) { return project(estimator, own, premiums); }, triangle);
  } else if constexpr (increments && !totals) {
    return project(estimator, on_basis<Incremental>(triangle), premiums);
  } else {
    return project(estimator, on_basis<Cumulative>(triangle), premiums);
  }
}

template <class E, std::floating_point Real>
auto project(const E& estimator, const Triangle<Average, Real>& averages) {
  using Data = Triangle<Average, Real>;
  if constexpr (Estimator<E, Data>) {
    return estimator.fit(averages);
  } else if constexpr (Estimator<E, Triangle<Average>>) {
    return estimator.fit(cast<double>(averages));
  } else {
    return detail::refuse_estimator<E, detail::FitLacksConst<E, Data>>();
  }
}

/// For a method of two triangles, such as a collective model's counts and severities.
template <class E, AnyBasis First, AnyBasis Second, std::floating_point Real>
auto project(const E& estimator, const Triangle<First, Real>& first,
             const Triangle<Second, Real>& second) {
  using Data = Triangle<First, Real>;
  using More = Triangle<Second, Real>;
  if constexpr (Estimator<E, Data, More>) {
    return estimator.fit(first, second);
  } else if constexpr (Estimator<E, Triangle<First>, Triangle<Second>>) {
    return estimator.fit(cast<double>(first), cast<double>(second));
  } else {
    return detail::refuse_estimator<E, detail::FitLacksConst<E, Data, More>>();
  }
}

template <class E>
auto project(const E& estimator, const Experience& experience) {
  if constexpr (ExperienceEstimator<E>) {
    return estimator.fit(experience);
  } else if constexpr (detail::SegmentFitLacksConst<E>) {
    return detail::refuse_estimator<E, true>();
  } else if constexpr (detail::FitsOneSegment<E>) {
    return project(estimator, experience.to_forecast(experience.measure()), experience.premiums());
  } else if constexpr (detail::FitsJointly<E>) {
    const Book book({{experience.context().segment.value_or("all"), experience}});
    const auto all = project(estimator, book);
    return all.segments.at(0).value();
  } else {
    return detail::refuse_estimator<E, detail::JointFitLacksConst<E>>();
  }
}

/// Runs `fit_one(experience)` on each segment of a book apart.
template <std::invocable<Experience> FitOne>
auto fit_each(const Book& book, const Execution& execution, const FitOne& fit_one) {
  const auto name = [&](Index k) { return book[k].name; };
  const auto fit = [&](Index k) { return fit_one(detail::sharing_options(book, k)); };
  PortfolioFit<decltype(fit(0))> all{detail::attempt_each(book.size(), name, execution, fit)};
  set_remarks(all, detail::remarks_on_separate_fits(book));
  return all;
}

template <class E>
auto project(const E& estimator, const Book& book, const Execution& execution) {
  constexpr bool joint_totals = JointEstimator<E, Portfolio<Cumulative>>;
  constexpr bool joint_increments = JointEstimator<E, Portfolio<Incremental>>;
  if constexpr (BookEstimator<E>) {
    return estimator.fit(book, execution);
  } else if constexpr (joint_totals && joint_increments) {
    const auto fit = [&](const auto& portfolio) { return estimator.fit(portfolio, execution); };
    return std::visit(fit, book.to_forecast());
  } else if constexpr (joint_totals) {
    return estimator.fit(detail::portfolio_on_basis<Cumulative>(book), execution);
  } else if constexpr (joint_increments) {
    return estimator.fit(detail::portfolio_on_basis<Incremental>(book), execution);
  } else {
    static_assert(!detail::JointFitLacksConst<E>, "runoff: an estimator's fit() must be const");
    return fit_each(book, execution,
                    [&](const Experience& one) { return project(estimator, one); });
  }
}

template <class E, AnyBasis Basis, std::floating_point Real>
auto project(const E& estimator, const Portfolio<Basis, Real>& portfolio,
             const Execution& execution = {}) {
  using Data = Portfolio<Basis, Real>;
  if constexpr (JointEstimator<E, Data>) {
    return estimator.fit(portfolio, execution);
  } else if constexpr (detail::JointOnAnotherBasis<E, Basis>) {
    return project(estimator, Book(portfolio), execution);
  } else {
    static_assert(!detail::FitLacksConst<E, Data, Execution>,
                  "runoff: an estimator's fit() must be const");
    const auto fit = [&](Index k) {
      const auto triangle = detail::sharing_options(portfolio, k);
      if constexpr (AdditiveBasis<Basis>) {
        return project(estimator, triangle,
                       detail::own_premiums(portfolio[k].premiums, portfolio[k].name));
      } else {
        return project(estimator, triangle);
      }
    };
    PortfolioFit<decltype(fit(0))> all{detail::attempt_each(portfolio, execution, fit)};
    set_remarks(all, detail::remarks_on_separate_fits(portfolio));
    return all;
  }
}

}  // namespace runoff
