#pragma once

#include <cmath>
#include <concepts>
#include <limits>
#include <optional>
#include <runoff/core/detail/excluded_movements.hpp>
#include <runoff/core/triangle.hpp>
#include <runoff/estimators/detail/cell_judgement.hpp>
#include <runoff/estimators/development.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

namespace detail {

/// The steps among the first `count` that pass a test, as a list placed at the first. Empty if
/// there are none.
template <std::predicate<Index> Test>
std::optional<Message> steps_where(const Axes& axes, Index count, const Test& test) {
  std::optional<Message> found;
  std::vector<std::string> labels;  // Nearly every fit lists one step, which needs none of these.
  for (Index j = 0; j < count; ++j) {
    if (!test(j)) continue;
    if (!found) {
      found = at_step(axes, j);
      continue;
    }
    if (labels.empty()) labels.push_back(found->text);
    labels.push_back(axes.step_label(j));
  }
  if (found && !labels.empty()) found->text = listed(labels);
  return found;
}

/// A step's link ratios with their origins, in order of origin.
using StepRatios = std::vector<std::pair<long double, Index>>;

/// Drops those that the options leave out. False if some were spared, as too few would be left.
bool thin_out(StepRatios& kept, const DevelopmentOptions& options, const StepChoice& choice);

}  // namespace detail

/// The pairs of neighbouring cumulative cells that count. This one mask drives factors, sigmas,
/// degrees of freedom, simulation and the one-year view. Step j goes from lag j to lag j + 1.
template <std::floating_point Real = double>
class LinkRatios {
 public:
  explicit LinkRatios(const Triangle<Cumulative, Real>& triangle,
                      const DevelopmentOptions& options = {})
      : triangle_(triangle),
        averaging_(options.averaging == Averaging::geometric ? Averaging::simple
                                                             : options.averaging),
        used_(triangle_.origins() * triangle_.lags(), 0) {
    const detail::ExcludedMovements excluded(options.exclude, triangle_,
                                             detail::ExcludedMovements::Of::link_ratios);
    bool any_zero = false;
    bool any_negative = false;
    unsigned char* const flags = used_.data();
    for (Index i = 0, count = origins(); i < count; ++i) {
      const Real* const row = detail::raw_row(triangle_, i);
      for (Index j = 0, last = triangle_.latest_lag(i); j < last; ++j) {
        if (std::isunordered(row[j], row[j + 1]) || excluded(i, j + 1)) continue;
        any_zero |= row[j] == 0;
        any_negative |= row[j] < 0;
        flags[(j * count) + i] = 1;
      }
    }
    if (!options.edited_ratios.empty()) edit(options);
    if (detail::may_drop_ratios(options)) thin_out(options);
    if (any_zero) note_zeros();
    if (any_negative) note_negatives();
  }

  [[nodiscard]] const Triangle<Cumulative, Real>& triangle() const { return triangle_; }
  /// That of the weights, and so never geometric.
  [[nodiscard]] Averaging averaging() const { return averaging_; }
  [[nodiscard]] Index origins() const { return triangle_.origins(); }
  [[nodiscard]] Index steps() const { return triangle_.lags() - 1; }
  [[nodiscard]] const Remarks& remarks() const { return remarks_; }
  [[nodiscard]] const Notes& notes() const { return remarks_.notes(); }

  [[nodiscard]] bool used(Index origin, Index step) const {
    return used_[(step * origins()) + origin] != 0;
  }

  /// The ratio itself, used or not. Empty if a cell is missing or the first is zero.
  [[nodiscard]] std::optional<Real> operator()(Index origin, Index step) const {
    const auto from = triangle_(origin, step);
    const auto to = triangle_(origin, step + 1);
    if (!from || !to || *from == 0) return std::nullopt;
    return end_of(origin, step) / *from;
  }

  /// The amount at the end of a step that is past. For an edited ratio, the one that it implies.
  [[nodiscard]] Real end_of(Index origin, Index step) const {
    return ends()[(origin * triangle_.lags()) + step];
  }

