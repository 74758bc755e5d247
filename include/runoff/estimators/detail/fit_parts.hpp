#pragma once

#include <concepts>
#include <runoff/core/concepts.hpp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/detail/fit_base.hpp>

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

template <class F>
concept CanBeDrawn = HasSampler<F> || requires(const F& fit, Stream& stream, DrawnFuture& future) {
  fit.draw(stream, future);
};

}  // namespace detail

}  // namespace runoff
