#pragma once

#include <concepts>
#include <runoff/analysis/detail/audit/formula.hpp>
#include <runoff/core/error.hpp>
#include <runoff/io/detail/workbook/sheets.hpp>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

/// A sheet that is filled from the top, in which each number shows what kind of thing it is.
namespace runoff::detail::audit {

using Words = std::vector<std::string>;

inline constexpr Index most_cells = 10'000'000;

enum class Role : std::uint8_t { none, formula, data, judgement, carried };

enum class Shown : std::uint8_t { amount, factor, percent, general };

/// What goes in a cell.
struct Entry {
  Role role = Role::none;
  std::optional<double> value = std::nullopt;
  std::string formula = {};

  Entry() = default;
  Entry(Role kind, std::optional<double> number) : role(kind), value(number) {}
  // NOLINTNEXTLINE(*-explicit-*): most entries are formulas.
  Entry(const Formula& given) : role(Role::formula), value(given.value), formula(given.words) {}
};

inline Entry datum(std::optional<double> value) { return {value ? Role::data : Role::none, value}; }

/// An empty one is a place where judgement may be typed.
inline Entry judged(std::optional<double> value) { return {Role::judgement, value}; }

/// A figure of runoff's that the sheet does not work out.
inline Entry carried(std::optional<double> value) {
  return {value ? Role::carried : Role::none, value};
}

inline CellStyle style_of(Role role) {
  constexpr std::uint32_t blue = 0x0B3FC4;
  if (role == Role::data) return {.ink = blue};
  if (role == Role::judgement) return {.ink = blue, .fill = 0xFFF2C2};
  if (role == Role::carried) return {.ink = 0x5B2A86, .fill = 0xECE4F4};
  return {};
}

/// "B7", or with a `mark` of "$", "$B$7".
inline std::string address_of(CellPlace place, const std::string& mark = "") {
  std::string letters;
  for (Index n = place.column + 1; n > 0; n = (n - 1) / 26)
    letters.insert(letters.begin(), static_cast<char>('A' + ((n - 1) % 26)));
  return mark + letters + mark + std::to_string(place.row + 1);
}

/// How many lines some words take when they are wrapped in a column, erring on the high side.
inline double lines_of(const std::string& words, double width) {
  const double room = 0.95 * width;
  double lines = 1;
  double used = -1;
  std::istringstream in(words);
  for (std::string word; in >> word;) {
    const auto length = static_cast<double>(display_width(word));
    used += 1 + length;
    if (used <= room) continue;
    lines += (used > length ? 1 : 0) + std::floor(length / room);
    used = std::fmod(length, room);
  }
  return lines;
}

class Page;

/// A rectangle of a page's cells. It shows whatever they hold now.
struct Block {
  Page* page = nullptr;
  CellPlace corner = {};
  Index rows = 0;
  Index columns = 0;
  Shown shown = Shown::amount;

  [[nodiscard]] Block part(Index i, Index j, Index height, Index width) const {
    return {page, {corner.row + i, corner.column + j}, height, width, shown};
  }
  [[nodiscard]] Block column(Index j) const { return part(0, j, rows, 1); }
  [[nodiscard]] Block row(Index i, Index from = 0) const {
    return part(i, from, 1, std::max<Index>(0, columns - from));
  }
  /// The cell at a position in a single row or column.
  [[nodiscard]] Block cell(Index k) const {
    return columns == 1 ? part(k, 0, rows > k ? 1 : 0, 1) : part(0, k, 1, columns > k ? 1 : 0);
  }

  [[nodiscard]] std::optional<double> value(Index i = 0, Index j = 0) const;
  [[nodiscard]] bool has(Index i, Index j) const { return value(i, j).has_value(); }

  /// References to single cells.
  [[nodiscard]] Formula operator()(Index i = 0, Index j = 0) const {
    return {address_of(part(i, j, 1, 1).corner), value(i, j).value_or(0)};
  }
  [[nodiscard]] Formula operator[](Index k) const { return cell(k)(); }

  // NOLINTNEXTLINE(*-explicit-*): a block in a formula is its range.
  operator Array() const {
    Array range{address_of(corner) + ":" + (*this)(rows - 1, columns - 1).words};
    for (Index i = 0; i < rows; ++i) {
      for (Index j = 0; j < columns; ++j) range.values.push_back(value(i, j));
    }
    return range;
  }

  void set(Index i, Index j, const Entry& entry) const;

