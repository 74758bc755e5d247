#pragma once

#include <filesystem>
#include <functional>
#include <istream>
#include <optional>
#include <runoff/core/table.hpp>
#include <runoff/estimators/pattern.hpp>
#include <runoff/io/read.hpp>
#include <string>

#include "settings.hpp"

/// The command's input files.
namespace command {

/// An argument that names a file, "-" for standard input, or "book.xlsx#Sheet" with perhaps
/// "!B3:L13" after it.
struct Source {
  std::string path;
  std::optional<std::string> sheet = std::nullopt;
  std::optional<std::string> range = std::nullopt;

  /// The main file takes --sheet and --range. Any other may be just the name of one of its sheets.
  Source(const std::string& argument, const Settings& settings);

  /// Calls `read` with the text, and the options to read it with. `claims` says whether it is to
  /// hold a triangle.
  void open(runoff::ReadOptions options, bool claims,
            const std::function<void(std::istream&, const runoff::ReadOptions&)>& read) const;
};

/// What `read(stream, options)` returns for a file.
template <class Read>
auto from_file(const std::string& argument, const Settings& settings, bool claims,
               const Read& read) {
  std::optional<std::invoke_result_t<Read, std::istream&, runoff::ReadOptions>> found;
  Source(argument, settings)
      .open(settings.read, claims, [&](std::istream& in, const runoff::ReadOptions& options) {
        found.emplace(read(in, options));
      });
  return std::move(found).value();
}

/// A file of claims on the basis that the arguments gave.
runoff::Book book_in(const std::string& argument, const Settings& settings);

/// Other books, with the same columns and basis as the main file. It needs no premiums.
runoff::Book market_in(const std::string& argument, const Settings& settings);
runoff::OriginValues values_in(const std::string& argument, const Settings& settings);

runoff::Pattern pattern_in(const std::string& argument, const Settings& settings);
runoff::Dependence correlations_in(const std::string& argument, const Settings& settings);

/// The main file, with the measures of any others.
runoff::Book book_of(const Settings& settings);
runoff::Experience experience_of(const Settings& settings);

/// What has been noted of the data that were read, to be shown with any later refusal.
runoff::Notes& notes_so_far();

/// Refuses to write over any file that is read, or over any of `more`.
void check_outputs(const Settings& settings, const Words& more = {});

/// Writes --workbook.
void save_workbook(const std::string& path, const runoff::NamedTables& tables,
                   const runoff::Conventions& conventions, const runoff::Notes& notes);

}  // namespace command
