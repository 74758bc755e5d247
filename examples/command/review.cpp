#include <runoff/analysis/review_file.hpp>
#include <runoff/analysis/review_output.hpp>
#include <sstream>

#include "actions.hpp"

namespace command {

namespace {

ReviewFile review_file_of(const Settings& settings) {
  try {
    return read_review_file(settings.file, {.memory_budget = settings.simulation.memory_budget});
  } catch (const InputError& error) {
    if (error.code() != Code::malformed_file || settings.file.ends_with(".toml")) throw;
    throw InputError(
        Remark(error.code(), message_of(error.refusal(), " For a file of claims, give --init.")));
  }
}

}  // namespace

Output book_review(const Settings& settings) {
  const ReviewFile file = review_file_of(settings);
  check_outputs(settings, file.inputs);
  const BookReview result = review(file, {settings.simulation.threads, progress("reviewing")});
  Output output{"review", result.conventions, all_notes(result), tables_of(result),
                to_json(result)};
  // The payments by period are too many rows for a terminal.
  const auto periods = std::find_if(output.tables.begin(), output.tables.end(),
                                    [](const NamedTable& one) { return one.name == "cash_flow"; });
  if (!settings.details) {
    output.workbook_only.push_back(*periods);
    output.tables.erase(periods);
  }
  for (const LineReview& line : result.lines) {
    if (!settings.details && !settings.workbook) break;
    for (const auto& [name, table] : tables_of(line))
      (settings.details ? output.tables : output.workbook_only)
          .push_back({line.name + " " + name, table});
  }
  if (!settings.output_file.empty())
    output.files.push_back(File::of(settings.output_file, to_html(result)));
  if (settings.results_file)
    output.files.push_back(
        {*settings.results_file, [json = output.json](std::ostream& out) { out << json << '\n'; }});
  return output;
}

Output starting_review(const Settings& settings) {
  if (!settings.file.empty() && !settings.output_file.empty())
    throw OptionError(Remark(Code::duplicate, {"give the file to write once."}));
  const std::string target = settings.file + settings.output_file;
  if (std::error_code absent; std::filesystem::is_regular_file(target, absent)) {
    throw OptionError(Remark(
        Code::cannot_write,
        message_of(target, " is there already, and may hold your judgement. Give another name.")));
  }
  const StartingReview start =
      runoff::starting_review(settings.init_data.value(),
                              {settings.given.reading, target, settings.simulation.memory_budget});
  Output output{.notes = start.remarks.notes()};
  if (target.empty()) {
    output.text = start.text;
  } else {
    output.files.push_back(File::of(target, start.text));
  }
  return output;
}

}  // namespace command
