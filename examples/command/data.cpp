#include "data.hpp"

#include <algorithm>
#include <fstream>
#include <iostream>
#include <runoff/io/read_values.hpp>
#include <runoff/io/workbook.hpp>

namespace command {

using namespace runoff;

namespace {

bool exists(const std::string& path) {
  std::error_code absent;
  return std::filesystem::exists(path, absent);
}

bool holds_sheets([[maybe_unused]] const std::string& path) {
#ifdef RUNOFF_HAS_WORKBOOKS
  return is_workbook(path);
#else
  return false;
#endif
}

/// Puts the source's name before any complaint about its contents.
void named(const std::string& name, const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError& error) {
    InputError placed(name + ": " + error.what());
    placed.set_notes(error.notes());
    throw InputError(placed);
  }
}

/// The book with one more measure, from a file of its own.
Book with_file(const Book& book, Measure measure, const std::string& file,
               const Settings& settings) {
  Settings own = settings;
  ReadOptions& read = own.read;
  for (auto* column : {&read.value, &read.premium, &read.incurred, &read.case_reserves,
                       &read.reported, &read.closed, &read.claim, &read.status, &read.report_date})
    column->reset();
  read.closed_statuses.clear();
  read.measure.reset();
  own.cumulative = settings.cumulative ||
                   (measure == Measure::case_reserves && read.case_column != CaseColumn::movements);
  const Book more = book_in(file, own);
  std::vector<BookSegment> segments;
  named(file, [&] {
    if (more.size() != book.size())
      throw InputError("it has " + std::to_string(more.size()) + " segments, and the main file " +
                       std::to_string(book.size()) + ".");
    for (const auto& [name, experience] : book) {
      const Experience& added = more.at(name).experience;
      segments.push_back({name, experience.with(measure, added.as_given(added.measure()))});
    }
  });
  Notes notes = book.notes();
  for (const auto& note : more.notes()) notes.push_back(prefixed("In " + file + ": ", note));
  return Book(std::move(segments), std::move(notes));
}

}  // namespace

Source::Source(const std::string& argument, const Settings& settings) : path(argument) {
  if (argument == settings.file || argument == settings.claims) {
    sheet = settings.sheet;
    range = settings.range;
  }
  if (argument == "-" || exists(argument)) return;
  const std::size_t mark = argument.rfind('#');
  const bool of_main = mark == std::string::npos || mark == 0;
  const std::string workbook =
      of_main ? settings.file.substr(
                    0, exists(settings.file) ? std::string::npos : settings.file.rfind('#'))
              : argument.substr(0, mark);
  if (!holds_sheets(workbook) ||
      (mark == std::string::npos && std::filesystem::path(argument).has_extension()))
    return;
  path = workbook;
  const std::string part = argument.substr(mark + 1);
  const std::size_t cells = part.rfind('!');
  if (cells != 0) sheet = part.substr(0, cells);
  if (cells != std::string::npos) range = part.substr(cells + 1);
}

void Source::open(ReadOptions options, [[maybe_unused]] bool claims,
                  const std::function<void(std::istream&, const ReadOptions&)>& read) const {
#ifdef RUNOFF_HAS_WORKBOOKS
  if (is_workbook(path)) {
    Sheet rows(path, {sheet, range, claims ? std::optional(options) : std::nullopt});

    return named(path + ", sheet '" + rows.name() + "'", [&] { read(rows, options); });
  }
#endif
  if (sheet) throw OptionError("--sheet is for a workbook, and " + path + " is not one.");
  options.dialect.range = range;
  if (path == "-") return read(std::cin, options);
  std::error_code absent;
  if (std::filesystem::is_directory(path, absent))
    throw InputError(path + " is a folder, not a file.");
  std::ifstream in(path, std::ios::binary);
  if (!in) throw InputError("cannot open " + path + ".");
  named(path, [&] { read(in, options); });
}

Notes& notes_so_far() {
  static Notes notes;
  return notes;
}

Book book_in(const std::string& argument, const Settings& settings) {
  Book book =
      from_file(argument, settings, true, [&](std::istream& in, const ReadOptions& options) {
        return settings.cumulative ? read_book<Cumulative>(in, options)
                                   : read_book<Incremental>(in, options);
      });
  for (const auto& note : settings.read.segment ? book.notes() : book[0].experience.notes())
    notes_so_far().push_back(note);
  return book;
}

