#pragma once

#include <runoff/analysis/detail/review/accounts/booked_years.ipp>
#include <runoff/analysis/detail/review/common.ipp>
#include <runoff/analysis/review_solvency.hpp>

/// The histories that S.19.01 is laid out from.
namespace runoff {
namespace detail {

using OriginHistories = std::vector<OriginHistory>;

/// Of one side of a line, or of several lines together.
struct SideHistories {
  OriginHistories paid = {};
  OriginHistories best_estimate = {};
  OriginHistories discounted = {};
  OriginHistories rbns = {};  ///< Empty without case reserves.
};

inline double discounted_origin(const Forecast<>& payments, Index origin, const Discount& curve) {
  if (curve.rates.empty()) return reserve_of_origin(payments, origin);
  const Axes& axes = payments.axes();
  double value = 0;
  for (Index j = 0; j < payments.lags(); ++j) {
    if (!payments.has(origin, j)) continue;
    value +=
        payments(origin, j) * curve.factor(years_until(payments.period(origin, j), axes, curve));
  }
  return value;
}

/// After an early close the valuation is beyond the data, so its amounts are the selection's.
inline SideHistories side_histories(const Experience& experience, const Summary<>& selected,
                                    const Forecast<>& payments, const Discount& curve,
                                    Month valuation) {
  SideHistories side{origin_histories(experience.paid())};
  if (selected.total.case_reserves) side.rbns = origin_histories(experience.case_reserves());
  for (Index i = 0; i < std::ssize(side.paid); ++i) {
    const Reserve<>& origin = selected.origins.at(i);
    const Month start = side.paid[i].start;
    side.paid[i].amounts[valuation] = origin.latest.value_or(0);
    if (!side.rbns.empty()) side.rbns[i].amounts[valuation] = origin.case_reserves.value_or(0);
    side.best_estimate.push_back({start, {{valuation, origin.reserve}}});
    side.discounted.push_back({start, {{valuation, discounted_origin(payments, i, curve)}}});
  }
  return side;
}

/// Ultimates by the first month of their year, and then by the date at which they were booked.
using BookedYears = std::map<Month, std::map<Month, double>>;

inline BookedYears booked_years(const BookedHistory& history) {
  BookedYears years;
  for (const BookedUltimate& one : history) years[one.year][one.valuation] = one.ultimate;
  return years;
}

/// Where both are known.
inline BookedYears booked_as_ceded(const BookedHistory& gross, BookedYears net) {
  BookedYears years;
  for (const BookedUltimate& one : gross) {
    if (!net[one.year].contains(one.valuation)) continue;
    years[one.year][one.valuation] = one.ultimate - net[one.year][one.valuation];
  }
  return years;
}

/// Adds up its best estimates by year. Each earlier one is the ultimate that was booked, less what
/// had been paid by then.
inline void add_earlier_estimates(SideHistories& side, BookedYears booked, Month valuation,
                                  int fiscal_start) {
  std::map<Month, std::vector<const OriginHistory*>> paid;
  std::map<Month, double> reserves;
  for (std::size_t i = 0; i < side.paid.size(); ++i) {
    const Month year = period_start(side.paid[i].start, 12, fiscal_start);
    paid[year].push_back(&side.paid[i]);
    reserves[year] += side.best_estimate[i].amounts.at(valuation);
  }
  side.best_estimate.clear();
  for (const auto& [year, origins] : paid) {
    OriginHistory& own = side.best_estimate.emplace_back(OriginHistory{origins[0]->start});
    for (const auto& [date, ultimate] : booked[year]) {
      if (const auto by_then = amount_of_origins(origins, date))
        own.amounts[date] = ultimate - *by_then;
    }
    own.amounts[valuation] = reserves[year];
  }
}

/// Gross, and then any ceded and net.
inline std::vector<SideHistories> line_histories(const LineReview& line,
                                                 const SavedAccounts::Line& kept, Month valuation,
                                                 int fiscal_start) {
  std::vector<SideHistories> sides{
      side_histories(line.experience, line.selected, line.payments, line.discount, valuation)};
  add_earlier_estimates(sides[0], booked_years(kept.booked), valuation, fiscal_start);
  if (!line.cessions) return sides;
  for (const LinePart* part : {&line.cessions->ceded, &line.cessions->net}) {
    sides.push_back(side_histories(part->experience.value(), part->selected, part->payments,
                                   line.discount, valuation));
  }
  const BookedYears net = booked_years(kept.net_booked);
  add_earlier_estimates(sides[1], booked_as_ceded(kept.booked, net), valuation, fiscal_start);
  add_earlier_estimates(sides[2], net, valuation, fiscal_start);
  return sides;
}

class TemplateFiller {
 public:
  /// The template must outlive it, and have its valuation.
  explicit TemplateFiller(SolvencyTemplate& form) : form_(&form) {}

