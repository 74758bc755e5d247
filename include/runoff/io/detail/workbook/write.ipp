#pragma once

#include <xlsxwriter.h>

#include <cmath>
#include <map>
#include <runoff/io/detail/workbook/archive.ipp>
#include <runoff/io/detail/workbook/sheets.hpp>
#include <runoff/io/detail/writing/draft.hpp>
#include <runoff/io/workbook.hpp>
#include <runoff/io/write.hpp>

namespace runoff {

namespace detail {

class ValueCounter final : public XmlParser {
 public:
  explicit ValueCounter(std::size_t& count) : count_(&count) {}

 private:
  void open(std::string_view name, const XmlAttributes& /*attributes*/) override {
    if (name == "v") ++*count_;
  }

  std::size_t* count_;
};

/// Whether every part of a workbook is whole, and its cells hold so many values.
inline bool reads_back(const std::filesystem::path& path, std::size_t values) try {
  const Archive archive(path);
  std::size_t found = 0;
  for (const std::string& name : archive.names()) {
    ValueCounter counter(found);
    archive.part(name).parse(counter);
  }
  return found == values;
} catch (const InputError&) {
  return false;
}

class WorkbookWriter {
 public:
  explicit WorkbookWriter(const std::filesystem::path& path)
      : path_(path), book_(workbook_new(path.string().c_str()), lxw_workbook_free) {
    if (!book_) fail<Error>(Code::cannot_write, "cannot start a workbook.");
  }

  void add(const SheetContents& contents) {
    lxw_worksheet* sheet = workbook_add_worksheet(book_.get(), contents.name.c_str());
    if (sheet == nullptr)
      fail<Error>(Code::cannot_write, "cannot add the sheet ", in_quotes(contents.name), ".");
    lay_out(sheet, contents);
    // A link's cell is written again below, with its text.
    for (const auto& [from, to] : contents.links) {
      worksheet_write_url(sheet, static_cast<lxw_row_t>(from.row),
                          static_cast<lxw_col_t>(from.column), ("internal:" + to).c_str(), nullptr);
    }
    for (std::size_t i = 0; i < contents.rows.size(); ++i) {
      for (std::size_t j = 0; j < contents.rows[i].size(); ++j)
        write(sheet, static_cast<lxw_row_t>(i), static_cast<lxw_col_t>(j), contents.rows[i][j]);
    }
  }

  void add(const DefinedName& defined) {
    if (workbook_define_name(book_.get(), defined.name.c_str(), defined.cell.c_str()) !=
        LXW_NO_ERROR)
      fail<Error>(Code::cannot_write, "cannot define the name ", in_quotes(defined.name), ".");
  }

  /// False if the file could not be written. libxlsxwriter does not check its temporary files, so
  /// the result is read back.
  bool close() {
    return workbook_close(book_.release()) == LXW_NO_ERROR && reads_back(path_, values_);
  }

 private:
  static void lay_out(lxw_worksheet* sheet, const SheetContents& contents) {
    worksheet_freeze_panes(sheet, static_cast<lxw_row_t>(contents.first_to_scroll.row),
                           static_cast<lxw_col_t>(contents.first_to_scroll.column));
    lxw_col_t column = 0;
    for (const double width : contents.widths) {
      worksheet_set_column(sheet, column, column, width, nullptr);
      ++column;
    }
    for (const auto& [row, height] : contents.heights)
      worksheet_set_row(sheet, static_cast<lxw_row_t>(row), height, nullptr);
    if (!contents.is_document) return;
    worksheet_gridlines(sheet, LXW_HIDE_ALL_GRIDLINES);
    worksheet_set_landscape(sheet);
    worksheet_fit_to_pages(sheet, 1, 0);
  }

