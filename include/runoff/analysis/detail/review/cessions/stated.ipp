#pragma once

#include <runoff/analysis/detail/review/cessions/flows.ipp>
#include <runoff/analysis/detail/review/steps/origin_names.ipp>

/// The cessions of a line that has ceded triangles or a selected ratio.
namespace runoff::detail {

inline void check_ceded_ratio(double ratio) {
  if (ratio >= 0 && ratio <= 1) return;
  fail<OptionError>(Code::out_of_range,
                    "a ceded ratio is a fraction from 0 to 1, such as 0.3, not ", ratio, ".");
}

/// Each origin's, if it has one. Of two that name an origin, the one with fewer origins holds.
inline std::vector<std::optional<double>> ceded_ratios(const CededChoice& choice,
                                                       LabelScope scope) {
  const Index origins = scope.axes.origins();
  if (choice.ratio) check_ceded_ratio(*choice.ratio);
  std::vector<std::optional<double>> ratios(origins, choice.ratio);
  std::vector<Index> widths(origins, origins + 1);
  for (const auto& [names, ratio] : choice.origins) {
    check_ceded_ratio(ratio);
    const std::vector<Index> rows = origins_named_in_part(scope, names);
    for (const Index i : rows) {
      if (widths[i] == std::ssize(rows) && ratios[i] != ratio) {
        fail<OptionError>(Code::conflicting_options, "origin ", at_origin(scope.axes, i),
                          " has two ceded ratios.");
      }
      if (widths[i] <= std::ssize(rows)) continue;
      widths[i] = std::ssize(rows);
      ratios[i] = ratio;
    }
  }
  return ratios;
}

/// Ceded triangles, by the origins of the gross ones. An origin that they lack has ceded nothing.
class CededData {
 public:
  /// The line must have ceded triangles.
  CededData(const GrossLine& line, const LineFlows& gross)
      : amounts_(gross.size()),
        projected_paid_(line.projected_paid),
        projected_cost_(line.projected_cost) {
    projected_paid_.resize(gross.size());
    projected_cost_.resize(gross.size());
    for (const OriginFlows& origin : gross)
      growth_.push_back(growth_by(line.inflation, origin, line));
    const CededChoice& choice = line.choices.ceded.value();
    const Experience& data = choice.data.value();
    const Forecast<> to_date = no_payments(data.with_measure(Measure::paid));
    const std::optional<Summary<>> projected = projection(line);
    const auto& labels = line.payments.axes().labels().origins;
    for (Index k = 0; k < to_date.origins(); ++k) {
      const Index i = position_of_origin(labels, data.axes().origin_label(k));
      if (i == std::ssize(labels) || !to_date.latest(k)) {
        fail<OptionError>(Code::mismatched_data, "origin ", at_origin(data.axes(), k),
                          " of the ceded data is not in the gross data, or has no latest amount.");
      }
      amounts_[i] = {.latest = to_date.latest(k), .case_reserves = to_date.case_reserves(k)};
      if (projected) amounts_[i].ultimate = projected->origins[k].ultimate;
      has_case_ = has_case_ || to_date.case_reserves(k).has_value();
    }
  }

  /// The IBNR is `ratio` times the gross, and without case reserves the whole reserve is.
  [[nodiscard]] OriginFlows flows(const LineFlows& gross, Index i,
                                  std::optional<double> ratio) const {
    const OriginFlows& whole = gross[i];
    const Reserve<>& own = amounts_[i];
    const double share = ratio.value_or(share_to_date(gross, i));
    const double paid = own.latest.value_or(0) + (share * projected_paid_[i]);
    double reserve = share * whole.reserve();
    if (on_incurred(whole))
      reserve += own.case_reserves.value_or(0) - (share * whole.case_reserves.value_or(0));
    if (own.ultimate && !ratio)
      reserve = (*own.ultimate + (share * projected_cost_[i]) - paid) * growth_[i];

    const double of_reserve = whole.reserve() != 0 ? reserve / whole.reserve() : share;
    OriginFlows ceded = whole.times(std::clamp(of_reserve, 0.0, 1.0));
    ceded.shift_reserve(reserve - ceded.reserve());
    ceded.paid = paid;
    if (whole.case_reserves)
      ceded.case_reserves =
          has_case_ ? own.case_reserves.value_or(0) : share * *whole.case_reserves;
    return ceded;
  }

 private:
  static double growth_by(double rate, const OriginFlows& inflated, const GrossLine& line) {
    if (rate == 0) return 1;
    const double years_a_period = line.payments.axes().lag_months() / 12.0;
    double before = 0;
    double period = 0.5;
    for (const double share : inflated.timing())
      before += share / std::pow(1 + rate, years_a_period * period++);
    return 1 / before;
  }

