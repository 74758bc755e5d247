#pragma once

#include <istream>
#include <optional>
#include <runoff/analysis/data_source.hpp>
#include <runoff/core/table.hpp>
#include <runoff/io/checksums.hpp>
#include <string>

#include "settings.hpp"

/// The command's files.
namespace command {

/// What `read(stream, options)` returns for a file.
template <std::invocable<std::istream&, runoff::ReadOptions> Read>
auto from_file(const std::string& name, const Settings& settings, runoff::Contents contents,
               const Read& read) {
  std::optional<std::invoke_result_t<Read, std::istream&, runoff::ReadOptions>> found;
  read_rows(settings, name, contents, [&](std::istream& in, const runoff::ReadOptions& options) {
    found.emplace(read(in, options));
  });
  return std::move(found).value();
}

/// A file of claims on the basis that the arguments gave.
runoff::Book book_in(const std::string& name, const Settings& settings);

/// The file that a method's --premiums names. It is read once, as it may be a pipe.
const runoff::OriginValues& premiums_in(const std::string& name, const Settings& settings);

/// The main file, with the measures of any others.
runoff::Book book_of(const Settings& settings);
runoff::Experience experience_of(const Settings& settings);

/// What was decided in reading those, to be shown with any later refusal.
runoff::Remarks& remarks_so_far();

/// Of the files that the arguments name, without their folders.
runoff::FileChecksums checksums_of_inputs(const Settings& settings);

/// Refuses to write over any file that is read, or over any of `more`.
void check_outputs(const Settings& settings, const Words& more = {});

/// Writes --workbook.
void save_workbook(std::ostream& out, const runoff::NamedTables& tables,
                   const runoff::Conventions& conventions, const runoff::Remarks& remarks);

/// Sets the rates from any --discount-file. Returns what was decided in reading it.
runoff::Remarks read_discount_file(Settings& settings);

}  // namespace command