  lxw_format* format_for(const CellStyle& style) {
    lxw_format*& format = formats_[style];
    if (format != nullptr) return format;
    format = workbook_add_format(book_.get());
    format_set_num_format(format, std::string(style.number_format).c_str());
    format_set_font_size(format, style.points);
    if (style.ink != 0) format_set_font_color(format, style.ink);
    if (style.fill != 0) format_set_bg_color(format, style.fill);
    if (style.bold) format_set_bold(format);
    if (style.underlined) format_set_underline(format, LXW_UNDERLINE_SINGLE);
    if (style.wrapped) format_set_text_wrap(format);
    if (style.to_right) format_set_align(format, LXW_ALIGN_RIGHT);
    if (style.indented) format_set_indent(format, 1);
    if (style.to_top) format_set_align(format, LXW_ALIGN_VERTICAL_TOP);
    if (style.rule_above) format_set_top(format, LXW_BORDER_THIN);
    if (style.rule_below) format_set_bottom(format, LXW_BORDER_THIN);
    return format;
  }

  /// A string is stored as such, so nothing that a user wrote can become a formula.
  void write(lxw_worksheet* sheet, lxw_row_t row, lxw_col_t column, const SheetCell& cell) {
    constexpr std::size_t longest_formula = 8192;
    const std::string& words = cell.words;
    const bool is_empty = words.empty() && !cell.number;
    if (is_empty && cell.style == CellStyle{}) return;
    lxw_format* format = format_for(cell.style);
    lxw_error error = LXW_ERROR_MAX_STRING_LENGTH_EXCEEDED;
    if (!cell.number) {
      error = worksheet_write_string(sheet, row, column, cell_text(words).c_str(), format);
    } else if (words.empty()) {
      error = worksheet_write_number(sheet, row, column, *cell.number, format);
    } else if (words.size() < longest_formula) {
      error = worksheet_write_formula_num(sheet, row, column, words.c_str(), format, *cell.number);
    }
    if (error == LXW_ERROR_WORKSHEET_INDEX_OUT_OF_RANGE)
      fail<LimitError>(Code::over_limit, "there are more rows or columns than a sheet can hold.");
    if (error != LXW_NO_ERROR)
      fail<LimitError>(Code::over_limit, "the text ", in_quotes(words), " is too long for a cell.");
    if (!is_empty) ++values_;
  }

