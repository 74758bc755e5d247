#pragma once

#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/detail/audit/page.hpp>
#include <runoff/analysis/detail/review/parts/sums.ipp>

/// The start of a line's sheet: its triangles, to which all its formulas lead back.
namespace runoff::detail::audit {

/// A cumulative triangle on the sheet.
struct DataBlock {
  Triangle<Cumulative> triangle;
  Block cells;

  [[nodiscard]] Formula latest(Index origin) const {
    const Index lag = triangle.latest_lag(origin);
    return lag < 0 ? Formula(0) : cells(origin, lag);
  }

  [[nodiscard]] bool holds(const Triangle<Cumulative>& other) const {
    if (other.origins() != cells.rows || other.lags() != cells.columns) return false;
    for (Index i = 0; i < cells.rows; ++i) {
      for (Index j = 0; j < cells.columns; ++j) {
        if (other(i, j) != triangle(i, j)) return false;
      }
    }
    return true;
  }
};

/// A line, and the page that it is traced on.
struct LineSheet {
  Page* page = nullptr;
  const LineReview* line = nullptr;
  const SavedReview::Line* saved = nullptr;
  std::vector<Judgement> judgements = {};  ///< Those for all lines, then its own.
  std::map<Measure, DataBlock> data = {};  ///< Of the capped part, if the line has parts.

  [[nodiscard]] const Axes& axes() const { return line->experience.axes(); }
  [[nodiscard]] const Words& labels() const { return axes().labels().origins; }
  [[nodiscard]] Index origins() const { return axes().origins(); }
  [[nodiscard]] Index lags() const { return axes().lags(); }
  [[nodiscard]] const DataBlock& paid() const { return data.at(Measure::paid); }

  /// Whether some origin is reserved only for its exposure so far.
  [[nodiscard]] bool is_elapsed() const { return saved->origins.back().elapsed < 1; }

  [[nodiscard]] const Selection& selection(Index origin) const {
    return line->selections.at(labels().at(origin));
  }

  /// The triangle's lags, and then those of a tail.
  [[nodiscard]] Words lag_headings(Index count) const {
    Words headings;
    for (Index j = 0; j < count; ++j) {
      if (j < lags()) headings.push_back(axes().lag_label(j));
      if (j >= lags()) headings.push_back(j == lags() ? "tail" : text("tail + ", j - lags()));
    }
    return headings;
  }

  /// An empty block with a row for each origin.
  [[nodiscard]] Block grid(const Words& headings, Shown shown = Shown::amount) const {
    page->headings("origin", headings);
    return page->rows(labels(), std::ssize(headings), shown);
  }
};

inline std::string with_reason(const std::string& choice, const std::string& reason) {
  if (choice.empty() || reason.empty()) return choice + reason;
  return choice + ". Reason: " + reason;
}

/// A note for each judgement on a subject.
inline void note_judgements(const LineSheet& sheet, const std::string& subject) {
  for (const Judgement& one : sheet.judgements) {
    if (one.subject != subject) continue;
    sheet.page->note((one.line.empty() ? "All lines: " : "This line: ") +
                     with_reason(one.choice, one.reason));
  }
}

inline void add_data(LineSheet& sheet) {
  const LineReview& line = *sheet.line;
  const Experience& experience = fitted_data(line.parts, line.experience);
  sheet.page->section("Data", "inputs");
  if (line.parts)
    sheet.page->note("Large claims are capped, and events left out. The selection adds the rest.");
  for (const Measure measure : {Measure::paid, Measure::incurred}) {
    if (!experience.has(measure)) continue;
    const auto triangle = on_basis<Cumulative>(experience.to_forecast(measure));
    sheet.page->caption(text("Cumulative ", name_of(measure)));
    const Block cells = sheet.grid(sheet.lag_headings(sheet.lags()));
    cells.fill([&](Index i, Index j) { return datum(triangle(i, j)); });
    sheet.data.emplace(measure, DataBlock{triangle, cells});
  }
}

}  // namespace runoff::detail::audit
