#include "data.hpp"

#include <algorithm>
#include <filesystem>
#include <runoff/io/workbook.hpp>

namespace command {

using namespace runoff;

namespace {

Book remembered(Book book, const Settings& settings) {
  remarks_so_far().merge(reading_remarks(settings, book));
  return book;
}

/// The files that the arguments name to be read, each after its option.
std::vector<std::pair<std::string, std::string>> named_inputs(const Settings& settings) {
  std::vector<std::pair<std::string, std::string>> inputs{{"file", settings.file}};
  for (const std::string& name : settings.more_files) inputs.emplace_back("file", name);
  inputs.insert(inputs.end(), {{"counts", settings.counts},
                               {"severities", settings.severities},
                               {"amounts", settings.amounts},
                               {"price", settings.rate.price_file.value_or("")},
                               {"premiums", settings.premiums_file.value_or("")},
                               {"expenses", settings.expenses_file.value_or("")},
                               {"correlations", settings.correlations_file.value_or("")},
                               {"discount-file", settings.curve.file},
                               {"claims-file", settings.claims_file.value_or("")},
                               {"changes-file", settings.large.changes_file.value_or("")}});
  inputs.insert(inputs.end(), settings.option_files.begin(), settings.option_files.end());
  for (const auto& [measure, name] : settings.measure_files)
    inputs.emplace_back(std::string(name_of(measure)) + "-file", name);
  std::erase_if(inputs, [](const auto& input) { return input.second.empty(); });
  return inputs;
}

/// Their paths, and those of `more`.
Words input_paths(const Settings& settings, Words more) {
  for (const auto& input : named_inputs(settings)) more.push_back(input.second);
  for (std::string& name : more)
    name = name == "-" ? "/dev/stdin" : locate_file(settings, name).path;
  return more;
}

}  // namespace

Remarks& remarks_so_far() {
  static Remarks remarks;
  return remarks;
}

Book book_in(const std::string& name, const Settings& settings) {
  return remembered(read_book(settings, name), settings);
}

const OriginValues& premiums_in(const std::string& name, const Settings& settings) {
  static const OriginValues premiums = read_origin_values(settings, name);
  return premiums;
}

Book book_of(const Settings& settings) {
  DataSource source = settings;
  source.premiums_file.reset();  // `triangle` lets them replace those of a column.
  const auto for_method = settings.option_files.find("premiums");
  const bool has_premiums = for_method != settings.option_files.end();
  OriginValues& premiums = source.read.premiums_of_ratios;
  if (has_premiums) premiums = premiums_in(for_method->second, settings);
  if (settings.premiums_file) premiums = premiums_in(*settings.premiums_file, settings);
  Book book = read_book(source);
  if (has_premiums) book = with_claim_free_origins(source, book, premiums);
  return remembered(std::move(book), settings);
}

Experience experience_of(const Settings& settings) {
  return book_of(settings)[0].experience.alone();
}

Remarks read_discount_file(Settings& settings) {
  if (settings.given.curve.empty()) return {};
  // Its options have flags of their own, so the words are settled here.
  const auto settled = [](Remark remark) {
    remark.respell([](OptionMention option) {
      option.name = "discount-" + option.name;
      return as_flag(option);
    });
    return Remark(remark.code, message_of(remark.text));
  };
  try {
    const SpotCurve curve = read_curve(settings.curve, settings);
    settings.margin.discount.rates = settings.discount.rates = curve.rates;
    Remarks remarks;
    for (const Remark& remark : curve.remarks) remarks.add(settled(remark));
    return remarks;
  } catch (Error& error) {
    // It is changed in place, so that it keeps its kind.
    error = Error(settled(error.refusal()));
    throw;
  }
}

FileChecksums checksums_of_inputs(const Settings& settings) {
  FileChecksums files;
  for (const auto& [option, name] : named_inputs(settings)) {
    const std::filesystem::path path = name == "-" ? "" : locate_file(settings, name).path;
    files.add(option, path.empty() ? "standard input" : path.filename().string(), path);
  }
  return files;
}

void check_outputs(const Settings& settings, const Words& more) {
  namespace fs = std::filesystem;
  std::vector<fs::path> earlier;
  for (const std::string& output :
       {settings.output_file, settings.draws_file.value_or(""), settings.workbook.value_or(""),
        settings.results_file.value_or(""), settings.board_paper.value_or(""),
        settings.ledger_file.value_or(""), settings.solvency_file.value_or(""),
        settings.audit_workbook.value_or("")}) {
    if (output.empty()) continue;
    const fs::path path = fs::absolute(output).lexically_normal();
    if (std::find(earlier.begin(), earlier.end(), path) != earlier.end())
      throw OptionError(Remark(Code::duplicate, message_of(output, " is named for two outputs.")));
    earlier.push_back(path);

    std::error_code absent;
    if (!fs::is_regular_file(output, absent)) continue;
    for (const std::string& input : input_paths(settings, more)) {
      if (!fs::equivalent(input, output, absent)) continue;
      throw OptionError(Remark(
          Code::cannot_write,
          message_of("writing ", output, " would overwrite the data that are read from it.")));
    }
  }
}

#ifdef RUNOFF_HAS_WORKBOOKS
void save_workbook(std::ostream& out, const NamedTables& tables, const Conventions& conventions,
                   const Remarks& remarks) {
  write_workbook(out, tables, conventions, remarks);
}
#else
void save_workbook(std::ostream& /*out*/, const NamedTables& /*tables*/,
                   const Conventions& /*conventions*/, const Remarks& /*remarks*/) {
  throw OptionError(
      Remark(Code::not_applicable, {"this copy of runoff was built without workbooks."}));
}
#endif

}  // namespace command
