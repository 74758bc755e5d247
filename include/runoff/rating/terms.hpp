#pragma once

#include <algorithm>
#include <cmath>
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

namespace detail {

/// Levels that are all numbers sort as numbers.
inline void sort_levels(std::vector<std::string>& levels) {
  const auto number = [](const std::string& level) -> std::optional<double> {
    double value = 0;
    const auto [end, error] = std::from_chars(level.data(), level.data() + level.size(), value);
    return error == std::errc() && end == level.data() + level.size() && std::isfinite(value)
               ? std::optional(value)
               : std::nullopt;
  };
  const bool numbers = std::all_of(levels.begin(), levels.end(),
                                   [&](const auto& level) { return number(level).has_value(); });
  std::vector<std::pair<double, std::string>> keyed;
  for (auto& level : levels)
    keyed.emplace_back(numbers ? number(level).value_or(0) : 0, std::move(level));
  std::sort(keyed.begin(), keyed.end());
  for (std::size_t k = 0; k < levels.size(); ++k) levels[k] = std::move(keyed[k].second);
}

/// A variable with the levels that a model knows. A numeric one has a single, unnamed level.
struct KnownVariable {
  Variable variable;
  std::vector<std::string> levels;
  Index base = 0;

  KnownVariable(Variable given, const Policies& policies) : variable(std::move(given)) {
    const auto& cuts = variable.cuts;
    if (variable.kind == Variable::Kind::factor) {
      levels = policies.categories(variable.column).levels;
      sort_levels(levels);
      if (std::adjacent_find(levels.begin(), levels.end()) != levels.end())
        fail<InputError>("column ", in_quotes(variable.column), " lists a level twice.");
    } else if (numeric()) {
      levels = {""};
      base = -1;
    } else {
      const bool finite =
          std::all_of(cuts.begin(), cuts.end(), [](double cut) { return std::isfinite(cut); });
      if (cuts.empty() || !finite ||
          std::adjacent_find(cuts.begin(), cuts.end(), std::greater_equal<>()) != cuts.end()) {
        fail<OptionError>("the cuts of ", in_quotes(variable.column),
                          " must be finite and rising.");
      }
      levels = {text("under ", cuts[0])};
      for (std::size_t k = 0; k < cuts.size(); ++k)
        levels.push_back(k + 1 < cuts.size() ? text(cuts[k], " to ", cuts[k + 1])
                                             : text(cuts[k], " up"));
    }
  }

  [[nodiscard]] bool numeric() const { return variable.kind == Variable::Kind::numeric; }
  [[nodiscard]] Index size() const { return std::ssize(levels); }
  [[nodiscard]] std::string name(Index level) const {
    return numeric() ? variable.column : text(variable.column, "=", levels[level]);
  }
};

/// A known variable's column in one table, which must outlive this.
class BoundVariable {
 public:
  BoundVariable(const KnownVariable& known, const Policies& policies)
      : cuts_(known.variable.cuts), numeric_(known.numeric()) {
    if (known.variable.kind != Variable::Kind::factor) {
      numbers_ = policies.numbers(known.variable.column).data();
      return;
    }
    categories_ = &policies.categories(known.variable.column);
    std::map<std::string_view, int> places;
    for (const auto& level : known.levels) places.emplace(level, places.size());
    for (const auto& level : categories_->levels)
      level_of_.push_back(places.contains(level) ? places[level] : -1);
  }

  /// -1 for a level that the model does not know.
  [[nodiscard]] Index level(Index row) const {
    if (categories_ != nullptr) return level_of_[categories_->codes[row]];
    return std::upper_bound(cuts_.begin(), cuts_.end(), numbers_[row]) - cuts_.begin();
  }

  [[nodiscard]] double value(Index row) const { return numeric_ ? numbers_[row] : 1; }
  [[nodiscard]] const std::string& label(Index row) const {
    return categories_->levels[categories_->codes[row]];
  }

 private:
  const Categories* categories_ = nullptr;
  const double* numbers_ = nullptr;
  std::vector<int> level_of_;
  std::vector<double> cuts_;
  bool numeric_;
};

inline void add_columns(PolicyColumns& columns, const std::vector<Term>& terms) {
  for (const Term& term : terms) {
    for (const Variable& variable : term.variables)
      (variable.kind == Variable::Kind::factor ? columns.categories : columns.numbers)
          .push_back(variable.column);
  }
}

}  // namespace detail
}  // namespace runoff
