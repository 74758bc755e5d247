#pragma once

#include <runoff/analysis/detail/recalling.hpp>
#include <runoff/analysis/detail/review_file/accounts_table.ipp>
#include <runoff/analysis/detail/review_file/allocation_table.ipp>
#include <runoff/analysis/detail/review_file/ceded_tables.ipp>
#include <runoff/analysis/detail/review_file/curve_tables.ipp>
#include <runoff/analysis/detail/review_file/dates.ipp>
#include <runoff/analysis/detail/review_file/expense_tables.ipp>
#include <runoff/analysis/detail/review_file/group_tables.ipp>
#include <runoff/analysis/detail/review_file/large_claims.ipp>
#include <runoff/analysis/detail/review_file/line_tables.ipp>
#include <runoff/analysis/detail/review_file/risk_tables.ipp>
#include <runoff/analysis/detail/review_file/toml_text.ipp>
#include <runoff/analysis/detail/review_file/treaty_tables.ipp>
#include <runoff/analysis/methods.hpp>
#include <runoff/analysis/review_file.hpp>
#include <runoff/analysis/review_output.hpp>
#include <runoff/io/detail/reading/files.hpp>
#include <set>

namespace runoff {
namespace detail::review_file {

inline Words file_keys() {
  Words keys = top_keys();
  keys.insert(keys.end(),
              {"format", "data", "defaults", "lines", "accept", "dependence", "simulation",
               "discount", "risk-adjustment", "risk-margin", "attention", "scenarios", "treaties",
               "groups", "currencies", "ifrs17", "allocation"});
  return keys;
}

/// The format is checked first, as a later one may have other keys.
inline Section top_section(const Entry& whole) {
  const std::vector<Entry> members = whole.members();
  const auto format = std::find_if(members.begin(), members.end(),
                                   [](const Entry& one) { return one.key() == "format"; });
  if (format == members.end())
    whole.refuse(Code::malformed_file, "a review file begins with format = 1.");
  if (format->whole() != review_file_format)
    format->refuse(Code::malformed_file, "this runoff reads review files of format 1 only.");
  return {whole, file_keys()};
}

inline void read_lines(const Section& file, const Words& names, MethodReader methods,
                       ReviewPlan& plan) {
  if (const auto defaults = file.find("defaults"))
    plan.defaults = read_line(*defaults, "", methods);
  const std::set<std::string> known(names.begin(), names.end());
  for (const Entry& line : file.members_of("lines")) {
    if (!known.contains(line.key()))
      line.refuse(Code::unknown_name, no_such("line", line.key(), names));
    plan.lines[line.key()] = read_line(line, line.key(), methods);
  }
}

inline ReviewPlan read_plan(const Section& file, const FileData& data, Folder& folder,
                            const ReviewFileOptions& options, bool is_scenario = false) {
  const KeyedSource& source = data.source;
  const Book& book = data.book;
  ReviewPlan plan{.memory_budget = options.memory_budget,
                  .accepted = read_acceptances(file),
                  .spelling = as_key};
  if (const auto title = file.find("title")) plan.title = title->words();
  if (const auto elapsed = file.find("elapsed")) plan.elapsed = elapsed->flag();
  if (const auto last = file.find("last-review")) {
    const std::filesystem::path results = folder.locate(*last);
    plan.last =
        folder.once({"last review", results.string()}, [&] { return read_saved_review(results); });
  }
  read_early_close(file, book, source, plan);
  if (plan.last && !is_scenario) plan.earlier_data = data_at_last_review(data, *plan.last, folder);
  plan.currencies = read_currencies(file);
  plan.by_currency = data.by_currency;
  // The methods take its seed.
  if (const auto table = file.find("simulation")) read_simulation(*table, plan);

  const Words names = names_in(book);
  const Catalogue& catalogue = options.catalogue ? *options.catalogue : standard_catalogue();
  plan.catalogue = std::make_shared<const Catalogue>(catalogue);
  read_lines(file, names, MethodReader(catalogue, book, data.parts, folder, plan), plan);
  for (const DataPart& part : data.parts) read_large_claims(part, book, folder, plan);
  read_all_ceded(file, data, folder, plan);

  if (const auto table = file.find("dependence"))
    read_dependence(*table, names, source, folder, plan);
  if (const auto table = file.find("risk-margin")) read_margin(*table, plan);
  CurveReader(source, book, folder, plan).read_all(file);
  read_all_expenses(file, source, folder, plan);
  if (const auto table = file.find("risk-adjustment")) read_adjustment(*table, plan);
  if (const auto table = file.find("attention")) read_attention(*table, plan);
  plan.treaties = read_treaties(file);
  plan.fiscal_start = source.read.fiscal_start;
  if (const auto table = file.find("ifrs17")) read_ifrs17(*table, names, source, folder, plan);
  plan.groups = read_groups(file);
  if (const auto table = file.find("allocation"); table && !is_scenario)
    read_allocation(*table, data.parts, names, folder, plan);
  return plan;
}

/// The keys of a scenario that are not those of a file.
inline Words scenario_keys() { return {"inflation", "rate-shift", "reason"}; }

inline double scenario_rate(const Section& own, std::string_view key) {
  const auto entry = own.find(key);
  if (!entry) return 0;
  if (std::abs(entry->number()) < 1) return entry->number();
  entry->refuse(Code::out_of_range, "'", key, "' is a fraction between -1 and 1, such as 0.02.");
}

/// Reads the file again, with a scenario's table laid over it.
class ScenarioReader {
 public:
  /// All must outlive it.
  ScenarioReader(const Entry& whole, const FileData& data, const ReviewFileOptions& options)
      : whole_(&whole), data_(&data), options_(&options) {}

