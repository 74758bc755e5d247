#pragma once

#include <optional>
#include <runoff/core/error.hpp>
#include <string>
#include <utility>

namespace runoff {

/// The result for a segment or a method, or the reason that there is none.
template <class Result>
struct Attempt {
  std::string name = {};
  std::optional<Result> result = std::nullopt;
  std::string error = {};

  /// The result. Throws a FitError with the reason if there is none.
  [[nodiscard]] const Result& value() const {
    if (!result) throw FitError(error);
    return *result;
  }
};

namespace detail {

/// Keeps any runoff::Error that `work` throws, except a cancellation.
template <class Work>
auto attempt(std::string name, const Work& work) {
  Attempt<decltype(work())> outcome{std::move(name)};
  try {
    outcome.result.emplace(work());
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& error) {
    outcome.error = error.what();
  }
  return outcome;
}

}  // namespace detail
}  // namespace runoff