  static std::optional<Summary<>> projection(const GrossLine& line) {
    const CededChoice& choice = line.choices.ceded.value();
    if (!choice.method) return std::nullopt;
    const MethodChoice* method = find_named(line.choices.methods, *choice.method);
    if (method == nullptr) {
      fail<OptionError>(Code::unknown_name,
                        no_such("method", *choice.method, names_in(line.choices.methods)));
    }
    const Experience data = choice.data.value().with_exposure(line.payments.axes().exposure());
    const LineChoices alone{
        .name = line.choices.name, .methods = {*method}, .elapsed = line.choices.elapsed};
    const MethodResult result = fit_methods(Book({{line.choices.name, data}}), alone).at(0);
    if (result.summary) return result.summary;
    fail<OptionError>(Code::no_result, "method ", at_method(method->name),
                      " cannot be fitted to the ceded data: ", refusal_of(result));
  }

  [[nodiscard]] bool on_incurred(const OriginFlows& gross) const {
    return has_case_ && gross.case_reserves.has_value();
  }

  /// An origin with no gross amount yet takes the whole line's.
  [[nodiscard]] double share_to_date(const LineFlows& gross, Index origin) const {
    const auto share = [&](Index first, Index end) -> std::optional<double> {
      double ceded = 0;
      double whole = 0;
      for (Index i = first; i < end; ++i) {
        ceded += amounts_[i].latest.value_or(0);
        whole += gross[i].paid - projected_paid_[i];
        if (!on_incurred(gross[i])) continue;
        ceded += amounts_[i].case_reserves.value_or(0);
        whole += gross[i].case_reserves.value_or(0);
      }
      return whole > 0 ? std::optional(std::clamp(ceded / whole, 0.0, 1.0)) : std::nullopt;
    };
    return share(origin, origin + 1).value_or(share(0, std::ssize(gross)).value_or(0));
  }

  std::vector<Reserve<>> amounts_;
  std::vector<double> projected_paid_;
  std::vector<double> projected_cost_;
  std::vector<double> growth_;  ///< Of each reserve, from further inflation.
  bool has_case_ = false;
};

/// The data's own, on the gross axes. An origin that they lack has ceded nothing.
inline void set_stated_past(LineFlows& ceded, const Experience& data, const Axes& gross) {
  const auto set = [&](Measure measure, std::vector<double> OriginFlows::* past) {
    for (OriginFlows& origin : ceded)
      std::fill((origin.*past).begin(), (origin.*past).end(), data.has(measure) ? 0 : unknown_past);
    if (!data.has(measure)) return;
    const Triangle<Cumulative> triangle = data.triangle(measure);
    for (Index k = 0; k < triangle.origins(); ++k) {
      const Index i = position_of_origin(gross.labels().origins, data.axes().origin_label(k));
      ceded.at(i).*past = past_at_ages(triangle, k, gross, std::ssize(ceded.at(i).*past));
    }
  };
  set(Measure::paid, &OriginFlows::past_paid);
  set(Measure::case_reserves, &OriginFlows::past_case);
}

inline void check_ceded_choice(const GrossLine& line) {
  const CededChoice& choice = line.choices.ceded.value();
  if (!choice.data && choice.method)
    fail<OptionError>(Code::missing_option, "a ceded 'method' needs ceded 'data' to project.");
  if (!choice.is_stated() && !choice.curve)
    fail<OptionError>(Code::missing_option,
                      "'ceded' needs a 'ratio', 'origins', 'data' or a curve.");
  if (choice.method && choice.ratio) {
    fail<OptionError>(Code::conflicting_options,
                      "give a ceded 'method' or a 'ratio', not both. 'origins' may have ratios.");
  }
  const auto valuation = line.payments.axes().valuation();
  const auto own = choice.data ? choice.data->axes().valuation() : std::nullopt;
  if (own && valuation && *valuation - *own != line.choices.months_projected) {
    fail<OptionError>(Code::mismatched_data, "the ceded data end at ", to_string(*own),
                      ", and the gross data do not.");
  }
}

inline LineFlows stated_flows(const GrossLine& line, const LineFlows& gross) try {
  if (!line.choices.ceded) return nothing_of(gross);
  check_ceded_choice(line);
  const auto ratios = ceded_ratios(*line.choices.ceded, line.payments);
  LineFlows ceded;
  if (!line.choices.ceded->data) {
    for (std::size_t i = 0; i < gross.size(); ++i)
      ceded.push_back(gross[i].times(ratios[i].value_or(0)));
    return ceded;
  }
  const CededData data(line, gross);
  for (Index i = 0; i < std::ssize(gross); ++i) ceded.push_back(data.flows(gross, i, ratios[i]));
  set_stated_past(ceded, *line.choices.ceded->data, line.experience.axes());
  return ceded;
} catch (const OptionError& error) {
  fail_at(in_line(line.choices.ceded.value().source, line.choices.name), error);
}

}  // namespace runoff::detail
