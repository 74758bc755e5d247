// A review taken to the accounts, the ledger, the auditor and the board.
// Usage: to_the_books [FOLDER], where the files are written. Default: the current one.
#include <filesystem>
#include <iostream>
#include <runoff/analysis/audit_workbook.hpp>
#include <runoff/analysis/board_paper.hpp>
#include <runoff/analysis/review_file.hpp>
#include <runoff/analysis/review_ledger.hpp>
#include <runoff/analysis/review_output.hpp>
#include <runoff/io/file_set.hpp>

int main(int argc, char** argv) try {
  using namespace runoff;
  const std::filesystem::path folder = argc > 1 ? argv[1] : ".";

  const ReviewFile file = read_review_file(RUNOFF_DATA "/review.toml");
  const BookReview quarter = review(file);
  for (const auto& [name, table] : tables_of(quarter)) {
    if (name == "ifrs17_present_value" || name == "ifrs17_risk_adjustment")
      std::cout << name << ":\n" << table << '\n';
  }

  const ReviewLedger ledger = ledger_of(quarter, file.plan.last);
  FileSet files;
  files.add(folder / "ledger.csv", [&](std::ostream& out) { write_ledger(out, ledger); });
  files.add(folder / "audit.xlsx", [&](std::ostream& out) { write_audit_workbook(out, quarter); });
  files.add(folder / "board.html", board_paper(quarter));
  files.commit();
  std::cout << "Wrote ledger.csv, audit.xlsx and board.html.\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
