#pragma once

#include <array>
#include <runoff/analysis/detail/review/output/columns.ipp>
#include <runoff/analysis/detail/review/what_if/stresses.ipp>

/// The usual sensitivities. Each changes the selected payments, and fits and simulates nothing.
namespace runoff::detail {

/// Adds up changes to a line's payments.
class ImpactSum {
 public:
  ImpactSum(const Axes& axes, const Discount& discount) : axes_(&axes), discount_(&discount) {}

  void pay(Index period, double amount) {
    sum_.reserve += amount;
    sum_.present_value += amount * discount_->factor(years_until(period, *axes_, *discount_));
  }

  /// `factor(period)` times each of them.
  template <std::invocable<Index> Factor>
  void pay(const Forecast<>& payments, const Factor& factor) {
    std::vector<double> by_period(payments.periods() + 1);
    for (const auto& [i, j, weight] : payments.total_weights())
      by_period[payments.period(i, j)] += payments(i, j);
    for (Index period = 1; period < std::ssize(by_period); ++period)
      pay(period, factor(period) * by_period[period]);
  }

  /// By the sizes of an origin's payments, or at once if it has none.
  void spread(double amount, const Forecast<>& payments, Index origin) {
    const Weights<> cells = payments.origin_weights(origin);
    double size = 0;
    for (const auto& cell : cells) size += std::abs(payments(origin, cell.lag));
    if (size == 0) return pay(1, amount);
    for (const auto& cell : cells)
      pay(payments.period(origin, cell.lag), amount * std::abs(payments(origin, cell.lag)) / size);
  }

  [[nodiscard]] const Impact& sum() const { return sum_; }

 private:
  const Axes* axes_;
  const Discount* discount_;
  Impact sum_;
};

/// Of paying `other` on the curve `shifted`, in place of the selected ones on the line's.
inline Impact effect_of(const Forecast<>& other, const Discount& shifted, const LineReview& line) {
  const auto value = [](const Forecast<>& payments, const Discount& curve) {
    ImpactSum all(payments.axes(), curve);
    all.pay(payments, [](Index /*period*/) { return 1.0; });
    return all.sum();
  };
  const Impact after = value(other, shifted);
  const Impact before = value(line.payments, line.discount);
  return {after.reserve - before.reserve, after.present_value - before.present_value};
}

/// A share of each ultimate, paid in the period after the data's last lag.
inline Impact tail_effect(const LineReview& line, double share) {
  const Axes& axes = line.payments.axes();
  ImpactSum effect(axes, line.discount);
  for (Index i = 0; i < axes.origins(); ++i) {
    const double ultimate = line.selected.origins[i].ultimate.value();
    effect.pay(line.payments.period(i, axes.lags()), share * ultimate);
  }
  return effect.sum();
}

/// A share of each premium, or else of each ultimate, on the part that is yet to emerge.
inline Impact loss_ratio_effect(const LineReview& line, double share, bool of_premium) {
  ImpactSum effect(line.payments.axes(), line.discount);
  for (Index i = 0; i < line.payments.origins(); ++i) {
    const Reserve<>& origin = line.selected.origins[i];
    const double ultimate = origin.ultimate.value();
    if (ultimate <= 0) continue;
    const double to_emerge = std::clamp(origin.ibnr.value_or(origin.reserve) / ultimate, 0.0, 1.0);
    const double base = of_premium ? line.premiums[i] : ultimate;
    effect.spread(share * base * to_emerge, line.payments, i);
  }
  return effect.sum();
}

inline Impact inflation_effect(const LineReview& line, double rate) {
  const Axes& axes = line.payments.axes();
  ImpactSum effect(axes, line.discount);
  effect.pay(line.payments,
             [&](Index period) { return inflation_factor(rate, period, axes, line.discount) - 1; });
  return effect.sum();
}

/// A line that lacks the method, or could not fit it, keeps its selection.
inline Impact effect_alone(const LineReview& line, const LineChoices& choices,
                           const std::string& name) {
  const MethodResult* alone = find_named(line.methods, name);
  if (alone == nullptr || !alone->summary) return {};
  SelectedUltimates selected{.methods = line.methods, .parts = line.parts};
  for (MethodResult& method : selected.methods)
    method.weights.assign(method.weights.size(), method.name == name ? 1 : 0);
  for (const Reserve<>& origin : alone->summary->origins)
    selected.ultimates.push_back(origin.ultimate.value());
  Forecast<> payments = time_payments(line.experience, choices, selected).payments;
  if (line.early_close)
    payments = project_to_valuation(line.experience, choices, selected, payments).payments;
  return effect_of(payments, line.discount, line);
}

/// Those that some line has fitted. A lone method is not an alternative.
inline std::vector<std::string> methods_to_compare(const BookReview& whole) {
  std::vector<std::string> names;
  for (const LineReview& line : whole.lines) {
    for (const MethodResult& one : line.methods) {
      if (one.summary && !is_among(names, one.name)) names.push_back(one.name);
    }
  }
  if (names.size() == 1) names.clear();
  return names;
}

inline std::vector<Sensitivity> sensitivities_of(const BookReview& whole, const ReviewData& data) {
  const std::vector<LineReview>& lines = whole.lines;
  std::vector<Sensitivity> all;
  const auto add = [&](const std::string& subject, const std::string& change, const auto& effect) {
    Sensitivity& row = all.emplace_back(Sensitivity{subject, change});
    for (std::size_t k = 0; k < lines.size(); ++k) {
      const Impact& own = row.lines.emplace_back(effect(k));
      row.total.reserve += own.reserve;
      row.total.present_value += own.present_value;
    }
  };
  const auto add_both = [&](const char* subject, double size, const char* unit,
                            const auto& effect) {
    for (const double change : {-size, size}) {
      add(subject, text(change > 0 ? "+" : "", 100 * change, unit),
          [&](std::size_t k) { return effect(lines[k], change); });
    }
  };
  const auto lacks_premiums = [](const LineReview& line) { return line.premiums.empty(); };
  const bool of_premium = std::none_of(lines.begin(), lines.end(), lacks_premiums);

  add_both("tail", 0.01, "%", tail_effect);
  add_both("loss ratio", 0.05, of_premium ? " points" : "%",
           [&](const LineReview& line, double change) {
             return loss_ratio_effect(line, change, of_premium);
           });
  add_both("inflation", 0.01, " point", inflation_effect);
  add_both("discount rate", 0.01, " point", [&](const LineReview& line, double change) {
    Discount other = shifted_curve(line.discount, change);
    for (double& rate : other.rates) rate = std::max(rate, -0.999);
    return effect_of(line.payments, other, line);
  });
  for (const std::string& name : methods_to_compare(whole)) {
    add("method " + name, "alone",
        [&](std::size_t k) { return effect_alone(lines[k], data.lines[k], name); });
  }
  return all;
}

}  // namespace runoff::detail
