// Reads a review file. docs/review-file.md describes its keys.
#include "review_file.hpp"

#include <filesystem>
#include <fstream>
#include <runoff/analysis/review_output.hpp>

#include "review_methods.hpp"

namespace command {

using namespace runoff;

namespace {

class ReviewReader {
 public:
  ReviewReader(const Entry& whole, const std::string& path, std::size_t memory_budget)
      : folder_(std::filesystem::path(path).parent_path()),
        inputs_{path},
        file_(checked(whole)),
        data_(read_data(whole, memory_budget)) {
    plan_.memory_budget = memory_budget;
  }

  ReviewFile read() {
    const Book book = file_.find("data")->placing([&] { return book_to_review(data_); });
    if (const auto title = file_.find("title")) plan_.title = title->words();
    if (const auto elapsed = file_.find("elapsed")) plan_.elapsed = elapsed->flag();
    if (const auto last = file_.find("last-review"))
      plan_.last = read_saved_review(std::filesystem::path(locate(*last)));
    if (const auto table = file_.find("simulation")) read_simulation(*table);
    read_lines(book);
    if (const auto table = file_.find("dependence")) read_dependence(*table, book);
    if (const auto table = file_.find("risk-margin")) read_margin(*table);
    if (const auto table = file_.find("discount")) read_discount(*table);
    if (const auto table = file_.find("risk-adjustment")) read_adjustment(*table);
    return {book, plan_, inputs_};
  }

 private:
  /// The format comes first, as a later one may have other keys.
  static Section checked(const Entry& whole) {
    const auto members = whole.members();
    const auto format = std::find_if(members.begin(), members.end(),
                                     [](const Entry& one) { return one.key() == "format"; });
    if (format == members.end())
      whole.refuse("a review file begins with format = 1. runoff review --init DATA writes one.");
    if (format->whole() != review_file_format)
      format->refuse("this runoff reads review files of format 1 only.");
    return {whole,
            {"format", "title", "valuation", "elapsed", "last-review", "data", "defaults", "lines",
             "dependence", "simulation", "discount", "risk-adjustment", "risk-margin"}};
  }

  /// A sheet of the main workbook, such as "#Premiums", is no path.
  std::string locate(const Entry& entry) {
    std::string name = entry.words();
    if (name.empty() || name == "-") entry.refuse("'" + entry.key() + "' must name a file.");
    if (name.starts_with('#')) return name;
    const std::string path = (folder_ / name).string();
    std::error_code absent;
    if (!std::filesystem::exists(path, absent) &&
        !std::filesystem::exists(path.substr(0, path.rfind('#')), absent))
      entry.refuse("there is no file " + path + ". Paths are relative to the review file.");
    return inputs_.emplace_back(path);
  }

  /// The keys are the command's options for reading, so its parser takes them.
  Settings read_data(const Entry& whole, std::size_t memory_budget) {
    const auto table = file_.find("data");
    if (!table) whole.refuse("there is no [data] table.");
    Words keys = data_flag_names();
    std::erase_if(keys, [](const std::string& key) {
      return key == "valuation" || key == "measure" || key == "cumulative" || key == "incremental";
    });
    keys.insert(keys.end(), {"file", "basis"});
    const Section section(*table, keys);
    if (!section.find("file") || !section.find("basis"))
      table->refuse(R"([data] needs a file, and basis = "cumulative" or "incremental".)");
    std::vector<Entry> entries = section.members();
    if (const auto valuation = file_.find("valuation")) entries.push_back(*valuation);
    std::vector<Flag> flags;
    Settings data;
    for (const Entry& entry : entries) {
      if (entry.key() == "file" || entry.key() == "basis" || (entry.is_flag() && !entry.flag()))
        continue;
      Flag& flag = flags.emplace_back(Flag{entry.key()});
      if (!entry.is_flag())
        flag.values = names_file(flag.name) ? Words{locate(entry)} : entry.word_list();
      data = entry.placing([&] { return data_settings(flags); });
    }
    data.file = locate(*section.find("file"));
    data.cumulative = section.find("basis")->one_of({"cumulative", "incremental"}) == 0;
    data.read.memory_budget = std::max(memory_budget, data.read.memory_budget);
    return data;
  }

  static double probability(const Entry& entry) {
    if (!(entry.number() > 0 && entry.number() < 1))
      entry.refuse("'" + entry.key() + "' is a fraction between 0 and 1, such as 0.75.");
    return entry.number();
  }

