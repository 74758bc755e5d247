#pragma once

#include <runoff/core/notes.hpp>
#include <runoff/io/detail/drawing/svg.hpp>
#include <string>
#include <string_view>

namespace runoff::detail {

inline constexpr std::string_view report_style = R"(
body { font: 14px/1.45 system-ui, sans-serif; color: #1f2933; max-width: 900px; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere; }
h1 { font-size: 1.7em; margin: 0; }
h2 { font-size: 1.2em; margin: 1.8em 0 0.2em; border-bottom: 1px solid #cbd2d9; break-after: avoid; }
h3 { font-size: 1em; margin: 1.2em 0 0.2em; break-after: avoid; }
p { margin: 0.3em 0 0.7em; color: #52606d; break-after: avoid; }
p.lead { font-size: 1.15em; color: inherit; }
.warnings { border: 2px solid #b44d12; background: #fff6ee; padding: 0.3em 1em 0.6em; margin: 0.8em 0; }
.warnings h2 { margin: 0.3em 0; border: 0; color: #8d2b0b; }
ul { margin: 0.2em 0; padding-left: 1.3em; }
svg { max-width: 100%; height: auto; display: block; break-inside: avoid; }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 8px 20px; }
.three { display: grid; grid-template-columns: repeat(auto-fit, minmax(220px, 1fr)); gap: 8px; }
.wide { overflow-x: auto; }
.wide th.n { white-space: normal; vertical-align: bottom; }
table { border-collapse: collapse; margin: 0.6em 0; font-variant-numeric: tabular-nums; }
th, td { padding: 2px 14px 2px 0; text-align: left; vertical-align: top; overflow-wrap: normal; }
td:first-child { min-width: 7em; overflow-wrap: anywhere; }
th { border-bottom: 1px solid #7b8794; font-weight: 600; }
tr { break-inside: avoid; }
.n { text-align: right; white-space: nowrap; }
.total td { border-top: 1px solid #7b8794; font-weight: 600; }
@page { margin: 15mm; }
@media print { body { margin: 0; max-width: none; font-size: 10pt; print-color-adjust: exact; } }
)";

/// An HTML page with no script. Every piece of text passes through `element`, which escapes it.
class Page {
 public:
  explicit Page(std::string title) : title_(std::move(title)) { element("h1", title_); }

  void element(std::string_view tag, std::string_view words) {
    body_ += text("<", tag, ">", markup_text(words), "</", tag.substr(0, tag.find(' ')), ">\n");
  }
  void section(std::string_view heading, std::string_view caption) {
    element("h2", heading);
    element("p", caption);
  }
  void list(const Notes& items) {
    body_ += "<ul>\n";
    for (const auto& item : items) element("li", item);
    body_ += "</ul>\n";
  }
  /// Those of these notes, in a box.
  void warnings(const Notes& notes) {
    Notes words;
    for (const auto& warning : warnings_in(notes)) words.emplace_back(words_of(warning));
    if (words.empty()) return;
    body_ += R"(<div class="warnings">)";
    element("h2", "Warnings");
    list(words);
    body_ += "</div>\n";
  }
  /// A table, a picture or a wrapper, which has escaped its own text.
  void add(std::string_view markup) { body_ += markup; }

  [[nodiscard]] std::string html() const {
    return text("<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n",
                R"(<meta name="viewport" content="width=device-width, initial-scale=1">)",
                "\n<title>", markup_text(title_), "</title>\n<style>", report_style,
                "</style>\n<body>\n", body_, "</body>\n</html>\n");
  }

 private:
  std::string title_;
  std::string body_;
};

}  // namespace runoff::detail
