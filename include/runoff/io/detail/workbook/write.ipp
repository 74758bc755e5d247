#pragma once

#include <xlsxwriter.h>

#include <cmath>
#include <runoff/io/detail/workbook/archive.ipp>
#include <runoff/io/detail/writing/draft.hpp>
#include <runoff/io/workbook.hpp>
#include <runoff/io/write.hpp>
#include <set>

namespace runoff {

namespace detail {

/// `printable`, and without the two other characters that XML cannot hold.
inline std::string cell_text(std::string_view words) {
  return escaped(words, [](char32_t c) {
    return is_control(c) || c == 0xFFFE || c == 0xFFFF ? hex_escape(c) : std::string();
  });
}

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
    heading_ = heading_format();
    number_heading_ = heading_format();
    format_set_align(number_heading_, LXW_ALIGN_RIGHT);
  }

  /// Text is wrapped in the column whose key is `prose`.
  void add(const std::string& name, const Table& table,
           std::optional<std::string_view> prose = {}) {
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
      add_column(sheet, place++, table, column, prose == column.key);
    }
  }

  /// False if the file could not be written. libxlsxwriter does not check its temporary files, so
  /// the result is read back.
  bool close() {
    return workbook_close(book_.release()) == LXW_NO_ERROR && reads_back(path_, values_);
  }

 private:
  /// At most 31 characters, without those that a sheet's name cannot have, and unlike the others.
  std::string sheet_name(std::string_view wanted) {
    constexpr std::u32string_view forbidden = U"[]:*?/\\'_";
    std::string base;
    const std::string safe = cell_text(wanted.empty() ? "results" : wanted);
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
  void write_text(lxw_worksheet* sheet, std::size_t row, lxw_col_t place, std::string_view words,
                  lxw_format* format) {
    if (worksheet_write_string(sheet, static_cast<lxw_row_t>(row), place, cell_text(words).c_str(),
                               format) != LXW_NO_ERROR)
      fail<LimitError>(Code::over_limit, "the text ", in_quotes(words), " is too long for a cell.");
    if (!words.empty()) ++values_;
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
        ++values_;
      }
    }
    worksheet_set_column(sheet, place, place,
                         static_cast<double>(std::min<std::size_t>(width, 100) + 2), nullptr);
  }

  std::filesystem::path path_;
  std::size_t values_ = 0;
  std::unique_ptr<lxw_workbook, void (*)(lxw_workbook*)> book_;
  lxw_format* heading_ = nullptr;
  lxw_format* number_heading_ = nullptr;
  std::set<std::string> names_{"history"};  ///< In lower case. Excel keeps that one for itself.
};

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
void write_workbook(std::ostream& out, const NamedTables& tables, const Conventions& conventions,
                    const Remarks& remarks) {
  std::error_code ignored;
  const std::filesystem::path folder = std::filesystem::temp_directory_path(ignored);
  const detail::Draft draft(folder / "runoff.xlsx");
  detail::create_private(draft.path());
  detail::WorkbookWriter writer(draft.path());
  for (const auto& [name, table] : tables) writer.add(name, table);
  writer.add("conventions and warnings", detail::remarks_table(conventions, remarks), "text");
  if (!writer.close()) {
    detail::fail<Error>(Code::cannot_write, "cannot write the workbook's temporary files in ",
                        folder.string(), ". Is the disk full?");
  }
  // Copying a stream's buffer would not report a write that fails part of the way.
  out << detail::first_bytes(draft.path(), std::filesystem::file_size(draft.path()));
}

void write_workbook(const std::filesystem::path& path, const NamedTables& tables,
                    const Conventions& conventions, const Notes& notes) {
  stream_to_file(path, [&](std::ostream& out) { write_workbook(out, tables, conventions, notes); });
}
// NOLINTEND(misc-definitions-in-headers)

}  // namespace runoff