  Scenario read(const Entry& table, Folder& folder) const {
    Words keys = file_keys();
    for (const std::string& key : scenario_keys()) keys.push_back(key);
    const Section own(table, keys);
    for (const char* key : {"scenarios", "format", "allocation"}) {
      if (const auto entry = own.find(key))
        entry->refuse(Code::not_applicable, "a scenario cannot change '", key, "'.");
    }
    if (const auto data = own.find("data")) std::ignore = data->members();  // It must be a table.
    Scenario scenario{.name = table.key(),
                      .inflation = scenario_rate(own, "inflation"),
                      .rate_shift = scenario_rate(own, "rate-shift"),
                      .reason = own.reason(),
                      .source = table.place()};
    const auto is_own = [](const Entry& one) { return is_among(scenario_keys(), one.key()); };
    if (std::all_of(own.members().begin(), own.members().end(), is_own)) return scenario;
    try {
      read_changes(scenario, Section(table.over(*whole_), keys), folder);
    } catch (const InputError& error) {
      fail<InputError>(error.code(), "in scenario ", in_quotes(table.key()), ": ", error.refusal());
    }
    return scenario;
  }

 private:
  void read_changes(Scenario& scenario, const Section& file, Folder& folder) const {
    std::optional<FileData> other;
    if (data_keys(file) != data_keys(top_section(*whole_))) {
      other = read_file_data(file, *whole_, folder, options_->memory_budget);
      scenario.book = std::make_shared<const Book>(other->book);
    }
    const FileData& data = other ? *other : *data_;
    scenario.plan =
        std::make_shared<const ReviewPlan>(read_plan(file, data, folder, *options_, true));
  }

  const Entry* whole_;
  const FileData* data_;
  const ReviewFileOptions* options_;
};

/// `path` is where it is, or would be.
inline ReviewFile read_document(const toml::table& document, const std::filesystem::path& path,
                                Folder& folder, const ReviewFileOptions& options) {
  const Entry whole(document, "", path.string());
  const Section file = top_section(whole);
  const FileData data = read_file_data(file, whole, folder, options.memory_budget);
  const Remarks remarks = data.remarks.spelled(as_key);
  ReviewPlan plan = recalling(remarks, [&] { return read_plan(file, data, folder, options); });
  const ScenarioReader scenarios(whole, data, options);
  for (const Entry& table : file.members_of("scenarios"))
    plan.scenarios.push_back(scenarios.read(table, folder));
  plan.provenance.inputs = folder.checksums();
  return {data.book, std::move(plan), folder.inputs(), remarks, data.sources()};
}

inline ReviewFile read_document(const toml::table& document, const std::filesystem::path& path,
                                const ReviewFileOptions& options) {
  Folder folder(path);
  return read_document(document, path, folder, options);
}

/// What `work()` returns. The options are in a file, so a refusal of one is a fault of the input.
template <std::invocable Work>
auto blaming_the_file(const Work& work) {
  try {
    return work();
  } catch (const OptionError& error) {
    throw respelled<InputError>(error, as_key);
  } catch (const InputError& error) {
    throw respelled<InputError>(error, as_key);
  }
}

/// The same for work on a file that has been read.
template <std::invocable Work>
auto blaming(const ReviewFile& file, const Work& work) {
  return blaming_the_file([&] { return recalling(file.remarks, work); });
}

}  // namespace detail::review_file

ReviewFile read_review_file(const std::filesystem::path& path, const ReviewFileOptions& options) {
  using namespace detail::review_file;
  return blaming_the_file(
      [&] { return read_document(parse_toml(decoded_file(path), path), path, options); });
}

BookReview review(const ReviewFile& file, const Execution& execution) {
  const auto run = [&] { return review(file.book, file.plan, execution); };
  return detail::review_file::blaming(file, run);
}

BookReview review(ReviewStore& store, const ReviewFile& file, const Execution& execution) {
  const auto run = [&] { return review(store, file.book, file.plan, execution); };
  return detail::review_file::blaming(file, run);
}

}  // namespace runoff
