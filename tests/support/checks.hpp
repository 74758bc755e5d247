#pragma once

#include <cmath>
#include <functional>
#include <initializer_list>
#include <optional>
#include <runoff/runoff.hpp>
#include <string>
#include <vector>

#include "support/catch.hpp"

using namespace runoff;  // NOLINT(google-build-using-namespace,google-global-names-in-headers)

/// An expected value and how far from it a figure may be. An absent figure never matches.
struct Near {
  double value;
  double margin;

  friend bool operator==(double figure, const Near& expected) {
    return std::abs(figure - expected.value) <= expected.margin;
  }
  friend std::ostream& operator<<(std::ostream& out, const Near& expected) {
    return out << detail::significant(expected.value, 12) << " +- " << expected.margin;
  }
};

inline Near within(double value, double margin) { return {value, margin}; }

/// The default allows for rounding in a few hundred operations.
inline Near close_to(double value, double relative = 1e-11) {
  return {value, relative * std::abs(value)};
}

/// The value of a figure that must be there; otherwise NaN, which fails any comparison.
template <class Real>
double given(const std::optional<Real>& figure) {
  return figure ? static_cast<double>(*figure) : std::nan("");
}

inline bool contains(std::string_view words, std::string_view part) {
  return words.find(part) != std::string_view::npos;
}

inline std::string joined(const Notes& notes) { return detail::listed(notes, "\n", notes.size()); }

/// Checks that `act` throws this kind of error, with each of `parts` in its message.
template <class Kind>
void check_throws(const std::function<void()>& act, std::initializer_list<std::string_view> parts,
                  int line) {
  INFO("called from line " << line);
  try {
    act();
    FAIL_CHECK("nothing was thrown");
  } catch (const Kind& error) {
    INFO(error.what());
    for (const auto part : parts) CHECK(contains(error.what(), part));
  }
}

#define CHECK_REFUSED(Kind, expression, ...) \
  check_throws<Kind>([&] { (void)(expression); }, {__VA_ARGS__}, __LINE__)

/// Checks that two fits have the same reserves and errors, the second's being `scale` times as
/// large.
inline void check_same(const Summary<>& a, const Summary<>& b, double relative = 1e-9,
                       double scale = 1) {
  REQUIRE(a.origins.size() == b.origins.size());
  for (std::size_t k = 0; k <= a.origins.size(); ++k) {
    const auto& x = k < a.origins.size() ? a.origins[k] : a.total;
    const auto& y = k < a.origins.size() ? b.origins[k] : b.total;
    INFO(x.label);
    CHECK(y.reserve == close_to(scale * x.reserve, relative));
    CHECK(x.se.has_value() == y.se.has_value());
    CHECK(y.process_se.value_or(0) == close_to(scale * x.process_se.value_or(0), relative));
    CHECK(y.parameter_se.value_or(0) == close_to(scale * x.parameter_se.value_or(0), relative));
  }
}
