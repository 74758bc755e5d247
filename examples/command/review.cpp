#include "review.hpp"

#include <algorithm>
#include <runoff/analysis/audit_workbook.hpp>
#include <runoff/analysis/board_paper.hpp>
#include <runoff/analysis/review_ledger.hpp>
#include <runoff/analysis/review_output.hpp>
#include <runoff/analysis/review_solvency.hpp>
#include <sstream>

namespace command {

namespace {

/// In CSV the reserves stay first, as programs read them there.
void open_with_attention(NamedTables& tables) {
  const auto list = std::find_if(tables.begin(), tables.end(),
                                 [](const NamedTable& one) { return one.name == "attention"; });
  if (list != tables.end()) std::rotate(tables.begin(), list, list + 1);
}

bool is_detail(const std::string& table) {
  return table == "cash_flow" || table == "net_cash_flow" || table == "ceded_range" ||
         table == "ceded_margins" || table == "sensitivities_by_line" ||
         table == "ifrs17_carried_curve" || table == "replay_by_date" ||
         table == "replay_by_line_and_age";
}

/// Those by period and by origin are too many for a terminal, unless they are asked for.
void add_tables(Output& output, const BookReview& result, const Settings& settings) {
  NamedTables& detailed = settings.details ? output.tables : output.workbook_only;
  for (const NamedTable& one : tables_of(result)) {
    NamedTables& usual = is_detail(one.name) ? detailed : output.tables;
    (one.name == "provenance" ? output.workbook_only : usual).push_back(one);
  }
  if (settings.format != Format::csv) open_with_attention(output.tables);
  if (!settings.details && !settings.workbook) return;
  for (const LineReview& line : result.lines) {
    for (const auto& [name, table] : tables_of(line))
      detailed.push_back({line.name + " " + name, table});
  }
}

/// The kinds of warning that pass wherever they occur.
std::vector<Acceptance> accepted_in(const BookReview& result, const Remarks& remarks) {
  const Remarks doubts = unaccepted(result);
  std::vector<Acceptance> accepted;
  for (const Remark& warning : remarks.warnings()) {
    if (!doubts.has(warning.code)) accepted.push_back({warning.code});
  }
  return accepted;
}

ReviewFile review_file_of(const Settings& settings) try {
  ReviewFile file =
      read_review_file(settings.file, {.memory_budget = settings.simulation.memory_budget});
  check_outputs(settings, file.inputs);
  for (const Acceptance& one : settings.accepted)
    file.plan.accepted.push_back({one.code, "Given with --accept."});
  file.plan.replay = settings.replay;
  return file;
} catch (const Error&) {
  refuse_review_file(settings.file);
}

/// The text is much smaller than a copy of the tree.
File results_of(const std::string& path, const Json& json) {
  std::ostringstream text;
  text << json << '\n';
  return File::of(path, std::move(text).str());
}

File audit_workbook_of(const std::string& path, [[maybe_unused]] const BookReview& result) {
#ifdef RUNOFF_HAS_WORKBOOKS
  return {path, [result](std::ostream& out) { write_audit_workbook(out, result); }};
#else
  throw OptionError(Remark(
      Code::not_applicable,
      message_of("cannot write ", path, ": this copy of runoff was built without workbooks.")));
#endif
}

bool is_file(const std::string& path) {
  std::error_code absent;
  return std::filesystem::is_regular_file(path, absent);
}

/// Empty for standard output.
std::string file_to_write(const Settings& settings) {
  if (!settings.file.empty() && !settings.output_file.empty())
    throw OptionError(Remark(Code::duplicate, {"give the file to write once."}));
  return settings.file + settings.output_file;
}

Output written_to(const std::string& target, const std::string& text, const Remarks& remarks) {
  Output output{.remarks = remarks};
  if (target.empty()) {
    output.text = text;
  } else {
    output.files.push_back(File::of(target, text));
  }
  return output;
}

void add_ledger(Output& output, const std::string& path, const ReviewLedger& ledger) {
  output.files.push_back({path, [ledger](std::ostream& out) { write_ledger(out, ledger); }});
}

void add_template(Output& output, const std::string& path, const SolvencyTemplate& form) {
  const bool is_workbook = path.ends_with(".xlsx") || path.ends_with(".XLSX");
  const auto write = [form, is_workbook](std::ostream& out) {
    if (!is_workbook) return write_csv(out, solvency_cells(form));
    save_workbook(out, solvency_sheets(form), solvency_conventions(form), form.remarks);
  };
  output.files.push_back({path, write});
  output.remarks.merge(form.remarks);
}

Output book_review(const Settings& settings) {
  const ReviewFile file = review_file_of(settings);
  const BookReview result = review(file, {settings.simulation.threads, progress("reviewing")});
  return review_output(file, result, settings);
}

Output starting_review(const Settings& settings) {
  const std::string target = file_to_write(settings);
  if (is_file(target)) {
    throw OptionError(Remark(
        Code::cannot_write,
        message_of(target, " is there already, and may hold your judgement. Give another name.")));
  }
  const StartingReview start =
      runoff::starting_review(settings.init_data.value(),
                              {settings.given.reading, target, settings.simulation.memory_budget});
  return written_to(target, start.text, start.remarks);
}

Output following_review(const Settings& settings) {
  std::string current = settings.next_file.value();
  std::string target = file_to_write(settings);
  // The new file is the one that is not there, so the two may be named in either order.
  if (!is_file(current) && is_file(settings.file)) std::swap(current, target);
  std::string results = settings.results_file.value_or("");
  if (results.empty()) results = std::filesystem::path(current).replace_extension(".json").string();
  if (std::filesystem::absolute(results).lexically_normal() ==
      std::filesystem::absolute(target.empty() ? current : target).lexically_normal())
    throw OptionError(Remark(Code::duplicate, message_of(results, " is named for two files.")));
  const NextReview next =
      next_review(current, {.target = target,
                            .results = results,
                            .saves_results = true,
                            .reading = {.memory_budget = settings.simulation.memory_budget},
                            .execution = {settings.simulation.threads, progress("reviewing")}});
  Output output = written_to(target, next.text, next.remarks);
  output.spelling = settings.spelling();
  if (!is_file(results)) output.files.push_back(results_of(results, to_json(next.current)));
  return output;
}

Output checked_review(const Settings& settings) {
  const ReviewCheck check =
      check_review(settings.check_file.value(),
                   {.review_file = settings.file,
                    .tolerance = settings.check_tolerance.value_or(usual_check_tolerance),
                    .reading = {.memory_budget = settings.simulation.memory_budget},
                    .execution = {settings.simulation.threads, progress("reviewing")}});
  const std::size_t all = std::max(check.figures.size(), check.words.size());
  const std::size_t most = settings.details ? all : 20;
  Output output{
      .method = "check",
      .conventions = {{"review file", check.review_file}, {"result", check_verdict(check)}},
      .remarks = check.remarks,
      .tables = check_tables(check, most),
      .json = check_json(check, most),
      .status = check.differs() ? 3 : 0};
  if (all > most) output.conventions.emplace_back("shown", "the first 20. --details shows all");
  return output;
}

}  // namespace

void refuse_review_file(const std::string& path) try { throw; } catch (const OptionError& error) {
  // The file names the inputs, so this is not wrong usage.
  throw InputError(error.refusal());
} catch (const InputError& error) {
  if (error.code() != Code::malformed_file || path.ends_with(".toml")) throw;
  throw InputError(
      Remark(error.code(), message_of(error.refusal(), " For a file of claims, give --init.")));
}

Output review_output(const ReviewFile& file, const BookReview& result, const Settings& settings) {
  Output output{.method = "review",
                .conventions = result.conventions,
                .remarks = all_remarks(result),
                .json = to_json(result),
                .spelling = settings.spelling()};
  output.accepted = accepted_in(result, output.remarks);
  add_tables(output, result, settings);
  if (!settings.output_file.empty())
    output.files.push_back(File::of(settings.output_file, to_html(result)));
  if (settings.board_paper)
    output.files.push_back(File::of(*settings.board_paper, board_paper(result)));
  if (settings.audit_workbook)
    output.files.push_back(audit_workbook_of(*settings.audit_workbook, result));
  if (settings.results_file)
    output.files.push_back(results_of(*settings.results_file, output.json));
  if (settings.ledger_file)
    add_ledger(output, *settings.ledger_file, ledger_of(result, file.plan.last));
  if (settings.solvency_file)
    add_template(output, *settings.solvency_file,
                 solvency_template(result, file.plan.fiscal_start));
  return output;
}

Output any_review(const Settings& settings) {
  if (settings.check_file) return checked_review(settings);
  if (settings.init_data) return starting_review(settings);
  return settings.next_file ? following_review(settings) : book_review(settings);
}

}  // namespace command
