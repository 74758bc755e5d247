#pragma once

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <runoff/analysis/detail/review/movement.ipp>
#include <runoff/analysis/detail/review/range.ipp>
#include <runoff/analysis/detail/review/selection.ipp>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/detail/format.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff {

namespace detail {

/// Reviews the lines one by one, and then joins them.
template <Deferred Real = double>
class BookReviewer {
 public:
  BookReviewer(const Book& book, const ReviewPlan& plan, const Execution& execution)
      : plan_(&plan),
        execution_(&execution),
        fitter_(book, plan.elapsed, execution.threads),
        notes_(book.notes()) {
    for (const auto& segment : book) names_.push_back(segment.name);
    check_plan();
    record("", plan.defaults);
    for (const auto& name : names_) {
      record(name, own_plan(name));
      (own_plan(name).leave_out ? left_out_ : kept_).push_back(name);
    }
    if (kept_.empty()) fail<OptionError>("every line is left out.");
    dependence_ = restricted(plan.dependence, names_, kept_);
    correlation_matrix(dependence_, kept_);  // Refuses it before any work is done.
    check_memory(4 * 8 * static_cast<double>(plan.replicates) * static_cast<double>(kept_.size()),
                 plan.memory_budget,
                 text(plan.replicates, " replicates of ", counted(std::ssize(kept_), "line")),
                 "take fewer");
  }

  BookReview run() {
    for (Index k = 0; k < std::ssize(names_); ++k) {
      report(execution_->progress,
             0.9 * static_cast<double>(k) / static_cast<double>(names_.size()));
      if (!own_plan(names_[k]).leave_out) add_line(k);
    }
    BookReview whole = joined();
    report(execution_->progress, 1);
    return whole;
  }

 private:
  [[nodiscard]] const LinePlan& own_plan(const std::string& name) const {
    const auto found = plan_->lines.find(name);
    return found == plan_->lines.end() ? no_changes_ : found->second;
  }

  void check_plan() const {
    for (const auto& [name, line] : plan_->lines) {
      if (std::find(names_.begin(), names_.end(), name) == names_.end())
        fail<OptionError>(line.source, line.source.empty() ? "" : ": ",
                          no_such("line", name, names_));
    }
    if (plan_->defaults.leave_out || plan_->defaults.booked_margin)
      fail<OptionError>(
          "leaving out and a booked margin are for single lines, not for the defaults.");
    if (plan_->replicates < 100)
      fail<OptionError>("a review needs 100 replicates or more, not ", plan_->replicates, ".");
    check(plan_->margin);
    for (const double level : plan_->quantiles) check_probability(level, false);
    check_probability(plan_->allocation_level, false);
    check_probability(plan_->adjustment_confidence, false);
  }

  void record(const std::string& line, const LinePlan& plan) {
    if (plan.leave_out) judgements_.push_back({line, "the line", "left out", plan.reason});
    if (!plan.leave_out && (plan.booked_margin || !plan.reason.empty()))
      judgements_.push_back(
          {line, "the line",
           plan.booked_margin ? text("a booked margin of ", *plan.booked_margin) : "",
           plan.reason});
    std::vector<Judgement> more;
    std::copy_if(plan_->judgements.begin(), plan_->judgements.end(), std::back_inserter(more),
                 [&](const Judgement& one) { return one.line == line; });
    for (const MethodChoice& method : plan.methods) {
      const std::string subject = "method " + method.name;
      const auto about = [&](const Judgement& one) { return one.subject == subject; };
      if (!method.reason.empty() || std::none_of(more.begin(), more.end(), about))
        judgements_.push_back({line, subject, text("on ", name_of(method.measure)), method.reason});
      std::copy_if(more.begin(), more.end(), std::back_inserter(judgements_), about);
      std::erase_if(more, about);
    }
    for (const Selection& one : plan.selections) {
      const std::string choice = one.ultimate && std::isfinite(*one.ultimate)
                                     ? "an ultimate of " + exact(*one.ultimate)
                                     : describe(one);
      judgements_.push_back({line, one.origins.empty() ? "all origins" : "origin " + one.origins,
                             choice, one.reason});
    }
    const RangeChoice& range = plan.range;
    std::vector<std::string> parts;
    if (range.method) parts.push_back("from " + *range.method);
    if (range.move) parts.emplace_back(range.move == RangeMove::scale ? "scaled" : "shifted");
    if (range.cv) parts.push_back(text("a cv of ", *range.cv));
    if (!parts.empty() || !range.reason.empty())
      judgements_.push_back({line, "range", listed(parts), range.reason});
    judgements_.insert(judgements_.end(), more.begin(), more.end());
  }

