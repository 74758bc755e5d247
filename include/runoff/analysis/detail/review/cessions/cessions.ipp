#pragma once

#include <runoff/analysis/detail/review/cessions/recoveries.ipp>
#include <runoff/analysis/detail/review/steps/value.ipp>

/// The ceded and the net parts of each line and of the total, with their risk.
namespace runoff {
namespace detail {

inline Summary<> summary_of_flows(const LineFlows& flows, const GrossLine& line) {
  Summary<> part{.method = "selected", .total = {.label = "total", .latest = 0, .ultimate = 0}};
  if (line.selected.total.case_reserves) part.total.case_reserves = part.total.ibnr = 0;
  for (std::size_t i = 0; i < flows.size(); ++i) {
    const OriginFlows& own = flows[i];
    const Reserve<>& gross = line.selected.origins[i];
    Reserve<> origin{gross.label, own.paid, own.paid + own.reserve(), own.reserve()};
    origin.case_reserves = own.case_reserves;
    if (own.case_reserves) origin.ibnr = origin.reserve - *own.case_reserves;
    if (gross.se) origin.se = own.draws.empty() ? 0 : Sample(own.draws).deviation();
    part.total.reserve += origin.reserve;
    for (const auto figure :
         {&Reserve<>::latest, &Reserve<>::ultimate, &Reserve<>::case_reserves, &Reserve<>::ibnr})
      part.total.*figure = plus(part.total.*figure, origin.*figure);
    part.origins.push_back(std::move(origin));
  }
  return part;
}

/// A share of a line has its yearly errors, scaled as its deviation is.
inline std::optional<YearlyRisk> years_of_share(const LineValue& line, const Forecast<>& payments,
                                                const Sample& range) {
  std::optional<YearlyRisk> years = line.years;
  if (!years) return years;
  const double whole = line.risk.range.deviation();
  for (double& error : years->errors) error *= whole > 0 ? range.deviation() / whole : 0;
  years->reserves = opening_reserves(payments);
  years->reserves.resize(years->errors.size());
  return years;
}

/// Of lines whose ranges are in the order of the book's replicates already.
template <Deferred Real>
TotalPart total_in_order(const std::vector<LineValue>& values,
                         const std::vector<const Summary<>*>& summaries,
                         const Dependence& dependence, const ReviewPlan& plan) {
  std::vector<LineSample> lines;
  std::vector<double> sum(values.at(0).risk.range.values().size());
  for (const LineValue& line : values) {
    const auto draws = line.risk.range.values();
    for (std::size_t r = 0; r < sum.size(); ++r) sum[r] += draws[r];
    lines.push_back({line.name, line.risk.range});
  }
  Aggregate ranges{std::move(lines), Sample(sum)};
  TotalPart part{sum_of_totals(summaries),
                 value_of_joined<Real>(values, std::move(ranges), dependence, plan).risk};
  part.total.se = part.risk.range.deviation();
  return part;
}

/// The plan's booked margin and any capital that it gives are gross.
inline void drop_gross_margins(ReserveRisk& risk, const ReviewPlan& plan) {
  risk.booked_margin = risk.booked_confidence = std::nullopt;
  if (plan.margin.capital) risk.margin.reset();
}

/// Ceded or net, as the lines are added.
class PartValues {
 public:
  /// The plan must outlive it.
  explicit PartValues(const ReviewPlan& plan) : plan_(&plan) {}

  LinePart add(const GrossLine& line, const LineFlows& flows, const Sample& range,
               bool in_proportion) {
    const Forecast<> payments = forecast_of_flows(flows, line.payments);
    LineRange own{.sample = range};
    if (in_proportion) own.years = years_of_share(line.value, payments, range);
    const LineChoices choices{.name = line.choices.name, .discount = line.choices.discount};
    values_.push_back(value_line(choices, payments, own, *plan_));
    Summary<>& selected = summaries_.emplace_back(summary_of_flows(flows, line));
    selected.total.se = range.deviation();
    if (plan_->margin.capital) values_.back().risk.margin.reset();
    return {
        payments, selected, values_.back().risk, {}, experience_of_flows(flows, line.experience)};
  }

  template <Deferred Real>
  [[nodiscard]] TotalPart total(const Dependence& dependence) const {
    std::vector<const Summary<>*> summaries;
    for (const Summary<>& one : summaries_) summaries.push_back(&one);
    TotalPart part = total_in_order<Real>(values_, summaries, dependence, *plan_);
    drop_gross_margins(part.risk, *plan_);
    return part;
  }

 private:
  const ReviewPlan* plan_;
  std::vector<LineValue> values_;
  std::vector<Summary<>> summaries_;
};

/// The risk that is transferred (IFRS 17, paragraph 64).
inline void take_transferred_risk(ReserveRisk& ceded, const ReserveRisk& gross,
                                  const ReserveRisk& net) {
  ceded.risk_adjustment = gross.risk_adjustment - net.risk_adjustment;
  ceded.margin.reset();
}

inline LineCessions line_cessions(const GrossLine& line, LineFlows net, const LineFlows& ceded,
                                  bool in_proportion, PartValues& all_ceded, PartValues& all_net) {
  add_flows(net, -1, ceded);
  std::vector<double> ceded_draws(line.in_book.values().size());
  std::vector<double> net_draws(line.in_book.values().begin(), line.in_book.values().end());
  for (const OriginFlows& origin : ceded) {
    for (std::size_t r = 0; r < origin.draws.size(); ++r) ceded_draws[r] += origin.draws[r];
  }
  for (std::size_t r = 0; r < net_draws.size(); ++r) net_draws[r] -= ceded_draws[r];
  LineCessions parts{all_ceded.add(line, ceded, Sample(ceded_draws), in_proportion),
                     all_net.add(line, net, Sample(net_draws), in_proportion)};
  for (std::size_t i = 0; i < net.size(); ++i) {
    if (net[i].draws.empty()) parts.net.selected.origins[i].se = line.selected.origins[i].se;
  }
  for (const OriginFlows& origin : ceded) parts.defaulted.push_back(origin.defaulted);
  take_transferred_risk(parts.ceded.risk, line.value.risk, parts.net.risk);
  return parts;
}

}  // namespace detail

template <detail::Deferred Real>
BookCessions cede_lines(const std::vector<GrossLine>& lines, const ReserveRisk& gross,
                        const Dependence& dependence, const ReviewPlan& plan,
                        const Execution& execution) {
  using namespace detail;
  if (lines.empty()) fail<OptionError>(Code::empty_data, "there are no lines to cede.");
  const std::vector<LineFlows> flows = gross_flows(lines, plan.treaties);
  Recoveries found = recoveries_of(lines, flows, plan.treaties, plan, execution);
  PartValues ceded(plan);
  PartValues net(plan);
  std::vector<LineCessions> parts;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    parts.push_back(
        line_cessions(lines[k], flows[k], found.lines[k], found.in_proportion[k], ceded, net));
  }
  TotalCessions whole{ceded.total<Real>(dependence), net.total<Real>(dependence), found.treaties};
  take_transferred_risk(whole.ceded.risk, gross, whole.net.risk);
  if (gross.margin && !whole.net.risk.margin) {
    found.remarks.add(Code::no_net_risk_margin, "There is no net risk margin, as ",
                      plan.margin.capital ? "the capital that is given is gross."
                                          : "the gross one-year view does not say when a layer's "
                                            "result will be known.");
  }
  return {std::move(parts), std::move(whole), found.remarks};
}

}  // namespace runoff
