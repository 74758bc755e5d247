#pragma once

#include <optional>
#include <runoff/core/remarks.hpp>
#include <runoff/core/table.hpp>
#include <runoff/io/detail/drawing/svg.hpp>
#include <runoff/io/detail/writing/column_blocks.hpp>
#include <utility>

namespace runoff::detail {

inline constexpr std::string_view report_style = R"(
body { font: 14px/1.45 system-ui, sans-serif; color: #1f2933; max-width: 900px; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere; }
h1 { font-size: 1.7em; margin: 0; }
h2 { font-size: 1.2em; margin: 1.8em 0 0.2em; border-bottom: 1px solid #cbd2d9; break-after: avoid; }
h3 { font-size: 1em; margin: 1.2em 0 0.2em; break-after: avoid; }
p { margin: 0.3em 0 0.7em; color: #52606d; break-after: avoid; }
p.note { color: inherit; margin: 0.7em 0 0.2em; }
p.lead { font-size: 1.15em; color: inherit; }
.warnings { border: 2px solid #b44d12; background: #fff6ee; padding: 0.3em 1em 0.6em; margin: 0.8em 0; }
.warnings h2 { margin: 0.3em 0; border: 0; color: #8d2b0b; }
ul { margin: 0.2em 0; padding-left: 1.3em; }
svg { max-width: 100%; height: auto; display: block; break-inside: avoid; }
.pair, .three, .figures { display: grid; gap: 8px 20px; }
.pair { grid-template-columns: repeat(auto-fit, minmax(min(300px, 100%), 1fr)); }
.three { grid-template-columns: repeat(auto-fit, minmax(200px, 1fr)); }
.figures { grid-template-columns: repeat(auto-fill, minmax(130px, 1fr)); margin: 1em 0; }
.figures div { border-left: 3px solid #1f66a8; padding-left: 0.7em; color: #52606d; }
.figures b { display: block; font-size: 1.1em; color: #1f2933; }
.wide { overflow-x: auto; }
table { border-collapse: separate; border-spacing: 0; margin: 0.6em 0; font-variant-numeric: tabular-nums; }
th, td { padding: 2px 7px; text-align: left; vertical-align: top; overflow-wrap: normal; background: #fff; }
td:first-child, td.words { max-width: 26em; overflow-wrap: break-word; }
td.words { min-width: 9em; }
th { border-bottom: 1px solid #7b8794; font-weight: 600; vertical-align: bottom; }
tr { break-inside: avoid; }
.n { text-align: right; }
td.n { white-space: nowrap; }
.key { background: #eef4fa; }
.total td { border-top: 1px solid #7b8794; font-weight: 600; }
nav { columns: 3 200px; }
nav a { display: block; color: #1f66a8; text-decoration: none; }
summary { color: #1f66a8; cursor: pointer; padding: 0.15em 0; }
details.line { border-bottom: 1px solid #e4e7eb; }
details.line[open] { padding-bottom: 1.5em; }
details.line[open] > summary { font-size: 1.2em; font-weight: 600; }
@media screen and (max-width: 700px) {
  body { margin: 1em auto; }
  .wide svg { max-width: none; }
  h1::after { content: "Wide tables and pictures scroll sideways."; display: block; font: 12px system-ui; color: #52606d; }
  tr > :first-child { position: sticky; left: 0; max-width: 8em; }
  .key { position: sticky; right: 0; border-left: 2px solid #7b8794; }
}
@page { margin: 15mm; }
@media print {
  body { margin: 0; padding: 0; max-width: none; font-size: 10pt; print-color-adjust: exact; }
  table { font-size: 8pt; }
  .wide { overflow: visible; }
  p, .short { break-inside: avoid; }
  details.line[open] { break-before: page; }
  details[open] > summary { break-after: avoid; }
}
)";

/// A Table as it is shown, from which any block of columns is marked up.
class HtmlTable {
 public:
  /// The column headed `key` stands out.
  explicit HtmlTable(const Table& table, std::string_view key = {})
      : lines_(table.shown()),
        numeric_(table.numeric()),
        has_total_(table.has_total()),
        key_(key) {}

  /// In characters. A heading wraps at its spaces, and so does a column of words.
  [[nodiscard]] std::vector<std::size_t> widths() const {
    std::vector<std::size_t> all;
    for (std::size_t c = 0; c < numeric_.size(); ++c) {
      std::size_t most = std::min<std::size_t>(display_width(lines_[0][c]), 12);
      for (std::size_t k = 1; k < lines_.size(); ++k)
        most = std::max(most, display_width(lines_[k][c]));
      all.push_back(2 + (numeric_[c] ? most : std::min<std::size_t>(most, 16)));
    }
    return all;
  }

  /// With the rows from `first` on.
  [[nodiscard]] std::string markup(const ColumnBlock& block, std::size_t first = 0) const {
    std::string out = text("<table>\n<thead><tr>", cells("th", 0, block), "</tr></thead>\n");
    for (std::size_t k = first + 1; k < lines_.size(); ++k) {
      const bool is_total = has_total_ && k + 1 == lines_.size();
      out += text(is_total ? R"(<tr class="total">)" : "<tr>", cells("td", k, block), "</tr>\n");
    }
    return out + "</table>\n";
  }

 private:
  [[nodiscard]] std::string_view class_of(std::size_t k, std::size_t c) const {
    if (numeric_[c]) return lines_[0][c] == key_ ? R"( class="n key")" : R"( class="n")";
    return c > 0 && lines_[k][c].size() > 12 ? R"( class="words")" : "";
  }

  [[nodiscard]] std::string cells(std::string_view tag, std::size_t k,
                                  const ColumnBlock& block) const {
    std::string out;
    for (const std::size_t c : block)
      out += text("<", tag, class_of(k, c), ">", markup_text(lines_[k][c]), "</", tag, ">");
    return out;
  }

  std::vector<std::vector<std::string>> lines_;
  std::vector<bool> numeric_;
  bool has_total_;
  std::string key_;
};

/// An HTML page with no script. Every piece of text passes through `element`, which escapes it.
class Page {
 public:
  /// That are not folded, on a page with contents.
  static constexpr std::size_t most_rows = 30;

  /// `start` is markup that goes before the title.
  explicit Page(std::string title, Spelling spelling = {}, std::string start = {})
      : title_(std::move(title)), spelling_(std::move(spelling)), body_(std::move(start)) {
    element("h1", title_);
  }

  void element(std::string_view tag, std::string_view words) {
    body_ += text("<", tag, ">", markup_text(words), "</", tag.substr(0, tag.find(' ')), ">\n");
  }
  void section(std::string_view heading, std::string_view caption) {
    if (contents_at_ && !nested_) {
      const std::string id = text("part-", ++parts_);
      contents_ += text(R"(<a href="#)", id, R"(">)", markup_text(heading), "</a>\n");
      element(text(R"(h2 id=")", id, R"(")"), heading);
    } else {
      element(nested_ ? "h3" : "h2", heading);
    }
    if (!caption.empty()) element("p", caption);
  }

  /// Links to all later sections go here. From here on, long tables are folded.
  void contents(std::string_view caption) {
    section("Contents", caption);
    contents_at_ = body_.size();
  }

  /// What `write` adds is shown, and printed, only once the reader opens it. If it adds nothing,
  /// there is no fold. One that `is_chapter` prints on sheets of its own.
  template <std::invocable Write>
  void fold(std::string_view summary, const Write& write, bool is_chapter = false) {
    const std::size_t start = body_.size();
    const bool was_nested = std::exchange(nested_, true);
    write();
    nested_ = was_nested;
    if (body_.size() == start) return;
    body_.insert(start, text(is_chapter ? R"(<details class="line">)" : "<details>", "<summary>",
                             markup_text(summary), "</summary>\n"));
    body_ += "</details>\n";
  }

  /// A few large numbers, each under its name.
  void figures(const Conventions& named) {
    body_ += R"(<div class="figures">)";
    for (const auto& [name, value] : named)
      body_ += text("<div>", markup_text(name), "<b>", markup_text(value), "</b></div>\n");
    body_ += "</div>\n";
  }

  /// Too wide for paper, it is cut into blocks of columns. On a phone it scrolls sideways, while
  /// its labels and the column headed `key` stay in view.
  void table(const Table& table, std::string_view key = {}) {
    if (!contents_at_ || nested_ || table.rows() <= most_rows) return add_rows(table, key, 0);
    const std::size_t parts = table.rows() - (table.has_total() ? 1 : 0);
    if (table.has_total()) add_rows(table, key, parts);
    fold(text("The table of ", parts, " rows"), [&] { add_rows(table, key, 0); });
  }

  /// On a phone it keeps its size, and scrolls sideways.
  void picture(std::string_view svg) { body_ += text(R"(<div class="wide">)", svg, "</div>\n"); }

  void list(const Notes& items) {
    if (items.empty()) return;
    body_ += "<ul>\n";
    for (const auto& item : items) element("li", item);
    body_ += "</ul>\n";
  }
  void list(const Remarks& remarks) { list(remarks.spelled(spelling_).notes()); }

  /// The words, with their options spelled for this page.
  [[nodiscard]] std::string spelled(Message message) const {
    message.respell(spelling_);
    return message.text;
  }

  /// Those among these remarks, in a box.
  void warnings(const Remarks& remarks) {
    Notes words;
    for (const Remark& warning : remarks.warnings()) words.push_back(spelled(warning));
    if (words.empty()) return;
    body_ += R"(<div class="warnings">)";
    section("Warnings", "");
    list(words);
    body_ += "</div>\n";
  }
  /// A table, a picture or a wrapper, which has escaped its own text.
  void add(std::string_view markup) { body_ += markup; }

  /// `more_style` follows the usual one.
  [[nodiscard]] std::string html(std::string_view more_style = {}) const {
    std::string body = body_;
    if (contents_at_) body.insert(*contents_at_, text("<nav>\n", contents_, "</nav>\n"));
    return text("<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n",
                R"(<meta name="viewport" content="width=device-width, initial-scale=1">)",
                "\n<title>", markup_text(title_), "</title>\n<style>", report_style, more_style,
                "</style>\n<body>\n", body, "</body>\n</html>\n");
  }

 private:
  void add_rows(const Table& table, std::string_view key, std::size_t first) {
    constexpr std::size_t characters = 108;
    const HtmlTable shown(table, key);
    const bool is_short = table.rows() - first < 24;
    const char* start = is_short ? R"(<div class="wide short">)" : R"(<div class="wide">)";
    for (const ColumnBlock& block : column_blocks(shown.widths(), characters))
      body_ += text(start, shown.markup(block, first), "</div>\n");
  }

  std::string title_;
  Spelling spelling_;
  std::string body_;
  bool nested_ = false;
  std::optional<std::size_t> contents_at_;  ///< In the body.
  std::string contents_;
  int parts_ = 0;
};

}  // namespace runoff::detail