  [[nodiscard]] LineRange<Real> range_of(const std::string& name,
                                         const LineSelection<Real>& selection) const {
    const RangeChoice& own = own_plan(name).range;
    RangeChoice choice = own.method || own.cv ? own : plan_->defaults.range;
    choice.move = own.move ? own.move : plan_->defaults.range.move;
    const std::string place = place_of(own.source.empty() ? choice.source : own.source, name);
    try {
      if (choice.method && choice.cv)
        fail<OptionError>("a range is from a method or from a cv, not both.");
      const auto& progress = execution_->progress;
      const double done =
          0.9 * static_cast<double>(lines_.size()) / static_cast<double>(names_.size());
      return {fitter_,
              selection,
              choice,
              {.replicates = plan_->replicates,
               .seed = plan_->seed,
               .threads = execution_->threads,
               .memory_budget = plan_->memory_budget,
               .progress = [&](double /*fraction*/) { return !progress || progress(done); }}};
    } catch (const OptionError& error) {
      fail<OptionError>(place, error.what());
    } catch (const FitError& error) {
      fail<FitError>(place, error.what());
    }
  }

  void add_line(Index k) {
    const auto& [name, experience] = fitter_.book()[k];
    const Axes axes = experience.axes();
    const LineChoices choices(plan_->defaults, own_plan(name), name, experience);
    const LineSelection<Real> selection(fitter_, k, choices);
    const LineRange<Real> range = range_of(name, selection);
    const Forecast<>& payments = *selection.payments;
    LineReview& line = lines_.emplace_back(LineReview{
        name, experience, selection.methods, payments, summary(payments), {}, {}, {*range.sample}});
    Summary<>& selected = line.selected;
    selected.method = "selected";
    selected.total.se = range.sample->deviation();
    if (!experience.premiums().empty()) {
      const auto premiums = attempt("", [&] {
        return for_origins(fitter_.book()[k].experience.premiums(), fitter_.book()[k].experience,
                           "premium", true);
      });
      line.premiums = premiums.result.value_or(line.premiums);
      if (!premiums.result) selected.notes.push_back("There are no loss ratios: " + premiums.error);
    }
    for (Index i = 0; i < axes.origins(); ++i) {
      line.bases.push_back(describe(choices.selections.at(axes.origin_label(i))));
      if (!line.premiums.empty()) line.premiums[i] *= fitter_.share(axes, i);
      if (!range.origin_errors.empty()) selected.origins[i].se = range.origin_errors[i];
    }
    append(selected.conventions, range.conventions);
    merge(selected.notes, selection.notes);
    add_method_notes(line, range.method);
    merge(selected.notes, range.notes);
    value_line(line, range.years);
    saved_.lines.push_back(saved_line(name, payments, fitter_));
    line.range_basis = range.basis;
    if (plan_->last) add_movement(line, k, choices);
    selected.notes = as_keys(selected.notes);
  }

  /// A method that has no weight and gives no range keeps its warnings to itself.
  static void add_method_notes(LineReview& line, std::optional<std::size_t> simulated) {
    const Notes shared = as_keys(line.selected.notes);
    for (std::size_t m = 0; m < line.methods.size(); ++m) {
      const MethodResult& one = line.methods[m];
      if (!one.summary)
        line.selected.notes.push_back(
            text("Method ", in_quotes(one.name), " cannot be fitted: ", one.error));
      if (m != simulated && *std::max_element(one.weights.begin(), one.weights.end()) == 0)
        continue;
      Notes own = one.summary->warnings();
      for (const auto& note : shared) std::erase(own, note);
      merge(line.selected.notes, own, text("In method ", in_quotes(one.name), ": "));
    }
  }

