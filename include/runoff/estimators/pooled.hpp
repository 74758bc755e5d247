#pragma once

#include <runoff/estimators/book_fit.hpp>
#include <runoff/estimators/pattern.hpp>

namespace runoff {

/// Chain ladder's pattern for all the segments added together, in the book's chosen measure.
Pattern pooled_pattern(const Book& book, const DevelopmentOptions& development = {});

/// Fits each segment on the pooled pattern, which a backtest then estimates anew at its cut:
///
///     Pooled{[](const Pattern& pattern) { return CapeCod{{.pattern = pattern}}; }}
template <std::invocable<Pattern> Make>
struct Pooled {
  Make make;
  DevelopmentOptions development = {};

  [[nodiscard]] auto fit(const Book& book, const Execution& execution = {}) const {
    return project(make(pooled_pattern(book, development)), book, execution);
  }
};

template <class Make>
Pooled(Make, DevelopmentOptions = {}) -> Pooled<Make>;

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/pooled.ipp>
#endif
