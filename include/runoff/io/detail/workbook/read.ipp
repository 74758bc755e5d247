#pragma once

#include <runoff/io/detail/workbook/contents.ipp>
#include <runoff/io/detail/workbook/sheet_rows.ipp>
#include <runoff/io/read.hpp>
#include <runoff/io/workbook.hpp>

namespace runoff {

namespace detail {

class SheetBuffer final : public SheetText {
 public:
  SheetBuffer(const WorkbookContents& book, const std::string& part, const CellRange& range,
              const std::vector<CellRange>& merged, Remarks remarks = {})
      : range_(range),
        values_(book.values),
        part_(book.archive.part(part)),
        rows_(*values_, range, merged),
        remarks_(std::move(remarks)) {}

  void set_decimal(DecimalMark mark) override { rows_.set_decimal(mark); }
  [[nodiscard]] bool has_only_commas() const override { return rows_.has_only_commas(); }
  [[nodiscard]] bool shows_percent(const Place& cell) const override {
    return rows_.shows_percent(cell);
  }

  [[nodiscard]] std::optional<CellRange> range() const override {
    const bool whole = range_.first_line == 1 && range_.first_column == 1 &&
                       std::min(range_.last_line, range_.last_column) == CellRange::no_end;
    return whole ? std::nullopt : std::optional(range_);
  }

  [[nodiscard]] Remarks remarks() const override {
    Remarks all = remarks_;
    all.merge(rows_.remarks());
    return all;
  }

 private:
  int_type underflow() override {
    for (lines_.clear(); lines_.empty() && !ended_; lines_ = rows_.take()) {
      const std::string_view piece = part_.next();
      rows_.feed(piece);
      ended_ = piece.empty() || rows_.past_range();
    }
    setg(lines_.data(), lines_.data(), lines_.data() + lines_.size());
    return lines_.empty() ? traits_type::eof() : traits_type::to_int_type(lines_[0]);
  }

  CellRange range_;
  std::shared_ptr<const CellValues> values_;
  ArchivePart part_;
  SheetRows rows_;
  Remarks remarks_;
  std::string lines_;
  bool ended_ = false;
};

/// Works out which sheet, and which part of it, the options mean.
class SheetChoice {
  using SheetPart = WorkbookContents::SheetPart;

 public:
  SheetChoice(WorkbookContents& book, const SheetOptions& options) : book_(&book) {
    if (options.sheet) sheet_ = &sheet_named(*options.sheet);
    if (options.range) set_range(*options.range);
    if (sheet_ == nullptr || !options.range) search(options);
  }

  [[nodiscard]] const SheetPart& sheet() const { return *sheet_; }
  [[nodiscard]] const CellRange& range() const { return range_; }

 private:
  [[nodiscard]] const SheetPart& sheet_named(std::string_view name) const {
    std::vector<std::string> known;
    for (const auto& one : book_->sheets) {
      if (lowered(trimmed(one.name)) == lowered(trimmed(name))) return one;
      known.push_back(in_quotes(one.name));
    }
    fail<InputError>(Code::unknown_name, "there is no sheet ", in_quotes(name), ". The sheets are ",
                     listed(known, ", ", 30), ".");
  }

  /// Takes "B3:L13", with or without a sheet before it. False if it is neither.
  bool set_cells(std::string_view words) {
    const std::size_t mark = words.rfind('!');
    const auto cells = CellRange::parse(words.substr(mark + 1));
    if (!cells) return false;
    range_ = *cells;
    if (mark == std::string_view::npos) return true;
    std::string name(words.substr(0, mark));
    if (name.size() > 2 && name.starts_with('\'')) name = name.substr(1, name.size() - 2);
    for (std::size_t at = 0; (at = name.find("''", at)) != std::string::npos; ++at)
      name.erase(at, 1);
    sheet_ = &sheet_named(name);
    return true;
  }

  void set_range(const std::string& given) {
    if (set_cells(given)) return;
    book_->add_tables();
    std::vector<std::string> known;
    std::vector<const WorkbookContents::Name*> found;
    for (const auto& name : book_->names) {
      if (!name.name.starts_with("_xlnm")) known.push_back(name.name);
      if (lowered(name.name) == lowered(given) &&
          (sheet_ == nullptr || name.sheet.empty() || name.sheet == sheet_->name))
        found.push_back(&name);
    }
    if (found.size() > 1 && sheet_ != nullptr)
      std::erase_if(found, [](const auto* name) { return name->sheet.empty(); });
    if (found.size() > 1)
      fail<InputError>(Code::several_tables, "several sheets have a range named ", in_quotes(given),
                       ". Give ", mention("sheet"), " too.");
    if (found.empty())
      fail<InputError>(
          Code::unknown_name, in_quotes(given),
          " is neither a range such as B3:L13 nor a name in the workbook. Its names are: ",
          known.empty() ? "none" : listed(known, ", ", 30), ".");
    if (!found[0]->sheet.empty()) sheet_ = &sheet_named(found[0]->sheet);
    if (!set_cells(found[0]->refers_to))
      fail<InputError>(Code::malformed_option, "the name ", in_quotes(given), " stands for ",
                       in_quotes(found[0]->refers_to), ", which is not one range of cells.");
  }