  /// The present value varies as the reserve does, less the average discount on the payments.
  void value_line(LineReview& line, const YearlyRisk& years) {
    const Forecast<>& payments = line.payments;
    const auto present = discounted(payments, plan_->margin.discount);
    if (!plan_->margin.discount.rates.empty()) merge(line.selected.notes, present.notes());
    double sizes = 0;
    double present_sizes = 0;
    for (const auto& [i, j, weight] : payments.total_weights()) {
      sizes += std::abs(payments(i, j));
      present_sizes += std::abs(present.forecast()(i, j));
    }
    line.risk.present_value = total(present).reserve;
    discounts_.push_back(sizes > 0 ? present_sizes / sizes : 1);
    measure(line.risk, moved(line.risk.range, line.risk.present_value, discounts_.back()),
            own_plan(line.name).booked_margin);
    years_.push_back({line.name, years});
    if (!plan_->margin.capital && has_years()) line.risk.margin = risk_margin(years, plan_->margin);
  }

  [[nodiscard]] bool has_years() const {
    return 12 % fitter_.book()[0].experience.axes().lag_months() == 0;
  }

  void measure(ReserveRisk& risk, const Sample& present, std::optional<double> booked) const {
    risk.risk_adjustment = risk_adjustment(present, plan_->adjustment_confidence);
    risk.booked_margin = booked;
    if (booked) risk.booked_confidence = 1 - present.exceedance(risk.present_value + *booked);
  }

  void add_movement(LineReview& line, Index k, const LineChoices& choices) {
    const auto& before = plan_->last->lines;
    const auto then = std::find_if(before.begin(), before.end(),
                                   [&](const auto& one) { return one.name == line.name; });
    const SavedReview::Line& now = saved_.lines.back();
    Notes& notes = line.selected.notes;
    if (then == before.end()) {
      notes.push_back(
          warning("It was not in the last review, so all of it is shown as new exposure. If it had "
                  "another name there, the movement is wrong."));
      line.movement = movement_of({}, now, std::nullopt, notes);
      return;
    }
    const int months = months_between(*then, now);
    const auto again = attempt("", [&] {
      if (months == 0) return now;
      if (months % now.lag_months != 0)
        fail<FitError>("the data have no diagonal then. Lags of a quarter would give one.");
      LineFitter<Real>& earlier = earlier_by(months / now.lag_months);
      const auto& book = earlier.book();
      const auto place = std::find_if(book.begin(), book.end(),
                                      [&](const auto& one) { return one.name == names_[k]; }) -
                         book.begin();
      if (place == book.size()) fail<FitError>("the data do not go back so far.");
      return saved_line(line.name, *LineSelection<Real>(earlier, place, choices).payments, earlier);
    });
    if (!again.result)
      notes.push_back(
          "Actual against expected is that of the payments alone, and changed assumptions include "
          "the new "
          "estimates. Today's choices could not be applied at the last review's date: " +
          again.error);
    line.movement = movement_of(*then, now, again.result, notes);
  }

  LineFitter<Real>& earlier_by(Index diagonals) {
    if (const auto found = earlier_.find(diagonals); found != earlier_.end()) return found->second;
    std::vector<BookSegment> segments;
    for (const auto& [name, experience] : fitter_.book()) {
      if (experience.axes().diagonals() > diagonals)
        segments.push_back({name, cut_back(experience, diagonals).alone()});
    }
    return earlier_
        .try_emplace(diagonals, Book(std::move(segments)), plan_->elapsed, execution_->threads)
        .first->second;
  }

  BookReview joined() {
    std::vector<LineSample> samples;
    for (const LineReview& line : lines_) samples.push_back({line.name, line.risk.range});
    const Aggregate all =
        aggregate(std::move(samples), dependence_, plan_->seed, {execution_->threads});
    Reserve<> sum{.label = "total", .se = all.total.deviation()};
    std::optional<double> paid = 0;
    std::optional<double> case_reserves = 0;
    std::optional<double> booked = 0;
    ReserveRisk risk{all.total};
    std::vector<double> present(plan_->replicates, 0);
    std::vector<Attempt<Summary<>>> summaries;
    for (std::size_t k = 0; k < lines_.size(); ++k) {
      const Reserve<>& own = lines_[k].selected.total;
      sum.reserve += own.reserve;
      booked = plus(booked, lines_[k].risk.booked_margin);
      paid = plus(paid, own.latest);
      case_reserves = plus(case_reserves, own.case_reserves);
      risk.present_value += lines_[k].risk.present_value;
      lines_[k].risk.range = all.lines[k].sample;
      const auto values = all.lines[k].sample.values();
      for (std::size_t r = 0; r < values.size(); ++r) present[r] += discounts_[k] * values[r];
      summaries.push_back({lines_[k].name, lines_[k].selected});
    }
    set_latest(sum, paid);
    set_split(sum, case_reserves, Measure::paid);
    measure(risk, moved(Sample(present), risk.present_value, 1),
            plan_->booked_margin ? plan_->booked_margin : booked);
    if (has_years()) risk.margin = risk_margin(combined_risk(years_, dependence_), plan_->margin);
    saved_.valuation = lines_[0].experience.axes().valuation();
    std::vector<Movement> movement = plan_->last ? total_movement() : std::vector<Movement>{};
    add_remarks();
    warn_of_segments(notes_, summaries);
    return {plan_->title,
            saved_.valuation,
            std::move(lines_),
            sum,
            risk,
            allocate_capital(all, plan_->allocation_level),
            plan_->quantiles,
            std::move(movement),
            judgements_,
            left_out_,
            conventions(),
            as_keys(notes_),
            saved_};
  }

