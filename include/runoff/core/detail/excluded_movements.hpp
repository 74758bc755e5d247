#pragma once

#include <runoff/core/context.hpp>
#include <runoff/core/exclusions.hpp>
#include <string>
#include <vector>

namespace runoff::detail {

[[gnu::cold]] inline std::string describe(const Exclusions& exclusions) {
  std::vector<std::string> parts;
  for (const auto& from : exclusions.link_ratios)
    parts.push_back(text("link ratio ", from.origin, ":", from.lag));
  for (const auto& cell : exclusions.cells)
    parts.push_back(text("cell ", cell.origin, ":", cell.lag));
  for (const auto& origin : exclusions.origins) parts.push_back(text("origin ", origin));
  for (const auto& diagonal : exclusions.diagonals) parts.push_back(text("diagonal ", diagonal));
  if (const auto kept = exclusions.latest_diagonals)
    parts.push_back(text("all but the latest ", counted(*kept, "diagonal")));
  return listed(parts, ", ", parts.size());
}

/// Exclusions resolved against one triangle. The movement of a cell is its increment, or the link
/// ratio that ends in it.
class ExcludedMovements {
 public:
  enum class Of { link_ratios, increments };

  ExcludedMovements(const Exclusions& exclusions, LabelScope scope, Of kind)
      : lags_(scope.axes.lags()) {
    if (!exclusions.empty()) resolve(exclusions, scope, kind);
  }

  [[nodiscard]] bool operator()(Index origin, Index lag) const {
    return !flags_.empty() && flags_[(origin * lags_) + lag] != 0;
  }

 private:
  [[gnu::cold]] void resolve(const Exclusions& exclusions, LabelScope scope, Of kind) {
    const Axes& axes = scope.axes;
    flags_.assign(axes.origins() * lags_, 0);
    for (const auto& ratio : exclusions.link_ratios) {
      const auto start = [&](const Axes& in) { return start_of_ratio(in, ratio); };
      if (const auto from = find_or_pass_over(scope, start)) set(from->origin, from->lag + 1);
    }
    for (const auto& label : exclusions.cells) {
      const auto cell =
          find_or_pass_over(scope, [&](const Axes& in) { return past_cell(in, label); });
      if (cell) set(cell->origin, cell->lag);
      if (cell && kind == Of::link_ratios) set(cell->origin, cell->lag + 1);
    }
    for (const auto& label : exclusions.origins) {
      const auto origin =
          find_or_pass_over(scope, [&](const Axes& in) { return in.origin_index(label); });
      for (Index j = 0; origin && j < lags_; ++j) set(*origin, j);
    }
    for (const auto& label : exclusions.diagonals) {
      const auto period =
          find_or_pass_over(scope, [&](const Axes& in) { return in.calendar_index(label); });
      if (period) set_diagonal(axes, *period);
    }
    if (const auto kept = exclusions.latest_diagonals) {
      if (*kept < 1)
        fail<OptionError>(Code::out_of_range, "at least 1 diagonal must be kept, not ", *kept, ".");
      for (Index k = *kept; k < axes.diagonals(); ++k) set_diagonal(axes, -k);
    }
  }

  static Cell past_cell(const Axes& axes, const CellLabel& label) {
    const Cell cell{axes.origin_index(label.origin), axes.lag_index(label.lag)};
    if (axes.past(cell.origin, cell.lag)) return cell;
    fail<OptionError>(Code::out_of_range, at_cell(axes, cell.origin, cell.lag),
                      " is in the future and cannot be excluded.");
  }

  static Cell start_of_ratio(const Axes& axes, const CellLabel& label) {
    const Cell from = past_cell(axes, label);
    if (from.lag + 1 < axes.lags() && axes.past(from.origin, from.lag + 1)) return from;
    fail<OptionError>(Code::out_of_range, "no link ratio starts at ",
                      at_cell(axes, from.origin, from.lag), ".");
  }

  void set(Index origin, Index lag) {
    if (lag >= 0 && lag < lags_) flags_[(origin * lags_) + lag] = 1;
  }

  void set_diagonal(const Axes& axes, Index period) {
    for (Index i = 0; i < axes.origins(); ++i) set(i, axes.age(i) - 1 + period);
  }

  Index lags_;
  std::vector<unsigned char> flags_;
};

}  // namespace runoff::detail
