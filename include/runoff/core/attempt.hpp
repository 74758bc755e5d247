#pragma once

#include <concepts>
#include <optional>
#include <runoff/core/error.hpp>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>

namespace runoff {

/// The result for a segment or a method, or the reason that there is none. It unpacks as
/// `auto [name, result, error]`.
template <class Result>
struct Attempt {
  std::string name = {};
  std::optional<Result> result = std::nullopt;
  std::string error = {};
  std::optional<Remark> refusal = std::nullopt;  ///< The error as data, if runoff caught it.

  /// Why there is no result.
  [[nodiscard]] Remark reason() const {
    if (refusal && refusal->text == error) return *refusal;
    return {Code::custom_refusal, {error}};
  }

  /// The result. Throws a FitError with the reason if there is none.
  [[nodiscard]] const Result& value() const {
    if (!result) throw FitError(reason());
    return *result;
  }

  /// For structured bindings.
  template <std::size_t Part, class Self>
    requires std::same_as<std::remove_cvref_t<Self>, Attempt>
  friend auto&& get(Self&& self) {
    if constexpr (Part == 0) return std::forward<Self>(self).name;
    if constexpr (Part == 1) return std::forward<Self>(self).result;
    if constexpr (Part == 2) return std::forward<Self>(self).error;
  }
};

namespace detail {

/// Keeps any runoff::Error that `work` throws, except a cancellation.
template <std::invocable Work>
auto attempt(std::string name, const Work& work) {
  Attempt<decltype(work())> outcome{std::move(name)};
  try {
    outcome.result.emplace(work());
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& error) {
    outcome.error = error.what();
    outcome.refusal = error.refusal();
  }
  return outcome;
}

}  // namespace detail
}  // namespace runoff

/// @cond
template <class Result>
struct std::tuple_size<runoff::Attempt<Result>> : std::integral_constant<std::size_t, 3> {};

template <std::size_t Part, class Result>
struct std::tuple_element<Part, runoff::Attempt<Result>>
    : std::tuple_element<Part, std::tuple<std::string, std::optional<Result>, std::string>> {};
/// @endcond
