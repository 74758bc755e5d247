#pragma once

#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/detail/review/cessions/recoveries.ipp>
#include <runoff/analysis/detail/review/movement/movement.ipp>
#include <runoff/analysis/detail/review/saved/saved_cessions.ipp>

/// The movement of the ceded and the net reserves. Today's book is ceded again on the last review's
/// terms, and then also without the gross changed assumptions and restated payments.
namespace runoff::detail {

using SavedOrigins = std::map<std::string, SavedCessions::Origin>;

/// A line's rows of gross movement, one for each of today's origins.
inline std::span<const Movement> todays_rows(const LineReview& line) {
  const std::size_t origins = line.selected.origins.size();
  return std::span(line.movement).subspan(line.movement.size() - 1 - origins, origins);
}

/// If the origins were of another length, today's take the line's ceded shares at the time.
inline SavedOrigins opening_cessions(const SavedOrigins& saved, const LineReview& line) {
  SavedCessions::Origin sum;
  bool all_match = true;
  for (const auto& one : saved) {
    const auto is_same = [&](const Movement& row) { return row.label == one.first; };
    all_match = all_match && std::any_of(line.movement.begin(), line.movement.end() - 1, is_same);
    sum.paid += one.second.paid;
    sum.reserve += one.second.reserve;
    sum.gross_paid += one.second.gross_paid;
  }
  const double gross = line.movement.back().opening;
  if (all_match || gross == 0) return saved;
  SavedOrigins shared;
  for (std::size_t k = 0; k + 1 < line.movement.size(); ++k) {
    const Movement& row = line.movement[k];
    if (row.opening != 0) shared[row.label].reserve = sum.reserve * row.opening / gross;
  }
  for (std::size_t i = 0; i < line.selected.origins.size(); ++i) {
    const Movement& row = todays_rows(line)[i];
    const double paid = line.selected.origins[i].latest.value_or(0) - row.paid;
    if (paid == 0 || sum.gross_paid == 0) continue;
    shared[row.label].gross_paid = paid;
    shared[row.label].paid = sum.paid * paid / sum.gross_paid;
  }
  return shared;
}

/// The line's choice, with the ratios that the last review had. New origins keep today's.
inline std::optional<CededChoice> ceded_as_before(const GrossLine& line,
                                                  const SavedCessions::Line& saved) {
  const std::optional<CededChoice>& today = line.choices.ceded;
  if (!today && !saved.is_stated) return std::nullopt;
  CededChoice choice = today.value_or(CededChoice{});
  const auto ratios = ceded_ratios(choice, line.payments);
  choice.ratio.reset();
  choice.origins.clear();
  if (!saved.is_stated) choice.data.reset();
  if (!choice.data) choice.method.reset();
  for (Index i = 0; i < std::ssize(ratios); ++i) {
    const std::string& label = line.payments.axes().origin_label(i);
    const auto before = saved.origins.find(label);
    std::optional<double> ratio = ratios[i];
    if (before != saved.origins.end()) ratio = before->second.ratio;
    if (ratio && saved.is_stated) choice.origins[label] = *ratio;
  }
  return choice.is_stated() || choice.curve ? std::optional(choice) : std::nullopt;
}

/// Data without dates are at the same one if no origin has aged.
inline bool is_at_same_dates(const SavedReview& last, const SavedReview& now) {
  const auto has_aged = [&](const SavedReview::Line& line) {
    const SavedReview::Line* then = find_named(last.lines, line.name);
    return then != nullptr && !then->origins.empty() && months_between(*then, line) != 0;
  };
  if (now.valuation)
    return last.valuation == now.valuation && last.projected_to == now.projected_to;
  return std::none_of(now.lines.begin(), now.lines.end(), has_aged);
}

class CededMovement {
 public:
  /// The review has its gross movement and its cessions. `lines` are those that gave them.
  CededMovement(BookReview& whole, std::vector<GrossLine> lines, bool has_new_rates,
                const ReviewPlan& plan, const Execution& execution)
      : whole_(&whole),
        last_(plan.last.value().cessions.value_or(SavedCessions{})),
        is_revaluation_(has_new_rates && is_at_same_dates(plan.last.value(), whole.saved)) {
    if (!plan.last.value().cessions) {
      remarks_.add(Code::ceded_opens_at_zero,
                   "The last review ceded nothing, so the ceded reserve opens at zero, and what "
                   "is ceded of its origins is shown as a change of treaties.");
    }
    for (std::size_t k = 0; k < lines.size(); ++k) {
      const SavedCessions::Line& saved = last_.lines[whole.lines[k].name];
      openings_.push_back(opening_cessions(saved.origins, whole.lines[k]));
      today_.push_back(amounts_in(whole.lines[k].cessions.value().ceded.selected));
    }
    const auto again = attempt("", [&] { return cede_again(std::move(lines), plan, execution); });
    if (again.result) return;
    on_old_terms_ = unchanged_ = today_;
    remarks_.add(Code::ceded_changes_not_separated,
                 "The ceded actual against expected includes all changed assumptions, as the last "
                 "review's terms cannot be applied today: ",
                 again.reason());
  }

  void add_to_review() {
    TotalCessions& total = whole_->cessions.value();
    for (std::size_t k = 0; k + 1 < whole_->movement.size(); ++k) {
      const std::string& name = whole_->movement[k].label;
      total.ceded.movement.push_back(k < whole_->lines.size() ? add_line(k) : gone_line(name));
      total.ceded.movement.back().label = name;
    }
    total.ceded.movement.push_back(sum_of_movements(total.ceded.movement));
    total.net.movement = net_of(whole_->movement, total.ceded.movement);
    add_remarks(*whole_, remarks_);
  }