  void add_line(const LineReview& line, const SavedAccounts::Line& kept, int fiscal_start) {
    const OriginsAre kind =
        line.experience.axes().exposure().origins_are.value_or(OriginsAre::accident);
    form_->lines.push_back({line.name, kind});
    const std::vector<SideHistories> sides =
        line_histories(line, kept, form_->valuation, fiscal_start);
    for (std::size_t k = 0; k < sides.size(); ++k)
      add_side(sides[k], {.side = static_cast<SolvencySide>(k)}, fiscal_start);
    SideHistories& total = totals_[kind];
    for (const auto member :
         {&SideHistories::paid, &SideHistories::best_estimate, &SideHistories::discounted}) {
      const OriginHistories& own = sides[0].*member;
      (total.*member).insert((total.*member).end(), own.begin(), own.end());
    }
  }

  void add_totals(int fiscal_start) {
    for (const auto& [kind, total] : totals_) {
      const std::string apart = totals_.size() > 1 ? text(" by ", years_of(kind), " year") : "";
      form_->lines.push_back({"all lines" + apart, kind});
      add_side(total, {.is_public = true}, fiscal_start);
    }
  }

  [[nodiscard]] Remarks remarks() const {
    Remarks all;
    if (lacks_estimates_) {
      all.add(Code::template_cells_unknown,
              "In S.19.01, an earlier best estimate is empty unless an ultimate was booked at that "
              "date. Those of year ends are carried forward, and earlier ones can be given as ",
              mention("booked-history"), " in [ifrs17].");
    }
    if (!lacking_data_.empty()) {
      all.add(Code::template_cells_unknown, "In S.19.01, some payments or case reserves of ",
              listed(lacking_data_),
              " are empty, as the data lack them at an anniversary of the valuation.");
    }
    if (is_mid_year_) {
      all.add(Code::template_in_mid_year,
              "The valuation is not a year end. Each diagonal of S.19.01 is at one of its "
              "anniversaries, and the current year is the last twelve months.");
    }
    return all;
  }

 private:
  void add_side(const SideHistories& side, SolvencyPart part, int fiscal_start) {
    const auto yearly = [&](const OriginHistories& origins) {
      return yearly_triangle(origins, form_->valuation, fiscal_start);
    };
    add_triangle(yearly(side.paid), part);
    part.amount = SolvencyAmount::best_estimate;
    add_triangle(yearly(side.best_estimate), part, yearly(side.discounted).diagonal());
    part.amount = SolvencyAmount::rbns;
    if (!side.rbns.empty()) add_triangle(yearly(side.rbns), part);
  }

  void add_triangle(const Triangle<Cumulative>& yearly, const SolvencyPart& part,
                    const std::vector<std::optional<double>>& discounted = {}) {
    SolvencyTemplate::Line& line = form_->lines.back();
    line.triangles.push_back(solvency_triangle(yearly, part, discounted));
    is_mid_year_ = is_mid_year_ || months_at_lag(yearly.axes(), 0) != 12;
    const Index years = yearly.origins();
    if (2 * std::ssize(yearly.cells()) == years * (years + 1) || part.is_public) return;
    if (part.amount == SolvencyAmount::best_estimate) {
      lacks_estimates_ = true;
    } else if (!is_among(lacking_data_, in_quotes(line.name))) {
      lacking_data_.push_back(in_quotes(line.name));
    }
  }

  SolvencyTemplate* form_;
  std::map<OriginsAre, SideHistories> totals_;
  std::vector<std::string> lacking_data_;
  bool lacks_estimates_ = false;
  bool is_mid_year_ = false;
};

/// Yearly origins say when their years begin.
inline int start_of_years(const LineReview& line, int fiscal_start) {
  const Timeline& time = timeline_for(line.experience.axes(), "S.19.01");
  return time.origin_months == 12 ? time.origin_starts.at(0).month() : fiscal_start;
}

}  // namespace detail

RUNOFF_INLINE SolvencyTemplate solvency_template(const BookReview& review, int fiscal_start) {
  using namespace detail;
  SolvencyTemplate form{review.valuation.value_or(Month()),
                        review.currency ? review.currency->reporting : ""};
  TemplateFiller filler(form);
  SavedAccounts kept = review.saved.accounts.value_or(SavedAccounts{});
  for (const LineReview& line : review.lines) fiscal_start = start_of_years(line, fiscal_start);
  for (const LineReview& line : review.lines)
    filler.add_line(line, kept.lines[line.name], start_of_years(line, fiscal_start));
  filler.add_totals(start_of_years(review.lines.at(0), fiscal_start));
  form.remarks = filler.remarks();
  for (const Remark& remark : ifrs17::remarks_on_years(review, fiscal_start, "S.19.01"))
    form.remarks.add(remark);
  return form;
}

}  // namespace runoff