Book market_in(const std::string& argument, const Settings& settings) {
  Settings own = settings;
  own.read.where.clear();
  own.read.cut_back = 0;  // The method leaves out what comes after the valuation.
  if (settings.market_segment) own.read.segment = settings.market_segment;
  try {
    return book_in(argument, own);
  } catch (const InputError& error) {
    if (!own.read.premium || argument == "-")
      throw InputError(
          error.what() +
          std::string(own.read.segment
                          ? ""
                          : " If the market has several segments, give --market-segment."));
    own.read.premium.reset();
    return market_in(argument, own);
  }
}

OriginValues values_in(const std::string& argument, const Settings& settings) {
  return from_file(argument, settings, false, [&](std::istream& in, const ReadOptions& options) {
    return read_origin_values(
        in, {settings.column, options.dialect, options.segment, options.where, options.sum_over});
  });
}

Pattern pattern_in(const std::string& argument, const Settings& settings) {
  return from_file(argument, settings, false, [](std::istream& in, const ReadOptions& read) {
    return read_pattern(in,
                        {.dialect = read.dialect, .segment = read.segment, .where = read.where});
  });
}

Dependence correlations_in(const std::string& argument, const Settings& settings) {
  return from_file(argument, settings, false, [](std::istream& in, const ReadOptions& options) {
    return read_correlations(in, options.dialect);
  });
}

Book book_of(const Settings& settings) {
  if (settings.measure_files.empty()) return book_in(settings.file, settings);
  Settings main = settings;
  main.read.measure.reset();
  Book book = book_in(settings.file, main);
  for (const auto& [measure, file] : settings.measure_files) {
    if (book[0].experience.has(measure) && book[0].experience.measure() == measure)
      throw OptionError("the main file is already " + std::string(name_of(measure)) + ".");
    book = with_file(book, measure, file, settings);
  }
  return settings.read.measure ? book.with_measure(*settings.read.measure) : book;
}

Experience experience_of(const Settings& settings) {
  return book_of(settings)[0].experience.alone();
}

void check_outputs(const Settings& settings, const Words& more) {
  Words inputs{settings.file,
               settings.counts,
               settings.severities,
               settings.amounts,
               settings.claims,
               settings.rate.price_file.value_or(""),
               settings.premiums_file.value_or(""),
               settings.expenses_file.value_or(""),
               settings.correlations_file.value_or("")};
  inputs.insert(inputs.end(), more.begin(), more.end());
  for (const auto& option : settings.option_files) inputs.push_back(option.second);
  for (const auto& measure : settings.measure_files) inputs.push_back(measure.second);
  const Words outputs{settings.output_file, settings.draws_file.value_or(""),
                      settings.workbook.value_or(""), settings.results_file.value_or("")};
  for (const auto& output : outputs) {
    if (output.empty()) continue;
    if (std::count_if(outputs.begin(), outputs.end(), [&](const std::string& other) {
          return !other.empty() && std::filesystem::absolute(other).lexically_normal() ==
                                       std::filesystem::absolute(output).lexically_normal();
        }) > 1)
      throw OptionError(output + " is named for two outputs.");
    for (const auto& input : inputs) {
      std::error_code absent;
      const std::string path =
          input == "-"    ? "/dev/stdin"
          : input.empty() ? ""
                          : Source(input, settings)
                                .path;  // NOLINT(readability-avoid-nested-conditional-operator)
      if (std::filesystem::is_regular_file(output, absent) &&
          std::filesystem::equivalent(path, output, absent))
        throw OptionError("writing " + output + " would overwrite the data that are read from it.");
    }
  }
}

#ifdef RUNOFF_HAS_WORKBOOKS
void save_workbook(const std::string& path, const NamedTables& tables,
                   const Conventions& conventions, const Notes& notes) {
  write_workbook(path, tables, conventions, notes);
}
#else
void save_workbook(const std::string& /*path*/, const NamedTables& /*tables*/,
                   const Conventions& /*conventions*/, const Notes& /*notes*/) {
  throw OptionError("this copy of runoff was built without workbooks.");
}
#endif

}  // namespace command
