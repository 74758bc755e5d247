#pragma once

#include <algorithm>
#include <runoff/core/detail/inline.hpp>
#include <runoff/estimators/detail/growth_model.hpp>

namespace runoff::detail {

RUNOFF_INLINE std::vector<Jet> GrowthModel::rises(Index lags,
                                                  std::optional<double> truncate) const {
  const double end = truncate.value_or(HUGE_VAL);
  const auto within = static_cast<double>(lags);
  const double wanted = truncate ? std::ceil((end - ages_.first) / ages_.step) + 1 : 2 * within;
  const auto count = static_cast<Index>(std::clamp(wanted, within, within + limits::periods));
  std::vector<Jet> all(count);
  Jet before{1};
  for (Index j = 0; j < count; ++j) {
    all[j] = before;
    before = rest(j + 1 < count ? std::min(end, ages_(j)) : end);
    all[j].add(-1, before);
  }
  return all;
}

RUNOFF_INLINE Jet GrowthModel::rest(double months) const {
  if (months == 0) return {1};
  if (std::isinf(months)) return {0};
  const double exposed = ages_.exposure.share(months, ages_.origin);
  const double x = std::log(ages_.exposure.average_age(months, ages_.origin));
  const double z = std::exp(std::min(300.0, (parameters[0] * x) - parameters[1]));
  double rest = 1 / (1 + z);
  double rise = z * rest * rest;  // dG/dt
  double turn = (2 * rest) - 1;   // d²G/dt² over that
  if (curve_ == Curve::weibull) {
    rest = std::exp(-z);
    rise = z * rest;
    turn = 1 - z;
  }
  Jet found{1 - exposed + (exposed * rest), {-exposed * rise * x, exposed * rise}};
  found.bend(-exposed * rise * turn, {x, -1});
  return found;
}

RUNOFF_INLINE void GrowthModel::estimate() {
  check_lags();
  parameters = {1.5, 1.5 * std::log(typical_age())};
  evaluate();
  for (int round = 0; round < 200 && std::isfinite(likelihood.value); ++round) {
    const bool newton = likelihood.concave();
    if (!newton && !information_.concave()) break;
    const auto step = (newton ? likelihood : information_).solved(likelihood.slope);
    const double size = std::abs(step[0]) + std::abs(step[1]);
    const auto from = parameters;
    const double before = likelihood.value;
    for (int halvings = 0; halvings < 40; ++halvings) {
      const double part = std::ldexp(std::min(1.0, 3 / size), -halvings);
      parameters = {from[0] + (part * step[0]), from[1] + (part * step[1])};
      evaluate();
      if (parameters[0] > 0 && likelihood.value >= before - (1e-13 * std::abs(before))) break;
    }
    if (newton && size < 1e-7) return find_dispersion(2);
    if (parameters[0] > 50 || parameters[1] > 40 * parameters[0]) break;
  }
  fail<FitError>(
      Code::no_estimate,
      "Clark: no growth curve fits these increments best, as happens when they do not tail off, "
      "or stop at once or fall. Try the other ",
      mention("curve"), ", or chain ladder.");
}

RUNOFF_INLINE void GrowthModel::follow(double omega, double theta) {
  parameters = {omega, omega * std::log(theta)};
  evaluate();
  if (!std::isfinite(likelihood.value))
    fail<FitError>(Code::no_estimate,
                   "Clark: that curve leaves nothing to emerge at a lag that has claims.");
  find_dispersion(0);
}

RUNOFF_INLINE void GrowthModel::add_increment(Index origin, Index from, Index to, double amount) {
  Index span = to;
  if (from + 1 < to) {
    span = std::ssize(spans_);
    spans_.push_back({from, to});
  }
  cells_.push_back({origin, span, amount});
  spans_[span].amount += amount;
  levels[level_of(origin)].amount += amount;
}

RUNOFF_INLINE void GrowthModel::check_levels(const Axes& axes) const {
  std::vector<bool> seen(levels.size(), false);
  for (const Increment& cell : cells_) seen[level_of(cell.origin)] = true;
  for (Index k = 0; k < std::ssize(levels); ++k) {
    if (seen[k] && levels[k].amount >= 0) continue;
    Message name{"the triangle"};
    Message ending{" with a premium."};
    if (premiums_.empty()) {
      name = message_of("origin ", at_origin(axes, k));
      ending = message_of(". Use ", mention("method", "clark-cape-cod"), ".");
    }
    if (!seen[k])
      fail<FitError>(Code::missing_data, "Clark: ", name, " has no known, included increment",
                     ending);
    fail<FitError>(Code::invalid_value, "Clark: the increments of ", name, " sum to ",
                   levels[k].amount, ", but a growth curve needs zero or more.");
  }
  if (std::none_of(levels.begin(), levels.end(), [](const Level& one) { return one.amount > 0; }))
    fail<FitError>(Code::too_little_data,
                   "Clark: every amount is zero, so there is nothing to fit.");
}

RUNOFF_INLINE void GrowthModel::check_lags() const {
  std::vector<Index> increments(levels.size(), 0);
  for (const Increment& cell : cells_) ++increments[level_of(cell.origin)];
  std::vector<bool> telling(spans_.size(), false);
  for (const Increment& cell : cells_) {
    const Index level = level_of(cell.origin);
    if (levels[level].amount > 0 && increments[level] > 1) telling[cell.span] = true;
  }
  if (std::count(telling.begin(), telling.end(), true) >= 3) return;
  fail<FitError>(Code::too_little_data,
                 "Clark: the origins that have claims show under three lags, which are too few to "
                 "determine a growth curve. Give ",
                 mention("omega"), " and ", mention("theta"), ", or use chain ladder.");
}

RUNOFF_INLINE double GrowthModel::typical_age() const {
  std::vector<double> counts(spans_.size(), 0);
  for (const Increment& cell : cells_) counts[cell.span] += 1;
  double sum = 0;
  double weighted = 0;
  for (std::size_t k = 0; k < spans_.size(); ++k) {
    const double mean = std::max(0.0, spans_[k].amount) / std::max(1.0, counts[k]);
    sum += mean;
    weighted += mean * ages_(spans_[k].to);
  }
  return std::max(1.0, (weighted / sum) - (ages_.exposure.end(ages_.origin) / 2));
}

RUNOFF_INLINE void GrowthModel::evaluate() {
  likelihood = {};
  information_ = {};
  Jet before{1};
  for (Span& span : spans_) {
    if (span.from + 1 != span.to) before = rest(span.from < 0 ? 0 : ages_(span.from));
    span.rise = before;
    before = rest(ages_(span.to));
    span.rise.add(-1, before);
    if (span.amount != 0) likelihood.add_log(span.amount, span.rise);
  }
  for (Level& level : levels) level.exposure = {};
  for (const Increment& cell : cells_)
    levels[level_of(cell.origin)].exposure.add(weight(cell.origin), spans_[cell.span].rise);
  for (const Level& level : levels) {
    if (level.amount == 0) continue;
    likelihood.add_log(-level.amount, level.exposure);
    information_.bend(level.value() / level.exposure.value, level.exposure.slope);
  }
  if (likelihood.concave()) return;
  for (const Increment& cell : cells_) {
    const Jet& rise = spans_[cell.span].rise;
    if (rise.value > 0) information_.bend(-ultimate(cell.origin) / rise.value, rise.slope);
  }
}

RUNOFF_INLINE void GrowthModel::find_dispersion(Index estimated) {
  Index freedom = -estimated - std::count_if(levels.begin(), levels.end(),
                                             [](const Level& one) { return one.amount > 0; });
  double sum = 0;
  for (const Increment& cell : cells_) {
    const double mean = ultimate(cell.origin) * spans_[cell.span].rise.value;
    if (mean <= 0) continue;
    sum += (cell.amount - mean) * (cell.amount - mean) / mean;
    ++freedom;
  }
  if (freedom > 0) dispersion = sum / static_cast<double>(freedom);
}

}  // namespace runoff::detail
