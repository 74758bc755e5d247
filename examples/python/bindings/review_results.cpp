// What a review gives: tables, pages, files for the books, and the check of saved results.
#include "bindings.hpp"

#ifdef RUNOFF_HAS_WORKBOOKS
#include <runoff/analysis/audit_workbook.hpp>
#endif

namespace bindings {

namespace {

#ifdef RUNOFF_HAS_WORKBOOKS

void save_audit_workbook(const Reviewed& own, const std::string& name) {
  write_audit_workbook(path_of(name), own);
}

void save_template_sheets(const SolvencyTemplate& form, const std::string& name) {
  stream_to_file(path_of(name), [&](std::ostream& out) {
    write_workbook(out, solvency_sheets(form), solvency_conventions(form), form.remarks);
  });
}

#else

[[noreturn]] void refuse_workbook(const std::string& name) {
  throw OptionError(
      Remark(Code::not_applicable,
             message_of("cannot write ", name, ": this runoff was built without workbooks.")));
}

void save_audit_workbook(const Reviewed& /*own*/, const std::string& name) {
  refuse_workbook(name);
}

void save_template_sheets(const SolvencyTemplate& /*form*/, const std::string& name) {
  refuse_workbook(name);
}

#endif

void save_ledger(const Reviewed& own, const std::string& name) {
  const ReviewLedger ledger = ledger_of(own, own.last);
  stream_to_file(path_of(name), [&](std::ostream& out) { write_ledger(out, ledger); });
}

void save_template_cells(const SolvencyTemplate& form, const std::string& name) {
  stream_to_file(path_of(name), [&](std::ostream& out) { write_csv(out, solvency_cells(form)); });
}

Words reviewed_lines(const Reviewed& own) {
  Words names;
  for (const LineReview& line : own.lines) names.push_back(line.name);
  return names;
}

ReviewCheck compared(const std::string& saved, const std::string& fresh, double tolerance) {
  std::istringstream in(saved);
  std::ignore = read_saved_review(in);  // Refuses any other JSON.
  return compare_results(read_json(saved), read_json(fresh), tolerance);
}

void bind_template(nb::module_& module) {
  using Form = SolvencyTemplate;
  nb::class_<Form>(module, "SolvencyTemplate")
      .def("remarks", [](const Form& form) { return form.remarks; })
      .def("cells", solvency_cells)
      .def("sheets", [](const Form& form) { return pairs_of(solvency_sheets(form)); })
      .def("save_cells", save_template_cells, Released())
      .def("save_sheets", save_template_sheets, Released());
}

void bind_check(nb::module_& module) {
  const auto all = [](const ReviewCheck& check) {
    return std::max(check.figures.size(), check.words.size());
  };
  module.def("usual_check_tolerance", [] { return usual_check_tolerance; });
  module.def("compare_results", compared, Released());
  nb::class_<ReviewCheck>(module, "ReviewCheck")
      .def("differs", &ReviewCheck::differs)
      .def("verdict", check_verdict)
      .def("remarks", [](const ReviewCheck& check) { return check.remarks; })
      .def("tables",
           [all](const ReviewCheck& check) { return pairs_of(check_tables(check, all(check))); })
      .def("json",
           [all](const ReviewCheck& check) { return text_of(check_json(check, all(check))); });
}

}  // namespace

void bind_review_results(nb::module_& module) {
  bind_template(module);
  bind_check(module);
  nb::class_<Reviewed>(module, "Review")
      .def("remarks", [](const Reviewed& own) { return all_remarks(own); })
      .def("unaccepted", [](const Reviewed& own) { return unaccepted(own); })
      .def("lines", reviewed_lines)
      .def(
          "tables", [](const Reviewed& own) { return pairs_of(tables_of(own)); }, Released())
      .def(
          "line_tables",
          [](const Reviewed& own, std::string_view name) {
            return pairs_of(tables_of(own.lines[choice_of("line", name, reviewed_lines(own))]));
          },
          Released())
      .def(
          "json", [](const Reviewed& own) { return text_of(to_json(own)); }, Released())
      .def("plot_sensitivities", [](const Reviewed& own) { return plot_sensitivities(own); })
      .def(
          "html", [](const Reviewed& own) { return to_html(own); }, Released())
      .def(
          "board_paper", [](const Reviewed& own) { return board_paper(own); }, Released())
      .def(
          "ledger", [](const Reviewed& own) { return ledger_table(ledger_of(own, own.last)); },
          Released())
      .def(
          "solvency_template",
          [](const Reviewed& own) { return solvency_template(own, own.fiscal_start); }, Released())
      .def("save_ledger", save_ledger, Released())
      .def("save_audit_workbook", save_audit_workbook, Released());
}

}  // namespace bindings