  /// Calls `visit(origin, from, to)` for each pair of a step that counts.
  template <class Visit>
  void for_each(Index step, const Visit& visit) const {
    const unsigned char* const flags = used_.data() + (step * origins());
    const Real* const from = detail::raw_row(triangle_, 0) + step;
    const Real* const to = ends() + step;
    for (Index i = 0, end = origins(), width = triangle_.lags(); i < end; ++i) {
      if (flags[i] != 0) visit(i, from[i * width], to[i * width]);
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

  [[nodiscard]] const Real* ends() const {
    return edited_ends_.empty() ? detail::raw_row(triangle_, 0) + 1 : edited_ends_.data();
  }

  [[gnu::cold]] void edit(const DevelopmentOptions& options) {
    constexpr double rounding = 5.1e-4;  // Of a ratio that is written to three decimals.
    const Axes& axes = triangle_.axes();
    const Index width = triangle_.lags();
    std::vector<Real> edited(ends(), ends() + ((origins() * width) - 1));
    detail::RatioEdits edits;
    for (const auto& [from, ratio] : detail::past_edits(options, triangle_)) {
      const auto [i, j] = from;
      const std::optional<Real> own = (*this)(i, j);
      if (!own && ratio)
        detail::fail<OptionError>(Code::out_of_range, "no link ratio starts at ",
                                  detail::at_cell(axes, i, j),
                                  ", so none can be given. Leave it blank.");
      if (!own) continue;
      ++edits.seen;
      if (!ratio) {
        flag(i, j) = 0;
        edits.left_out.push_back(from);
        continue;
      }
      if (std::abs(*ratio - static_cast<double>(*own)) > rounding) edits.changed.push_back(from);
      edited[(i * width) + j] = triangle_.at(i, j) * static_cast<Real>(*ratio);
    }
    edited_ends_ = std::move(edited);
    edits.remark(remarks_, axes);
  }

  /// A rise from zero ranks as an infinite ratio. A pair of zeros has no rank, and stays.
  [[gnu::cold]] void thin_out(const DevelopmentOptions& options) {
    const std::vector<StepChoice> choices = detail::choices_by_step(options, triangle_);
    std::vector<bool> spared;
    for (Index j = 0; j < steps(); ++j) {
      detail::StepRatios kept;
      for_each(j, [&](Index i, Real from, Real to) {
        if (from == 0 && to == 0) return;
        kept.emplace_back(from != 0 ? to / from : to * std::numeric_limits<Real>::infinity(), i);
        flag(i, j) = 0;
      });
      spared.push_back(!detail::thin_out(kept, options, choices[j]));
      for (const auto& [ratio, origin] : kept) flag(origin, j) = 1;
    }
    const auto is_spared = [&](Index j) -> bool { return spared[j]; };
    if (const auto where = detail::steps_where(triangle_.axes(), steps(), is_spared)) {
      remarks_.add(Code::ratios_spared, "No high or low link ratio is dropped at ", *where,
                   ", where ", options.least_ratios == 1 ? "none" : "too few", " would be left.");
    }
  }

  /// The cells that start a pair which counts, and whose amounts pass a test.
  template <std::predicate<Real> Test>
  [[nodiscard]] std::vector<Cell> starts_where(const Test& test) const {
    std::vector<Cell> cells;
    for (Index j = 0; j < steps(); ++j) {
      for_each(j, [&](Index i, Real from, Real /*to*/) {
        if (test(from)) cells.push_back({i, j});
      });
    }
    return cells;
  }

  void note_zeros() {
    const auto cells = starts_where([](Real from) { return from == 0; });
    if (cells.empty()) return;
    remarks_.add(
        Code::zero_denominator, "A zero has no link ratio (",
        detail::at_first_cells(triangle_.axes(), cells),
        "). The zero and the amount after it count ",
        averaging_ == Averaging::volume ? "in the factor, but not" : "neither in the factor nor",
        " in sigma.");
  }

  void note_negatives() {
    const auto cells = starts_where([](Real from) { return from < 0; });
    if (cells.empty()) return;
    remarks_.add(Code::negative_cumulative, "A cumulative amount is negative (",
                 detail::at_first_cells(triangle_.axes(), cells),
                 "), which makes its link ratio meaningless. Variances use its size. Correct the "
                 "cell, or exclude it.");
  }

  Triangle<Cumulative, Real> triangle_;
  Averaging averaging_;
  std::vector<unsigned char> used_;
  std::vector<Real> edited_ends_;  ///< By origin and step. Empty if no ratio is edited.
  Remarks remarks_;
};

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/estimators/detail/link_ratios.ipp>
#endif
