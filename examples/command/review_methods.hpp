#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <memory>
#include <runoff/analysis/catalogue.hpp>
#include <runoff/analysis/review_plan.hpp>
#include <runoff/io/numbers.hpp>
#include <runoff/io/read_values.hpp>
#include <string>
#include <tuple>
#include <utility>

#include "data.hpp"
#include "toml_entry.hpp"

namespace command {

/// Reads the tables of methods in a review file. Their keys are the catalogue's options.
class MethodReader {
 public:
  /// `locate` turns a file's name into its path.
  MethodReader(const runoff::Book& book, const Settings& data,
               std::function<std::string(const Entry&)> locate, runoff::ReviewPlan& plan)
      : book_(&book), data_(&data), locate_(std::move(locate)), plan_(&plan) {}

  /// `line` is empty for a default. A line's table changes the default of its name, if there is
  /// one.
  runoff::MethodChoice read(const Entry& table, const std::string& line) {
    Given given =
        line.empty() || !defaults_.contains(table.key()) ? Given{} : defaults_.at(table.key());
    Words keys{"method", "measure", "reason"};
    const runoff::MethodEntry& method = method_in(table, given);
    for (const auto& option : method.options) keys.push_back(option.name);
    refuse_foreign_options(table, method, keys);
    const Section section(table, keys);
    if (const auto measure = section.find("measure"))
      given.measure = measure->one_of({"paid", "incurred"}) == 0 ? runoff::Measure::paid
                                                                 : runoff::Measure::incurred;
    const std::string subject = "method " + table.key();
    if (line.empty() || section.find("method") || section.find("measure") || section.find("reason"))
      plan_->judgements.push_back({line, subject,
                                   method.name + " on " + std::string(name_of(given.measure)),
                                   section.reason()});

    for (const Entry& entry : section.members()) {
      const auto option = std::find_if(method.options.begin(), method.options.end(),
                                       [&](const auto& one) { return one.name == entry.key(); });
      if (option == method.options.end()) continue;
      const auto [value, reason] = with_reason(entry);
      given.options.erase(entry.key());
      if (!value.is_flag() || value.flag())
        given.options[entry.key()] = value_of(value, *option, line);
      plan_->judgements.push_back({line, subject, entry.key() + " = " + value.shown(), reason});
    }
    if (line.empty()) defaults_[table.key()] = given;
    return table.placing([&] {
      fill_loss_ratios(given.options, line);
      const auto values =
          runoff::check_options(method.options, given.options, {.segments = book_->size() > 1});
      return runoff::MethodChoice{table.key(), method.make(values, {plan_->seed}), given.measure,
                                  "", table.place()};
    });
  }

 private:
  struct Given {
    const runoff::MethodEntry* method = nullptr;
    runoff::Measure measure = runoff::Measure::paid;
    runoff::OptionValues options = {};
  };

  /// Without the key `method`, a new table's own name is that of its method.
  const runoff::MethodEntry& method_in(const Entry& table, Given& given) const {
    Words names;
    for (const auto& method : catalogue().methods) names.push_back(method.name);
    const runoff::MethodEntry* named = given.method;
    for (const Entry& entry : table.members()) {
      if (runoff::find_choice({"method"}, entry.key()))
        named = &catalogue().methods[entry.one_of(names)];
    }
    if (named == nullptr) {
      Words known = names;
      for (const auto& other : defaults_) known.insert(known.begin(), other.first);
      const auto own = runoff::find_choice(names, table.key());
      if (!own)
        table.refuse(runoff::unknown_name("method", table.key(), known) +
                     " For a new one, add a key such as method = \"mack\".");
      named = &catalogue().methods[*own];
    }
    if (named != given.method) given = {named, given.measure};
    return *named;
  }

  /// Beside `loss-ratio`, a table of `loss-ratios` needs only the origins that differ.
  void fill_loss_ratios(runoff::OptionValues& options, const std::string& line) const {
    auto some = runoff::option_value<runoff::OriginValues>(options, "loss-ratios");
    const auto rest =
        runoff::parse_number(runoff::option_value<std::string>(options, "loss-ratio").value_or(""));
    if (!some || !rest || some->origins.empty() || !some->segments.empty()) return;
    for (const auto& [name, experience] : *book_) {
      for (const auto& origin :
           line.empty() || name == line ? experience.axes().labels().origins : Words{}) {
        if (std::find(some->origins.begin(), some->origins.end(), origin) != some->origins.end())
          continue;
        some->origins.push_back(origin);
        some->values.push_back(*rest);
      }
    }
    options["loss-ratios"] = *some;
    options.erase("loss-ratio");
  }

