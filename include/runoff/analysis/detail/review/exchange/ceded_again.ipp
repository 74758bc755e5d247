#pragma once

#include <runoff/analysis/detail/review/exchange/refit.ipp>
#include <set>

/// A layer's terms are in the reporting currency, so it gains or loses more than its share when the
/// rates move the claims under it. The last review is then ceded again, at today's rates.
namespace runoff::detail {

/// Those that share such a treaty with one of the lines that have `moved`. Ceded triangles are not
/// saved, so a line with stated cessions is not among them.
inline std::set<std::string> geared_lines(const SavedCessions& ceded,
                                          const std::set<std::string>& moved) {
  std::set<std::string> lines;
  for (const Treaty& treaty : ceded.treaties) {
    const auto is_named = [&](const std::string& line) { return names_line(treaty, line); };
    if (treaty.type == TreatyType::quota_share ||
        std::none_of(moved.begin(), moved.end(), is_named))
      continue;
    for (const auto& [name, line] : ceded.lines) {
      if (names_line(treaty, name) && !line.is_stated) lines.insert(name);
    }
  }
  return lines;
}

/// The last review as one to run. Its ranges and its dependence are not saved, and are today's.
struct LastAsReview {
  ReviewPlan plan;
  ReviewData data;

  /// `today` has the last review at today's rates.
  LastAsReview(const ReviewPlan& today, const ReviewData& now)
      : plan(today), data{saved_book(today.last.value(), now.book), {}} {
    const SavedReview& last = today.last.value();
    for (const LineChoices& line : now.lines) {
      if (data.book.find(line.name) == nullptr) continue;
      const Stance stance = last_stance(*find_named(last.lines, line.name), line, today);
      if (lacks_method(stance, line))
        fail<FitError>(Code::no_result, in_line("", line.name), "a method cannot be made again.");
      LineChoices& own = data.lines.emplace_back(stance.choices);
      if (own.ceded && own.ceded->is_stated()) own.ceded.reset();
      if (!last.accounts || !last.accounts->lines.contains(line.name)) continue;
      if (const auto& curve = last.accounts->lines.at(line.name).curve) own.discount = *curve;
    }
    if (data.lines.empty()) fail<FitError>(Code::no_result, "none of its lines is reviewed now.");
    data.dependence = restricted(now.dependence, names_in(now.lines), names_in(data.lines));
    plan.treaties = last.cessions.value_or(SavedCessions{}).treaties;
    plan.valuation = last.projected_to;
    plan.last.reset();
    plan.by_currency.clear();
    plan.groups.clear();
    plan.defaults.expenses.reset();
    for (auto& line : plan.lines) line.second.expenses.reset();
    plan.scenarios.clear();
    plan.ifrs17.reset();
    if (!last.accounts) return;
    plan.adjustment_confidence = last.accounts->confidence.value_or(plan.adjustment_confidence);
    for (const auto& [name, group] : last.accounts->groups)
      plan.groups.push_back({name, group.lines});
  }

 private:
  static bool lacks_method(const Stance& stance, const LineChoices& today) {
    const auto is_gone = [&](const auto& one) { return !find_named(today.methods, one.first); };
    return std::any_of(stance.frozen.begin(), stance.frozen.end(), is_gone);
  }
};

}  // namespace runoff::detail