  /// Row by row, so that a cell may refer to those before it.
  template <std::invocable<Index, Index> Source>
  void fill(const Source& entry_at) const {
    for (Index i = 0; i < rows; ++i) {
      for (Index j = 0; j < columns; ++j) set(i, j, entry_at(i, j));
    }
  }
};

/// The cell if a number has been typed in it.
inline Formula typed_or(const Block& cell, const Formula& otherwise) {
  return when(call("ISNUMBER", {cell()}, cell.has(0, 0) ? 1 : 0), cell(), otherwise);
}

/// A part of a page, for the list of contents.
struct Section {
  std::string title = {};
  Index row = 0;
  std::string basis = {};  ///< "formulas", or what is carried over and why.
};

class Page {
 public:
  /// `largest` is the size of its amounts, and `spare` the number of cells that it may take.
  Page(std::string name, double largest, Index spare = most_cells)
      : sheet_{.name = std::move(name), .is_document = true}, largest_(largest), spare_(spare) {}
  Page(const Page&) = delete;
  Page(Page&&) = delete;
  Page& operator=(const Page&) = delete;
  Page& operator=(Page&&) = delete;
  ~Page() = default;

  [[nodiscard]] Index next_row() const { return next_; }
  [[nodiscard]] Index spare() const { return spare_; }
  [[nodiscard]] const std::vector<Section>& sections() const { return sections_; }
  /// What goes before an address on other sheets. A name from SheetNames has no quote in it.
  [[nodiscard]] std::string prefix() const { return "'" + sheet_.name + "'!"; }

  /// Whether two amounts differ only by rounding.
  [[nodiscard]] bool agree(double found, double wanted) const {
    return std::abs(found - wanted) <= 1e-11 * (std::abs(wanted) + largest_);
  }

  /// The formula if it gives runoff's amount, and otherwise that amount, marked as carried over.
  [[nodiscard]] Entry checked(const Formula& formula, double wanted) const {
    return agree(formula.value, wanted) ? Entry(formula) : carried(wanted);
  }

  [[nodiscard]] std::optional<double> value(CellPlace place) const {
    if (place.row >= std::ssize(sheet_.rows)) return std::nullopt;
    const auto& row = sheet_.rows[place.row];
    return place.column < std::ssize(row) ? row[place.column].number : std::nullopt;
  }

  void write(CellPlace place, std::string words, const CellStyle& style = {}) {
    sheet_.at(place) = {.words = std::move(words), .style = style};
  }

  void link(CellPlace place, std::string words, std::string target) {
    write(place, std::move(words), {.ink = 0x0563C1, .underlined = true});
    sheet_.links.push_back({place, std::move(target)});
  }

  void put(CellPlace place, const Entry& entry, Shown shown, bool is_total = false) {
    if (entry.role == Role::none) return;
    CellStyle style = style_of(entry.role);
    style.number_format = format_of(shown);
    style.bold = is_total;
    style.rule_above = is_total;
    sheet_.at(place) = {entry.formula, entry.value, style};
  }

  /// Sets rows aside, and returns the first.
  Index take_rows(Index rows, Index columns = 1) {
    spare_ -= rows * columns;
    if (spare_ < 0) {
      fail<LimitError>(Code::over_limit, "the audit workbook would have over ten million cells. ",
                       "Review fewer lines or methods, or take a coarser ", mention("grain"), ".");
    }
    return std::exchange(next_, next_ + rows);
  }

  void title(const std::string& words) {
    write({take_rows(1), 0}, words, {.ink = dark, .points = 15, .bold = true});
  }

  void section(const std::string& words, std::string basis = "formulas") {
    const Index row = take_rows(2) + 1;
    const CellStyle band{.ink = 0xFFFFFF, .fill = dark, .points = 12, .bold = true};
    for (Index j = 0; j < 9; ++j) write({row, j}, j == 0 ? words : "", band);
    sections_.push_back({words, row, std::move(basis)});
  }

  /// Changes what the contents say of the latest section.
  void qualify(std::string basis) { sections_.back().basis = std::move(basis); }

  void caption(const std::string& words) { write({take_rows(2) + 1, 0}, words, {.bold = true}); }
  void note(const std::string& words) { write({take_rows(1), 0}, words, {.ink = 0x595959}); }

  void heading(CellPlace place, const std::string& words, bool to_right = true) {
    write(place, words,
          {.fill = 0xE7ECF2,
           .bold = true,
           .wrapped = true,
           .to_right = to_right,
           .rule_below = true});
  }

  void headings(const std::string& first, const Words& others) {
    const Index row = take_rows(1);
    heading({row, 0}, first, false);
    for (Index j = 0; j < std::ssize(others); ++j) heading({row, j + 1}, others[j]);
  }

  /// Empty rows, each after its label.
  Block rows(const Words& labels, Index columns, Shown shown) {
    const Index top = take_rows(std::ssize(labels), columns + 1);
    for (Index i = 0; i < std::ssize(labels); ++i) write({top + i, 0}, labels[i]);
    return {this, {top, 1}, std::ssize(labels), columns, shown};
  }

  template <std::invocable<Index> Source>
  Block row(const std::string& label, Index columns, Shown shown, const Source& entry_at) {
    const Block block = rows({label}, columns, shown);
    block.fill([&](Index /*row*/, Index j) { return entry_at(j); });
    return block;
  }

  /// One labelled cell, and a reference to it.
  Formula single(const std::string& label, Shown shown, const Entry& entry) {
    return row(label, 1, shown, [&](Index /*column*/) { return entry; })();
  }

