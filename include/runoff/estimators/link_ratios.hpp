#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <limits>
#include <optional>
#include <runoff/core/detail/excluded_movements.hpp>
#include <runoff/core/exclusions.hpp>
#include <runoff/core/triangle.hpp>
#include <runoff/estimators/tail.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace runoff {

/// How link ratios are averaged. Each value is Mack's (1999) alpha: the weight is C^alpha.
enum class Averaging { simple = 0, volume = 1, regression = 2 };

constexpr std::string_view name_of(Averaging averaging) {
  constexpr std::array<std::string_view, 3> names{"simple", "volume", "regression"};
  return names.at(static_cast<std::size_t>(averaging));
}

/// A factor chosen by judgement, for the step that starts at this lag.
struct SelectedFactor {
  std::string lag;
  double factor = 1;
};

/// The judgement behind a set of development factors.
struct DevelopmentOptions {
  Averaging averaging = Averaging::volume;
  Exclusions exclude = {};
  int drop_high = 0;  ///< The highest so many link ratios of each step, after the exclusions.
  int drop_low = 0;
  std::vector<SelectedFactor> selected = {};
  Tail tail = {};
};

/// The pairs of neighbouring cumulative cells that count. This one mask drives factors, sigmas,
/// degrees of freedom, simulation and the one-year view. Step j goes from lag j to lag j + 1.
template <std::floating_point Real = double>
class LinkRatios {
 public:
  explicit LinkRatios(const Triangle<Cumulative, Real>& triangle,
                      const DevelopmentOptions& options = {})
      : triangle_(triangle),
        averaging_(options.averaging),
        used_(triangle_.origins() * triangle_.lags(), 0) {
    if (options.drop_high < 0 || options.drop_low < 0) {
      detail::fail<OptionError>("the number of link ratios to drop cannot be negative.");
    }
    const detail::ExcludedMovements excluded(options.exclude, triangle_.axes(),
                                             detail::ExcludedMovements::Of::link_ratios);
    bool any_zero = false;
    bool any_negative = false;
    for (Index i = 0; i < origins(); ++i) {
      for (Index j = 0, last = triangle_.latest_lag(i); j < last; ++j) {
        const auto from = triangle_(i, j);
        if (!from || !triangle_.observed(i, j + 1) || excluded(i, j + 1)) continue;
        any_zero |= *from == 0;
        any_negative |= *from < 0;
        flag(i, j) = 1;
      }
    }
    if (options.drop_high > 0 || options.drop_low > 0)
      drop_extremes(options.drop_high, options.drop_low);
    if (any_zero) note_zeros();
    if (any_negative) note_negatives();
  }

  [[nodiscard]] const Triangle<Cumulative, Real>& triangle() const { return triangle_; }
  [[nodiscard]] Averaging averaging() const { return averaging_; }
  [[nodiscard]] Index origins() const { return triangle_.origins(); }
  [[nodiscard]] Index steps() const { return triangle_.lags() - 1; }
  [[nodiscard]] const Notes& notes() const { return notes_; }

  [[nodiscard]] bool used(Index origin, Index step) const {
    return used_[(step * origins()) + origin] != 0;
  }

  /// The ratio itself, used or not. Empty if a cell is missing or the first is zero.
  [[nodiscard]] std::optional<Real> operator()(Index origin, Index step) const {
    const auto from = triangle_(origin, step);
    const auto to = triangle_(origin, step + 1);
    if (!from || !to || *from == 0) return std::nullopt;
    return *to / *from;
  }

  /// Calls `visit(origin, from, to)` for each pair of a step that counts.
  template <class Visit>
  void for_each(Index step, const Visit& visit) const {
    const unsigned char* const flags = used_.data() + (step * origins());
    for (Index i = 0, end = origins(); i < end; ++i) {
      if (flags[i] != 0)
        visit(i, detail::known_value(triangle_, i, step),
              detail::known_value(triangle_, i, step + 1));
    }
  }

  /// The weight C^alpha of the ratio that starts from `from`.
  [[nodiscard]] Real weight(Real from) const {
    if (averaging_ == Averaging::volume) return from;
    if (averaging_ == Averaging::simple) return from == 0 ? 0 : 1;
    return from * from;
  }

  /// The variance of the next cell, for a sigma of 1: |C|^(2 - alpha).
  [[nodiscard]] Real unit_variance(Real from) const {
    if (averaging_ == Averaging::volume) return std::abs(from);
    return averaging_ == Averaging::simple ? from * from : Real{1};
  }

  [[nodiscard]] std::string step_label(Index step) const {
    return triangle_.axes().step_label(step);
  }

 private:
  unsigned char& flag(Index origin, Index step) { return used_[(step * origins()) + origin]; }

  /// A rise from zero ranks as an infinite ratio.
  [[gnu::cold]] void drop_extremes(Index high, Index low) {
    std::vector<std::string> spared;
    for (Index j = 0; j < steps(); ++j) {
      std::vector<std::pair<Real, Index>> ranked;
      for_each(j, [&](Index i, Real from, Real to) {
        constexpr Real infinity = std::numeric_limits<Real>::infinity();
        if (from != 0 || to != 0) ranked.emplace_back(from != 0 ? to / from : to * infinity, i);
      });
      if (std::ssize(ranked) <= high + low) {
        spared.push_back(step_label(j));
        continue;
      }
      for (Index k = 0; k < low + high; ++k) {
        const auto extreme = k < low ? std::min_element(ranked.begin(), ranked.end())
                                     : std::max_element(ranked.begin(), ranked.end());
        flag(extreme->second, j) = 0;
        ranked.erase(extreme);
      }
    }
    if (spared.empty()) return;
    notes_.push_back(detail::text("No high or low link ratio is dropped at ",
                                  detail::listed(spared), ", where none would be left."));
  }

  /// Names the first few pairs that start at zero, or else below it. Empty if there are none.
  [[nodiscard]] std::string starts_where(bool zero) const {
    constexpr std::size_t most = 4;
    std::vector<std::string> names;
    names.reserve(most);
    std::size_t count = 0;
    for (Index j = 0; j < steps(); ++j) {
      for_each(j, [&](Index i, Real from, Real /*to*/) {
        if ((zero ? from == 0 : from < 0) && ++count <= most)
          names.push_back(triangle_.axes().cell_name(i, j));
      });
    }
    return detail::listed(names, "; ", most, count - names.size());
  }

  void note_zeros() {
    const std::string cells = starts_where(true);
    if (cells.empty()) return;
    notes_.push_back(detail::text(
        "A zero has no link ratio (", cells, "). The pair counts ",
        averaging_ == Averaging::volume ? "in the factor, but not" : "neither in the factor nor",
        " in sigma."));
  }

  void note_negatives() {
    const std::string cells = starts_where(false);
    if (cells.empty()) return;
    notes_.push_back(detail::warning("A cumulative amount is negative (", cells,
                                     "), which makes its link ratio meaningless. Variances use its "
                                     "size. Correct the cell, or exclude it."));
  }

  Triangle<Cumulative, Real> triangle_;
  Averaging averaging_;
  std::vector<unsigned char> used_;
  Notes notes_;
};

}  // namespace runoff
