#pragma once

#include <xlsxwriter.h>

#include <cmath>
#include <runoff/io/workbook.hpp>
#include <runoff/io/write.hpp>
#include <set>

namespace runoff {

namespace detail {

class WorkbookWriter {
 public:
  explicit WorkbookWriter(const std::filesystem::path& path)
      : book_(workbook_new(path.string().c_str()), lxw_workbook_free) {
    if (!book_) fail<Error>(Code::cannot_write, "cannot start a workbook.");
    heading_ = heading_format();
    number_heading_ = heading_format();
    format_set_align(number_heading_, LXW_ALIGN_RIGHT);
  }

  /// Text in the last column is wrapped if `prose`.
  void add(const std::string& name, const Table& table, bool prose = false) {
    if (table.rows() >= LXW_ROW_MAX)
      fail<LimitError>(Code::over_limit, "the table ", in_quotes(name),
                       " has more rows than a sheet can. Use ", mention("format", "csv"), ".");
    lxw_worksheet* sheet = workbook_add_worksheet(book_.get(), sheet_name(name).c_str());
    if (sheet == nullptr)
      fail<Error>(Code::cannot_write, "cannot add the sheet ", in_quotes(name), ".");
    worksheet_freeze_panes(sheet, 1, 1);
    lxw_col_t place = 0;
    for (const auto& column : table.columns()) {
      if (column.blank() && table.has_total()) continue;
      add_column(sheet, place++, table, column, prose && &column == &table.columns().back());
    }
  }

  /// False if the file could not be written.
  bool close() { return workbook_close(book_.release()) == LXW_NO_ERROR; }

 private:
  /// At most 31 characters, without those that a sheet's name cannot have, and unlike the others.
  std::string sheet_name(std::string_view wanted) {
    constexpr std::u32string_view forbidden = U"[]:*?/\\'_";
    std::string base;
    const std::string safe = printable(wanted.empty() ? "results" : wanted);
    std::string_view rest = safe;
    for (int count = 0; count < 26 && !rest.empty(); ++count) {
      const char32_t c = take_utf8(rest).value_or(U' ');
      const bool allowed = c <= 0xFFFF && forbidden.find(c) == std::u32string_view::npos;
      append_utf8(base, allowed ? c : U' ');
    }
    std::string name = base;
    for (int k = 2; !names_.insert(lowered(name)).second; ++k) name = text(base, " ", k);
    return name;
  }

  lxw_format* heading_format() {
    lxw_format* format = workbook_add_format(book_.get());
    format_set_bold(format);
    format_set_bottom(format, LXW_BORDER_THIN);
    return format;
  }

  lxw_format* format_for(const char* number_format, bool total, bool wrapped = false) {
    lxw_format* format = workbook_add_format(book_.get());
    format_set_num_format(format, number_format);
    if (total) format_set_bold(format);
    if (total) format_set_top(format, LXW_BORDER_THIN);
    if (wrapped) format_set_text_wrap(format);
    format_set_align(format, LXW_ALIGN_VERTICAL_TOP);
    return format;
  }

  static const char* amount_format(double largest) {
    if (largest >= 1e6) return "#,##0";
    return largest >= 10 ? "#,##0.00" : "0.0000";
  }

  static const char* number_format(const Table& table, NumberStyle style) {
    switch (style) {
      case NumberStyle::amount: return amount_format(table.largest(style));
      case NumberStyle::factor: return "0.0000";
      case NumberStyle::percent: return "0.00%";
      case NumberStyle::count: return "#,##0";
      case NumberStyle::general: break;
    }
    return "General";
  }

  /// A string is stored as such, so nothing that a user wrote can become a formula.
  static void write_text(lxw_worksheet* sheet, std::size_t row, lxw_col_t place,
                         std::string_view words, lxw_format* format) {
    if (worksheet_write_string(sheet, static_cast<lxw_row_t>(row), place, printable(words).c_str(),
                               format) != LXW_NO_ERROR)
      fail<LimitError>(Code::over_limit, "the text ", in_quotes(words), " is too long for a cell.");
  }

  void add_column(lxw_worksheet* sheet, lxw_col_t place, const Table& table,
                  const Table::Column& column, bool wrapped) {
    const char* shown = column.style ? number_format(table, *column.style) : "@";
    lxw_format* usual = format_for(shown, false, wrapped);
    lxw_format* total = format_for(shown, true);
    write_text(sheet, 0, place, column.key, column.style ? number_heading_ : heading_);
    std::size_t width = std::max<std::size_t>(9, display_width(column.key));
    for (std::size_t k = 0; k < table.rows(); ++k) {
      lxw_format* format = table.is_total(k) ? total : usual;
      if (!column.style) {
        write_text(sheet, k + 1, place, column.words[k], format);
        width = std::max(width, display_width(column.words[k]));
      } else if (const auto& number = column.numbers[k]) {
        width = std::max(width, grouped(*number, 2).size());
        worksheet_write_number(sheet, static_cast<lxw_row_t>(k + 1), place, *number, format);
      }
    }
    worksheet_set_column(sheet, place, place,
                         static_cast<double>(std::min<std::size_t>(width, 100) + 2), nullptr);
  }

  std::unique_ptr<lxw_workbook, void (*)(lxw_workbook*)> book_;
  lxw_format* heading_ = nullptr;
  lxw_format* number_heading_ = nullptr;
  std::set<std::string> names_{"history"};  ///< In lower case. Excel keeps that one for itself.
};

/// The warnings, then the conventions, then the other notes.
inline Table remarks_table(const Conventions& conventions, const Notes& notes) {
  Conventions lines;
  for (const auto& note : warnings_in(notes))
    lines.push_back({"WARNING", std::string(words_of(note))});
  append(lines, conventions);
  for (const auto& note : notes) {
    if (!is_warning(note)) lines.push_back({"note", note});
  }
  return TableOf("item", lines, &Convention::name).column("text", &Convention::value);
}

}  // namespace detail

// NOLINTNEXTLINE(misc-definitions-in-headers): this file is compiled once, into runoff::workbooks.
void write_workbook(const std::filesystem::path& path, const NamedTables& tables,
                    const Conventions& conventions, const Notes& notes) {
  detail::replace_file(path, [&](const std::filesystem::path& draft) {
    if (!std::ofstream(draft)) return false;  // libxlsxwriter would print a message of its own.
    detail::WorkbookWriter writer(draft);
    for (const auto& [name, table] : tables) writer.add(name, table);
    writer.add("conventions and warnings", detail::remarks_table(conventions, notes), true);
    return writer.close();
  });
}

}  // namespace runoff
