// The runoff command: parses options, calls the library and prints.
#include <algorithm>
#include <array>
#include <iostream>
#include <map>
#include <new>
#include <runoff/io/progress.hpp>
#include <runoff/io/text.hpp>
#include <runoff/io/write.hpp>
#include <sstream>

#include "actions.hpp"
#include "terminal.hpp"

namespace command {

Progress progress(const std::string& title) {
  return errors_go_to_terminal() ? progress_bar(std::cerr, title) : Progress();
}

namespace {

std::string formatted(const Output& output, Format format) {
  if (!output.text.empty()) return output.text;
  std::ostringstream out;
  if (format == Format::json) {
    out << output.json << '\n';
    return out.str();
  }
  if (format == Format::table && !output.method.empty() && output.printed)
    write_heading(out, output.method, output.conventions);
  for (auto [title, table] : output.printed ? output.tables : NamedTables{}) {
    if (out.tellp() > 0) out << '\n';
    if (format == Format::csv) {
      write_csv(out, table);
      continue;
    }
    std::replace(title.begin(), title.end(), '_', ' ');
    if (!title.empty()) out << printable(title) << ":\n";
    write_text(out, table, output_width());
  }
  return out.str();
}

/// Hundreds of segments can have hundreds of notes, which would push the results off the screen.
void show_notes(const Notes& notes) {
  constexpr int most = 40;
  Notes shown;
  std::array<int, 2> counts{};
  for (const auto& note : notes) {
    if (++counts.at(is_warning(note) ? 1 : 0) <= most) shown.push_back(note);
  }
  const auto rest = [](int count) {
    return "There are " + std::to_string(count - most) + " more. --format json has them all.";
  };
  if (counts[0] > most) shown.push_back(rest(counts[0]));
  if (counts[1] > most) shown.push_back(as_warning(rest(counts[1])));
  write_notes(std::cerr, shown);
}

/// Each file is put in its place only once all the later ones have been.
void save(const Output& output, const Settings& settings,
          std::size_t next = 0) {  // NOLINT(misc-no-recursion)
  if (next < output.files.size()) {
    stream_to_file(output.files[next].path, [&](std::ostream& out) {
      output.files[next].write(out);
      if (out.flush()) save(output, settings, next + 1);
    });
  } else if (settings.workbook) {
    Conventions conventions = output.conventions;
    if (!output.method.empty()) conventions.insert(conventions.begin(), {"method", output.method});
    NamedTables tables = output.tables;
    tables.insert(tables.end(), output.workbook_only.begin(), output.workbook_only.end());
    save_workbook(*settings.workbook, tables, conventions, output.notes);
  }
}

int run(const Settings& settings) {
  const std::map<std::string, Output (*)(const Settings&)> actions{
      {"reserve", reserve},        {"collective", collective},
      {"simulate", simulation},    {"rate", rate},
      {"report", report},          {"portfolio", portfolio},
      {"backtest", backtest},      {"calibrate", calibration},
      {"triangle", show_triangle}, {"review", settings.init_data ? starting_review : book_review}};
  check_outputs(settings);
  const Output output = actions.at(settings.action)(settings);
  remarks_so_far() = Remarks();
  const bool doubted = settings.strict && !warnings_in(output.notes).empty();
  const std::string printed = formatted(output, settings.format);
  // A review's files are a record, so none is left from a run that fails.
  if (!doubted || settings.action != "review") save(output, settings);
  std::cout << printed << std::flush;
  show_notes(output.notes);
  if (!std::cout) throw Error("the results could not be written.");
  if (doubted) throw Error("there are warnings, and --strict was given.");
  return 0;
}

int complain(std::string_view message, int status, const Notes& notes = {}) {
  write_notes(std::cerr, notes.empty() ? remarks_so_far().notes() : notes);
  std::cerr << "runoff: " << printable(message) << '\n';
  return status;
}

}  // namespace
}  // namespace command

int main(int count, char** arguments) try {
  command::read_input_as_bytes();
  std::ios::sync_with_stdio(false);
  const auto parsed = command::parse_arguments(count, arguments);
  const auto* settings = std::get_if<command::Settings>(&parsed);
  return settings != nullptr ? command::run(*settings) : std::get<int>(parsed);
} catch (const runoff::OptionError& error) {
  return command::complain(error.what(), 2, error.notes());
} catch (const runoff::Error& error) {
  return command::complain(error.what(), 1, error.notes());
} catch (const std::bad_alloc&) {
  return command::complain("out of memory.", 1);
} catch (const std::exception& error) {
  return command::complain(error.what(), 1);
}
