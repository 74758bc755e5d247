#pragma once

#include <runoff/analysis/detail/review/cessions/cessions.ipp>
#include <runoff/analysis/detail/review/movement/movement.ipp>
#include <runoff/analysis/detail/review/steps/expenses.ipp>
#include <set>

/// Subtotals of lines, from the replicates that give the total.
namespace runoff::detail {

inline void check_groups(const ReviewPlan& plan, const std::vector<std::string>& lines) {
  std::set<std::string> names;
  for (const GroupChoice& group : plan.groups) {
    const std::string place = group.source.empty() ? "" : group.source + ": ";
    if (group.name.empty() || !names.insert(group.name).second)
      fail<OptionError>(Code::duplicate, place, "each group needs a name of its own.");
    const std::string within = text(place, "in group ", in_quotes(group.name), ", ");
    if (group.lines.empty()) fail<OptionError>(Code::missing_option, within, "there are no lines.");
    std::set<std::string> seen;
    for (const std::string& line : group.lines) {
      if (!is_among(lines, line))
        fail<OptionError>(Code::unknown_name, within, no_such("line", line, lines));
      if (!seen.insert(line).second)
        fail<OptionError>(Code::duplicate, within, in_quotes(line), " is named twice.");
    }
  }
}

/// The rows of these lines and their total, from the book's. Empty if that is.
inline std::vector<Movement> movement_of_group(const std::vector<Movement>& book,
                                               const std::vector<std::string>& lines) {
  std::vector<Movement> rows;
  if (book.empty()) return rows;
  std::copy_if(book.begin(), book.end() - 1, std::back_inserter(rows),
               [&](const Movement& row) { return is_among(lines, row.label); });
  Movement sum = sum_of_movements(rows);
  for (const Movement& row : rows) {
    sum.true_up += row.true_up;
    sum.projected_paid += row.projected_paid;
  }
  rows.push_back(sum);
  return rows;
}

template <Deferred Real = double>
class GroupSums {
 public:
  /// `values` are those of the review's lines. All else must outlive it.
  GroupSums(const BookReview& whole, std::vector<LineValue> values, const ReviewData& data,
            const ReviewPlan& plan)
      : whole_(&whole), dependence_(&data.dependence), plan_(&plan) {
    for (std::size_t k = 0; k < values.size(); ++k) {
      const LineReview& line = whole.lines[k];
      values[k].risk.range = line.risk.range;
      gross_.push_back({values[k], &line.selected});
      if (!line.cessions) continue;
      ceded_.push_back(term_of(line.cessions->ceded, values[k]));
      net_.push_back(term_of(line.cessions->net, values[k]));
    }
  }

  /// Empty if all its lines are left out.
  [[nodiscard]] std::optional<GroupReview> of(const GroupChoice& choice) const {
    std::vector<std::string> lines = names_in(whole_->lines);
    std::erase_if(lines, [&](const std::string& name) { return !is_among(choice.lines, name); });
    if (lines.empty()) return std::nullopt;
    const TotalPart gross = sum(gross_, lines);
    GroupReview group{choice.name, lines, gross.total, gross.risk,
                      movement_of_group(whole_->movement, choice.lines)};
    group.expenses = sum_of_expenses(whole_->lines, lines);
    if (!whole_->cessions) return group;
    TotalCessions parts{sum(ceded_, lines), sum(net_, lines)};
    for (TotalPart* part : {&parts.ceded, &parts.net}) drop_gross_margins(part->risk, *plan_);
    take_transferred_risk(parts.ceded.risk, gross.risk, parts.net.risk);
    parts.ceded.movement = movement_of_group(whole_->cessions->ceded.movement, choice.lines);
    parts.net.movement = movement_of_group(whole_->cessions->net.movement, choice.lines);
    group.cessions = std::move(parts);
    return group;
  }

 private:
  struct Term {
    LineValue value;  ///< Its range is in the order of the book.
    const Summary<>* selected = nullptr;
  };

  [[nodiscard]] Term term_of(const LinePart& part, const LineValue& gross) const {
    LineRange range{.sample = part.risk.range};
    if (part.risk.one_year_se) range.years = years_of_share(gross, part.payments, range.sample);
    const LineChoices line{.name = gross.name, .discount = gross.discount};
    return {value_line(line, part.payments, range, *plan_), &part.selected};
  }

  /// A booked margin or a capital that the plan gives is that of all the lines.
  [[nodiscard]] TotalPart sum(const std::vector<Term>& terms,
                              const std::vector<std::string>& lines) const {
    std::vector<LineValue> values;
    std::vector<const Summary<>*> summaries;
    for (const Term& term : terms) {
      if (!is_among(lines, term.value.name)) continue;
      values.push_back(term.value);
      summaries.push_back(term.selected);
    }
    if (values.size() == terms.size())
      return total_in_order<Real>(values, summaries, *dependence_, *plan_);
    const ReviewPlan rules{.margin = plan_->margin,
                           .adjustment_confidence = plan_->adjustment_confidence};
    const Dependence within = restricted(*dependence_, names_in(whole_->lines), lines);
    TotalPart part = total_in_order<Real>(values, summaries, within, rules);
    if (rules.margin.capital) part.risk.margin.reset();
    return part;
  }

  const BookReview* whole_;
  const Dependence* dependence_;
  const ReviewPlan* plan_;
  std::vector<Term> gross_;
  std::vector<Term> ceded_;
  std::vector<Term> net_;
};

/// The review is at its valuation, and has its cessions and its expenses.
template <Deferred Real>
void add_groups(BookReview& whole, std::vector<LineValue> values, const ReviewData& data,
                const ReviewPlan& plan) {
  if (plan.groups.empty()) return;
  const GroupSums<Real> sums(whole, std::move(values), data, plan);
  for (const GroupChoice& choice : plan.groups) {
    if (auto group = sums.of(choice)) whole.groups.push_back(std::move(*group));
  }
}

}  // namespace runoff::detail