  void record(const std::string& subject, const Section& section) {
    std::string choice;
    for (const Entry& entry : section.members()) {
      if (entry.key() != "reason" && entry.key() != "matrix" && entry.key() != "lines")
        choice.append(choice.empty() ? "" : "; ")
            .append(entry.key())
            .append(" = ")
            .append(entry.shown());
    }
    plan_.judgements.push_back({"", subject, choice, section.reason()});
  }

  void read_simulation(const Entry& table) {
    const Section section(table, {"replicates", "seed", "quantiles", "allocation-level", "reason"});
    if (const auto count = section.find("replicates")) {
      plan_.replicates = count->whole();
      if (plan_.replicates < 100) count->refuse("a review needs 100 replicates or more.");
    }
    if (const auto seed = section.find("seed"))
      plan_.seed = static_cast<std::uint64_t>(seed->whole());
    if (const auto level = section.find("allocation-level"))
      plan_.allocation_level = probability(*level);
    if (const auto levels = section.find("quantiles")) {
      plan_.quantiles.clear();
      for (const Entry& level : levels->list()) plan_.quantiles.push_back(probability(level));
    }
    if (section.find("reason")) record("simulation", section);
  }

  static Words names_in(const Book& book) {
    Words names;
    for (const auto& segment : book) names.push_back(segment.name);
    return names;
  }

  void read_lines(const Book& book) {
    MethodReader methods(book, data_, [this](const Entry& entry) { return locate(entry); }, plan_);
    if (const auto defaults = file_.find("defaults"))
      plan_.defaults = read_line(*defaults, "", methods);
    const auto lines = file_.find("lines");
    const Words names = names_in(book);
    for (const Entry& line : lines ? lines->members() : std::vector<Entry>{}) {
      if (std::find(names.begin(), names.end(), line.key()) == names.end())
        line.refuse(unknown_name("line", line.key(), names));
      plan_.lines[line.key()] = read_line(line, line.key(), methods);
    }
  }

  static LinePlan read_line(const Entry& table, const std::string& name, MethodReader& methods) {
    Words keys{"methods", "weights", "origins", "range", "reason"};
    if (!name.empty()) keys.insert(keys.end(), {"leave-out", "booked-margin"});
    const Section section(table, keys);
    LinePlan line{.booked_margin = section.number("booked-margin"), .source = table.place()};
    if (const auto leave = section.find("leave-out")) line.leave_out = leave->flag();
    if (const auto all = section.find("methods")) {
      for (const Entry& method : all->members()) line.methods.push_back(methods.read(method, name));
    }
    if (const auto weights = section.find("weights"))
      line.selections.push_back(selection("", section, *weights));
    if (line.selections.empty() || line.leave_out) line.reason = section.reason();
    if (const auto all = section.find("origins")) {
      for (const Entry& origins : all->members())
        line.selections.push_back(
            selection(origins.key(), Section(origins, {"weights", "ultimate", "reason"}), origins));
    }
    if (const auto range = section.find("range")) line.range = read_range(*range);
    return line;
  }

  /// The weights may be just the name of one method.
  static Selection selection(const std::string& origins, const Section& section,
                             const Entry& whole) {
    const auto weights = section.find("weights");
    Selection chosen{origins, {}, section.number("ultimate"), section.reason(), whole.place()};
    if (weights && weights->is_text()) chosen.weights[weights->words()] = 1;
    for (const Entry& one :
         weights && !weights->is_text() ? weights->members() : std::vector<Entry>{})
      chosen.weights[one.key()] = one.number();
    if (weights) chosen.weights_source = weights->place();
    return chosen;
  }

  static RangeChoice read_range(const Entry& table) {
    const Section section(table, {"method", "move", "cv", "reason"});
    RangeChoice range{
        .cv = section.number("cv"), .reason = section.reason(), .source = table.place()};
    if (const auto method = section.find("method")) {
      range.method = method->words();
      range.source = method->place();
    }
    if (const auto move = section.find("move"))
      range.move = move->one_of({"shift", "scale"}) == 0 ? RangeMove::shift : RangeMove::scale;
    return range;
  }

