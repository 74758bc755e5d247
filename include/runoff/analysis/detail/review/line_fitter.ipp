#pragma once

#include <map>
#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/detail/review/wording.ipp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/risk/elapsed.hpp>
#include <utility>

namespace runoff::detail {

/// Fits methods to the lines of one book. A joint method is fitted once, however many lines use it.
template <Deferred Real = double>
class LineFitter {
 public:
  LineFitter(Book book, bool elapsed, std::optional<int> threads)
      : book_(std::move(book)), elapsed_(elapsed), threads_(threads) {}

  /// Keeps the reason if the data do not suit the method. A wrong option is thrown.
  MethodResult fit(const MethodChoice& choice, Index line) {
    MethodResult result{choice.name, choice.measure};
    try {
      const AnyFit whole = whole_fit(choice, line);
      const Axes& axes = whole.forecast().axes();
      if (axes.measure() != choice.measure || choice.measure > Measure::incurred)
        fail<OptionError>("its forecast is of ", name_of(axes.measure()), ". ",
                          choice.measure > Measure::incurred ? "A review takes paid or incurred."
                                                             : "Leave its measure as paid.");
      result.summary = summary(on_basis(whole));
      if (!result.summary->total.ultimate)
        fail<FitError>("an increment is unknown, so it has no ultimate.");
      Notes meant;  // The plan asks for whole origins.
      if (!elapsed_) warn_if_unelapsed(meant, whole.forecast());
      for (const auto& note : meant) std::erase(result.summary->notes, note);
      result.summary->notes = as_keys(result.summary->notes);
      result.fit = whole;
    } catch (const OptionError& error) {
      fail<OptionError>(place_of(choice.source, book_[line].name), "method ",
                        in_quotes(choice.name), ": ", as_keys(error.what()));
    } catch (const Cancelled&) {
      throw;
    } catch (const Error& error) {
      result.summary.reset();
      result.error = as_keys(error.what());
    }
    return result;
  }

  /// The share of an origin's period that is reserved for.
  [[nodiscard]] double share(const Axes& axes, Index origin) const {
    return elapsed_ ? axes.elapsed(origin) : 1;
  }

  [[nodiscard]] AnyFit on_basis(const AnyFit& whole) const {
    const Axes& axes = whole.forecast().axes();
    return share(axes, axes.origins() - 1) < 1 ? AnyFit(elapsed_part(whole)) : whole;
  }

  [[nodiscard]] const Book& book() const { return book_; }
  [[nodiscard]] bool elapsed() const { return elapsed_; }

 private:
  AnyFit whole_fit(const MethodChoice& choice, Index line) {
    const auto& [name, own] = book_[line];
    if (!choice.estimator.joint())
      return choice.estimator.fit(
          own.with_measure(choice.measure).with_premiums(own_premiums(own.premiums(), name)));
    auto found = joint_.find(&choice);
    if (found == joint_.end())
      found = joint_
                  .emplace(&choice,
                           choice.estimator.fit(book_.with_measure(choice.measure), {threads_}))
                  .first;
    return found->second.segments.at(line).value();
  }

  Book book_;
  bool elapsed_;
  std::optional<int> threads_;
  std::map<const MethodChoice*, AnyPortfolioFit> joint_;
};

}  // namespace runoff::detail
