#pragma once

#include <optional>
#include <runoff/rating/policies.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

/// One column of a policy table as it enters a model.
struct Variable {
  enum class Kind { factor, numeric, banded };
  std::string column = {};
  Kind kind = Kind::factor;
  std::vector<double> cuts = {};
  std::optional<std::string> base = std::nullopt;  ///< Empty: the first level in sorted order.

  friend bool operator==(const Variable&, const Variable&) = default;
};

/// A variable, or an interaction of several: `Term::factor("zone") * Term::numeric("age")`.
/// An interaction brings the terms of lower order with it.
struct Term {
  std::vector<Variable> variables = {};

  static Term factor(std::string column, std::optional<std::string> base = std::nullopt) {
    return {{{std::move(column), Variable::Kind::factor, {}, std::move(base)}}};
  }

  static Term numeric(std::string column) {
    return {{{std::move(column), Variable::Kind::numeric}}};
  }

  /// Each cut starts a band. Cuts 25 and 40 give the levels "under 25", "25 to 40" and "40 up".
  static Term banded(std::string column, std::vector<double> cuts,
                     std::optional<std::string> base = std::nullopt) {
    return {{{std::move(column), Variable::Kind::banded, std::move(cuts), std::move(base)}}};
  }

  friend Term operator*(Term a, const Term& b) {
    a.variables.insert(a.variables.end(), b.variables.begin(), b.variables.end());
    return a;
  }
};

}  // namespace runoff
