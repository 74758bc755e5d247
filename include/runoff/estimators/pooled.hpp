#pragma once

#include <runoff/estimators/book_fit.hpp>
#include <runoff/estimators/pattern.hpp>

namespace runoff {

/// Chain ladder's pattern for all the segments added together, in the book's chosen measure.
inline Pattern pooled_pattern(const Book& book, const DevelopmentOptions& development = {}) {
  const auto fit = fit_experience(ChainLadder{development}, book.sum());
  Pattern pattern = pattern_of(fit);
  pattern.notes = {detail::text("The pattern is that of ", detail::counted(book.size(), "segment"),
                                " together.")};
  detail::merge(pattern.notes, warnings_in(fit.notes()), "In the pooled pattern: ");
  return pattern;
}

/// Fits each segment on the pooled pattern, which a backtest then estimates anew at its cut:
///
///     Pooled{[](const Pattern& pattern) { return CapeCod{{.pattern = pattern}}; }}
template <std::invocable<Pattern> Make>
struct Pooled {
  Make make;
  DevelopmentOptions development = {};

  [[nodiscard]] auto fit(const Book& book, const Execution& execution = {}) const {
    return fit_portfolio(make(pooled_pattern(book, development)), book, execution);
  }
};

template <class Make>
Pooled(Make, DevelopmentOptions = {}) -> Pooled<Make>;

}  // namespace runoff
