#pragma once

#include <numeric>
#include <optional>
#include <runoff/analysis/detail/review/output/page/accounts.ipp>
#include <runoff/analysis/detail/review/output/page/books.ipp>
#include <runoff/analysis/detail/review/output/page/groups.ipp>
#include <runoff/analysis/detail/review/output/page/net.ipp>
#include <runoff/analysis/detail/review/output/page/reserves.ipp>
#include <runoff/estimators/mack.hpp>

/// The report's chapter on one line.
namespace runoff::detail {

/// Those of the line's first chain-ladder method on a measure, or else all that there are.
inline LinkRatios<> link_ratios_of_line(const LineReview& line, Measure measure) {
  for (const MethodResult& one : line.methods) {
    if (!one.fit || one.measure != measure) continue;
    if (const auto* fit = one.fit->target<MackFit<>>()) return fit->link_ratios();
    if (const auto* fit = one.fit->target<ChainLadderFit<>>()) return fit->link_ratios();
  }
  return LinkRatios<>(fitted_data(line.parts, line.experience).triangle(measure));
}

inline void add_development(ReviewPage& page, const LineReview& line, Measure measure) {
  for (const auto& [name, factors] : page.tables()) {
    if (name != text(name_of(measure), "_factors") || factors.rows() == 0) continue;
    page.add_link_ratios(text("Link ratios of ", name_of(measure)),
                         link_ratios_of_line(line, measure));
    page.add_factors(text("Factors of ", name_of(measure)), factors);
  }
}

/// Of the method with most weight that has residuals.
inline void add_diagnostics(ReviewPage& page, const LineReview& line) {
  std::optional<Residuals> residuals;
  const MethodResult* chosen = nullptr;
  double most = -1;
  for (const MethodResult& one : line.methods) {
    const double weight = std::accumulate(one.weights.begin(), one.weights.end(), 0.0);
    if (!one.fit || weight <= most) continue;
    auto own = attempt("", [&] { return one.fit->standardised_residuals(); }).result;
    if (!own || own->cells.empty()) continue;
    residuals = std::move(own);
    chosen = &one;
    most = weight;
  }
  if (chosen != nullptr) page.add_residuals("method " + in_quotes(chosen->name), *residuals);
  page.add_tests(link_ratios_of_line(line, chosen != nullptr ? chosen->measure : Measure::paid));
}

inline void add_line_notes(ReviewPage& page, const LineReview& line) {
  page.section("Conventions and notes", "");
  const Remarks remarks = remarks_of(line.selected);
  page.add_notes("The selection", line.selected.conventions, remarks, remarks.warnings());
  for (const MethodResult& one : line.methods) {
    if (!one.summary) continue;
    page.add_notes("Method " + one.name, one.summary->conventions, remarks_of(*one.summary),
                   remarks);
  }
}

/// All that a reader sees of a line until it is opened.
inline std::string line_in_brief(const ReviewPage& page, const LineReview& line) {
  const bool is_unnamed = !page.has_several_lines() && line.name == "all";
  const Reserve<>& total = line.selected.total;
  std::string words =
      text(is_unnamed ? "By origin" : line.name, ": reserve ", page.amount(total.reserve),
           ", standard error ", page.amount(total.se.value_or(0)));
  const auto warnings = std::ssize(remarks_of(line.selected).warnings());
  return warnings == 0 ? words : text(words, ", ", counted(warnings, "warning"));
}

inline void add_line(ReviewPage& page, const LineReview& line) {
  page.turn_to(line);
  page.warnings(shown_with_reasons(remarks_of(line.selected), line.accepted));
  page.show("reserves", "reserve");
  add_parts(page);
  add_expense_section(page);
  if (line.cessions) page.section("From gross to net", "");
  page.show("gross_to_net", "net");
  show_ceded_and_net(page, "reserves", "reserve");
  show_ceded_and_net(page, "movement", "closing");
  page.section("Ultimates by method", "");
  page.show("ultimates", "selected");
  page.element("p",
               "A tail is development beyond the triangle's last lag. Methods with and without one "
               "are not like for like.");
  page.show("methods", "reserve");
  add_judgements(page, line.name);
  if (!line.movement.empty()) page.section("Movement", "");
  page.show("movement", "closing");
  page.show("changes", "amount");
  show_against_expected(page);
  if (page.has_several_lines()) add_claims_development(page);
  add_unit_section(page);
  for (const Measure measure : {Measure::paid, Measure::incurred})
    add_development(page, line, measure);
  add_diagnostics(page, line);
  page.section("Range", "");
  page.add_histogram(line.risk.range);
  add_line_notes(page, line);
}

inline void add_lines(ReviewPage& page) {
  const std::vector<LineReview>& lines = page.review().lines;
  page.section(page.has_several_lines() ? "Each line in detail" : "The line in detail",
               "Origins, judgement, factors and diagnostics.");
  const auto add_each = [&] {
    for (const LineReview& line : lines)
      page.fold(line_in_brief(page, line), [&] { add_line(page, line); }, true);
  };
  if (lines.size() <= Page::most_rows) return add_each();
  page.fold(text("The ", lines.size(), " lines"), add_each);
}

}  // namespace runoff::detail