  void read_dependence(const Entry& table, const Book& book) {
    const Section section(
        table, {"correlation", "lines", "matrix", "copula", "degrees-of-freedom", "reason"});
    Dependence& dependence = plan_.dependence;
    const auto matrix = section.find("matrix");
    const auto lines = section.find("lines");
    if (lines.has_value() != (matrix && !matrix->is_text()))
      table.refuse(
          "give `lines` and a `matrix` of numbers together, or a file's name as `matrix` alone.");
    if (matrix && matrix->is_text()) dependence = correlations_in(locate(*matrix), data_);
    const Words names = names_in(book);
    if (lines) {
      for (const Entry& line : lines->list())
        dependence.lines.push_back(names[line.position("line", line.words(), names)]);
      for (const Entry& row : matrix->list()) dependence.matrix.push_back(row.numbers());
    }
    dependence.correlation = section.number("correlation");
    dependence.degrees_of_freedom = section.number("degrees-of-freedom");
    const auto copula = section.find("copula");
    if ((copula && copula->one_of({"gaussian", "t"}) == 1) !=
        dependence.degrees_of_freedom.has_value())
      table.refuse(R"(copula = "t" and degrees-of-freedom go together.)");
    Words kept;
    for (const auto& name : names) {
      const bool named = std::find(dependence.lines.begin(), dependence.lines.end(), name) !=
                         dependence.lines.end();
      if (named || !plan_.lines.contains(name) || !plan_.lines.at(name).leave_out)
        kept.push_back(name);
    }
    matrix.value_or(table).placing([&] { return correlation_matrix(dependence, kept); });
    record("dependence", section);
    for (std::size_t k = 0; k < dependence.matrix.size(); ++k) {
      std::string row;
      for (const double value : dependence.matrix[k])
        row.append(row.empty() ? "" : ", ").append(format_number(value));
      plan_.judgements.push_back({"", "correlations of " + dependence.lines[k], row});
    }
  }

  void check_margin(const Entry& table) const {
    table.placing([&] { return risk_margin(YearlyRisk{}, plan_.margin); });
  }

  void read_margin(const Entry& table) {
    const Section section(table, {"rule", "cost-of-capital", "taper", "least-weight", "confidence",
                                  "capital", "reason"});
    RiskMarginOptions& margin = plan_.margin;
    if (const auto rule = section.find("rule"))
      margin = margin_rule(all_margin_rules.at(rule->one_of(margin_rules())));
    margin.cost_of_capital = section.number("cost-of-capital").value_or(margin.cost_of_capital);
    margin.taper = section.number("taper").value_or(margin.taper);
    margin.least_weight = section.number("least-weight").value_or(margin.least_weight);
    margin.capital = section.number("capital");
    if (const auto level = section.find("confidence")) margin.confidence = probability(*level);
    check_margin(table);
    record("risk margin", section);
  }

  void read_discount(const Entry& table) {
    const Section section(table, {"rates", "timing", "reason"});
    const auto rates = section.find("rates");
    if (!rates || rates->numbers().empty()) table.refuse("[discount] needs rates.");
    plan_.margin.discount = {rates->numbers(),
                             section.number("timing").value_or(Discount{}.timing)};
    check_margin(*rates);
    record("discount", section);
  }

  void read_adjustment(const Entry& table) {
    const Section section(table, {"confidence", "booked-margin", "reason"});
    if (const auto level = section.find("confidence"))
      plan_.adjustment_confidence = probability(*level);
    plan_.booked_margin = section.number("booked-margin");
    record("risk adjustment", section);
  }

  std::filesystem::path folder_;
  Words inputs_;
  Section file_;
  Settings data_;
  ReviewPlan plan_;
};

}  // namespace

Book book_to_review(const Settings& data) {
  Book book = book_of(data).with_measure(Measure::paid);
  if (!data.premiums_file) return book;
  if (data.read.premium) throw OptionError("give the premiums as a column or as a file, not both.");
  const OriginValues premiums = values_in(*data.premiums_file, data);
  if (book.size() > 1 && premiums.segments.empty())
    throw OptionError("the file of premiums needs a column of lines, headed '" +
                      data.read.segment.value_or("") + "'.");
  return book.mapped([&](const Experience& one) { return one.with_premiums(premiums); });
}

ReviewFile read_review_file(const std::string& path, std::size_t memory_budget) {
  std::error_code absent;
  std::ifstream in(path, std::ios::binary);
  if (!in || std::filesystem::is_directory(path, absent))
    throw InputError("cannot open " + path + ".");
  std::ostringstream contents;
  contents << in.rdbuf();
  toml::table whole;
  try {
    whole = toml::parse(contents.str());
  } catch (const toml::parse_error& error) {
    throw InputError(path + ", line " + std::to_string(error.source().begin.line) +
                     " is not TOML. " + std::string(error.description()) +
                     (path.ends_with(".toml")
                          ? ". Text, and a key with a space or a dot, must be in quotes."
                          : ". For a file of claims, give --init."));
  }
  return ReviewReader(Entry(whole, "", path), path, memory_budget).read();
}

}  // namespace command
