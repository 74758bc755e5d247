#pragma once

#include <runoff/core/book.hpp>
#include <runoff/estimators/portfolio_fit.hpp>
#include <runoff/estimators/project.hpp>

/// Earlier names of `project`.
namespace runoff {

template <detail::FitsOneSegment E>
auto fit_experience(const E& estimator, const Experience& experience) {
  return project(estimator, experience);
}

template <class E>
auto fit_portfolio(const E& estimator, const Book& book, const Execution& execution = {}) {
  return project(estimator, book, execution);
}

}  // namespace runoff