  /// Keeps what `build()` adds if it returns a result and every number is finite.
  template <std::invocable Build>
  auto tried(const Build& build) -> decltype(build()) {
    const Index first = next_;
    const Index spare_before = spare_;
    auto result = build();
    if (result && is_finite_from(first)) return result;
    sheet_.rows.resize(first);
    next_ = first;
    spare_ = spare_before;
    return std::nullopt;
  }

  /// Ends the page. Its other columns are wide enough for its amounts.
  SheetContents finished(std::vector<double> first_widths, CellPlace first_to_scroll) {
    if (!is_finite_from(0))
      fail<FitError>(Code::overflow, "a figure of ", in_quotes(sheet_.name), " is not finite.");
    const auto digits = static_cast<double>(grouped(100 * largest_, 0).size());
    std::size_t columns = first_widths.size();
    for (const auto& cells : sheet_.rows) columns = std::max(columns, cells.size());
    sheet_.widths = std::move(first_widths);
    sheet_.widths.resize(columns, std::max(14.0, digits + 2));
    set_heights();
    sheet_.first_to_scroll = first_to_scroll;
    return std::move(sheet_);
  }

 private:
  static constexpr std::uint32_t dark = 0x1F3550;

  [[nodiscard]] std::string_view format_of(Shown shown) const {
    if (shown == Shown::amount) return amount_format(100 * largest_);
    if (shown == Shown::factor) return "0.0000";
    return shown == Shown::percent ? "0.00%" : "General";
  }

  /// Spreadsheets do not all make room for wrapped text.
  void set_heights() {
    constexpr double line_height = 15;
    constexpr double tallest = 400;
    for (Index i = 0; i < std::ssize(sheet_.rows); ++i) {
      double lines = 1;
      for (Index j = 0; j < std::ssize(sheet_.rows[i]); ++j) {
        const SheetCell& cell = sheet_.rows[i][j];
        if (cell.style.wrapped) lines = std::max(lines, lines_of(cell.words, sheet_.widths[j]));
      }
      if (lines > 1) sheet_.heights[i] = std::min(tallest, line_height * lines);
    }
  }

  [[nodiscard]] bool is_finite_from(Index first) const {
    for (Index i = first; i < std::ssize(sheet_.rows); ++i) {
      for (const SheetCell& cell : sheet_.rows[i]) {
        if (!std::isfinite(cell.number.value_or(0))) return false;
      }
    }
    return true;
  }

  SheetContents sheet_;
  double largest_;
  Index spare_;
  Index next_ = 0;
  std::vector<Section> sections_;
};

inline std::optional<double> Block::value(Index i, Index j) const {
  if (i >= rows || j >= columns) return std::nullopt;
  return page->value({corner.row + i, corner.column + j});
}

inline void Block::set(Index i, Index j, const Entry& entry) const {
  page->put({corner.row + i, corner.column + j}, entry, shown);
}

/// Labelled rows, to which columns are added from the left. That may be after the page has gone on.
class Columns {
 public:
  enum class Total : std::uint8_t { without, with };

  Columns(Page& page, const std::string& first, const Words& labels, Total total = Total::without) {
    page.headings(first, {});
    body_ = page.rows(labels, 0, Shown::amount);
    if (total == Total::with)
      page.write({page.take_rows(1), 0}, "total", {.bold = true, .rule_above = true});
  }

  template <std::invocable<Index> Source>
  Block add(const std::string& heading, Shown shown, const Source& entry_at) {
    Block column = next(heading, true);
    column.shown = shown;
    column.fill([&](Index i, Index /*column*/) { return entry_at(i); });
    return column;
  }

  /// Amounts, with their sum in the row of the total, unless one is blank.
  template <std::invocable<Index> Source>
  Block add_summed(const std::string& heading, const Source& entry_at) {
    const Block column = add(heading, Shown::amount, entry_at);
    if (sum_of_products({where_known(column)}).value == static_cast<double>(column.rows))
      set_total(column, sum(column));
    return column;
  }

  /// They may run on over the columns to the right.
  template <std::invocable<Index> Source>
  void add_words(const std::string& heading, const Source& words_at) {
    const Block column = next("  " + heading, false);
    for (Index i = 0; i < column.rows; ++i)
      body_.page->write(column.cell(i).corner, words_at(i), {.ink = 0x595959, .indented = true});
  }

  static Block total_of(const Block& column) { return column.part(column.rows, 0, 1, 1); }

  static void set_total(const Block& column, const Entry& entry) {
    column.page->put(total_of(column).corner, entry, column.shown, true);
  }

 private:
  Block next(const std::string& heading, bool to_right) {
    const Block column = body_.column(body_.columns++);
    body_.page->heading({column.corner.row - 1, column.corner.column}, heading, to_right);
    return column;
  }

  Block body_;
};

}  // namespace runoff::detail::audit
