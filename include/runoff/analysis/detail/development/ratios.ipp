#pragma once

#include <runoff/analysis/review_development.hpp>
#include <runoff/core/detail/lists.hpp>
#include <runoff/io/heat_maps.hpp>

/// Each link ratio, with the reason that it does not count.
namespace runoff::detail {

/// The exclusions that name the link ratio of an origin and a step.
inline std::vector<RatioExclusion> exclusions_naming(const Exclusions& exclude, const Axes& axes,
                                                     Index i, Index j) {
  std::vector<RatioExclusion> found;
  const std::string& origin = axes.origin_label(i);
  const auto look_for = [&](const char* option, const std::vector<CellLabel>& cells, Index lag) {
    const auto is_it = [&](const CellLabel& cell) {
      return cell.origin == origin && cell.lag == axes.lag_label(lag);
    };
    if (std::any_of(cells.begin(), cells.end(), is_it))
      found.push_back({option, text(origin, ":", axes.lag_label(lag))});
  };
  look_for("exclude-ratio", exclude.link_ratios, j);
  look_for("exclude-cell", exclude.cells, j);
  look_for("exclude-cell", exclude.cells, j + 1);
  if (is_among(exclude.origins, origin)) found.push_back({"exclude-origin", origin});
  const std::string diagonal = axes.calendar_label(axes.calendar(i, j + 1));
  if (is_among(exclude.diagonals, diagonal)) found.push_back({"exclude-diagonal", diagonal});
  return found;
}

/// The link ratios that count as each rule is added to those before, in the order that they apply.
class RatioRules {
 public:
  RatioRules(const Triangle<Cumulative>& triangle, const DevelopmentOptions& options) {
    DevelopmentOptions so_far{.least_ratios = options.least_ratios,
                              .edited_ratios = options.edited_ratios};
    const auto add = [&](const char* option) {
      stages_.emplace_back(option, LinkRatios<>(triangle, so_far));
    };
    add("link-ratios");
    so_far.exclude = options.exclude;
    add("latest-diagonals");
    so_far.drop_above = options.drop_above;
    so_far.drop_below = options.drop_below;
    add("drop-below");
    so_far.latest_ratios = options.latest_ratios;
    for (const StepChoice& own : options.by_step)
      so_far.by_step.push_back({.lag = own.lag, .latest_ratios = own.latest_ratios});
    add("latest-ratios");
    so_far.drop_low = options.drop_low;
    for (const StepChoice& own : options.by_step)
      so_far.by_step.push_back({.lag = own.lag, .drop_low = own.drop_low});
    add("drop-low");
    drop_above_ = options.drop_above.value_or(HUGE_VAL);
  }

  /// For a link ratio that does not count, and that no exclusion names.
  [[nodiscard]] std::string first_to_drop(const StudiedRatio& one) const {
    const bool is_above = one.ratio.value_or(std::copysign(HUGE_VAL, one.to)) > drop_above_;
    for (const auto& [option, ratios] : stages_) {
      if (ratios.used(one.origin, one.step)) continue;
      return option == "drop-below" && is_above ? "drop-above" : option;
    }
    return "drop-high";
  }

 private:
  std::vector<std::pair<std::string, LinkRatios<>>> stages_;
  double drop_above_ = 0;
};

inline std::vector<StudiedRatio> studied_ratios(const LinkRatios<>& ratios,
                                                const DevelopmentOptions& options) {
  const Triangle<Cumulative>& triangle = ratios.triangle();
  const RatioRules rules(triangle, options);
  std::vector<UsualRatio> usual;
  for (Index j = 0; j < ratios.steps(); ++j) usual.push_back(usual_ratio(ratios, j));

  std::vector<StudiedRatio> all;
  for (const auto [i, j] : triangle.cells()) {
    if (j == ratios.steps() || !triangle.observed(i, j + 1)) continue;
    StudiedRatio& one = all.emplace_back();
    one = {i, j, triangle.at(i, j), ratios.end_of(i, j), ratios(i, j)};
    if (one.ratio && !std::isfinite(*one.ratio)) one.ratio.reset();
    if (one.ratio) one.heat = usual[j].heat(*one.ratio);
    if (ratios.used(i, j)) continue;
    one.left_out = exclusions_naming(options.exclude, triangle.axes(), i, j);
    if (one.left_out.empty()) one.left_out.push_back({rules.first_to_drop(one)});
  }
  return all;
}

}  // namespace runoff::detail
