#pragma once

#include <algorithm>
#include <runoff/io/detail/drawing/svg.hpp>
#include <string>
#include <string_view>

/// How much text fits in a box, known without a browser.
namespace runoff::detail {

/// In ems. It is no less than in DejaVu Sans, the widest of the usual fonts.
inline double glyph_width(char32_t c) {
  if (c >= 0x2000) return 1.3;
  if (c >= 0x80) return 1.1;
  const auto is_in = [&](std::string_view set) {
    return set.find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (is_in(" ijlI.,:;'|/")) return 0.34;
  if (is_in("frt()-!")) return 0.42;
  if (is_in("mwMW@%")) return 1;
  return (c >= U'a' && c <= U'z') || (c >= U'0' && c <= U'9') ? 0.64 : 0.85;
}

/// In a box so many ems wide. It breaks at spaces, and within a word that is wider than the box.
inline int lines_taken(std::string_view words, double width) {
  int lines = 1;
  double line = 0;
  double word = 0;
  while (!words.empty()) {
    const char32_t c = take_utf8(words).value_or(U'\uFFFD');
    const double glyph = glyph_width(c);
    line += glyph;
    word = c == U' ' ? 0 : word + glyph;
    if (line <= width || c == U' ') continue;
    lines += word > width && word < line ? 2 : 1;
    if (word > width) word = glyph;
    line = word;
  }
  return lines;
}

/// As one paragraph, with a space for each run of blanks and line ends.
inline std::string run_together(std::string_view words) {
  std::string out;
  for (const char c : trimmed(words)) {
    const bool is_blank = c == ' ' || c == '\n' || c == '\r' || c == '\t';
    if (!is_blank) out += c;
    if (is_blank && !out.ends_with(' ')) out += ' ';
  }
  return printable(out);
}

/// As much as fits, and then an ellipsis. It is cut between words if that loses little.
inline std::string within_lines(std::string_view given, double width, int lines = 1) {
  constexpr std::string_view ellipsis = "\xE2\x80\xA6";
  std::string words = run_together(given);
  if (lines_taken(words, width) <= lines) return words;
  std::size_t fits = 1;
  std::size_t too_many = words.size();
  while (too_many - fits > 1) {
    const std::size_t middle = (fits + too_many) / 2;
    (lines_taken(shortened(words, middle), width) <= lines ? fits : too_many) = middle;
  }
  std::string cut = shortened(words, fits);
  const std::size_t space = cut.rfind(' ');
  if (space == std::string::npos || 5 * space < 4 * (cut.size() - ellipsis.size())) return cut;
  return text(cut.substr(0, space), ellipsis);
}

}  // namespace runoff::detail
