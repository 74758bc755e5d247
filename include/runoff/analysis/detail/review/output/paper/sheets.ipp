#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <runoff/analysis/detail/review/output/words.ipp>
#include <runoff/io/detail/drawing/fitting.hpp>
#include <runoff/io/detail/drawing/page.hpp>
#include <string>
#include <vector>

/// The two sheets of the board paper. Each is 680 pixels wide and has 950 of height, which fits on
/// both A4 and Letter.
namespace runoff::detail::board {

/// It follows the report's. Any font is scaled to the size of DejaVu Sans, which text is fitted to.
inline constexpr std::string_view paper_style = R"(
body { font: 11px/15px system-ui, sans-serif; font-size-adjust: 0.547; max-width: 680px; margin: 0 auto; padding: 0; print-color-adjust: exact; }
h1 { font-size: 20px; line-height: 25px; color: #12395f; }
h2 { font-size: 14px; line-height: 19px; margin: 8px 0 4px; color: #12395f; }
.sheet { display: flex; flex-direction: column; min-height: 945px; }
.sheet + .sheet { break-before: page; }
.sheet + .sheet > h2:first-child { margin-top: 0; }
.gap { flex: 1; max-height: 32px; }
p, li { margin: 0 0 5px; color: inherit; break-after: auto; }
p.caption, footer { color: #52606d; }
p.kicker { color: #52606d; border-bottom: 2px solid #12395f; padding: 1px 0 5px; margin-bottom: 8px; }
p.lead { font-size: 13px; line-height: 18px; }
ul { margin: 0; padding-left: 16px; }
li::marker { color: #d9730d; }
.figures { grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); gap: 8px; margin: 8px 0 0; }
.figures div { background: #eef4fa; padding: 5px 8px; }
.figures b { font-size: 17px; line-height: 22px; color: #12395f; }
.beside { display: grid; grid-template-columns: 360px minmax(0, 1fr); gap: 0 20px; align-items: start; }
table { width: 100%; margin: 0; font-size: inherit; }
th, td { padding: 1px 0; }
th { color: #52606d; font-weight: normal; }
td, td:first-child { max-width: none; overflow-wrap: anywhere; }
td.n, th.n { padding-left: 8px; white-space: nowrap; }
.reasons { table-layout: fixed; margin-bottom: 5px; }
.reasons td { padding: 2px 10px 2px 0; border-bottom: 1px solid #e4e7eb; }
.reasons b { display: block; font-weight: normal; color: #1f66a8; }
.reasons .n { width: 100px; padding: 2px 0; }
.reasons th:first-child { width: 250px; }
footer { margin-top: auto; padding-top: 4px; border-top: 1px solid #cbd2d9; font-size: 9px; line-height: 12px; }
@page { margin: 13mm 14mm; @bottom-center { content: counter(page); font: 9px system-ui, sans-serif; color: #52606d; } }
@media screen {
  body { padding: 24px 12px; zoom: 1.25; }
  .sheet { min-height: 0; margin-bottom: 24px; }
  .gap { flex: 0 0 10px; }
}
@media screen and (max-width: 900px) {
  body { zoom: 1; }
  h1::after { content: none; }
  tr > :first-child { position: static; max-width: none; }
  .beside { grid-template-columns: minmax(0, 1fr); gap: 8px; }
  .reasons th:first-child { width: auto; }
}
)";

/// In ems, of an item in a list that is as wide as the sheet.
inline constexpr double item_width = 60;

/// In pixels, with the gap below.
constexpr int height_of(int lines) { return (15 * lines) + 5; }

/// The user's name for something, short enough for a sentence.
inline std::string short_name(std::string_view name) { return within_lines(name, 17); }

class Sheets : public Page {
 public:
  /// It must outlive this.
  explicit Sheets(const BookReview& review)
      : Page(within_lines(review.title, 29, 2), {}, R"(<div class="sheet">)"), review_(&review) {
    const double size = std::abs(review.total.reserve);
    if (size >= 1e7) unit_ = 1e6;
    whole_decimals_ = size >= 1e4 ? 0 : 2;
    decimals_ = size / unit_ >= 1e4 ? 0 : 2;
  }

  [[nodiscard]] const BookReview& review() const { return *review_; }

  /// A reserve of ten million or more is shown in millions.
  [[nodiscard]] bool is_in_millions() const { return unit_ > 1; }
  [[nodiscard]] double in_units(double value) const { return value / unit_; }

  [[nodiscard]] std::string picture_title(std::string_view words) const {
    return text(words, is_in_millions() ? ", in millions" : "");
  }

  /// "2,708,252" or "27.08m", for a table. One that is far larger than the reserve is shortened.
  [[nodiscard]] std::string figure(double value) const {
    const double size = std::abs(in_units(value));
    if (size >= 1e8) return compact(value);
    return text(grouped(in_units(value), size >= 1e5 ? 0 : decimals_), is_in_millions() ? "m" : "");
  }
  [[nodiscard]] std::string with_sign(double value) const {
    return text(value > 0 && figure(value) != figure(0) ? "+" : "", figure(value));
  }

  /// The same for a sentence. What would round to nothing in millions is given whole.
  [[nodiscard]] std::string amount(double value) const {
    return figure(value) == figure(0) ? grouped(value, whole_decimals_) : figure(value);
  }
  [[nodiscard]] AmountWords amounts() const {
    return [this](double value) { return amount(value); };
  }
  [[nodiscard]] bool is_nil(double value) const { return shows_as_zero(value, amounts()); }

  [[nodiscard]] std::string added_or_took(double change) const {
    return text(change > 0 ? "added " : "took off ", amount(std::abs(change)));
  }

  [[nodiscard]] bool is_discounted() const {
    return !is_nil(review_->risk.present_value - review_->total.reserve);
  }

  void turn_over(std::string_view first_heading) {
    add("</div>\n<div class=\"sheet\">\n");
    element("h2", first_heading);
  }

  [[nodiscard]] std::string finished() {
    add("</div>\n");
    return html(paper_style);
  }

  /// The gap above it takes a share of the sheet's spare room.
  void heading(std::string_view words, std::string_view caption = {}) {
    add(R"(<div class="gap"></div>)");
    element("h2", words);
    if (!caption.empty()) element(R"(p class="caption")", caption);
  }

  /// A table or a picture, with paragraphs to its right. Empty ones are left out.
  void beside(std::string_view markup, const Notes& paragraphs) {
    add(text(R"(<div class="beside">)", markup, "<div>\n"));
    for (const std::string& words : paragraphs) {
      if (!words.empty()) element("p", words);
    }
    add("</div></div>\n");
  }

  /// The first sheet has parts of bounded size. The second has lists, which share what its
  /// headings, captions, picture and footer leave. This takes room for an item, unless less than
  /// `kept` would then be left for later ones.
  [[nodiscard]] bool take_room(int lines, int kept) {
    if (room_ - height_of(lines) < kept) return false;
    room_ -= height_of(lines);
    return true;
  }

  /// Adds the first of these to a list, each cut to `lines`, while there is room. Returns how many
  /// are left.
  Index fill(Notes& list, const Notes& items, int lines, int kept) {
    Index left = std::ssize(items);
    for (const std::string& item : items) {
      const std::string words = within_lines(item, item_width, lines);
      if (!take_room(lines_taken(words, item_width), kept)) break;
      list.push_back(words);
      --left;
    }
    return left;
  }

 private:
  const BookReview* review_;
  double unit_ = 1;
  int decimals_ = 0;
  int whole_decimals_ = 0;
  int room_ = 540;
};

/// The cells from `first_number` on are aligned right.
inline std::string row_markup(std::string_view tag, const Notes& cells, std::size_t first_number,
                              std::string_view start = "<tr>") {
  std::string out(start);
  for (std::size_t k = 0; k < cells.size(); ++k) {
    out += text("<", tag, k < first_number ? ">" : R"( class="n">)", markup_text(cells[k]), "</",
                tag, ">");
  }
  return out + "</tr>\n";
}

/// Equal ones keep their order.
template <class Item, std::invocable<const Item&> Size>
std::vector<Item> largest_first(const std::vector<Item>& items, const Size& size) {
  std::multimap<double, const Item*> ranked;
  for (const Item& item : items) ranked.emplace(-std::abs(std::invoke(size, item)), &item);
  std::vector<Item> sorted;
  for (const auto& one : ranked) sorted.push_back(*one.second);
  return sorted;
}

/// "motor", "motor and property" or "12 lines".
inline std::string lines_in_words(const std::vector<std::string>& names) {
  if (names.size() > 2) return counted(std::ssize(names), "line");
  const std::string first = short_name(names.at(0));
  return names.size() == 1 ? first : text(first, " and ", short_name(names[1]));
}

}  // namespace runoff::detail::board
