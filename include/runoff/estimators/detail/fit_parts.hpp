#pragma once

#include <concepts>
#include <runoff/core/concepts.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/detail/fit_base.hpp>
#include <type_traits>

namespace runoff {

// A fit declares `sampler(options)` with these. It is defined with the engine, in risk/, so that a
// program which does not simulate compiles none of that.
struct Sampler;
struct SimulationOptions;
class DrawnFuture;
class Stream;

namespace detail {

template <class F>
concept HasSampler = requires(const F& fit, const SimulationOptions& options) {
  requires std::same_as<decltype(fit.sampler(options)), Sampler>;
};

/// `More` is empty, or the `bool` that turns process error off.
template <class Self, class... More>
concept TakesDraw = requires(Self& fit, Stream& stream, DrawnFuture& future, More... more) {
  fit.draw(stream, future, more...);
};

template <class F>
concept VarianceLacksConst =
    RUNOFF_LACKS_CONST(F, variance(std::declval<const Weights<RealOf<F>>&>()));

template <class F>
concept NearlySampler = !HasSampler<F> && (requires(F& fit, const SimulationOptions& options) {
  typename std::type_identity<decltype(fit.sampler(options))>;
} || requires(F& fit) { requires std::same_as<decltype(fit.sampler()), Sampler>; });

template <class F>
concept NearlyDraw = (TakesDraw<F, bool> && !TakesDraw<const F, bool>) ||
                     ((TakesDraw<F> || TakesDraw<F, bool>) && !TakesDraw<const F>);

/// A near miss counts, so that it reaches `sampler_of`, which says what is wrong with it.
template <class F>
concept CanBeDrawn = HasSampler<F> || TakesDraw<const F> || NearlySampler<F> || NearlyDraw<F>;

}  // namespace detail

}  // namespace runoff
