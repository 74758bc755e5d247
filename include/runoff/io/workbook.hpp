#pragma once

#include <filesystem>
#include <istream>
#include <memory>
#include <optional>
#include <ostream>
#include <runoff/core/notes.hpp>
#include <runoff/core/remarks.hpp>
#include <runoff/core/table.hpp>
#include <runoff/io/read_options.hpp>
#include <string>

/// Excel workbooks (.xlsx). A program that calls these links `runoff::workbooks`.
namespace runoff {

struct SheetOptions {
  /// Empty: the one visible sheet that holds a table.
  std::optional<std::string> sheet = std::nullopt;
  /// "B3:L13", "Paid!B3:L13", or a range or table that the workbook names.
  std::optional<std::string> range = std::nullopt;
  /// If the sheet is to hold claims, the options that they will be read with. Sheets without such a
  /// table are then passed over, and several tables on one sheet are told apart.
  std::optional<ReadOptions> claims = ReadOptions{};
};

/// Part of a workbook as a stream, which any of runoff's readers takes:
///
///     Sheet sheet("review.xlsx", {.sheet = "Paid"});
///     const auto paid = read_triangle<Cumulative>(sheet);
///
/// Rows are unpacked as they are read. In messages, a line is a row of the sheet. If there is more
/// than one table to choose from, the constructor throws an InputError that lists them.
class Sheet : public std::istream {
 public:
  explicit Sheet(const std::filesystem::path& workbook, const SheetOptions& options = {});

  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  std::string name_;
  std::unique_ptr<std::streambuf> rows_;
};

/// Whether a file begins as a workbook of any kind does.
bool is_workbook(const std::filesystem::path& path);

/// The way to workbooks for code that must link without them, such as a DataSource.
struct WorkbookReader {
  bool (*recognises)(const std::filesystem::path&);
  std::unique_ptr<Sheet> (*open)(const std::filesystem::path&, const SheetOptions&);
};

inline WorkbookReader workbook_reader() {
  const auto open = [](const std::filesystem::path& workbook, const SheetOptions& options) {
    return std::make_unique<Sheet>(workbook, options);
  };
  return {is_workbook, open};
}

/// A sheet for each table, then one for the conventions, warnings and notes, and last any table
/// named "provenance". Numbers keep every digit under a number format, and labels are always text.
/// A failure leaves what was there before.
void write_workbook(const std::filesystem::path& path, const NamedTables& tables,
                    const Conventions& conventions = {}, const Notes& notes = {});

/// The same to a binary stream, such as a FileSet's, and with each warning's own code.
void write_workbook(std::ostream& out, const NamedTables& tables,
                    const Conventions& conventions = {}, const Remarks& remarks = {});

}  // namespace runoff
