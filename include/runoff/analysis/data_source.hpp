#pragma once

#include <functional>
#include <istream>
#include <map>
#include <optional>
#include <runoff/analysis/options.hpp>
#include <runoff/core/book.hpp>
#include <runoff/core/dependence.hpp>
#include <runoff/core/describer.hpp>
#include <runoff/io/read_claim_book.hpp>
#include <runoff/io/read_options.hpp>
#include <runoff/io/workbook.hpp>
#include <string>
#include <vector>

/// The files of one job, named at run time.
///
/// A file's name is a path, "-" for standard input, or "book.xlsx#Sheet" with perhaps "!B3:L13"
/// after it. Beside a workbook of claims, "#Sheet" or "Sheet" is another of its sheets.
namespace runoff {

/// A file of claims, how it is written, and the files that go with it.
///
///     const Book book = read_book(DataSource{.file = "paid.csv", .cumulative = true});
struct DataSource {
  std::string file = {};
  bool cumulative = false;
  /// The other files are read in the same way, except for the dialect's `range`.
  ReadOptions read = {};
  std::optional<std::string> sheet = std::nullopt;  ///< Of `file` and `more_files`.
  /// Further measures, each in a file with the segments, origins and lags of `file`.
  std::map<Measure, std::string> measure_files = {};
  std::optional<std::string> premiums_file = std::nullopt;  ///< By segment and origin.
  /// The one to read in a file of values by origin, if it has several.
  std::optional<std::string> column = std::nullopt;
  /// The column of a market's segments. Empty: as in `file`.
  std::optional<std::string> market_segment = std::nullopt;
  /// `workbook_reader()`, in a program that links `runoff::workbooks`. Empty: they are refused.
  std::optional<WorkbookReader> workbooks = std::nullopt;
  /// Their rows follow those of `file`, as one table. Columns are matched by their headings.
  std::vector<std::string> more_files = {};
  /// A row for each of `read.claim`, with the dates of loss and of report, and the segments, that
  /// the listing lacks.
  std::optional<std::string> claims_file = std::nullopt;

  void describe(Describer auto& list) {
    list.heading("Input");
    list.option("cumulative", cumulative, "The file's cells are totals to date")
        .excludes("incremental");
    const auto set_incremental = [this] { cumulative = false; };
    list.option("incremental", set_incremental,
                "They are movements in each period, or transactions");
    list.option("sheet", sheet, "Of a workbook. Any file may also be given as book.xlsx#Sheet")
        .form("NAME");
    list.option("claims-file", claims_file, "A row for each claim, with what its payments lack")
        .form("FILE");
    list.part(read);

    list.heading("Measures");
    for (const Measure measure :
         {Measure::incurred, Measure::case_reserves, Measure::reported, Measure::closed}) {
      const auto set_file = [this, measure](const std::string& name) {
        measure_files[measure] = name;
      };
      list.option(std::string(name_of(measure)) + "-file", set_file,
                  "That measure from another file or sheet")
          .form("FILE")
          .excludes(name_of(measure));
    }
    list.option("premiums", premiums_file, "By segment and origin").form("FILE");
    list.option("column", column,
                "The one to read in a file of values by origin, if it has several")
        .form("COLUMN");
    list.option("market-segment", market_segment,
                "The segments of a market. Default: the column of the main file")
        .form("COLUMN");
  }
};

/// What a file's name stands for.
struct FilePart {
  std::string path = {};
  std::optional<std::string> sheet = std::nullopt;
  std::optional<std::string> range = std::nullopt;
};

FilePart locate_file(const DataSource& source, const std::string& name);

/// What is looked for in a workbook whose sheet is not named.
enum class Contents { claims, any_table };

/// Calls `read` with a file's rows and the options to read them with. The file's name goes before
/// any complaint about its contents.
void read_rows(const DataSource& source, const std::string& name, Contents contents,
               const std::function<void(std::istream&, const ReadOptions&)>& read);

/// The claims, with the measures and the premiums of the other files.
Book read_book(const DataSource& source);

/// The same book from a listing or snapshots, with its large claims and named events.
///
///     const ClaimBook all = read_claim_book(source, {.layer = Layer::excess(100'000, 0.04)});
ClaimBook read_claim_book(const DataSource& source, const ClaimSelection& selection);

/// A segment of a listing starts at its first claim. This adds, as zeros, its earlier origins that
/// have a premium and that the listing covers. Where increments may be only part of the history, it
/// warns instead. `read_book` does this for `premiums_file`.
Book with_claim_free_origins(const DataSource& source, const Book& book,
                             const OriginValues& premiums);

/// The same for a book that is known to be from a listing, however it was read.
Book with_claim_free_origins(const Book& listing, const OriginValues& premiums);

/// Another file of claims alone, with the same columns and basis. The name of `file` stands for
/// its whole table, with `more_files` and `claims_file`.
Book read_book(const DataSource& source, const std::string& name);

/// The same for the books that a method compares with. They need no premiums, and are not filtered.
Book read_market(const DataSource& source, const std::string& name);

/// The part of `read_book(source)` that is in each currency other than the reporting one, for
/// `ReviewPlan::by_currency`. It has the amounts and the premiums, and no counts. The files are
/// read once more for each currency of a column.
BooksByCurrency read_by_currency(const DataSource& source);

OriginValues read_origin_values(const DataSource& source, const std::string& name);
/// The same for money, which is converted as the claims are.
OriginValues read_premiums(const DataSource& source, const std::string& name);
Pattern read_pattern(const DataSource& source, const std::string& name);
Dependence read_correlations(const DataSource& source, const std::string& name);

/// Whether an option of this kind is given as a file: values by origin, a pattern, a book or link
/// ratios.
bool is_read_from_file(OptionKind kind);

/// The value of such an option.
OptionValue read_option(const DataSource& source, OptionKind kind, const std::string& name);

/// What was decided in reading a book: its own remarks, or those of its only triangle.
Remarks reading_remarks(const DataSource& source, const Book& book);

}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/analysis/detail/data_source.ipp>
#endif
