// runoff review --edit
#include <iostream>
#include <runoff/io/file_set.hpp>
#include <runoff/io/text.hpp>
#include <sstream>
#include <system_error>

#include "review.hpp"

#ifdef RUNOFF_HAS_WORKBENCH
#include "../workbench/workbench.hpp"
#endif

namespace command {

#ifdef RUNOFF_HAS_WORKBENCH

namespace {

/// What the command writes when it is given the one flag that sets this member.
template <class Name>
workbench::Download download(std::string name, std::string ending, Name Settings::* flag) {
  Settings settings;
  settings.action = "review";
  settings.*flag = name;
  const auto make = [settings](const ReviewFile& file, const BookReview& result) {
    const Output output = review_output(file, result, settings);
    std::ostringstream out;
    if (settings.workbook) output.write_workbook(out);
    for (const File& one : output.files) one.write(out);
    return std::move(out).str();
  };
  return {std::move(name), std::move(ending), make};
}

std::vector<workbench::Download> downloads() {
  return {download("report", ".html", &Settings::output_file),
          download("board-paper", "-board-paper.html", &Settings::board_paper),
          download("workbook", ".xlsx", &Settings::workbook),
          download("audit-workbook", "-audit.xlsx", &Settings::audit_workbook),
          download("ledger", "-ledger.csv", &Settings::ledger_file),
          download("results", ".json", &Settings::results_file)};
}

workbench::Listener listener_on(int port) try {
  return workbench::Listener(port);
} catch (const std::system_error& error) {
  throw Error(Remark(
      Code::cannot_open,
      message_of("cannot serve the page on port ", port, " of 127.0.0.1. ", error.code().message(),
                 ".", port == 0 ? "" : " Give another --port, or none for a free one.")));
}

/// Unless the file is named, it takes the name of the data, in the current folder. Returns the
/// name.
std::string write_starting_file(Settings settings) {
  if (settings.file.empty()) {
    auto wanted = std::filesystem::path(settings.init_data.value()).filename();
    settings.file = workbench::unused_name(wanted.replace_extension(".toml")).string();
  }
  const Output output = any_review(settings);
  guard_files_against_signals();
  FileSet files;
  for (const File& file : output.files) files.add(file.path, file.write);
  files.commit();
  write_remarks(std::cerr, output.remarks.spelled(output.spelling));
  std::cerr << "Wrote " << printable(settings.file) << ". Next time: runoff review "
            << printable(needs_quotes(settings.file) ? shell_word(settings.file) : settings.file)
            << " --edit\n";
  return settings.file;
}

ReviewDraft draft_of(const std::string& file, const Settings& settings) try {
  return ReviewDraft(file, {.memory_budget = settings.simulation.memory_budget},
                     {settings.simulation.threads});
} catch (const Error&) {
  refuse_review_file(file);
}

}  // namespace

int edit_review(const Settings& settings) {
  // The port is taken first, so that a busy one leaves no starting file.
  workbench::Listener listener = listener_on(settings.port);
  const std::string file = settings.init_data ? write_starting_file(settings) : settings.file;
  ReviewDraft draft = draft_of(file, settings);
  return workbench::serve(listener, draft, {!settings.no_browser, downloads()});
}

#else

int edit_review(const Settings& /*settings*/) {
  throw OptionError(Remark(Code::not_applicable,
                           {"this copy of runoff was built without the workbench. Install "
                            "cpp-httplib (on Debian, libcpp-httplib-dev), and build it again."}));
}

#endif

}  // namespace command
