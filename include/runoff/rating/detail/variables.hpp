#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <runoff/core/detail/plain_number.hpp>
#include <runoff/rating/rating_options.hpp>
#include <runoff/rating/terms.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace runoff::detail {

/// Levels that are all numbers sort as numbers.
inline void sort_levels(std::vector<std::string>& levels) {
  const bool numbers = std::all_of(levels.begin(), levels.end(), [&](const auto& level) {
    return plain_number(level).has_value();
  });
  std::vector<std::pair<double, std::string>> keyed;
  for (auto& level : levels)
    keyed.emplace_back(numbers ? plain_number(level).value_or(0) : 0, std::move(level));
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
        fail<InputError>(Code::duplicate, "column ", in_quotes(variable.column),
                         " lists a level twice.");
    } else if (numeric()) {
      levels = {""};
      base = -1;
    } else {
      const bool finite =
          std::all_of(cuts.begin(), cuts.end(), [](double cut) { return std::isfinite(cut); });
      if (cuts.empty() || !finite ||
          std::adjacent_find(cuts.begin(), cuts.end(), std::greater_equal<>()) != cuts.end()) {
        fail<OptionError>(Code::out_of_range, "the cuts of ", in_quotes(variable.column),
                          " must be finite and rising.");
      }
      levels = {text("under ", cuts[0])};
      for (std::size_t k = 1; k < cuts.size(); ++k)
        levels.push_back(text(cuts[k - 1], " to ", cuts[k]));
      levels.push_back(text(cuts.back(), " up"));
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
    for (const Variable& variable : term.variables) {
      auto& names = variable.kind == Variable::Kind::factor ? columns.categories : columns.numbers;
      names.push_back(variable.column);
    }
  }
}

/// The exposure is the last of the numbers.
inline PolicyColumns pricing_columns(const RatingOptions& options) {
  PolicyColumns needed;
  add_columns(needed, options.terms);
  if (options.exposure) needed.numbers.push_back(*options.exposure);
  if (options.cluster) needed.categories.push_back(*options.cluster);
  return needed;
}

}  // namespace runoff::detail
