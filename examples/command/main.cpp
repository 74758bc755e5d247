// The runoff command: parses options, calls the library and prints.
#include <algorithm>
#include <iostream>
#include <map>
#include <new>
#include <runoff/io/file_set.hpp>
#include <runoff/io/progress.hpp>
#include <runoff/io/report.hpp>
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

void write_tables(std::ostream& out, const Output& output) {
  bool first = output.method.empty();
  if (!first) write_heading(out, output.method, output.conventions);
  for (auto [title, table] : output.tables) {
    if (!std::exchange(first, false)) out << '\n';
    std::replace(title.begin(), title.end(), '_', ' ');
    if (!title.empty()) out << printable(title) << ":\n";
    write_text(out, table, output_width());
  }
}

void write_csv_tables(std::ostream& out, const NamedTables& tables) {
  for (const NamedTable& one : tables) {
    if (&one != &tables.front()) out << '\n';
    write_csv(out, one.table);
  }
}

std::string formatted(const Output& output, Format format) {
  if (!output.text.empty()) return output.text;
  std::ostringstream out;
  if (format == Format::json) out << output.json << '\n';
  if (format == Format::csv && output.printed) write_csv_tables(out, output.tables);
  if (format == Format::table && output.printed) write_tables(out, output);
  return out.str();
}

/// Hundreds of segments can have hundreds of remarks, which would push the results off the screen.
void show_remarks(const Remarks& remarks, const std::vector<Acceptance>& accepted) {
  constexpr int most = 40;
  Remarks shown;
  std::map<RemarkLevel, int> counts;
  for (const Remark& remark : remarks) {
    if (++counts[remark.level] <= most) shown.add(remark);
  }
  write_remarks(std::cerr, shown, accepted);
  for (const auto& [level, count] : counts) {
    if (count <= most) continue;
    std::cerr << name_of(level) << ": There are " << count - most
              << " more. --format json has them all.\n";
  }
}

void draft_files(FileSet& files, const Output& output, const Settings& settings) {
  if (output.files.empty() && !settings.workbook) return;
  guard_files_against_signals();
  for (const File& file : output.files) files.add(file.path, file.write);
  if (settings.workbook)
    files.add(*settings.workbook, [&](std::ostream& out) { output.write_workbook(out); });
}

/// A workbook or a page says what made it. A review sees to its own.
Output recorded(Output (*action)(const Settings&), const Settings& settings) {
  const bool is_kept = settings.workbook || !settings.output_file.empty();
  if (!is_kept || settings.action == "review") return action(settings);
  const FileChecksums files = checksums_of_inputs(settings);
  Output output = action(settings);
  Provenance made{.inputs = files.all()};
  if (settings.takes_seed) made.seed = settings.simulation.seed;
  output.workbook_only.push_back({"provenance", provenance_table(made)});
  if (!output.page.empty())
    output.files.push_back(File::of(settings.output_file, with_provenance(output.page, made)));
  return output;
}

int complain(std::string_view message, int status) {
  std::cerr << "runoff: " << printable(message) << '\n';
  return status;
}

/// First shows what had been decided before the failure.
int complain(const Error& error, int status, const Spelling& spelling) {
  const Remarks decided = error.remarks().empty() ? remarks_so_far() : error.remarks();
  write_remarks(std::cerr, decided.spelled(spelling));
  Remark refusal = error.refusal();
  refusal.respell(spelling);
  return complain(refusal.text + " [" + std::string(name_of(refusal.code)) + "]", status);
}

int run(Settings settings) try {
  const std::map<std::string, Output (*)(const Settings&)> actions{
      {"reserve", reserve},         {"collective", collective},  {"simulate", simulation},
      {"severity", severity_study}, {"schnieper", schnieper},    {"rate", rate},
      {"report", report},           {"portfolio", portfolio},    {"backtest", backtest},
      {"calibrate", calibration},   {"triangle", show_triangle}, {"codes", show_codes},
      {"review", any_review}};
  if (settings.edit) return edit_review(settings);
  check_outputs(settings);
  const Remarks on_curve = read_discount_file(settings);
  Output output = recorded(actions.at(settings.action), settings);
  if (!on_curve.empty()) output.add(on_curve);
  remarks_so_far() = Remarks();
  std::vector<Acceptance> accepted = settings.accepted;
  accepted.insert(accepted.end(), output.accepted.begin(), output.accepted.end());
  const bool doubted = settings.strict && !unaccepted(output.remarks, accepted).empty();
  const std::string printed = formatted(output, settings.format);
  FileSet files;
  // A review's files are a record, so none is left from a run that fails.
  if (!doubted || settings.action != "review") draft_files(files, output, settings);
  if (std::cout << printed << std::flush) files.commit();
  show_remarks(output.remarks.spelled(output.spelling), accepted);
  if (!std::cout) throw Error(Remark(Code::cannot_write, {"the results could not be written."}));
  if (output.status != 0) return output.status;
  return doubted ? complain("there are warnings, and --strict was given.", 1) : 0;
} catch (const OptionError& error) {
  return complain(error, 2, settings.spelling());
} catch (const Error& error) {
  return complain(error, 1, settings.spelling());
}

}  // namespace
}  // namespace command

int main(int count, char** arguments) try {
  command::read_input_as_bytes();
  std::ios::sync_with_stdio(false);
  const auto parsed = command::parse_arguments(count, arguments);
  const auto* settings = std::get_if<command::Settings>(&parsed);
  return settings != nullptr ? command::run(*settings) : std::get<int>(parsed);
} catch (const std::bad_alloc&) {
  return command::complain("out of memory.", 1);
} catch (const std::exception& error) {
  return command::complain(error.what(), 1);
}
