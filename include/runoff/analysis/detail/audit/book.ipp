#pragma once

#include <runoff/analysis/audit_workbook.hpp>
#include <runoff/analysis/detail/audit/summary.hpp>
#include <runoff/analysis/review_output.hpp>

/// The whole workbook: the summary, the contents with the record of the review, and the lines.
namespace runoff::detail {
namespace audit {

/// The row that stays in view below a sheet's title: a link, and what the colours mean.
inline void add_legend(Page& page, const std::string& link, const std::string& target) {
  const Index row = page.take_rows(1);
  page.link({row, 0}, link, target + "A1");
  Index column = 1;
  for (const auto& [role, words] :
       {std::pair{Role::data, "data"}, std::pair{Role::judgement, "judgement"},
        std::pair{Role::formula, "formula"}, std::pair{Role::carried, "from runoff"}}) {
    CellStyle style = style_of(role);
    style.to_right = true;
    page.write({row, column++}, words, style);
  }
}

inline void add_cells(Page& page, const Words& cells,
                      const CellStyle& style = {.wrapped = true, .to_top = true}) {
  const Index row = page.take_rows(1);
  for (Index j = 0; j < std::ssize(cells); ++j) page.write({row, j}, cells[j], style);
}

inline void add_list_heading(Page& page, const std::string& caption, const Words& headings) {
  page.caption(caption);
  const Index row = page.take_rows(1);
  for (Index j = 0; j < std::ssize(headings); ++j) page.heading({row, j}, headings[j], false);
}

inline void add_key(Page& page) {
  add_list_heading(page, "How to read it", {"a cell like this", "is", "which means"});
  const auto add = [&](Role role, const char* kind, const char* meaning) {
    add_cells(page, {"", kind, meaning});
    page.write({page.next_row() - 1, 0}, "1,234", style_of(role));
  };
  add(Role::data, "data", "An input: claims, premiums and dates.");
  add(Role::judgement, "judgement", "A choice. Its reason is beside it, or under its heading.");
  add(Role::formula, "a formula", "It follows the inputs.");
  add(Role::carried, "a value from runoff",
      "It does not follow them. Its heading says where it came from.");
}

inline void add_sections(Page& page, const std::string& name, const std::string& prefix,
                         const std::vector<Section>& sections) {
  page.link({page.next_row(), 0}, name, prefix + "A1");
  for (const Section& section : sections) {
    const Index row = page.take_rows(1);
    page.link({row, 1}, section.title, prefix + address_of({section.row, 0}));
    page.write({row, 2}, section.basis);
  }
}

inline void add_record(Page& page, const BookReview& review) {
  add_list_heading(page, "What made it", {"item", "value", "SHA-1"});
  const Table made = provenance_table(review.provenance);
  for (std::size_t k = 0; k < made.rows(); ++k) {
    Words cells;
    for (const Table::Column& column : made.columns()) cells.push_back(column.words.at(k));
    add_cells(page, cells);
  }
  add_list_heading(page, "Judgement", {"line", "subject", "choice", "reason"});
  for (const Judgement& one : review.judgements)
    add_cells(page, {one.line.empty() ? "all" : one.line, one.subject, one.choice, one.reason});
  add_list_heading(page, "Conventions, warnings and notes", {"kind", "item", "text"});
  for (const auto& [name, value] : review.conventions) add_cells(page, {"convention", name, value});
  for (const Remark& remark : all_remarks(review)) {
    const bool warns = remark.level == RemarkLevel::warning;
    add_cells(page, {warns ? "WARNING" : "note", std::string(name_of(remark.code)), remark.text});
  }
}

inline std::vector<Judgement> judgements_on(const BookReview& review, const std::string& line) {
  std::vector<Judgement> found;
  for (const Judgement& one : review.judgements) {
    if (one.line.empty() || one.line == line) found.push_back(one);
  }
  return found;
}

/// A link to a sheet would end at a '#'.
inline std::string sheet_name(SheetNames& names, std::string line) {
  std::replace(line.begin(), line.end(), '#', ' ');
  return names.take(line);
}

inline WorkbookSheets whole_workbook(const BookReview& review) {
  constexpr CellPlace below_legend{2, 1};
  SheetNames names;
  double largest = 0;
  for (const LineReview& line : review.lines) largest += largest_amount(line);
  Page summary_page(names.take("Summary"), largest);
  Page contents_page(names.take("Contents"), largest);

  WorkbookSheets workbook{.sheets = std::vector<SheetContents>(2)};
  std::vector<LineTotals> totals;
  Index spare = most_cells;
  for (const LineReview& line : review.lines) {
    Page page(sheet_name(names, line.name), largest_amount(line), spare);
    page.title(line.name);
    add_legend(page, "Contents", contents_page.prefix());
    const SavedReview::Line& saved = review.saved.lines.at(totals.size());
    totals.push_back(add_line({&page, &line, &saved, judgements_on(review, line.name)}));
    spare = page.spare();
    workbook.sheets.push_back(page.finished({28}, below_legend));
  }

  summary_page.title(review.title);
  add_legend(summary_page, "Contents", contents_page.prefix());
  if (review.valuation) summary_page.note("At the end of " + to_string(*review.valuation));
  if (const auto& currency = review.currency)
    summary_page.note("All amounts, and the triangles too, are in " + currency->reporting +
                      " at closing rates.");
  const CellPlace total = SummarySheet(summary_page, review, totals).add();
  workbook.names.push_back({"total_reserve", summary_page.prefix() + address_of(total, "$")});

  contents_page.title("Contents");
  add_key(contents_page);
  add_list_heading(contents_page, "Sheets", {"sheet", "section", "made of"});
  add_sections(contents_page, "Summary", summary_page.prefix(), summary_page.sections());
  for (std::size_t k = 0; k < totals.size(); ++k)
    add_sections(contents_page, review.lines[k].name, totals[k].prefix, totals[k].sections);
  add_record(contents_page, review);

  workbook.sheets[0] = summary_page.finished({28}, below_legend);
  workbook.sheets[1] = contents_page.finished({24, 38, 70, 60}, {1, 0});
  return workbook;
}

}  // namespace audit

RUNOFF_INLINE WorkbookSheets audit_sheets(const BookReview& review) {
  return audit::whole_workbook(review);
}

}  // namespace runoff::detail