  std::vector<Movement> total_movement() {
    std::vector<Movement> rows;
    for (const LineReview& line : lines_) rows.emplace_back(line.movement.back()).label = line.name;
    for (const auto& line : plan_->last->lines) {
      if (std::find(kept_.begin(), kept_.end(), line.name) != kept_.end()) continue;
      double opening = 0;
      for (const auto& origin : line.origins) opening += origin.ultimate - origin.paid;
      rows.push_back(released(line.name, opening));
      notes_.push_back(warning(
          in_quotes(line.name),
          " was in the last review and is not in this one. Its reserve is shown as released."));
    }
    return with_total(std::move(rows));
  }

  void add_remarks() {
    if (!left_out_.empty())
      notes_.push_back(text("The plan leaves out ", listed(left_out_, ", ", 50), "."));
    if (kept_.size() > 1 && describe(plan_->dependence) == "independent")
      notes_.emplace_back(
          "No dependence was given, so the lines are taken as independent. The total's range is "
          "then likely to be too narrow.");
    if (!has_years())
      notes_.emplace_back("There is no risk margin, as the lags do not divide a year.");
  }

  [[nodiscard]] Conventions conventions() const {
    const Axes& axes = fitter_.book()[0].experience.axes();
    Conventions all;
    if (saved_.valuation) all.push_back({"valuation", to_string(*saved_.valuation)});
    if (plan_->last && plan_->last->valuation)
      all.push_back({"last review", to_string(*plan_->last->valuation)});
    if (fitter_.share(axes, axes.origins() - 1) < 1)
      all.push_back({"accidents", "those before the valuation, taken as even through an origin"});
    if (!plan_->elapsed)
      all.push_back({"accidents", "all of each origin, including those still to happen"});
    if (kept_.size() > 1) all.push_back({"dependence", describe(plan_->dependence)});
    all.push_back({"simulation", text(grouped(static_cast<double>(plan_->replicates), 0),
                                      " replicates, seed ", plan_->seed)});
    all.push_back(plan_->margin.discount.rates.empty() ? Convention{"discounted", "no"}
                                                       : describe(plan_->margin.discount, axes));
    all.push_back({"capital", text("the tail value at risk at ", 100 * plan_->allocation_level,
                                   "%, less the mean")});
    all.push_back({"risk adjustment", text("the ", 100 * plan_->adjustment_confidence,
                                           "% quantile of the present value, less its mean")});
    all.push_back({"risk margin", describe(plan_->margin)});
    return all;
  }

  const ReviewPlan* plan_;
  const Execution* execution_;
  LinePlan no_changes_;
  LineFitter<Real> fitter_;
  std::map<Index, LineFitter<Real>> earlier_;  ///< By the number of diagonals cut.
  std::vector<std::string> names_;
  std::vector<std::string> kept_;
  std::vector<std::string> left_out_;
  Dependence dependence_;
  std::vector<LineReview> lines_;
  std::vector<double> discounts_;
  std::vector<LineRisk> years_;
  std::vector<Judgement> judgements_;
  SavedReview saved_;
  Notes notes_;
};

}  // namespace detail

template <detail::Deferred Real>
BookReview review(const Book& book, const ReviewPlan& plan, const Execution& execution) {
  return detail::BookReviewer<Real>(book.with_measure(Measure::paid), plan, execution).run();
}

}  // namespace runoff