  /// What a sheet offers to choose from: its tables of claims, or else all that it holds.
  struct Offer {
    const SheetPart* sheet;
    std::vector<TablePlace> tables = {};
  };

  void search(const SheetOptions& options) {
    std::vector<Offer> offers;
    for (const auto& one : book_->sheets) {
      if (sheet_ != nullptr ? &one != sheet_ : !one.visible) continue;
      SheetBuffer buffer(*book_, one.part, range_, {});
      std::istream rows(&buffer);
      rows.exceptions(std::ios::badbit);
      rows >> std::ws;
      if (rows.eof()) continue;
      offers.push_back({&one});
      if (options.claims) offers.back().tables = tables_of(one, *options.claims);
    }
    const auto has_tables = [](const Offer& offer) { return !offer.tables.empty(); };
    if (std::any_of(offers.begin(), offers.end(), has_tables))
      std::erase_if(offers, std::not_fn(has_tables));
    if (offers.empty())
      fail<InputError>(Code::empty_data,
                       sheet_ != nullptr
                           ? "the sheet is empty."
                           : "the workbook has no visible sheet with anything on it.");
    if (offers.size() > 1 || offers[0].tables.size() > 1) refuse(offers);
    sheet_ = offers[0].sheet;
  }

  [[nodiscard]] std::vector<TablePlace> tables_of(const SheetPart& sheet,
                                                  ReadOptions options) const {
    SheetBuffer buffer(*book_, sheet.part, range_, {});
    std::istream rows(&buffer);
    rows.exceptions(std::ios::badbit);
    options.dialect.range.reset();
    return find_tables(rows, options);
  }

  [[noreturn]] static void refuse(const std::vector<Offer>& offers) {
    std::vector<Message> choices;
    for (const auto& [sheet, tables] : offers) {
      Message in_sheet = mention("sheet", in_quotes(sheet->name));
      in_sheet.options[0].value = sheet->name;  // Only the text has the quotes.
      if (tables.empty()) choices.push_back(in_sheet);
      for (const auto& table : tables)
        choices.push_back(message_of(in_sheet, " ", mention("range", table.range), " (",
                                     in_quotes(table.title), ")"));
    }
    constexpr std::size_t most = 30;
    Message list = choices[0];
    for (std::size_t k = 1; k < std::min(choices.size(), most); ++k)
      list = message_of(list, "; ", choices[k]);
    if (choices.size() > most) list = message_of(list, " and ", choices.size() - most, " more");
    fail<InputError>(Code::several_tables, "there are ", choices.size(),
                     " tables to choose from: ", list, ".");
  }

  WorkbookContents* book_;
  const SheetPart* sheet_ = nullptr;
  CellRange range_;
};

}  // namespace detail

// NOLINTBEGIN(misc-definitions-in-headers): this file is compiled once, into runoff::workbooks.

Sheet::Sheet(const std::filesystem::path& workbook, const SheetOptions& options)
    : std::istream(nullptr) {
  try {
    detail::WorkbookContents book(workbook);
    const detail::SheetChoice choice(book, options);
    detail::MergedRanges merged;
    detail::ArchivePart part = book.archive.part(choice.sheet().part);
    for (auto piece = part.next(); !piece.empty(); piece = part.next()) merged.feed(piece);
    name_ = choice.sheet().name;
    Remarks remarks;
    if (!options.sheet && book.sheets.size() > 1)
      remarks.add(Code::chosen_sheet, "Read the sheet ", detail::in_quotes(name_), ".");
    rows_ = std::make_unique<detail::SheetBuffer>(book, choice.sheet().part, choice.range(),
                                                  merged.found, std::move(remarks));
  } catch (const InputError& error) {
    detail::fail<InputError>(error.code(), workbook.string(), ": ", error.refusal());
  }
  rdbuf(rows_.get());
  exceptions(std::ios::badbit);  // So that the reason for a failure reaches the reader.
}

bool is_workbook(const std::filesystem::path& path) {
  std::error_code absent;
  if (!std::filesystem::is_regular_file(path, absent)) return false;
  const std::string start = detail::first_bytes(path, 4);
  return start == detail::zip_mark || start == detail::compound_mark;
}

// NOLINTEND(misc-definitions-in-headers)

}  // namespace runoff
