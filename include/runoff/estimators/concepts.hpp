#pragma once

#include <concepts>
#include <runoff/core/book.hpp>
#include <runoff/core/concepts.hpp>
#include <runoff/core/detail/near_miss.hpp>
#include <runoff/numerics/parallel.hpp>
#include <type_traits>
#include <utility>

/// The shapes that an estimator's `fit` may have.
namespace runoff {

/// An estimator with `fit(const Experience&)`. The braces keep a template that is meant for
/// triangles from matching.
template <class E>
concept ExperienceEstimator = requires(const E& estimator, const Experience& experience) {
  { estimator.fit({experience}) } -> Fit;
};

/// One that needs all the segments at once.
template <class E, class Data>
concept JointEstimator =
    requires(const E& estimator, const Data& portfolio, const Execution& execution) {
      estimator.fit(portfolio, execution).segments;
    };

/// The same, with `fit(const Book&, const Execution&)`.
template <class E>
concept BookEstimator = JointEstimator<E, Book>;

namespace detail {

template <class E, class Basis, class Real = double>
concept TakesBasis =
    Estimator<E, Triangle<Basis, Real>> || Estimator<E, Triangle<Basis, Real>, OriginValues>;

template <class E>
concept FitsOneSegment =
    ExperienceEstimator<E> || TakesBasis<E, Cumulative> || TakesBasis<E, Incremental>;

template <class E>
concept FitsJointly = BookEstimator<E> || JointEstimator<E, Portfolio<Cumulative>> ||
                      JointEstimator<E, Portfolio<Incremental>>;

template <class E, class Basis>
concept JointOnAnotherBasis = AdditiveBasis<Basis> && FitsJointly<E>;

/// Whether it gives one type of fit for an experience and for these data.
template <class E, class Data>
concept TakesExperienceAlike =
    ExperienceEstimator<E> && std::same_as<FitOf<E, Experience>, FitOf<E, Data>>;

/// Whether it gives one type of fit on both bases, so that the basis can be left to run time.
template <class E, class... More>
concept TakesBothAlike =
    std::same_as<FitOf<E, Triangle<Cumulative>, More...>, FitOf<E, Triangle<Incremental>, More...>>;

template <AdditiveBasis Basis>
using OtherBasis = std::conditional_t<std::same_as<Basis, Cumulative>, Incremental, Cumulative>;

/// Whether `fit` would take these arguments, if only it were const.
template <class E, class... Data>
concept FitLacksConst = RUNOFF_LACKS_CONST(E, fit(std::declval<const Data&>()...));

template <class E>
concept ExperienceFitLacksConst = RUNOFF_LACKS_CONST(E, fit({std::declval<const Experience&>()}));

template <class E, class Basis, class Real = double>
concept TriangleFitLacksConst = FitLacksConst<E, Triangle<Basis, Real>> ||
                                FitLacksConst<E, Triangle<Basis, Real>, OriginValues>;

template <class E>
concept SegmentFitLacksConst = ExperienceFitLacksConst<E> || TriangleFitLacksConst<E, Cumulative> ||
                               TriangleFitLacksConst<E, Incremental>;

template <class E>
concept JointFitLacksConst =
    FitLacksConst<E, Book, Execution> || FitLacksConst<E, Portfolio<Cumulative>, Execution> ||
    FitLacksConst<E, Portfolio<Incremental>, Execution>;

/// Stands in for the fit of what is not an estimator, so that the compiler has one thing to say.
template <class E, bool LacksConst>
Forecast<> refuse_estimator() {
  static_assert(!LacksConst, "runoff: an estimator's fit() must be const");
  static_assert(LacksConst,
                "runoff: this estimator has no fit() that takes these data and returns a Forecast, "
                "or a fit with a const forecast()");
  throw OptionError(Remark(Code::not_applicable, {}));
}

}  // namespace detail
}  // namespace runoff
