#pragma once

#include <runoff/core/book.hpp>
#include <runoff/estimators/portfolio_fit.hpp>
#include <variant>

/// Fitting any estimator to an Experience or to a Book.
namespace runoff {

/// An estimator with `fit(const Experience&)`. The braces keep a template that is meant for
/// triangles from matching.
template <class E>
concept ExperienceEstimator = requires(const E& estimator, const Experience& experience) {
  { estimator.fit({experience}) } -> Fit;
};

/// One with `fit(const Book&, const Execution&)`, which needs all the segments at once.
template <class E>
concept BookEstimator = requires(const E& estimator, const Book& book, const Execution& execution) {
  estimator.fit(book, execution).segments;
};

namespace detail {

template <class E, class Basis>
concept TakesBasis = Estimator<E, Triangle<Basis>> || Estimator<E, Triangle<Basis>, OriginValues>;

template <class E, AdditiveBasis Basis>
auto fit_triangle(const E& estimator, const Triangle<Basis>& triangle,
                  const OriginValues& premiums) {
  if constexpr (!Estimator<E, Triangle<Basis>>) {
    require_premiums(premiums, "this method");
    return estimator.fit(triangle, premiums);
  } else {
    if constexpr (Estimator<E, Triangle<Basis>, OriginValues>) {
      if (!premiums.empty()) return estimator.fit(triangle, premiums);
    }
    return estimator.fit(triangle);
  }
}

template <AdditiveBasis Basis>
Portfolio<Basis> portfolio_on_basis(const Book& book) {
  return std::visit(
      [](const auto& own) {
        std::vector<Segment<Basis>> segments;
        for (const auto& [name, triangle, premiums] : own)
          segments.push_back({name, on_basis<Basis>(triangle), premiums});
        return Portfolio<Basis>(std::move(segments), own.notes());
      },
      book.to_forecast());
}

}  // namespace detail

/// An estimator of one triangle is given the experience's chosen measure, on the basis that it was
/// given in if it takes that, and the premiums if it has `fit(triangle, premiums)`.
template <class E>
  requires ExperienceEstimator<E> || detail::TakesBasis<E, Cumulative> ||
           detail::TakesBasis<E, Incremental>
auto fit_experience(const E& estimator, const Experience& experience) {
  if constexpr (ExperienceEstimator<E>) {
    return estimator.fit(experience);
  } else {
    const AdditiveTriangle data = experience.to_forecast(experience.measure());
    const auto fit = [&](const auto& triangle) {
      return detail::fit_triangle(estimator, triangle, experience.premiums());
    };
    if constexpr (!detail::TakesBasis<E, Incremental>) {
      return fit(on_basis<Cumulative>(data));
    } else if constexpr (!detail::TakesBasis<E, Cumulative>) {
      return fit(on_basis<Incremental>(data));
    } else {
      return std::visit(fit, data);
    }
  }
}

/// Runs `fit_one(experience)` on each segment of a book apart.
template <std::invocable<Experience> FitOne>
auto fit_each(const Book& book, const Execution& execution, const FitOne& fit_one) {
  const auto fit = [&](Index k) {
    const Experience& own = book[k].experience;
    Context context = own.context();
    context.shares_options = book.size() > 1;
    const Experience shared = own.with_context(std::move(context));
    if (own.premiums().empty()) return fit_one(shared);
    return fit_one(shared.with_premiums(detail::own_premiums(own.premiums(), book[k].name)));
  };
  return PortfolioFit<decltype(fit(0))>{
      detail::attempt_each(
          book.size(), [&](Index k) { return book[k].name; }, execution, fit),
      std::visit([](const auto& own) { return detail::notes_for_separate_fits(own); },
                 book.to_forecast())};
}

/// Runs any estimator over a book: one of a triangle, of a portfolio, of an experience or of a
/// book.
template <class E>
auto fit_portfolio(const E& estimator, const Book& book, const Execution& execution = {}) {
  if constexpr (BookEstimator<E>) {
    return estimator.fit(book, execution);
  } else if constexpr (JointEstimator<E, Portfolio<Cumulative>> &&
                       JointEstimator<E, Portfolio<Incremental>>) {
    return std::visit([&](const auto& own) { return estimator.fit(own, execution); },
                      book.to_forecast());
  } else if constexpr (JointEstimator<E, Portfolio<Cumulative>>) {
    return estimator.fit(detail::portfolio_on_basis<Cumulative>(book), execution);
  } else if constexpr (JointEstimator<E, Portfolio<Incremental>>) {
    return estimator.fit(detail::portfolio_on_basis<Incremental>(book), execution);
  } else {
    return fit_each(book, execution,
                    [&](const Experience& one) { return fit_experience(estimator, one); });
  }
}

}  // namespace runoff