  std::filesystem::path path_;
  std::size_t values_ = 0;
  std::unique_ptr<lxw_workbook, void (*)(lxw_workbook*)> book_;
  std::map<CellStyle, lxw_format*> formats_;
};

inline std::string_view number_format(const Table& table, const Table::Column& column) {
  if (!column.style) return "@";
  switch (*column.style) {
    case NumberStyle::amount: return amount_format(table.largest(NumberStyle::amount));
    case NumberStyle::factor: return "0.0000";
    case NumberStyle::percent: return "0.00%";
    case NumberStyle::count: return "#,##0";
    case NumberStyle::general: break;
  }
  return "General";
}

inline void add_column(SheetContents& sheet, const Table& table, const Table::Column& column,
                       bool wrapped) {
  const Index place = std::ssize(sheet.widths);
  const std::string_view shown = number_format(table, column);
  const CellStyle usual{.number_format = shown, .wrapped = wrapped, .to_top = true};
  const CellStyle total{.number_format = shown, .bold = true, .to_top = true, .rule_above = true};
  const CellStyle heading{.bold = true, .to_right = column.style.has_value(), .rule_below = true};
  sheet.at({0, place}) = {.words = column.key, .style = heading};
  std::size_t width = std::max<std::size_t>(9, display_width(column.key));
  for (std::size_t k = 0; k < table.rows(); ++k) {
    const CellStyle& style = table.is_total(k) ? total : usual;
    SheetCell& cell = sheet.at({static_cast<Index>(k) + 1, place});
    if (!column.style) {
      cell = {.words = column.words[k], .style = style};
      width = std::max(width, display_width(column.words[k]));
    } else if (const auto& number = column.numbers[k]) {
      cell = {.number = number, .style = style};
      width = std::max(width, grouped(*number, 2).size());
    }
  }
  sheet.widths.push_back(static_cast<double>(std::min<std::size_t>(width, 100) + 2));
}

/// Text is wrapped in the column whose key is `prose`.
inline SheetContents table_sheet(SheetNames& names, const std::string& name, const Table& table,
                                 std::optional<std::string_view> prose = {}) {
  if (table.rows() >= LXW_ROW_MAX)
    fail<LimitError>(Code::over_limit, "the table ", in_quotes(name),
                     " has more rows than a sheet can. Use ", mention("format", "csv"), ".");
  SheetContents sheet{.name = names.take(name), .first_to_scroll = {1, 1}};
  for (const auto& column : table.columns()) {
    if (!column.blank() || !table.has_total())
      add_column(sheet, table, column, prose == column.key);
  }
  return sheet;
}

/// The warnings, then the conventions, then the other notes.
inline Table remarks_table(const Conventions& conventions, const Remarks& remarks) {
  struct RemarkRow {
    std::string item;
    std::string words;
    std::string code = {};
  };
  std::vector<RemarkRow> lines;
  for (const Remark& warning : remarks.warnings())
    lines.push_back({"WARNING", warning.text, std::string(name_of(warning.code))});
  for (const auto& [name, value] : conventions) lines.push_back({name, value});
  for (const Remark& remark : remarks) {
    if (remark.level != RemarkLevel::warning) lines.push_back({"note", remark.text});
  }
  return TableOf("item", lines, &RemarkRow::item)
      .column("text", &RemarkRow::words)
      .column("code", &RemarkRow::code);
}

/// Makes an empty file that only its owner can read. libxlsxwriter would print a message of its own
/// if it could not.
inline void create_private(const std::filesystem::path& path) {
  using std::filesystem::perms;
  if (!std::ofstream(path)) throw WriteError(path, last_system_error());
  std::error_code ignored;
  std::filesystem::permissions(path, perms::owner_read | perms::owner_write, ignored);
}

}  // namespace detail

// NOLINTBEGIN(misc-definitions-in-headers): this file is compiled once, into runoff::workbooks.
void detail::write_sheets(std::ostream& out, const WorkbookSheets& contents) {
  std::error_code ignored;
  const std::filesystem::path folder = std::filesystem::temp_directory_path(ignored);
  const Draft draft(folder / "runoff.xlsx");
  create_private(draft.path());
  WorkbookWriter writer(draft.path());
  for (const SheetContents& sheet : contents.sheets) writer.add(sheet);
  for (const DefinedName& name : contents.names) writer.add(name);
  if (!writer.close()) {
    fail<Error>(Code::cannot_write, "cannot write the workbook's temporary files in ",
                folder.string(), ". Is the disk full?");
  }
  // Copying a stream's buffer would not report a write that fails part of the way.
  out << first_bytes(draft.path(), std::filesystem::file_size(draft.path()));
}

void write_workbook(std::ostream& out, const NamedTables& tables, const Conventions& conventions,
                    const Remarks& remarks) {
  using namespace detail;
  SheetNames names;
  WorkbookSheets contents;
  for (const auto& [name, table] : tables) {
    if (name != "provenance") contents.sheets.push_back(table_sheet(names, name, table));
  }
  contents.sheets.push_back(
      table_sheet(names, "conventions and warnings", remarks_table(conventions, remarks), "text"));
  for (const auto& [name, table] : tables) {
    if (name == "provenance") contents.sheets.push_back(table_sheet(names, name, table));
  }
  write_sheets(out, contents);
}

void write_workbook(const std::filesystem::path& path, const NamedTables& tables,
                    const Conventions& conventions, const Notes& notes) {
  stream_to_file(path, [&](std::ostream& out) { write_workbook(out, tables, conventions, notes); });
}
// NOLINTEND(misc-definitions-in-headers)

}  // namespace runoff
