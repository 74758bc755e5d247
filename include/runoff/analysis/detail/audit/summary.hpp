#pragma once

#include <runoff/analysis/detail/audit/line.hpp>

/// The first sheet: the lines' totals, added up.
namespace runoff::detail::audit {

class SummarySheet {
 public:
  /// All must outlive it.
  SummarySheet(Page& page, const BookReview& review, const std::vector<LineTotals>& totals)
      : page_(&page), review_(&review), totals_(&totals) {
    for (const LineReview& line : review.lines) names_.push_back(line.name);
  }

  /// Returns the place of the total reserve.
  CellPlace add() {
    add_gross();
    if (review_->cessions) add_net();
    if (review_->expenses) add_expenses();
    if (!review_->groups.empty()) add_groups();
    add_ranges();
    return Columns::total_of(reserves_).corner;
  }

 private:
  [[nodiscard]] const LineReview& line(Index k) const { return review_->lines[k]; }
  [[nodiscard]] const LineTotals& totals(Index k) const { return (*totals_)[k]; }
  [[nodiscard]] Columns by_line() const { return {*page_, "line", names_, Columns::Total::with}; }

  void add_gross() {
    page_->section("Gross reserves");
    Columns table = by_line();
    const Block paid = table.add_summed("paid", [&](Index k) { return totals(k).paid; });
    const auto has_case = [](const LineTotals& one) { return one.case_reserves.has_value(); };
    if (std::any_of(totals_->begin(), totals_->end(), has_case)) {
      const Block open = table.add_summed("case reserves", [&](Index k) {
        const auto& own = totals(k).case_reserves;
        return own ? Entry(*own) : Entry();
      });
      table.add_summed(
          "IBNR", [&](Index k) { return open.has(k, 0) ? totals(k).reserve - open[k] : Entry(); });
    }
    reserves_ = table.add_summed("reserve", [&](Index k) { return totals(k).reserve; });
    table.add_summed("ultimate", [&](Index k) { return paid[k] + reserves_[k]; });
    present_ = table.add_summed("present value", [&](Index k) { return totals(k).present_value; });
    const Block booked = table.add_summed(
        "reserve in the review", [&](Index k) { return carried(line(k).selected.total.reserve); });
    table.add_summed("difference", [&](Index k) { return rounded(reserves_[k] - booked[k], 4); });
    for (Index k = 0; k < paid.rows; ++k)
      page_->link({paid.corner.row + k, 0}, names_[k], totals(k).prefix + "A1");
  }

  void add_net() {
    page_->section("Ceded and net", "formulas, but for what is ceded");
    page_->note("Ceded amounts are values, from runoff's cessions. They do not follow the gross.");
    Columns table = by_line();
    const auto ceded_part = [&](Index k) -> const LinePart& {
      return line(k).cessions.value().ceded;
    };
    const Block gross = table.add_summed("gross reserve", [&](Index k) { return reserves_[k]; });
    const Block ceded = table.add_summed(
        "ceded reserve", [&](Index k) { return carried(ceded_part(k).selected.total.reserve); });
    net_ = table.add_summed("net reserve", [&](Index k) { return gross[k] - ceded[k]; });
    const Block present =
        table.add_summed("gross present value", [&](Index k) { return present_[k]; });
    const Block ceded_present = table.add_summed(
        "ceded present value", [&](Index k) { return carried(ceded_part(k).risk.present_value); });
    table.add_summed("net present value", [&](Index k) { return present[k] - ceded_present[k]; });
  }

  void add_expenses() {
    page_->section("Claims handling expenses");
    Columns table = by_line();
    expenses_ =
        table.add_summed("provision", [&](Index k) { return totals(k).expenses.value_or(0); });
    table.add_summed("present value",
                     [&](Index k) { return totals(k).present_expenses.value_or(0); });
  }

  void add_groups() {
    page_->section("Groups");
    const std::vector<GroupReview>& groups = review_->groups;
    Words labels;
    for (const GroupReview& group : groups) labels.push_back(group.name);
    Columns table(*page_, "group", labels);
    const auto add_up = [&](const char* heading, const Block& column) {
      if (column.rows == 0) return;
      table.add(heading, Shown::amount, [&](Index g) {
        Formula total = 0;
        for (Index k = 0; k < column.rows; ++k) {
          if (is_among(groups[g].lines, names_[k])) total = total + column[k];
        }
        return total;
      });
    };
    add_up("reserve", reserves_);
    add_up("present value", present_);
    add_up("net reserve", net_);
    add_up("expenses", expenses_);
    table.add("simulated deviation", Shown::amount,
              [&](Index g) { return carried(groups[g].total.se); });
    table.add_words("lines", [&](Index g) { return joined(groups[g].lines); });
  }

  [[nodiscard]] std::string dependence_words() const {
    if (review_->lines.size() == 1) return "";
    return review_->remarks.has(Code::lines_taken_as_independent)
               ? " No dependence was given, so the total takes the lines as independent."
               : " The total allows for the dependence that was given between lines.";
  }

  void add_ranges() {
    page_->section("Ranges and margins", "values, from runoff's simulation");
    page_->note(text("These are values, from runoff's simulation.", dependence_words()));
    Columns table = by_line();
    const auto add_figure = [&](const std::string& heading, const auto& figure_of) {
      const Block column = table.add(heading, Shown::amount,
                                     [&](Index k) { return carried(figure_of(line(k).risk)); });
      Columns::set_total(column, carried(figure_of(review_->risk)));
    };
    add_figure("deviation", [](const ReserveRisk& risk) { return risk.range.deviation(); });
    for (const double level : review_->quantiles) {
      add_figure(text(100 * level, "% quantile"),
                 [&](const ReserveRisk& risk) { return risk.range.quantile(level); });
    }
    add_figure("risk adjustment", [](const ReserveRisk& risk) { return risk.risk_adjustment; });
    table.add_words("range from", [&](Index k) { return line(k).range_basis; });
  }

  Page* page_;
  const BookReview* review_;
  const std::vector<LineTotals>* totals_;
  Words names_;
  Block reserves_;
  Block present_;
  Block net_;
  Block expenses_;
};

}  // namespace runoff::detail::audit
