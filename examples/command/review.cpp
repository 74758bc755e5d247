#include <runoff/analysis/review_output.hpp>
#include <sstream>

#include "actions.hpp"
#include "review_file.hpp"

namespace command {

Output book_review(const Settings& settings) try {
  const ReviewFile file = read_review_file(settings.file, settings.simulation.memory_budget);
  check_outputs(settings, file.inputs);
  const BookReview result =
      review(file.book, file.plan, {settings.simulation.threads, progress("reviewing")});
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
} catch (const OptionError& error) {
  // The options are in a file, so the input is at fault, not the usage.
  throw InputError(error.what());
}

}  // namespace command