  static void refuse_foreign_options(const Entry& table, const runoff::MethodEntry& method,
                                     const Words& keys) {
    for (const Entry& entry : table.members()) {
      if (runoff::find_choice(keys, entry.key())) continue;
      for (const auto& option : runoff::options_of(catalogue())) {
        if (option.name == entry.key())
          entry.placing([&] {
            return runoff::check_method_options(catalogue(), {method.name}, {{option.name, true}});
          });
      }
    }
  }

  /// Any option may be written as { value = ..., reason = "..." }.
  static std::pair<Entry, std::string> with_reason(const Entry& entry) {
    for (const Entry& part : entry.is_table() ? entry.members() : std::vector<Entry>{}) {
      if (part.key() != "value" && part.key() != "reason") continue;
      const Section both(entry, {"value", "reason"});
      if (!both.find("value")) entry.refuse("'" + entry.key() + "' has a reason but no value.");
      return {*both.find("value"), both.reason()};
    }
    return {entry, ""};
  }

  [[nodiscard]] runoff::OptionValue value_of(const Entry& entry, const runoff::OptionSpec& option,
                                             const std::string& line) const {
    using runoff::OptionKind;
    if (option.kind == OptionKind::flag) return entry.flag();
    if (option.kind == OptionKind::numbers) return entry.numbers();
    if (option.kind == OptionKind::book)
      return std::make_shared<const runoff::Book>(market_in(locate_(entry), *data_));
    if (option.kind == OptionKind::pattern) return pattern_in(locate_(entry), *data_);
    if (option.kind == OptionKind::origin_values) return by_origin(entry, option, line);
    const bool is_list = option.kind == OptionKind::words || option.kind == OptionKind::cells ||
                         option.kind == OptionKind::factors;
    Words items;
    const bool pairs = option.kind == OptionKind::factors && entry.is_table();
    for (const Entry& item : pairs ? entry.members() : entry.list()) {
      items.push_back(pairs ? item.key() + "=" + runoff::format_number(item.number())
                            : item.words());
      check_labels(item, items.back(), option.form, line);
    }
    runoff::OptionValue value = is_list ? runoff::OptionValue(items) : entry.words();
    const runoff::OptionSpec alone{option.name, option.kind, option.form, option.choices};
    if (option.kind == OptionKind::word && !option.choices.empty())
      std::ignore = entry.position(option.name, entry.words(), option.choices);
    entry.placing([&] { return runoff::check_options({alone}, {{option.name, value}}); });
    return value;
  }

  /// A file, a table by origin, or a list in the order of the origins.
  [[nodiscard]] runoff::OptionValue by_origin(const Entry& entry, const runoff::OptionSpec& option,
                                              const std::string& line) const {
    Settings unnamed = *data_;
    unnamed.column.reset();
    if (entry.is_text()) return values_in(locate_(entry), unnamed);
    if (!entry.is_table()) return entry.numbers();
    runoff::OriginValues values;
    for (const Entry& item : entry.members()) {
      if (option.group == "Priors") check_labels(item, item.key(), "ORIGIN", line);
      values.origins.push_back(item.key());
      values.values.push_back(item.number());
    }
    return values;
  }

  /// Refuses an origin, a lag or a period that the line lacks, or for a default that all do.
  void check_labels(const Entry& entry, const std::string& item, const std::string& form,
                    const std::string& line) const {
    const auto check = [&](const std::string& what, const std::string& label,
                           const auto& labels_of) {
      Words known;
      for (const auto& [name, experience] : *book_) {
        if (!line.empty() && name != line) continue;
        known = std::max(known, Words(labels_of(experience.axes())),
                         [](const Words& a, const Words& b) { return a.size() < b.size(); });
        for (const auto& one : labels_of(experience.axes())) {
          if (one == label) return;
        }
      }
      entry.refuse(runoff::unknown_name(what, label, known));
    };
    const auto origins = [](const runoff::Axes& axes) { return axes.labels().origins; };
    const auto lags = [](const runoff::Axes& axes) { return axes.labels().lags; };
    const auto periods = [](const runoff::Axes& axes) {
      Words labels;
      for (runoff::Index k = 0; k < axes.diagonals(); ++k)
        labels.push_back(axes.calendar_label(-k));
      return labels;
    };
    const std::size_t mark = form.find_first_of(":=");
    const std::size_t end = mark == std::string::npos ? item.size() : item.rfind(form[mark]);
    if (end == std::string::npos) return;  // The check of its form says more.
    if (form.starts_with("ORIGIN")) check("origin", item.substr(0, end), origins);
    if (form.starts_with("LAG")) check("lag", item.substr(0, end), lags);
    if (form.ends_with(":LAG")) check("lag", item.substr(end + 1), lags);
    if (form == "PERIOD") check("diagonal", item, periods);
  }

  const runoff::Book* book_;
  const Settings* data_;
  std::function<std::string(const Entry&)> locate_;
  runoff::ReviewPlan* plan_;
  std::map<std::string, Given> defaults_;
};

}  // namespace command
