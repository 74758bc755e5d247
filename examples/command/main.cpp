// The runoff command: parses options, calls the library and prints.
#include <algorithm>
#include <filesystem>
#include <iostream>
#include <map>
#include <new>
#include <runoff/io/progress.hpp>
#include <runoff/io/text.hpp>
#include <sstream>

#include "actions.hpp"
#include "terminal.hpp"

namespace command {

Progress progress(const std::string& title) {
  return errors_go_to_terminal() ? progress_bar(std::cerr, title) : Progress();
}

namespace {

std::string formatted(const Output& output, Format format) {
  std::ostringstream out;
  if (format == Format::json) {
    out << output.json << '\n';
    return out.str();
  }
  if (format == Format::table && !output.method.empty())
    write_heading(out, output.method, output.conventions);
  for (auto [title, table] : output.tables) {
    if (out.tellp() > 0) out << '\n';
    if (format == Format::csv) {
      write_csv(out, table);
      continue;
    }
    std::replace(title.begin(), title.end(), '_', ' ');
    if (!title.empty()) out << printable(title) << ":\n";
    out << table;
  }
  return out.str();
}

/// Refuses to write over any file that is read.
void check_outputs(const Settings& settings) {
  Words inputs{settings.file,    settings.counts, settings.severities,
               settings.amounts, settings.claims, settings.rate.price_file.value_or("")};
  for (const auto& option : settings.option_files) inputs.push_back(option.second);
  for (const auto& output : {settings.output_file, settings.draws_file.value_or("")}) {
    for (const auto& input : inputs) {
      std::error_code absent;
      if (std::filesystem::is_regular_file(output, absent) &&
          std::filesystem::equivalent(input == "-" ? "/dev/stdin" : input, output, absent))
        throw OptionError("writing " + output + " would overwrite the data that are read from it.");
    }
  }
}

int run(const Settings& settings) {
  const std::map<std::string, Output (*)(const Settings&)> actions{
      {"reserve", reserve},   {"collective", collective}, {"simulate", simulation},
      {"rate", rate},         {"report", report},         {"portfolio", portfolio},
      {"backtest", backtest}, {"triangle", show_triangle}};
  check_outputs(settings);
  const Output output = actions.at(settings.action)(settings);
  std::cout << formatted(output, settings.format) << std::flush;
  write_notes(std::cerr, output.notes);
  if (!std::cout) throw Error("the results could not be written.");
  if (settings.strict && !warnings_in(output.notes).empty())
    throw Error("there are warnings, and --strict was given.");
  return 0;
}

int complain(std::string_view message, int status) {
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
  return command::complain(error.what(), 2);
} catch (const std::bad_alloc&) {
  return command::complain("out of memory.", 1);
} catch (const std::exception& error) {
  return command::complain(error.what(), 1);
}