 private:
  static LineFlows amounts_in(const Summary<>& ceded) {
    LineFlows flows;
    for (const Reserve<>& origin : ceded.origins)
      flows.push_back({origin.latest.value_or(0), {}, {origin.reserve}});
    return flows;
  }

  bool cede_again(std::vector<GrossLine> lines, const ReviewPlan& plan,
                  const Execution& execution) {
    for (GrossLine& line : lines)
      line.choices.ceded = ceded_as_before(line, last_.lines[line.choices.name]);
    std::vector<LineFlows> gross = gross_flows(lines, last_.treaties);
    const auto cede = [&] {
      return recoveries_of(lines, gross, last_.treaties, plan, execution).lines;
    };
    const bool is_same = same_terms(last_, whole_->saved.cessions.value());
    on_old_terms_ = is_same ? today_ : cede();
    unchanged_ = undo_changes(gross) ? cede() : on_old_terms_;
    return true;
  }

  /// Returns whether there were any.
  bool undo_changes(std::vector<LineFlows>& gross) const {
    bool any = false;
    for (std::size_t k = 0; k < gross.size(); ++k) {
      for (std::size_t i = 0; i < gross[k].size() && !gross[k][i].draws.empty(); ++i) {
        const Movement& row = todays_rows(whole_->lines[k])[i];
        OriginFlows& origin = gross[k][i];
        const auto before = openings_[k].find(row.label);
        const double paid =
            before == openings_[k].end() ? origin.paid : before->second.gross_paid + row.paid;
        const bool is_restated = std::abs(paid - origin.paid) > 1e-12 * std::abs(paid);
        any = any || is_restated || row.changed_assumptions != 0;
        origin.paid = paid;
        origin.shift_reserve(-row.changed_assumptions);
      }
    }
    return any;
  }

  /// New exposure is ceded in the same share as the rest of the origin's ultimate.
  [[nodiscard]] Movement origin_row(std::size_t k, std::size_t i) const {
    const LineReview& line = whole_->lines[k];
    const Movement& gross = todays_rows(line)[i];
    const OriginFlows& today = today_[k][i];
    Movement row{.label = gross.label, .closing = today.reserve()};
    const double gross_paid = line.selected.origins[i].latest.value_or(0);
    const bool is_new = gross.opening == 0 && gross.paid == gross_paid && gross.new_exposure != 0;
    if (is_new && !openings_[k].contains(row.label)) {
      row.paid = today.paid;
      row.new_exposure = today.paid + row.closing;
      return row;
    }
    SavedCessions::Origin before{.gross_paid = gross_paid - gross.paid};
    const OriginFlows& unchanged = unchanged_[k][i];
    if (openings_[k].contains(row.label)) {
      before = openings_[k].at(row.label);
    } else if (gross_paid != 0) {
      before.paid = unchanged.paid * before.gross_paid / gross_paid;
    }
    const double ultimate =
        before.gross_paid + gross.paid + gross.closing - gross.changed_assumptions;
    const double share = ultimate != 0 ? (unchanged.paid + unchanged.reserve()) / ultimate : 0;
    row.opening = before.reserve;
    row.paid = unchanged.paid - before.paid;
    row.changed_treaties = row.closing - on_old_terms_[k][i].reserve();
    row.changed_assumptions = row.closing - unchanged.reserve();
    row.new_exposure = share * gross.new_exposure;
    row.actual_against_expected = unchanged.reserve() + row.paid - row.new_exposure - row.opening;
    if (is_revaluation_)
      row.exchange = std::exchange(row.actual_against_expected, 0) - std::exchange(row.paid, 0);
    return row;
  }

  /// Returns its total.
  Movement add_line(std::size_t k) {
    LineReview& line = whole_->lines[k];
    LineCessions& parts = line.cessions.value();
    std::vector<Movement>& rows = parts.ceded.movement;
    const std::size_t origins = line.selected.origins.size();
    for (std::size_t gone = 0; gone + origins + 1 < line.movement.size(); ++gone) {
      const std::string& label = line.movement[gone].label;
      const bool had = openings_[k].contains(label);
      rows.push_back(released(label, had ? openings_[k].at(label).reserve : 0));
    }
    for (std::size_t i = 0; i < origins; ++i) rows.push_back(origin_row(k, i));
    rows.push_back(sum_of_movements(rows));
    parts.net.movement = net_of(line.movement, rows);
    return rows.back();
  }

  Movement gone_line(const std::string& name) {
    double opening = 0;
    for (const auto& origin : last_.lines[name].origins) opening += origin.second.reserve;
    return released(name, opening);
  }

  static std::vector<Movement> net_of(const std::vector<Movement>& gross,
                                      const std::vector<Movement>& ceded) {
    std::vector<Movement> net;
    for (std::size_t k = 0; k < gross.size(); ++k) {
      Movement& row = net.emplace_back(Movement{gross[k].label});
      for (const auto figure : movement_amounts) row.*figure = gross[k].*figure - ceded[k].*figure;
    }
    return net;
  }

  BookReview* whole_;
  SavedCessions last_;
  /// Whether the rates have changed and no time has passed. Whatever the restated opening figures
  /// miss, such as the currencies of ceded triangles, is then exchange too.
  bool is_revaluation_;
  std::vector<SavedOrigins> openings_;
  std::vector<LineFlows> today_;  ///< What is ceded of each line, as are the next two.
  std::vector<LineFlows> on_old_terms_;
  std::vector<LineFlows> unchanged_;
  Remarks remarks_;
};

}  // namespace runoff::detail
